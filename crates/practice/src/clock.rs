//! A clock that moves only when it is told to, for tests and for making history.

use std::sync::atomic::{AtomicI64, Ordering};

use infodesk_rules::time::{Clock, Moment};
use jiff::SignedDuration;

pub struct ManualClock(AtomicI64);

impl ManualClock {
    pub fn at(moment: Moment) -> Self {
        Self(AtomicI64::new(moment.millis()))
    }

    pub fn set(&self, moment: Moment) {
        self.0.store(moment.millis(), Ordering::SeqCst);
    }

    pub fn advance(&self, duration: SignedDuration) {
        self.set(self.now() + duration);
    }
}

impl Clock for ManualClock {
    fn now(&self) -> Moment {
        Moment::from_millis(self.0.load(Ordering::SeqCst))
    }
}
