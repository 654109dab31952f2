//! Infodesk's API, portal, outbox and log.
