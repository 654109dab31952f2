//! The decision on a visit, as tables: a situation in each row, and what the rules make of it.

#![cfg(test)]

mod al3_codes;
mod decision;
mod readings;
mod scanner;
mod situation;
