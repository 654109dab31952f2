//! The thread that waits on the driver, so that nothing else has to.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::frame::Frame;
use super::source::{FrameSource, SourceError};
use crate::worker::{Stop, Worker, guarded};

type Delivery = Result<Frame, SourceError>;

/// One opening of a source. Dropping it closes the source as soon as the driver lets go.
pub struct Capture {
    newest: Arc<Slot>,
    _thread: Worker,
}

impl Capture {
    pub fn start(source: Arc<dyn FrameSource>) -> Self {
        let newest = Arc::new(Slot::default());
        let slot = Arc::clone(&newest);
        let _thread = Worker::spawn(move |stop| {
            let error = guarded(|| pump(&*source, &slot, &stop));
            let crashed = || SourceError::Failed("the camera's driver crashed".into());
            slot.put(Err(error.unwrap_or_else(crashed)));
        });
        Self { newest, _thread }
    }

    /// The newest frame that has not been taken, or why there will be no more.
    pub fn take(&self, patience: Duration) -> Option<Delivery> {
        let Slot { content, filled } = &*self.newest;
        let content = content.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = filled.wait_timeout_while(content, patience, |content| content.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.take()
    }
}

/// Holds one frame, so a slow reader skips frames instead of falling behind.
#[derive(Default)]
struct Slot {
    content: Mutex<Option<Delivery>>,
    filled: Condvar,
}

impl Slot {
    fn put(&self, delivery: Delivery) {
        *self.content.lock().unwrap_or_else(PoisonError::into_inner) = Some(delivery);
        self.filled.notify_one();
    }
}

/// Moves frames to the slot, and returns why that ended.
fn pump(source: &dyn FrameSource, slot: &Slot, stop: &Stop) -> SourceError {
    let mut frames = match source.open() {
        Ok(frames) => frames,
        Err(error) => return error,
    };
    while !stop.requested() {
        match frames.next() {
            Some(Ok(frame)) => slot.put(Ok(frame)),
            Some(Err(error)) => return error,
            None => break,
        }
    }
    SourceError::NoCamera
}
