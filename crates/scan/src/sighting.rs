//! Where a code is in a frame, and what would help to read it.

use serde::Serialize;
use ts_rs::TS;

/// A code that is in view, whether it could be read or not.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
pub struct Sighting {
    /// The code's corners in order around it, as x and y from 0 to 1 of the frame.
    pub outline: [[f32; 2]; 4],
    /// What would help, when the code has been in view for a while without being read.
    pub hint: Option<Hint>,
}

/// Advice to the visitor that would make their code readable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Hint {
    Closer,
    HoldStill,
    LessGlare,
}
