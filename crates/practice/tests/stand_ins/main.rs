//! The real clients against the stand-ins.
#![cfg(test)]

mod bankid;
mod leaks;
