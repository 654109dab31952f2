//! Why a request failed. Every failure is a problem with a stable code.

use std::fmt;

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use infodesk_api::{ErrorCode, Problem};
use infodesk_connectors::service::ServiceError;
use infodesk_rules::code::CodeError;

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Failure(Box<Problem>);

impl Failure {
    pub fn in_field(code: ErrorCode, field: &str) -> Self {
        let mut failure = Self::from(code);
        failure.0.field = Some(field.to_owned());
        failure
    }

    /// A fault of our own. The cause goes to the trace, not to the caller.
    pub fn internal(cause: impl fmt::Display) -> Self {
        tracing::error!(%cause, "internal fault");
        ErrorCode::Internal.into()
    }

    pub fn with_detail(self, detail: impl fmt::Display) -> Self {
        Self(Box::new(self.0.with_detail(detail)))
    }

    pub fn with_limit(mut self, limit: usize) -> Self {
        self.0.limit = u32::try_from(limit).ok();
        self
    }

    pub fn with_retry_after(mut self, seconds: Option<u32>) -> Self {
        self.0.retry_after_seconds = seconds;
        self
    }

    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    pub fn status(&self) -> StatusCode {
        StatusCode::from_u16(self.0.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    pub fn field(&self) -> Option<&str> {
        self.0.field.as_deref()
    }
}

impl From<ErrorCode> for Failure {
    fn from(code: ErrorCode) -> Self {
        Self(Box::new(code.into()))
    }
}

impl From<CodeError> for Failure {
    fn from(error: CodeError) -> Self {
        Self::in_field(error.into(), "code")
    }
}

impl From<ServiceError> for Failure {
    fn from(error: ServiceError) -> Self {
        tracing::warn!(%error, "an outside service failed");
        Self::from(match error {
            ServiceError::Directory(_) => ErrorCode::DirectoryUnavailable,
            ServiceError::PasswordRefused => ErrorCode::PasswordRefused,
            ServiceError::NearLockout => ErrorCode::TooManyAttempts,
            ServiceError::FactorStore(_) => ErrorCode::FactorStoreUnavailable,
            ServiceError::Mail(_) | ServiceError::Undeliverable => ErrorCode::Internal,
        })
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let status = self.status();
        let mut response = (status, Json(&self.0)).into_response();
        // Lets the portal show a page instead.
        response.extensions_mut().insert(self.code());
        let headers = response.headers_mut();
        headers.insert(
            header::CONTENT_TYPE,
            HeaderValue::from_static("application/problem+json"),
        );
        if status == StatusCode::UNAUTHORIZED {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        if let Some(seconds) = self.0.retry_after_seconds {
            headers.insert(header::RETRY_AFTER, seconds.into());
        }
        response
    }
}
