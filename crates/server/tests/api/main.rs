//! The rules, tested from both sides straight at the API and the portal of a practice server.
#![allow(clippy::unwrap_used)]

mod browser;
mod desk;
mod source;
mod user;
mod world;

mod accounts;
mod activation;
mod al3;
mod bankid;
mod blocks;
mod deployed;
mod desks;
mod documents;
mod effects;
mod external;
mod faults;
mod import_guards;
mod imports;
mod lifecycle;
mod methods;
mod no_number;
mod operators;
mod random_sequences;
mod recovery;
mod remote;
mod requests;
mod roles;
mod scanner;
mod self_service;
mod supervision;
mod visits;
