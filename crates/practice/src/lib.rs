//! Fictitious people and local stand-ins for the outside services.

pub mod bankid;
pub mod certificates;
pub mod clock;
pub mod directory;
pub mod factors;
mod file_map;
pub mod inbox;
pub mod leaks;
pub mod people;
