//! Visits and events as the log and the review list show them.

use infodesk_rules::{
    assurance::{Errand, Method},
    number::IdentityNumber,
    time::Moment,
};
use serde_json::Value;

use crate::{
    events::EventKind,
    visits::{Ending, RefusalReason},
};

wire! {
    /// A person as they are registered now, which can differ from the time of the event.
    pub struct Named {
        pub name: String,
        pub username: Option<String>,
        pub number: Option<IdentityNumber>,
        pub protected: bool,
    }

    /// One row in the log's list of visits.
    pub struct LoggedVisit {
        pub id: String,
        pub started_at: Moment,
        pub ended_at: Option<Moment>,
        pub desk: String,
        /// Null when their identity is protected from the reader.
        pub operator: Option<Named>,
        /// Null when the visit was never tied to anyone in the register.
        pub visitor: Option<Named>,
        pub account_id: Option<String>,
        pub errand: Errand,
        pub method: Option<Method>,
        /// Null while it is under way.
        pub ending: Option<Ending>,
        pub refusal: Option<RefusalReason>,
        pub review: Option<ReviewState>,
    }

    /// How far the review of a flagged visit has come.
    #[derive(Copy, Eq)]
    pub enum ReviewState {
        Needed,
        SignedOff,
        Undone,
    }

    /// One event, with as much of its details as the reader may see.
    pub struct LoggedEvent {
        pub seq: i64,
        pub at: Moment,
        pub kind: EventKind,
        pub actor: Actor,
        pub desk: Option<String>,
        /// The owner of the account that it is about.
        pub subject: Option<Named>,
        #[ts(type = "Record<string, unknown>")]
        #[schema(value_type = Object)]
        pub facts: Value,
        pub details: Option<EventDetails>,
    }

    /// Who caused an event.
    #[serde(tag = "is")]
    pub enum Actor {
        /// The server itself, a device, a command on the server, or someone not signed in.
        System,
        Protected,
        Person(Named),
    }

    /// The names, numbers and free text of an event.
    #[serde(tag = "state")]
    pub enum EventDetails {
        Shown {
            #[ts(type = "Record<string, unknown>")]
            #[schema(value_type = Object)]
            details: Value,
        },
        /// The details are hidden, since they may name someone outside the reader's scope.
        Withheld,
        Erased,
    }
}
