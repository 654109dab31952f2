//! What can go wrong in setting the client up, and in a verification.

use std::{error::Error, iter};

use crate::tls::{self, TlsError};

/// Why BankID's settings cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    #[error("BankID's address must begin with https://")]
    NotHttps,
    #[error(transparent)]
    Tls(#[from] TlsError),
    #[error("the HTTP client cannot be set up: {0}")]
    Http(String),
}

/// A failed verification, with what BankID said about it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct BankIdError {
    pub cause: Cause,
    /// BankID's own error code, if it sent one.
    pub code: Option<String>,
    /// BankID's description if there is a code, else ours.
    pub details: Option<String>,
}

/// Why a verification failed: one of BankID's error codes, or a fault in the connection.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("BankID does not accept the card: it is unknown, closed, revoked or expired")]
    VerificationFailed,
    #[error("the request to BankID was faulty")]
    InvalidParameters,
    #[error("the site's certificate gives no access to BankID's ID card service")]
    Unauthorized,
    #[error("BankID has nothing at the configured address")]
    NotFound,
    #[error("the configured BankID address takes no POST")]
    MethodNotAllowed,
    #[error("the request reached BankID too slowly")]
    RequestTimeout,
    #[error("BankID refused the request's content type")]
    UnsupportedMediaType,
    #[error("BankID has had too many requests from the site")]
    TooManyRequests { retry_after_seconds: Option<u32> },
    #[error("BankID had an internal error")]
    InternalError,
    #[error("BankID is down for maintenance")]
    Maintenance,
    #[error("BankID gave an error code that is not known here")]
    Unknown,
    #[error("BankID could not be reached, or did not answer in time")]
    Unreachable,
    #[error("no secure connection to BankID could be made; check the certificates")]
    Tls,
    #[error("BankID's answer could not be understood")]
    BadAnswer,
}

impl BankIdError {
    pub(super) fn local(cause: Cause, details: impl ToString) -> Self {
        Self {
            cause,
            code: None,
            details: Some(details.to_string()),
        }
    }
}

impl From<reqwest::Error> for BankIdError {
    fn from(error: reqwest::Error) -> Self {
        if let Some(failure) = tls::failure(&error) {
            return Self::local(Cause::Tls, failure);
        }
        let chain = iter::successors(Some(&error as &dyn Error), |&error| error.source());
        Self::local(Cause::Unreachable, chain.last().unwrap_or(&error))
    }
}
