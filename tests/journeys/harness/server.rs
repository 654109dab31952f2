//! A practice server beside the desk, for journeys that need its clock or its network.

use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr},
    sync::{Arc, Mutex},
};

use infodesk_rules::time::{Clock, Moment, SystemClock};
use infodesk_server::practice::Practice;
use jiff::{SignedDuration, Timestamp};
use tempfile::TempDir;

use super::block_on;

const LISTEN: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 0);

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

    /// Its periodic chores run only in [`Self::catch_up`], so none races with [`Self::skip`].
    pub fn starting_at(time: Timestamp) -> Self {
        let clock = ShiftedClock::at(time);
        let data = TempDir::new().unwrap();
        let database = format!("sqlite:{}/infodesk.db?mode=rwc", data.path().display());
        let started = Practice::start_without_chores(&database, data.path(), LISTEN, clock.clone());
        Self {
            practice: block_on(started).unwrap(),
            clock,
            _data: data,
        }
    }

    /// With three weeks of visits, and with its periodic chores. Do not move its clock.
    pub fn with_history() -> Self {
        let clock = ShiftedClock::at(SystemClock.now().0);
        let data = TempDir::new().unwrap();
        let started = Practice::start_with_history(data.path(), LISTEN, clock.clone());
        Self {
            practice: block_on(started).unwrap(),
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

    /// Runs the periodic chores, and waits for the effects to land.
    pub fn catch_up(&self) {
        block_on(self.practice.catch_up()).unwrap();
    }

    /// Moves the clock forward.
    pub fn skip(&self, duration: SignedDuration) {
        *self.clock.0.lock().unwrap() += duration;
    }
}

impl ShiftedClock {
    fn at(time: Timestamp) -> Arc<Self> {
        let shift = time.duration_since(SystemClock.now().0);
        Arc::new(Self(Mutex::new(shift)))
    }
}

impl Clock for ShiftedClock {
    fn now(&self) -> Moment {
        SystemClock.now() + *self.0.lock().unwrap()
    }
}
