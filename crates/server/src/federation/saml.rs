//! The service's SAML endpoints, and keeping the providers' metadata fresh.
//!
//! The answer is posted from another site, so it comes without the portal's cookies. These routes
//! stand outside the portal's frame, which would take that for a new browser and replace them.

use std::{sync::Arc, time::Duration};

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::State,
    http::header,
    response::{IntoResponse, Redirect},
    routing::{get, post},
};
use infodesk_api::ErrorCode;
use infodesk_connectors::sign_in::{ANSWER_PATH, METADATA_PATH};
use serde::Deserialize;
use tokio::{task, time};

use super::{Federation, Pending, refused};
use crate::{
    app::App,
    failure::{Failure, Result},
    portal::sign_in::FAILED,
};

const MAX_ANSWER_BYTES: usize = 256 * 1024;
const REFRESH_INTERVAL: Duration = Duration::from_secs(10);

#[derive(Deserialize)]
struct Answer {
    #[serde(rename = "SAMLResponse")]
    response: String,
    /// The request's id. It only finds the request, which the signed assertion must name too.
    #[serde(rename = "RelayState")]
    relay_state: String,
}

pub fn router() -> Router<Arc<App>> {
    Router::new()
        .route(METADATA_PATH, get(metadata))
        .route(ANSWER_PATH, post(consume).get(async || Redirect::to("/")))
}

pub async fn refresh(app: &App) {
    if let Some(federation) = &app.federation {
        for failure in federation.providers.refresh(app.now()).await {
            tracing::error!(failure, "metadata could not be read");
        }
    }
}

pub async fn keep_fresh(app: Arc<App>) {
    loop {
        time::sleep(REFRESH_INTERVAL).await;
        refresh(&app).await;
    }
}

async fn metadata(State(app): State<Arc<App>>) -> Result<impl IntoResponse> {
    let xml = Federation::of(&app)?.providers.metadata();
    let xml = xml.ok_or(ErrorCode::SignInNotConfigured)?.to_owned();
    Ok((
        [(header::CONTENT_TYPE, "application/samlmetadata+xml")],
        xml,
    ))
}

async fn consume(State(app): State<Arc<App>>, body: Body) -> Redirect {
    let answered = answer(&app, body).await;
    answered.unwrap_or_else(|failure| {
        tracing::warn!(%failure, "a posted SAML answer belongs to no open request");
        Redirect::to(FAILED)
    })
}

async fn answer(app: &App, body: Body) -> Result<Redirect> {
    let body = to_bytes(body, MAX_ANSWER_BYTES).await;
    let body = body.map_err(|_| ErrorCode::RequestTooLarge)?;
    let answer: Answer =
        serde_urlencoded::from_bytes(&body).map_err(|_| ErrorCode::MalformedRequest)?;
    let pending = Pending::find(app, &answer.relay_state).await?;
    let providers = Federation::of(app)?.providers.clone();
    let (request, now) = (pending.request.clone(), app.now());
    let assertion = task::spawn_blocking(move || {
        let assertion = providers.read(&answer.response, &request, now);
        assertion.map_err(|refusal| refused(&request, refusal))
    });
    let assertion = assertion.await.map_err(Failure::internal)?;
    pending.answer(app, assertion).await
}
