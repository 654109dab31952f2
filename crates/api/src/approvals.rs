//! Visits that wait for a second member of staff (E6, E8).

use infodesk_rules::time::Moment;

use crate::{endpoint::Nothing, visits::Visit};

endpoints! {
    /// The waiting visits that the operator reaches, oldest first, at most 100.
    ListApprovals: Get "/approvals", Nothing => Approvals;
    /// Approves someone else's visit, or declines and so ends it. The id is the visit's.
    DecideApproval: Post "/approvals/{id}", Decision => Nothing;
}

wire! {
    /// The visits that wait for a second approval, oldest first.
    pub struct Approvals {
        pub approvals: Vec<PendingApproval>,
    }

    /// A visit that waits for a second approval, and who asked for it.
    pub struct PendingApproval {
        pub visit: Visit,
        /// Blank for a protected identity.
        pub operator: String,
        pub desk: String,
        /// Whether this is the reader's own visit, which they resume once it is approved.
        pub own: bool,
        pub asked_at: Moment,
    }

    /// The second member of staff's answer to a request for approval.
    pub struct Decision {
        pub approve: bool,
        /// The `asked_at` that was shown, so that no one approves what was changed meanwhile.
        pub asked_at: Moment,
        /// Needed to decline. At most 500 characters.
        pub note: Option<String>,
    }
}
