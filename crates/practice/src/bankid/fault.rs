//! The ways in which the stand-in can refuse or fail.

use axum::{
    Json,
    http::StatusCode,
    response::{Html, IntoResponse, Redirect, Response},
};
use serde_json::json;

use super::address::PATH;

/// A failure that the stand-in can be told to answer with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    VerificationFailed,
    InvalidParameters,
    Unauthorized,
    NotFound,
    MethodNotAllowed,
    RequestTimeout,
    UnsupportedMediaType,
    /// Asks for a wait of 30 seconds.
    TooManyRequests,
    InternalError,
    Maintenance,
    /// Maintenance that is over after one request.
    BriefMaintenance,
    /// An error code that no documentation lists.
    UnknownCode,
    /// A gateway's error page.
    NotJson,
    /// Sends the client back to the same address.
    Redirect,
    /// An answer of 2 MiB.
    Oversized,
    /// Connections are dropped unanswered.
    Outage,
}

impl IntoResponse for Fault {
    fn into_response(self) -> Response {
        match self {
            Self::VerificationFailed => error(400, "verificationFailed", "The card is not open"),
            Self::InvalidParameters => error(400, "invalidParameters", "Invalid qrCode"),
            Self::Unauthorized => error(403, "unauthorized", "No access to the service"),
            Self::NotFound => error(404, "notFound", "No such path"),
            Self::MethodNotAllowed => error(405, "methodNotAllowed", "Only POST is allowed"),
            Self::RequestTimeout => error(408, "requestTimeout", "The request was too slow"),
            Self::UnsupportedMediaType => error(415, "unsupportedMediaType", "Wrong content type"),
            Self::TooManyRequests => {
                let limits = [
                    ("ratelimit-limit", "100"),
                    ("ratelimit-remaining", "0"),
                    ("ratelimit-reset", "30"),
                ];
                (limits, error(429, "tooManyRequests", "Too many requests")).into_response()
            }
            Self::InternalError => error(500, "internalError", "Internal error"),
            Self::Maintenance | Self::BriefMaintenance | Self::Outage => {
                error(503, "maintenance", "Temporarily unavailable")
            }
            Self::UnknownCode => error(400, "practiceError", "An error of a new kind"),
            Self::NotJson => {
                (StatusCode::BAD_GATEWAY, Html("<h1>Bad gateway</h1>")).into_response()
            }
            Self::Redirect => Redirect::temporary(PATH).into_response(),
            Self::Oversized => Json(" ".repeat(2 << 20)).into_response(),
        }
    }
}

fn error(status: u16, code: &str, details: &str) -> Response {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let body = json!({ "errorCode": code, "details": details });
    (status, Json(body)).into_response()
}
