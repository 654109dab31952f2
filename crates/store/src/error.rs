//! Why a query failed. No error holds a stored value, since that can be personal data.

/// The result of a query.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A failed query. Its cause has been traced where it arose.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("there is no such row")]
    NotFound,
    #[error("the database failed, or did not answer in time")]
    Unavailable,
    #[error("a stored value cannot be read")]
    Unreadable,
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        // `Display` leaves out PostgreSQL's detail line, which quotes the row's values.
        tracing::error!(%error, "the database failed");
        Self::Unavailable
    }
}
