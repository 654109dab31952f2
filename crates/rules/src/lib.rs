//! The rules of identity proofing, without I/O.

pub mod account;
pub mod assurance;
pub mod code;
pub mod country;
pub mod date;
pub mod document;
pub mod error;
pub mod factor;
pub mod federation;
pub mod fields;
pub mod import;
pub mod input;
pub mod issued_code;
pub mod lifetimes;
pub mod matching;
pub mod mrz;
pub mod name;
pub mod number;
pub mod password;
pub mod record;
pub mod staff;
pub mod supervision;
pub mod time;
pub mod transport;
mod typed;
pub mod username;
pub mod visit;
