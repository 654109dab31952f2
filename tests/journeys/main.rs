//! Journeys through the real window, from a scan to what the visitor can do in the portal.
//!
//! `INFODESK_SCREENSHOTS=DIR` also saves every screen on the way, in both languages and themes.
#![cfg(test)]
#![cfg(target_os = "linux")]

mod accounts;
mod al3;
mod bankid;
mod commands;
mod desks;
mod devices;
mod documents;
mod external;
mod faults;
mod harness;
mod lifecycle;
mod password;
mod people;
mod real_stack;
mod remote;
mod supervisor;
