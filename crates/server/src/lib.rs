//! Infodesk's API, portal, outbox and log.

mod accounts;
mod app;
mod bookings;
pub mod cli;
mod codes;
mod config;
mod desks;
mod failure;
mod federation;
mod fields;
mod http;
mod keys;
mod log;
mod outbox;
mod people;
mod portal;
pub mod practice;
mod qr;
mod rate_limit;
mod sessions;
mod settings;
mod site;
mod staff;
mod store;
mod supervision;
mod visits;
mod worker;
