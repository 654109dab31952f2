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
    pub struct Approvals {
        pub approvals: Vec<PendingApproval>,
    }

    pub struct PendingApproval {
        pub visit: Visit,
        /// Blank for a protected identity.
        pub operator: String,
        pub desk: String,
        /// The operator's own visit, which they take up again once it is approved.
        pub own: bool,
        pub asked_at: Moment,
    }

    pub struct Decision {
        pub approve: bool,
        /// The `asked_at` that was shown, so that no one approves what was changed meanwhile.
        pub asked_at: Moment,
        /// Needed to decline. At most 500 characters.
        pub note: Option<String>,
    }
}
