//! The HTTP front: the API's routes, the portal, and what all answers share.

pub mod listener;
pub mod metrics;
pub mod openapi;
pub mod proxy;
mod routes;

use std::{net::SocketAddr, sync::Arc, time::Duration};

use axum::{
    Json, Router,
    extract::{DefaultBodyLimit, MatchedPath, Request, State},
    http::{HeaderName, HeaderValue, header},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::get,
};
use infodesk_api::{BASE_PATH, ErrorCode};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tower_http::trace::TraceLayer;
use tracing::Instrument;

pub use self::routes::{Call, MAX_BODY_BYTES, Routes, bearer_token, body_bytes, json_body};
use crate::{
    accounts,
    app::App,
    bookings, desks,
    failure::{Failure, Result},
    federation, people, portal, staff,
    store::sql,
    supervision, visits,
};

const READINESS_TIMEOUT: Duration = Duration::from_secs(2);
const HEADERS: [(HeaderName, &str); 4] = [
    (header::CACHE_CONTROL, "no-store"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src data:; \
         connect-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
];

/// `api` and `pages` hold the routes that only one mode has.
pub fn router(app: Arc<App>, mut api: Routes, pages: Router<Arc<App>>) -> Router {
    accounts::routes(&mut api);
    bookings::routes(&mut api);
    desks::routes(&mut api);
    federation::desk::routes(&mut api);
    people::routes(&mut api);
    staff::routes(&mut api);
    supervision::routes(&mut api);
    visits::routes(&mut api);
    let api = api
        .into_router()
        .merge(people::import::router())
        .merge(visits::scanner::router())
        .fallback(async || Failure::from(ErrorCode::NotFound))
        .method_not_allowed_fallback(async || Failure::from(ErrorCode::MethodNotAllowed));
    portal::router(&app, pages)
        .nest(BASE_PATH, api)
        .merge(federation::saml::router())
        .route("/healthz", get(async || Json(json!({ "status": "ok" }))))
        .route("/readyz", get(readiness))
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(middleware::from_fn_with_state(app.clone(), see_through))
        .layer(TraceLayer::new_for_http().make_span_with(span))
        .with_state(app)
}

pub async fn serve(listener: TcpListener, router: Router) -> std::io::Result<()> {
    axum::serve(
        listener,
        router.into_make_service_with_connect_info::<SocketAddr>(),
    )
    .await
}

/// Runs the request to its end even if the caller hangs up, so that no errand stops halfway.
async fn see_through(State(app): State<Arc<App>>, request: Request, next: Next) -> Response {
    let answer = async move {
        let _busy = app.busy.read().await;
        next.run(request).await
    };
    let mut response = tokio::spawn(answer.in_current_span())
        .await
        .unwrap_or_else(|panic| Failure::internal(panic).into_response());
    for (name, value) in HEADERS {
        response
            .headers_mut()
            .entry(name)
            .or_insert(HeaderValue::from_static(value));
    }
    response
}

/// Names the route and not the address, which can hold a token.
fn span(request: &Request) -> tracing::Span {
    let route = request
        .extensions()
        .get::<MatchedPath>()
        .map(MatchedPath::as_str);
    tracing::info_span!("request", method = %request.method(), route)
}

/// The other services are left out: their effects can wait, and they are down for every server alike.
async fn readiness(State(app): State<Arc<App>>) -> Result<Json<Value>> {
    let mut db = app.read();
    tokio::time::timeout(READINESS_TIMEOUT, sql("SELECT id FROM head").one(&mut db))
        .await
        .map_err(|_| ErrorCode::StoreUnavailable)??;
    Ok(Json(json!({ "status": "ok" })))
}
