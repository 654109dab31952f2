//! The stand-in's error answers.

use axum::{
    Json,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use serde_json::{Value, json};

/// An error answer, in Graph's layout.
pub struct Refusal(pub StatusCode, pub Value);

/// Graph's answer to a request that it finds faulty.
pub fn bad_request(message: &str) -> Refusal {
    Refusal::new(StatusCode::BAD_REQUEST, "badRequest", message)
}

impl Refusal {
    /// A refusal with one of Graph's error codes.
    pub fn new(status: StatusCode, code: &str, message: &str) -> Self {
        let error = json!({ "error": { "code": code, "message": message } });
        Self(status, error)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(self.1)).into_response()
    }
}
