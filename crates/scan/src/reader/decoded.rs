//! The result that all the readers give.

use crate::geometry::Point;

/// A code's corners in order around it, in pixels of the original picture.
pub type Outline = [Point; 4];

/// A code that has been decoded, and where it is in the picture.
pub struct Decoded {
    pub text: String,
    pub outline: Outline,
}
