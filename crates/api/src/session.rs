//! The site, and the operator's sign-in.

use infodesk_rules::{
    assurance::Level,
    country::CountryName,
    document::Text,
    staff::{Duty, Grant, Scope},
    time::Moment,
};

use crate::endpoint::Nothing;

endpoints! {
    /// The site's name and mode.
    GetSite: Get "/site" public, Nothing => Site;
    /// The lists that the desk's forms offer.
    GetChoices: Get "/choices", Nothing => Choices;
    /// The signed-in operator, as they stand now.
    GetSession: Get "/session", Nothing => Session;
    /// Ends the sign-in, and abandons the operator's open visit at this desk.
    SignOut: Post "/session/end", Nothing => Nothing;
}

wire! {
    /// What a desk may know about the site before anyone signs in.
    pub struct Site {
        pub name: String,
        /// A data URL.
        pub logo: Option<String>,
        pub practice: bool,
        /// An IANA name. Show every time in this zone.
        pub time_zone: String,
        pub portal_url: String,
        pub now: Moment,
    }

    /// The lists that the desk's forms offer.
    pub struct Choices {
        pub countries: Vec<CountryName>,
        pub accepted_documents: Vec<Text>,
        /// How long an activation key may be made to last.
        pub key_hours: Vec<u32>,
    }

    /// The signed-in operator, and what they may do.
    pub struct Session {
        pub account_id: String,
        pub username: String,
        pub name: String,
        pub desk: String,
        /// The level of this sign-in.
        pub level: Level,
        /// Whether a multi-factor sign-in would raise `level` to AL3.
        pub can_step_up: bool,
        pub grants: Vec<Grant>,
        pub duties: Vec<Duty>,
        pub scope: Scope,
        pub expires_at: Moment,
    }

    /// The result of a sign-in. The token stays in the desk's shell: the web view gets the session
    /// alone.
    pub struct SignedIn {
        pub token: Secret,
        pub session: Session,
    }
}

/// Text that is kept out of debug output.
#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize, ts_rs::TS, utoipa::ToSchema)]
pub struct Secret(pub String);

impl std::fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Secret")
    }
}
