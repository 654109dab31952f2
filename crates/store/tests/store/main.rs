//! What the store promises, on SQLite and on PostgreSQL.

#![cfg(test)]

mod databases;
mod privacy;
mod transactions;
