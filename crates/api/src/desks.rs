//! Desks: enrolling and revoking one, and signing in at one through the system browser.

use infodesk_rules::time::Moment;

use crate::{
    endpoint::Nothing,
    session::{Secret, SignedIn},
};

endpoints! {
    /// Every desk, by name.
    ListDesks: Get "/desks", Nothing => Desks;
    /// Gives a one-time token for the desk of this name, which is added if it is new.
    InviteDesk: Post "/desks", DeskName => Invitation;
    /// Ends the desk's credential, its token and its sign-ins.
    RevokeDesk: Post "/desks/{id}/revoke", Nothing => Nothing;
    /// Trades a token for a credential. The desk's earlier credential and sign-ins end.
    EnrolDesk: Post "/enrolment" public, EnrolmentToken => Enrolment;
    /// Whether the credential still holds, and for which desk.
    IdentifyDesk: Post "/enrolment/check" public, DeskCredential => DeskName;
    /// Gives the address at which the operator signs in, always afresh.
    StartSignIn: Post "/session/start" public, SignInStart => SignInAddress;
    /// Trades the ticket that the browser brought back for a session, once.
    FinishSignIn: Post "/session/finish" public, SignInProof => SignedIn;
}

wire! {
    /// Every desk, sorted by name.
    pub struct Desks {
        pub desks: Vec<DeskStatus>,
    }

    /// A desk, and how far its enrolment has come.
    pub struct DeskStatus {
        pub id: String,
        pub name: String,
        /// Set while a machine holds its credential.
        pub enrolled_at: Option<Moment>,
        /// Set until it is invited again.
        pub revoked_at: Option<Moment>,
        /// Set while a token waits to be used.
        pub token_expires_at: Option<Moment>,
    }

    /// The name by which staff know a desk.
    pub struct DeskName {
        /// At most 100 characters.
        pub name: String,
    }

    /// A one-time token with which a machine can enrol as the named desk.
    pub struct Invitation {
        pub name: String,
        pub token: Secret,
        pub expires_at: Moment,
    }

    /// A request to enrol, with the token from an invitation.
    pub struct EnrolmentToken {
        pub token: Secret,
    }

    /// The result of enrolling. The credential stays in the desk's shell.
    pub struct Enrolment {
        pub name: String,
        pub credential: Secret,
    }

    /// The secret with which an enrolled desk identifies itself.
    pub struct DeskCredential {
        pub credential: Secret,
    }

    /// A desk's request to start an operator's sign-in in the system browser.
    pub struct SignInStart {
        pub credential: Secret,
        /// The SHA-256 of the verifier, in base64url without padding, as in RFC 7636.
        pub challenge: String,
        /// The browser ends at `http://127.0.0.1:{port}/signed-in?ticket=…`. At least 1024.
        pub port: u16,
        /// The username of the operator who steps up. It takes multi-factor, and no one else.
        pub step_up: Option<String>,
    }

    /// The address that the desk opens in the system browser.
    pub struct SignInAddress {
        pub url: String,
    }

    /// Proves that the desk which brings the ticket is the one that started the sign-in.
    pub struct SignInProof {
        pub credential: Secret,
        pub ticket: Secret,
        pub verifier: Secret,
    }
}

/// Where on the desk's loopback port the browser delivers the ticket.
pub const RETURN_PATH: &str = "/signed-in";

impl SignInStart {
    /// Computes the `challenge` that belongs to a verifier.
    pub fn challenge_for(verifier: &str) -> String {
        let digest = aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, verifier.as_bytes());
        data_encoding::BASE64URL_NOPAD.encode(digest.as_ref())
    }
}
