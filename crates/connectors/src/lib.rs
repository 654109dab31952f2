//! Clients for the services outside Infodesk.

pub mod bankid;
pub mod tls;
pub mod service;
