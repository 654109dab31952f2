//! Finding accounts, the account page, and administration that needs no visitor.

pub(crate) mod effects;
pub(crate) mod summary;

use infodesk_rules::{
    assurance::{Errand, Level, Method},
    code::CodeKind,
    factor::Factor,
    time::Moment,
};

use crate::{endpoint::Nothing, visits::Ending};
pub use effects::{EffectKind, EffectState, EffectStatus};
pub use summary::AccountSummary;

endpoints! {
    /// Finds accounts by identity number, username or name, 20 at a time. It is a POST so that
    /// no name or number stands in an address. Every search is logged.
    SearchAccounts: Post "/accounts/search", Search => SearchResults;
    /// The account page. Every view is logged.
    GetAccount: Get "/accounts/{id}", Nothing => AccountPage;
    /// The account's latest outside effects. Ask again while any is pending.
    GetEffects: Get "/accounts/{id}/effects", Nothing => Effects;
    /// The directory's photo of a visit's account, once evidence and verification code agree.
    GetVisitPhoto: Get "/visits/{id}/photo", Nothing => Photo;
    /// Blocks the account, on the word of security staff (B1).
    BlockAccount: Post "/accounts/{id}/block", NewBlock => AccountPage;
    /// Lifts a security block (B2).
    LiftBlock: Post "/accounts/{id}/lift-block", Lifting => AccountPage;
    /// Blocks multi-factor sign-in (B3).
    BlockMultiFactor: Post "/accounts/{id}/block-multi-factor", Justification => AccountPage;
    /// Cancels an open code.
    CancelCode: Post "/codes/{id}/cancel", Nothing => AccountPage;
}

wire! {
    pub struct Search {
        /// At most 100 characters. Case and accents are ignored; each word may be a beginning.
        pub text: String,
        /// The `next` of the page before.
        pub after: Option<String>,
    }

    pub struct SearchResults {
        pub accounts: Vec<AccountSummary>,
        pub next: Option<String>,
    }

    pub struct AccountPage {
        pub account: AccountSummary,
        pub email: Option<String>,
        pub other_accounts: Vec<AccountSummary>,
        /// Null when the second-factor service cannot be reached.
        pub factors: Option<Vec<FactorStatus>>,
        /// Newest first, like the lists below.
        pub level_changes: Vec<LevelChange>,
        pub open_codes: Vec<OpenCode>,
        /// At most 50.
        pub visits: Vec<EarlierVisit>,
        pub effects: Vec<EffectStatus>,
    }

    pub struct FactorStatus {
        pub factor: Factor,
        /// Whether AL3 is bound to it.
        pub verified: bool,
    }

    pub struct LevelChange {
        pub at: Moment,
        pub from: Option<Level>,
        pub to: Option<Level>,
        pub cause: LevelCause,
    }

    #[derive(Copy, Eq)]
    pub enum LevelCause {
        Imported,
        Closed,
        Activation,
        Al3Approval,
        /// A supervisor took back the approval.
        Undone,
        FactorReset,
        UnverifiedFactor,
        Block,
        MultiFactorBlock,
    }

    pub struct OpenCode {
        pub id: String,
        pub kind: CodeKind,
        pub issued_at: Moment,
        pub expires_at: Moment,
    }

    pub struct EarlierVisit {
        pub id: String,
        pub started_at: Moment,
        pub errand: Errand,
        pub method: Option<Method>,
        pub ending: Option<Ending>,
        /// Blank for a protected or erased identity.
        pub operator: String,
        pub desk: String,
    }

    pub struct Effects {
        pub effects: Vec<EffectStatus>,
    }

    pub struct Photo {
        /// A data URL.
        pub image: Option<String>,
    }

    pub struct NewBlock {
        pub reason: BlockReason,
        /// At most 500 characters.
        pub note: String,
    }

    #[derive(Copy, Eq)]
    pub enum BlockReason {
        SuspectedIncident,
        BreachOfTerms,
        Other,
    }

    /// All three must be true: the user has been told each (B2).
    pub struct Lifting {
        pub told_reason: bool,
        pub told_what_to_do: bool,
        pub told_how_to_avoid: bool,
        /// At most 500 characters.
        pub note: String,
    }

    pub struct Justification {
        /// At most 500 characters.
        pub note: String,
    }
}
