//! The supervisor's view of the log. Every route takes the supervisor's role, and shows only what
//! is in their scope.

pub(crate) mod rows;

use infodesk_rules::{
    assurance::{Errand, Method},
    time::Moment,
};

use crate::{
    accounts::effects::EffectStatus,
    endpoint::Nothing,
    events::EventKind,
    review::{ReviewItem, Undoing},
    visits::Ending,
};
pub use rows::{Actor, EventDetails, LoggedEvent, LoggedVisit, Named, ReviewState};

endpoints! {
    /// The desks and the staff that the filter offers.
    GetLogChoices: Get "/log/choices", Nothing => LogChoices;
    /// Fifty rows of the log, newest first. A search for a person is logged.
    ReadLog: Post "/log/search", LogQuery => LogPage;
    /// All that happened in a visit, and because of it. Every view is logged.
    GetTimeline: Get "/log/visits/{id}", Nothing => Timeline;
    /// The rows that the filter shows, less protected identities, as CSV in parts of 2,000 rows.
    /// Every part is logged.
    ExportLog: Post "/log/export", LogExport => ExportPart;
    /// How far the chain is signed, and what its latest check found.
    GetChainState: Get "/log/chain", Nothing => ChainState;
    /// Starts a check of the whole chain. Ask for the state until it is done.
    VerifyChain: Post "/log/chain/verify", Nothing => ChainState;
}

wire! {
    /// The desks and operators that the log can be filtered by.
    pub struct LogChoices {
        pub desks: Vec<LogChoice>,
        pub operators: Vec<LogChoice>,
    }

    /// A desk or an operator to filter by.
    pub struct LogChoice {
        pub id: String,
        pub name: String,
    }

    /// Which of the log's two lists to read.
    #[derive(Copy, Eq, Default)]
    pub enum LogList {
        #[default]
        Visits,
        /// What happened outside visits: searches, views, exports, sign-ins and administration.
        Events,
    }

    /// Narrows the log. A row must match every field that is set.
    #[derive(Default)]
    #[serde(default, deny_unknown_fields)]
    pub struct LogFilter {
        pub list: LogList,
        /// The first day, in the site's time zone.
        pub from: Option<String>,
        /// The last day.
        pub to: Option<String>,
        pub desk_id: Option<String>,
        pub operator_id: Option<String>,
        /// An identity number, a username or a name, of at most 100 characters.
        pub person: Option<String>,
        /// This and the next two fields apply to the list of visits.
        pub errand: Option<Errand>,
        pub method: Option<Method>,
        pub ending: Option<Ending>,
        /// This applies to the list of events.
        pub kind: Option<EventKind>,
    }

    /// A request for one page of the log.
    #[derive(Default)]
    pub struct LogQuery {
        pub filter: LogFilter,
        /// The `next` value from the previous page.
        pub after: Option<String>,
    }

    /// One page of the log. The list that was not asked for is empty.
    pub struct LogPage {
        pub visits: Vec<LoggedVisit>,
        pub events: Vec<LoggedEvent>,
        pub next: Option<String>,
    }

    /// A visit with all its events, effects and reviews.
    pub struct Timeline {
        pub visit: LoggedVisit,
        /// Oldest first, at most the latest 1,000.
        pub events: Vec<LoggedEvent>,
        pub effects: Vec<EffectStatus>,
        pub reviews: Vec<ReviewItem>,
        /// What undoing the visit would do now, if the reader may and there is anything to undo.
        pub undoing: Option<Undoing>,
    }

    /// A request for one part of a CSV export of the log.
    pub struct LogExport {
        pub filter: LogFilter,
        pub language: ExportLanguage,
        /// The `next` value from the previous part.
        pub after: Option<String>,
    }

    /// The language of a CSV export.
    #[derive(Copy, Eq)]
    pub enum ExportLanguage {
        Sv,
        En,
    }

    /// One part of a CSV export. The file is the texts of all the parts, joined in order.
    pub struct ExportPart {
        pub file_name: String,
        pub text: String,
        pub rows: u32,
        pub next: Option<String>,
    }

    /// How much of the log's hash chain has been signed and verified.
    pub struct ChainState {
        pub events: i64,
        pub signed: Option<ChainMark>,
        /// The latest check of the whole chain since this server started.
        pub verified: Option<ChainMark>,
        /// How many events the check under way has passed.
        pub verifying: Option<i64>,
        pub broken: Option<ChainBreak>,
        /// SHA-256 of the public key's DER form, in hexadecimal.
        pub key_fingerprint: String,
    }

    /// The event up to which the chain was signed or verified, and when that was done.
    #[derive(Copy)]
    pub struct ChainMark {
        pub seq: i64,
        pub at: Moment,
    }

    /// Where and why the hash chain fails verification.
    #[derive(Copy, Eq)]
    pub struct ChainBreak {
        /// The first event that cannot be trusted.
        pub seq: i64,
        pub cause: BreakCause,
    }

    /// What the verification of the hash chain found wrong.
    #[derive(Copy, Eq)]
    pub enum BreakCause {
        Missing,
        Altered,
        UnknownVersion,
        DetailsAltered,
        DetailsMissing,
        VisitAltered,
        NotAsSigned,
        BadSignature,
        EndCutOff,
        HeadFileLost,
    }
}
