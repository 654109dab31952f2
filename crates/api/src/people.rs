//! An account's life: affiliates, end dates, earlier numbers, export and erasure.

use infodesk_rules::{number::IdentityNumber, time::Moment};

use crate::{accounts::summary::AccountSummary, bookings::TextFile, endpoint::Nothing};

endpoints! {
    /// Creates an affiliate's account, inactive, with the approval on record (A1).
    CreateAffiliate: Post "/affiliates", NewAffiliate => AccountSummary;
    /// How long the account lasts, and what its owner has entered.
    GetTenure: Get "/accounts/{id}/tenure", Nothing => TenureView;
    /// Moves an affiliate's last day. A closed account reopens, inactive (B4).
    SetEndDate: Post "/accounts/{id}/end-date", Term => TenureView;
    /// All that is stored about the account's owner, as JSON. It is logged.
    ExportPerson: Post "/accounts/{id}/export", Nothing => TextFile;
    /// Closes all of the owner's accounts, and erases everything but their usernames (B5).
    ErasePerson: Post "/accounts/{id}/erase", Erasure => Nothing;
    /// Active employees who lack a second factor or have an unfit one (A7), 100 at a time.
    ListFactorGaps: Get "/factor-gaps", FactorGapPage => FactorGaps;
    /// Earlier personnummer that do not count until they are attested (E4), 100 at a time.
    ListUnattestedNumbers: Get "/unattested-numbers", UnattestedNumberPage => UnattestedNumbers;
    /// Lets an earlier number of the account's owner count.
    AttestNumber: Post "/accounts/{id}/attest-number", NumberDecision => Nothing;
    /// Takes an earlier number from the account's owner.
    WithdrawNumber: Post "/accounts/{id}/withdraw-number", NumberDecision => Nothing;
}

wire! {
    /// A request for an affiliate's account. Each text has at most 100 characters, and is empty if
    /// it is not known.
    pub struct NewAffiliate {
        pub given_names: String,
        pub surname: String,
        pub number: String,
        /// Needed without a number.
        pub birth_date: String,
        /// Needed without a number.
        pub nationality: String,
        pub email: String,
        pub unit: String,
        pub term: Term,
    }

    /// How long an affiliate's account lasts, and who approved that.
    pub struct Term {
        /// The last day, at most five years ahead.
        pub ends_on: String,
        /// The head of department, or an equivalent.
        pub approved_by: String,
        /// Where the approval is on record, such as a case number.
        pub reference: String,
    }

    /// When an account ends, and the contact details that its owner has entered. Dates are
    /// YYYY-MM-DD.
    pub struct TenureView {
        /// Whether an import keeps the account up to date.
        pub imported: bool,
        pub ends_on: Option<String>,
        /// Whether the account ends because it was missing from a file that lists everyone.
        pub missing: bool,
        pub winding_down: bool,
        /// The first day on which the account is closed, if it is open and has an end.
        pub closes_on: Option<String>,
        pub reopens_on: Option<String>,
        pub approved_by: Option<String>,
        pub own_email: Option<String>,
        pub own_phone: Option<String>,
        pub erased: bool,
    }

    /// The confirmation that a person is to be erased.
    pub struct Erasure {
        /// The account's username, typed again, since nothing undoes an erasure.
        pub username: String,
    }

    /// A request for one page of the employees who lack a good second factor.
    pub struct FactorGapPage {
        /// The `next` value from the previous page.
        pub after: Option<String>,
    }

    /// One page of the employees who lack a good second factor (A7).
    pub struct FactorGaps {
        pub gaps: Vec<FactorGap>,
        pub next: Option<String>,
        /// How many employees have not been looked up yet.
        pub unchecked: u32,
    }

    /// An employee who lacked a good second factor when last looked up.
    pub struct FactorGap {
        pub account: AccountSummary,
        pub gap: Gap,
        pub checked_at: Moment,
    }

    /// A request for one page of the earlier numbers that wait for a decision.
    pub struct UnattestedNumberPage {
        /// The `next` value from the previous page.
        pub after: Option<String>,
    }

    /// One page of the earlier numbers that wait for a decision.
    pub struct UnattestedNumbers {
        pub numbers: Vec<UnattestedNumber>,
        pub next: Option<String>,
    }

    /// An earlier personnummer, and one of the accounts of the person who was registered under it.
    pub struct UnattestedNumber {
        pub account: AccountSummary,
        pub number: IdentityNumber,
    }

    /// An account administrator's decision on an earlier number.
    pub struct NumberDecision {
        pub number: String,
        /// What the decision rests on. At most 500 characters.
        pub note: String,
    }

    /// What is wrong with an employee's second factors.
    #[derive(Copy, Eq)]
    pub enum Gap {
        NoFactor,
        /// A kind that is neither an authenticator app nor a hardware token.
        UnfitFactor,
    }
}
