//! Outside effects, which are queued in the transaction that decides them and carried out afterwards.

mod announcement;
pub mod delivery;
mod notice;
pub mod owner_mail;
