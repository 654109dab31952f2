//! The wire types and the typed client of Infodesk's API.
//!
//! Each area lists its routes once, with `endpoints!`. The server's router, the OpenAPI document,
//! the client and the UI's TypeScript types all follow from those lists.

#[macro_use]
mod endpoint;

pub mod accounts;
pub mod approvals;
pub mod bookings;
mod client;
pub mod desks;
pub mod events;
pub mod external;
pub mod imports;
pub mod log;
pub mod overview;
pub mod people;
pub mod practice;
mod problem;
pub mod review;
pub mod roster;
pub mod session;
pub mod steps;
pub mod typescript;
pub mod visits;

pub use client::Client;
pub use endpoint::{Endpoint, EndpointVisitor, Nothing, Route, Verb, Wire};
pub use infodesk_rules::error::ErrorCode;
pub use problem::Problem;

/// Every route's path starts with this.
pub const BASE_PATH: &str = "/api/v1";
/// The header whose value lets a write be sent again without being carried out again.
pub const IDEMPOTENCY_KEY: &str = "idempotency-key";

pub fn each_endpoint(visitor: &mut impl EndpointVisitor) {
    accounts::each_endpoint(visitor);
    approvals::each_endpoint(visitor);
    bookings::each_endpoint(visitor);
    log::each_endpoint(visitor);
    overview::each_endpoint(visitor);
    desks::each_endpoint(visitor);
    external::each_endpoint(visitor);
    imports::each_endpoint(visitor);
    people::each_endpoint(visitor);
    practice::each_endpoint(visitor);
    review::each_endpoint(visitor);
    roster::each_endpoint(visitor);
    session::each_endpoint(visitor);
    visits::each_endpoint(visitor);
}
