//! Clients for the services outside Infodesk.

pub mod bankid;
pub mod leaks;
pub mod service;
pub mod sign_in;
pub mod tls;
