//! Clients for the services outside Infodesk.

pub mod bankid;
pub mod tls;
