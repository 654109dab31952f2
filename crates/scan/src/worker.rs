//! What the device threads share: a way to stop them, and a guard against panics in libraries.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

/// A thread that is asked to stop when this is dropped.
///
/// It is never joined, since a driver can block it for ever.
#[derive(Debug)]
pub(crate) struct Worker(Stop);

impl Worker {
    /// Runs `work` on a new thread. The work should return when its [`Stop`] is requested.
    pub fn spawn(work: impl FnOnce(Stop) + Send + 'static) -> Self {
        let stop = Stop::default();
        let theirs = stop.clone();
        thread::spawn(move || work(theirs));
        Self(stop)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.0.0.store(true, Ordering::SeqCst);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stop(Arc<AtomicBool>);

impl Stop {
    /// Whether the [`Worker`] has been dropped.
    pub fn requested(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}

/// Runs code that a hostile picture or a faulty driver can make panic. It gives `None` after a
/// panic.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
