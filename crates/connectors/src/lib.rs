//! Clients for the services outside Infodesk.

pub mod active_directory;
pub mod bankid;
mod body;
pub mod entra;
pub mod leaks;
pub mod service;
pub mod sign_in;
pub mod smtp;
pub mod syslog;
pub mod tls;
