//! Fictitious people and local stand-ins for the outside services.

pub mod bankid;
pub mod certificates;
pub mod clock;
pub mod directory;
pub mod factors;
pub mod inbox;
pub mod leaks;
mod ledger;
pub mod people;
