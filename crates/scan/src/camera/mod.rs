//! The live camera: frames in; status, previews, sightings and text out.

mod capture;
mod frame;
mod session;
mod webcam;

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

pub use frame::{Frame, PixelFormat};
pub use webcam::{Device, Webcam, devices};

use crate::worker::Worker;

/// A running camera. Dropping it turns the camera off, and does not wait for that.
#[derive(Debug)]
#[must_use = "the camera is on only while this lives"]
pub struct Camera {
    _session: Worker,
}

impl Camera {
    /// Reads from `source`, and opens it again whenever it fails or stalls.
    ///
    /// `on_event` runs on the camera's thread. Frames that arrive meanwhile are dropped.
    pub fn start(
        source: impl FrameSource,
        on_event: impl FnMut(CameraEvent) + Send + 'static,
    ) -> Self {
        let _session = Worker::spawn(|stop| session::run(Arc::new(source), &stop, on_event));
        Self { _session }
    }
}

/// Something that can be opened to give frames: a webcam, or a stand-in for one.
pub trait FrameSource: Send + Sync + 'static {
    /// Runs on a thread of its own, where it and the frames may block.
    fn open(&self) -> Result<Frames<'_>, SourceError>;
}

/// Frames at the source's own pace. An error or the end means that it must be opened again.
pub type Frames<'a> = Box<dyn Iterator<Item = Result<Frame, SourceError>> + 'a>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SourceError {
    #[error("no camera is connected")]
    NoCamera,
    #[error("{0}")]
    Failed(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum CameraEvent {
    /// Sent when the status changes.
    Status(CameraStatus),
    /// A JPEG at most 640 pixels wide, at most 15 times a second.
    Preview(Vec<u8>),
    /// Where a code is, or `None` once it has left the view.
    Sighting(Option<Sighting>),
    /// A code's text. The same text is sent again only after two seconds without it.
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(tag = "state", rename_all = "snake_case")]
pub enum CameraStatus {
    Starting,
    Live,
    NoCamera,
    /// The camera is there, but has stopped giving frames.
    Stalled,
    Failed {
        cause: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
pub struct Sighting {
    /// The code's corners in order around it, as x and y from 0 to 1 of the frame.
    pub outline: [[f32; 2]; 4],
    /// What would help, when the code has been in view for a while without being read.
    pub hint: Option<Hint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Hint {
    Closer,
    HoldStill,
    LessGlare,
}
