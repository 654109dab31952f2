//! The rules, tested from both sides straight at the API and the portal of a practice server.
#![allow(clippy::unwrap_used)]

mod browser;
mod desk;
mod source;
mod user;
mod world;

mod account_settings;
mod accounts;
mod activation;
mod affiliates;
mod al3;
mod bankid;
mod blocks;
mod clock_jumps;
mod deployed;
mod desks;
mod documents;
mod effects;
mod external;
mod factor_gaps;
mod faults;
mod import_guards;
mod import_ways;
mod imports;
mod language;
mod lifecycle;
mod methods;
mod no_number;
mod operators;
mod personal_data;
mod random_sequences;
mod recovery;
mod release_api;
mod remote;
mod requests;
mod roles;
mod scanner;
mod self_service;
mod supervision;
mod visits;
