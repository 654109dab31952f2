//! What a supervisor sees and does: the log, reviews, the overview and the staff's grants.

pub mod counting;
mod entries;
pub mod export;
mod filter;
pub mod overview;
mod patterns;
pub mod reading;
pub mod review;
pub mod roster;
pub mod stuck;
mod tally;
pub mod undo;
