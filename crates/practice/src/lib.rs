//! Fictitious people and local stand-ins for the outside services.

pub mod bankid;
pub mod certificates;
