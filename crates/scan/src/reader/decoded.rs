//! The result that all the readers give.

use crate::geometry::Point;

/// A code's corners in order around it, in pixels of the original picture.
pub type Outline = [Point; 4];

pub struct Read {
    pub text: String,
    pub outline: Outline,
}
