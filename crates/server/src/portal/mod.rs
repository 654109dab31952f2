//! The visitor's side: server-rendered pages that work without JavaScript.

mod account;
mod activate;
mod explain;
mod external;
mod external_al3;
mod language;
mod objection;
pub mod page;
mod password;
pub mod paths;
mod recover;
pub mod router;
mod self_service;
pub mod sign_in;
mod user;
