//! The visit: evidence → account → the errand's own steps → review → outcome.

use infodesk_rules::{
    assurance::{Errand, Level, Method},
    code::CodeKind,
    document::{Guide, Text},
    error::ErrorCode,
    factor::Factor,
    matching::{Comparison, Identity},
    time::Moment,
};

use crate::{
    Nothing,
    accounts::{AccountSummary, EffectStatus},
    session::Secret,
    steps::{DocumentFields, Step},
};

endpoints! {
    /// Opens a visit, and abandons any other that is open at this desk.
    OpenVisit: Post "/visits", NewVisit => Visit;
    /// The operator's open visit at this desk, if there is one.
    GetCurrentVisit: Get "/visits/current", Nothing => CurrentVisit;
    /// The visit as it stands. Ask again while a verdict, an approval or an effect is awaited.
    GetVisit: Get "/visits/{id}", Nothing => Visit;
    /// Adds one step. A refused step changes nothing.
    TakeStep: Post "/visits/{id}/steps", Step => Visit;
    /// Checks every rule again and carries out the errand. This is the only time the code is shown.
    CompleteVisit: Post "/visits/{id}/complete", Nothing => Completion;
    /// After a lost answer or a jammed printer: issues a new code, which cancels the old.
    ReissueCode: Post "/visits/{id}/reissue", Nothing => Completion;
    /// Ends the visit with a no.
    RefuseVisit: Post "/visits/{id}/refuse", Refusal => Visit;
    /// Ends the visit without a decision.
    AbandonVisit: Post "/visits/{id}/abandon", Nothing => Visit;
    /// The letters whose keys are still open, newest first, at most 200.
    ListLetters: Get "/letters", Nothing => Letters;
    /// Cancels the key of a letter that came back. The id is the visit's.
    ReturnLetter: Post "/letters/{id}/returned", Nothing => Nothing;
}

wire! {
    #[derive(Default)]
    pub struct NewVisit {
        /// An activation key, unless something else is said.
        pub errand: Option<Errand>,
        /// Makes this the video meeting of that booking.
        pub booking_id: Option<String>,
        /// A completed visit whose identity check shall serve this errand too (E11).
        pub after_visit_id: Option<String>,
    }

    pub struct CurrentVisit {
        pub visit: Option<Visit>,
    }

    pub struct Visit {
        pub id: String,
        pub errand: Errand,
        pub started_at: Moment,
        /// Set in a video meeting.
        pub booking_id: Option<String>,
        /// Every errand, and what would stop it with this operator, evidence and account.
        pub errands: Vec<ErrandChoice>,
        pub evidence: Option<Evidence>,
        /// What the scanner read, when that was too little to make evidence of.
        pub scanned_fields: Option<DocumentFields>,
        /// Why the scanner's latest verdict did not count.
        pub ignored_verdict: Option<ErrorCode>,
        /// The visitor's accounts that the operator reaches. For AL3 this is always empty.
        pub candidates: Vec<Candidate>,
        /// The chosen account. For AL3 it shows only once evidence and code agree.
        pub account: Option<AccountSummary>,
        /// The source record's postal address, while a letter is an option.
        pub address: Option<String>,
        /// Set when no identity number ties the evidence to the account.
        pub comparison: Option<Comparison>,
        pub assessment: Option<Assessment>,
        pub second_approval: Option<SecondApproval>,
        /// Set once a verification code has been entered.
        pub al3: Option<Al3Progress>,
        pub card_number: Option<String>,
        pub reason: Option<String>,
        /// What is still to be done, in order. The visit can be completed when this is empty and
        /// there is no obstacle.
        pub missing: Vec<Need>,
        /// What stops the errand however the rest is filled in.
        pub obstacle: Option<ErrorCode>,
        pub review: Option<Review>,
        pub outcome: Option<Outcome>,
        pub effects: Vec<EffectStatus>,
    }

    pub struct ErrandChoice {
        pub errand: Errand,
        pub obstacle: Option<ErrorCode>,
    }

    pub struct Candidate {
        pub account: AccountSummary,
        pub obstacle: Option<ErrorCode>,
    }

    #[derive(Copy, Eq)]
    pub enum Need {
        Evidence,
        Code,
        Account,
        Verdict,
        Checks,
        /// AL3's record holds it, and a driving licence does not state it: type the document again.
        Nationality,
        Assessment,
        FurtherSupport,
        FactorCodes,
        CardNumber,
        Reason,
        SecondApproval,
    }

    pub struct Evidence {
        pub method: Method,
        pub grade: Level,
        pub taken_at: Moment,
        /// Null for a letter or an external sign-in, where no visitor stands at the desk.
        pub expires_at: Option<Moment>,
        pub identity: Identity,
        pub age: Option<u16>,
        pub document: Option<ShownDocument>,
        pub letter: Option<Letter>,
        /// What the server has worked out.
        pub findings: Vec<Finding>,
        /// What only the operator can see. The face, `face`, comes last.
        pub checklist: Vec<ChecklistItem>,
    }

    pub struct ShownDocument {
        pub fields: DocumentFields,
        /// Null when the document is not accepted.
        pub guide: Option<Guide>,
        pub verdict: Option<Verdict>,
    }

    #[serde(tag = "source")]
    pub enum Verdict {
        Device { scanner: String, genuine: bool },
        Operator { genuine: bool },
        OutOfOrder { reason: String },
    }

    #[derive(Default)]
    pub struct Letter {
        pub reason: String,
        pub address: String,
        pub tracking_number: String,
    }

    pub struct Finding {
        pub about: Computed,
        pub passed: bool,
    }

    #[derive(Copy, Eq)]
    pub enum Computed {
        AcceptedType,
        Expiry,
        CheckDigits,
        NumberMatchesAccount,
    }

    pub struct ChecklistItem {
        pub id: String,
        pub text: Text,
        pub confirmed: bool,
    }

    pub struct Assessment {
        pub note: String,
        pub further_support: Option<String>,
    }

    #[serde(tag = "state")]
    pub enum SecondApproval {
        Waiting { since: Moment },
        Given { approver_id: String, approver: String, at: Moment },
    }

    pub struct Al3Progress {
        pub code_expires_at: Moment,
        /// With several factors, a box for each. Empty until evidence and code agree.
        pub factors: Vec<FactorBox>,
    }

    pub struct FactorBox {
        pub factor: Factor,
        pub has_code: bool,
    }

    /// What completing the visit will change.
    pub struct Review {
        pub level_now: Option<Level>,
        /// For a key or a session code, the level once it has been redeemed.
        pub level_after: Option<Level>,
        pub lowers_level: bool,
        /// The lifetime of the key or session code.
        pub code_hours: Option<u32>,
        pub code_expires_at: Option<Moment>,
        /// Whether an open code of the same kind will be cancelled.
        pub replaces_code: bool,
    }

    pub struct Outcome {
        pub ending: Ending,
        pub at: Moment,
        pub refusal: Option<Refusal>,
    }

    #[derive(Copy, Eq, Hash)]
    pub enum Ending {
        Completed,
        Refused,
        Abandoned,
    }

    pub struct Refusal {
        pub reason: RefusalReason,
        /// Needed with the reason `other`. At most 500 characters.
        pub note: Option<String>,
    }

    #[derive(Copy, Eq)]
    pub enum RefusalReason {
        NoAcceptedDocument,
        DocumentExpired,
        SuspectedForgery,
        FaceDoesNotMatch,
        IdentityDoesNotMatch,
        AccountNotEligible,
        ApprovalDeclined,
        Other,
    }

    pub struct Completion {
        pub visit: Visit,
        pub slip: Option<Slip>,
    }

    /// What is printed. It never carries the identity number or the birth date (A2).
    pub struct Slip {
        pub kind: CodeKind,
        pub layout: SlipLayout,
        pub code: Secret,
        pub username: String,
        pub expires_at: Moment,
        /// The portal's page for redeeming the code.
        pub url: String,
        pub url_qr: QrImage,
        /// For a letter: the name, and then the lines of the address.
        pub recipient: Vec<String>,
    }

    #[derive(Copy, Eq)]
    pub enum SlipLayout {
        Desk,
        Video,
        Letter,
    }

    /// An SVG path, to be filled in a square view box of `size` that includes the quiet zone.
    pub struct QrImage {
        pub size: u32,
        pub path: String,
    }

    pub struct Letters {
        pub letters: Vec<SentLetter>,
    }

    pub struct SentLetter {
        pub visit_id: String,
        pub account: AccountSummary,
        pub letter: Letter,
        pub sent_at: Moment,
        pub expires_at: Moment,
    }
}
