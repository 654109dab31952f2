//! Fictitious people and local stand-ins for the outside services.

pub mod bankid;
pub mod certificates;
pub mod clock;
pub mod directory;
pub mod factors;
pub mod inbox;
mod ledger;
pub mod people;
