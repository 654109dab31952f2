//! Loading people from a source system's export (A1, B4 to B7).
//!
//! All that is slow happens without the store's lock: reading the file, comparing it with the store
//! to make a plan, and choosing usernames. Only writing holds the lock, for one transaction, and
//! only if no one has changed the people since the comparison.

pub mod importer;
pub mod job;
mod known;
mod leavers;
mod merge;
mod numbers;
mod plan;
pub mod progress;
pub mod upload;
mod write;
