//! The rules of identity proofing, without I/O.

pub mod code;
pub mod country;
pub mod date;
pub mod document;
pub mod input;
pub mod mrz;
pub mod name;
pub mod number;
pub mod time;
mod typed;
