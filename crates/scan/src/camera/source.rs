//! The interface between the camera thread and whatever gives it frames.

use super::frame::Frame;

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
