//! The short form of an account, which many answers include.

use infodesk_rules::{
    account::{AccountKind, Standing},
    matching::Identity,
};

wire! {
    /// An account and its owner, as lists and visits show them.
    pub struct AccountSummary {
        pub id: String,
        pub person_id: String,
        pub username: String,
        pub kind: AccountKind,
        pub unit: String,
        pub administrator: bool,
        pub protected: bool,
        pub standing: Standing,
        /// The source record.
        pub identity: Identity,
    }
}
