//! External sign-ins that no identity number ties to an account (A3).

use infodesk_rules::{document::Text, matching::Identity, time::Moment};

use crate::endpoint::Nothing;

endpoints! {
    /// The attempts that wait for an assessment and are in no visit, oldest first, at most 100.
    ListExternalAttempts: Get "/external-attempts", Nothing => ExternalAttempts;
}

wire! {
    /// The external sign-ins that wait for an operator's assessment.
    pub struct ExternalAttempts {
        pub attempts: Vec<ExternalAttempt>,
    }

    /// An external sign-in, with the identity that its provider asserted.
    pub struct ExternalAttempt {
        pub id: String,
        pub provider: Text,
        pub identity: Identity,
        pub made_at: Moment,
    }
}
