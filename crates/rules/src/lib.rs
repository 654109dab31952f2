//! The rules of identity proofing, without I/O.

pub mod code;
pub mod time;
