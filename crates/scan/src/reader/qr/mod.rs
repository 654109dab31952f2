//! The QR reader. A picture gives finders, three of those a placement, that a grid, the grid its
//! modules, and they the text.

mod binary;
mod decode;
mod edges;
mod equaliser;
mod finder;
mod format;
mod grid;
mod layout;
mod mesh;
mod modules;
mod numeric;
mod placement;
mod reed_solomon;
mod search;

pub use search::{Effort, Filter, Pass, Search, Unread};
