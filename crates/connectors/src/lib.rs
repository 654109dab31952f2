//! Clients for the services outside Infodesk.
