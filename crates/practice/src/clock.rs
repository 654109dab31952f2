//! A clock that moves only when it is told to, for tests and for making history.

use std::sync::atomic::{AtomicI64, Ordering};

use infodesk_rules::time::{Clock, Moment};
use jiff::SignedDuration;

/// A [`Clock`] that shows the time that it was last given.
pub struct ManualClock(AtomicI64);

impl ManualClock {
    /// Makes a clock that stands at this instant.
    pub fn at(moment: Moment) -> Self {
        Self(AtomicI64::new(moment.millis()))
    }

    /// Moves the clock to an instant, which may be in its past.
    pub fn set(&self, moment: Moment) {
        self.0.store(moment.millis(), Ordering::SeqCst);
    }

    /// Moves the clock forward by this much.
    pub fn advance(&self, duration: SignedDuration) {
        self.set(self.now() + duration);
    }
}

impl Clock for ManualClock {
    fn now(&self) -> Moment {
        Moment::from_millis(self.0.load(Ordering::SeqCst))
    }
}
