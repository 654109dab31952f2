//! The camera's own thread: the watchdog, and the way from frames to events.

use std::collections::HashMap;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::capture::Capture;
use super::event::{CameraEvent, CameraStatus};
use super::frame::{BadFrame, Frame};
use super::source::{FrameSource, SourceError};
use crate::reader::VideoReader;
use crate::worker::Stop;

/// Some cameras take seconds to wake.
const FIRST_FRAME_LIMIT: Duration = Duration::from_secs(8);
const NEXT_FRAME_LIMIT: Duration = Duration::from_secs(3);
const REOPEN_AFTER: Duration = Duration::from_secs(1);
const STOP_CHECK: Duration = Duration::from_millis(50);
/// Lets every other frame through at 30 a second.
const PREVIEW_GAP: Duration = Duration::from_millis(60);
const REPEAT_AFTER: Duration = Duration::from_secs(2);
/// Keeps the outline from flickering when single frames miss the code.
const OUTLINE_LINGERS: Duration = Duration::from_millis(400);
/// A thread stuck in a driver cannot be ended, so only this many may pile up.
const MAX_STUCK_THREADS: usize = 4;

pub fn run(source: Arc<dyn FrameSource>, stop: &Stop, mut on_event: impl FnMut(CameraEvent)) {
    let mut session = Session {
        emit: &mut |event| {
            if !stop.requested() {
                on_event(event);
            }
        },
        status: None,
        reader: VideoReader::default(),
        previewed: None,
        sighted: None,
        announced: HashMap::new(),
    };
    session.report(CameraStatus::Starting);
    while !stop.requested() {
        // Each capture thread holds the source until it ends.
        if Arc::strong_count(&source) <= MAX_STUCK_THREADS {
            let capture = Capture::start(Arc::clone(&source));
            let Some(trouble) = session.watch(capture, stop) else {
                return;
            };
            session.clear_outline();
            session.report(trouble);
        }
        thread::sleep(REOPEN_AFTER);
    }
}

struct Session<'a> {
    emit: &'a mut dyn FnMut(CameraEvent),
    status: Option<CameraStatus>,
    reader: VideoReader,
    previewed: Option<Instant>,
    sighted: Option<Instant>,
    /// Texts that have been sent, and when each was last read.
    announced: HashMap<String, Instant>,
}

impl Session<'_> {
    /// Handles frames until there is trouble, which it returns, or until told to stop.
    fn watch(&mut self, capture: Capture, stop: &Stop) -> Option<CameraStatus> {
        let mut deadline = Instant::now() + FIRST_FRAME_LIMIT;
        let mut trouble = CameraStatus::Stalled;
        while !stop.requested() {
            match capture.take(STOP_CHECK) {
                Some(Ok(frame)) => match self.handle(&frame, Instant::now()) {
                    Ok(()) => {
                        deadline = Instant::now() + NEXT_FRAME_LIMIT;
                        trouble = CameraStatus::Stalled;
                    }
                    // One bad frame is normal, above all the first. It matters only if they go on.
                    Err(bad) => {
                        let cause = bad.to_string();
                        trouble = CameraStatus::Failed { cause };
                    }
                },
                Some(Err(SourceError::NoCamera)) => return Some(CameraStatus::NoCamera),
                Some(Err(SourceError::Failed(cause))) => {
                    return Some(CameraStatus::Failed { cause });
                }
                None => {}
            }
            if Instant::now() >= deadline {
                return Some(trouble);
            }
        }
        None
    }

    fn handle(&mut self, frame: &Frame, now: Instant) -> Result<(), BadFrame> {
        let grey = frame.grey()?;
        self.report(CameraStatus::Live);
        if self.previewed.is_none_or(|then| now - then >= PREVIEW_GAP) {
            self.previewed = Some(now);
            (self.emit)(CameraEvent::Preview(frame.preview()?));
        }
        let look = self.reader.look(&grey);
        if look.sighting.is_some() {
            self.sighted = Some(now);
            (self.emit)(CameraEvent::Sighting(look.sighting));
        } else if self
            .sighted
            .is_some_and(|then| now - then >= OUTLINE_LINGERS)
        {
            self.clear_outline();
        }
        for text in look.texts {
            if self.announced.insert(text.clone(), now).is_none() {
                (self.emit)(CameraEvent::Text(text));
            }
        }
        // Forgotten only after the frame, so that a slow machine does not repeat a held code.
        self.announced.retain(|_, then| now - *then < REPEAT_AFTER);
        Ok(())
    }

    fn clear_outline(&mut self) {
        if self.sighted.take().is_some() {
            (self.emit)(CameraEvent::Sighting(None));
        }
    }

    fn report(&mut self, status: CameraStatus) {
        if self.status.as_ref() != Some(&status) {
            tracing::debug!(?status, "camera");
            self.status = Some(status.clone());
            (self.emit)(CameraEvent::Status(status));
        }
    }
}
