//! What needs a supervisor's second look.

use infodesk_rules::{error::ErrorCode, time::Moment};

use crate::{
    endpoint::Nothing,
    events::FlagReason,
    log::rows::{LoggedEvent, LoggedVisit},
};

endpoints! {
    /// Twenty flagged events, newest first.
    ListReviews: Get "/reviews", ReviewQuery => Reviews;
    /// Records that someone else's work has been looked at. The id is the event's `seq`.
    SignOff: Post "/reviews/{id}/sign-off", ReviewComment => Nothing;
    /// Takes back what someone else's visit granted, and signs off its flags.
    UndoVisit: Post "/log/visits/{id}/undo", Undo => Nothing;
}

wire! {
    #[derive(Default)]
    pub struct ReviewQuery {
        /// Those that are signed off, in place of those that wait.
        pub signed_off: Option<bool>,
        /// The `next` of the page before.
        pub after: Option<i64>,
    }

    pub struct Reviews {
        pub items: Vec<ReviewItem>,
        pub next: Option<i64>,
        /// How many wait in all, counted up to 1,000.
        pub waiting: u32,
    }

    pub struct ReviewItem {
        pub event: LoggedEvent,
        pub visit: Option<LoggedVisit>,
        pub flags: Vec<Flag>,
        /// Why the reader cannot sign it off.
        pub obstacle: Option<ErrorCode>,
        /// The event that signed it off or undid it. Its details hold the `comment`.
        pub decision: Option<LoggedEvent>,
    }

    pub struct Flag {
        pub reason: FlagReason,
        /// What the operator wrote about it.
        pub note: Option<String>,
        /// The earlier visit that makes this one stand out, if the reader reaches it.
        pub related: Option<RelatedVisit>,
    }

    pub struct RelatedVisit {
        pub id: String,
        pub started_at: Moment,
        pub desk: String,
    }

    pub struct ReviewComment {
        /// At most 500 characters.
        pub comment: String,
    }

    pub struct Undo {
        /// What the timeline said would happen, so that nothing else does.
        pub undoing: Undoing,
        /// At most 500 characters.
        pub comment: String,
    }

    #[derive(Copy, Eq)]
    pub enum Undoing {
        /// The key or session code has not been used.
        CancelCode,
        /// It has been used, so the account gets a security block.
        BlockAccount,
        /// From AL3 to AL2.
        LowerLevel,
        /// The block that the visit lifted.
        RestoreBlock,
    }
}
