//! A practice server beside the desk, for journeys that need its clock or its network.

use std::{
    net::SocketAddr,
    sync::{Arc, Mutex},
};

use infodesk_rules::time::{Clock, Moment, SystemClock};
use infodesk_server::practice::Practice;
use jiff::{SignedDuration, Timestamp};
use tempfile::TempDir;

use super::block_on;

pub struct Server {
    practice: Practice,
    clock: Arc<ShiftedClock>,
    _data: TempDir,
}

struct ShiftedClock(Mutex<SignedDuration>);

impl Server {
    pub fn start() -> Self {
        Self::starting_at(SystemClock.now().0)
    }

    /// With three weeks of visits. Under load, they take longer than the driver waits for a desk.
    pub fn with_history() -> Self {
        Self::open(SystemClock.now().0, true)
    }

    pub fn starting_at(time: Timestamp) -> Self {
        Self::open(time, false)
    }

    fn open(time: Timestamp, has_history: bool) -> Self {
        let shift = time.duration_since(SystemClock.now().0);
        let clock = Arc::new(ShiftedClock(Mutex::new(shift)));
        let data = TempDir::new().unwrap();
        let listen = "127.0.0.1:0".parse().unwrap();
        let started = if has_history {
            block_on(Practice::start_with_history(
                data.path(),
                listen,
                clock.clone(),
            ))
        } else {
            block_on(Practice::start(data.path(), listen, clock.clone()))
        };
        Self {
            practice: started.unwrap(),
            clock,
            _data: data,
        }
    }

    pub fn url(&self) -> String {
        self.practice.url().to_string()
    }

    pub fn address(&self) -> SocketAddr {
        self.practice.url().socket_addrs(|| None).unwrap()[0]
    }

    /// Does now what the server would soon do by itself.
    pub fn catch_up(&self) {
        block_on(self.practice.catch_up()).unwrap();
    }

    pub fn skip(&self, duration: SignedDuration) {
        *self.clock.0.lock().unwrap() += duration;
    }
}

impl Clock for ShiftedClock {
    fn now(&self) -> Moment {
        SystemClock.now() + *self.0.lock().unwrap()
    }
}
