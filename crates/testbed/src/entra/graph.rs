//! The stand-in's side of the protocol.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use axum::{
    Form, Json, Router,
    body::Bytes,
    extract::{Path, State},
    http::{HeaderMap, Method, StatusCode, Uri, header},
    response::{IntoResponse, Response},
    routing::{any, post},
};
use data_encoding::BASE64URL_NOPAD;
use jiff::SignedDuration;
use serde_json::{Value, json};
use uuid::Uuid;

use super::{
    refusal::{Refusal, bad_request},
    tenant::{CLIENT_ID, CLIENT_SECRET, TENANT, Tenant, lock},
    user::User,
};

const TOKEN_SECONDS: i64 = 3599;
const PAGE_SIZE: usize = 2;
const ROLES: [&str; 2] = [
    "UserAuthenticationMethod.ReadWrite.All",
    "User.RevokeSessions.All",
];

type Shared = State<Arc<Mutex<Tenant>>>;
type Answer = Result<Response, Refusal>;

/// The token route and the user routes of one tenant.
pub fn router(tenant: Arc<Mutex<Tenant>>) -> Router {
    Router::new()
        .route(&format!("/{TENANT}/oauth2/v2.0/token"), post(token))
        .route("/{version}/users/{user}/{*rest}", any(call))
        .with_state(tenant)
}

async fn token(State(tenant): Shared, Form(form): Form<HashMap<String, String>>) -> Answer {
    let mut tenant = lock(&tenant);
    let scope = format!("{}/.default", tenant.url);
    let expected = [
        ("grant_type", "client_credentials"),
        ("client_id", CLIENT_ID),
        ("client_secret", CLIENT_SECRET),
        ("scope", &scope),
    ];
    let is_given = |(name, value): &(&str, &str)| form.get(*name).is_some_and(|it| it == value);
    if !expected.iter().all(is_given) {
        let error = json!({ "error": "invalid_client" });
        return Err(Refusal(StatusCode::UNAUTHORIZED, error));
    }
    let claims = BASE64URL_NOPAD.encode(json!({ "roles": ROLES }).to_string().as_bytes());
    let token = format!("e30.{claims}.{}", Uuid::new_v4());
    let expiry = tenant.clock.now() + SignedDuration::from_secs(TOKEN_SECONDS);
    tenant.tokens.insert(token.clone(), expiry);
    tenant.tokens_issued += 1;
    let grant =
        json!({ "token_type": "Bearer", "expires_in": TOKEN_SECONDS, "access_token": token });
    Ok(Json(grant).into_response())
}

async fn call(
    State(tenant): Shared,
    Path((version, principal, rest)): Path<(String, String, String)>,
    (method, uri, headers): (Method, Uri, HeaderMap),
    body: Bytes,
) -> Answer {
    let tenant = &mut *lock(&tenant);
    tenant.requests += 1;
    authorise(tenant, &headers)?;
    if let Some(retry_after) = tenant.throttled.pop() {
        let refusal = Refusal::new(StatusCode::TOO_MANY_REQUESTS, "TooManyRequests", "Wait.");
        let header = retry_after.map(|seconds| [(header::RETRY_AFTER, seconds)]);
        return Ok((header, refusal).into_response());
    }
    let username = principal.strip_suffix(&format!("@{TENANT}"));
    let user = (username.and_then(|username| tenant.users.get_mut(username))).ok_or_else(|| {
        let message = format!("There is no {principal}.");
        Refusal::new(StatusCode::NOT_FOUND, "Request_ResourceNotFound", &message)
    })?;
    let body: Value = serde_json::from_slice(&body).unwrap_or_default();
    let path: Vec<&str> = rest.split('/').collect();
    let listed = |tokens: bool| page(user, tokens, &tenant.next_link_base, &uri);
    let done = StatusCode::NO_CONTENT.into_response();
    let answer = match (version.as_str(), method.as_str(), path.as_slice()) {
        ("v1.0", "GET", ["authentication", "methods"]) => return Ok(listed(false)),
        ("beta", "GET", ["authentication", "hardwareOathMethods"]) => return Ok(listed(true)),
        ("v1.0", "POST", ["revokeSignInSessions"]) => {
            user.revocations += 1;
            Json(json!({ "value": true })).into_response()
        }
        ("v1.0", "POST", ["authentication", "phoneMethods"]) => created(user.add_phone(&body)?),
        ("v1.0", "PATCH", ["authentication", "phoneMethods", id]) => {
            user.change_phone(id, &body).map(|()| done)?
        }
        ("v1.0", "POST", ["authentication", "temporaryAccessPassMethods"]) => {
            created(issue_pass(user, &body, tenant.passes_are_enabled)?)
        }
        ("beta", "PATCH", ["authentication", "signInPreferences"]) => {
            let preference = body["userPreferredMethodForSecondaryAuthentication"].as_str();
            user.prefer(preference.unwrap_or_default()).map(|()| done)?
        }
        ("beta", "DELETE", ["authentication", collection, id]) => {
            user.delete(collection, id).map(|()| done)?
        }
        ("v1.0", "DELETE", ["authentication", collection, id])
            if *collection != "hardwareOathMethods" =>
        {
            user.delete(collection, id).map(|()| done)?
        }
        _ => return Err(bad_request("There is no such segment.")),
    };
    if tenant.lost_answers > 0 {
        tenant.lost_answers -= 1;
        return Ok(StatusCode::GATEWAY_TIMEOUT.into_response());
    }
    Ok(answer)
}

fn authorise(tenant: &Tenant, headers: &HeaderMap) -> Result<(), Refusal> {
    let expiry = (headers.get(header::AUTHORIZATION))
        .and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "))
        .and_then(|token| tenant.tokens.get(token));
    match expiry {
        Some(expiry) if !tenant.clock.now().has_reached(*expiry) => Ok(()),
        _ => Err(Refusal::new(
            StatusCode::UNAUTHORIZED,
            "InvalidAuthenticationToken",
            "The token is unknown or has expired.",
        )),
    }
}

/// Hardware tokens are in a list of their own. The first page is empty, as Graph's can be.
fn page(user: &User, hardware_tokens: bool, base: &str, uri: &Uri) -> Response {
    let methods: Vec<&Value> = (user.methods.iter())
        .filter(|(kind, _)| (kind == "hardwareOath") == hardware_tokens)
        .map(|(_, method)| method)
        .collect();
    let skip = (uri.query()).and_then(|query| query.strip_prefix("$skiptoken=")?.parse().ok());
    let (start, end) = skip.map_or((0, 0), |skip: usize| (skip, skip + PAGE_SIZE));
    let shown: Vec<_> = methods.iter().take(end).skip(start).collect();
    let mut page = json!({ "value": shown });
    if end < methods.len() {
        page["@odata.nextLink"] = json!(format!("{base}{}?$skiptoken={end}", uri.path()));
    }
    Json(page).into_response()
}

/// It replaces the old, is made even where the policy bars its use, and shows only in this answer.
fn issue_pass(user: &mut User, request: &Value, is_enabled: bool) -> Result<Value, Refusal> {
    let minutes = request["lifetimeInMinutes"].as_i64().unwrap_or(60);
    if !(60..=480).contains(&minutes) {
        return Err(bad_request("The lifetime is outside the policy."));
    }
    let mut pass = json!({
        "temporaryAccessPass": null,
        "lifetimeInMinutes": minutes,
        "isUsableOnce": request["isUsableOnce"],
        "isUsable": is_enabled,
        "methodUsabilityReason": if is_enabled { "EnabledByPolicy" } else { "DisabledByPolicy" },
    });
    let kind = "temporaryAccessPass";
    user.methods.retain(|(other, _)| other != kind);
    pass["id"] = json!(user.enrol(kind, pass.clone()));
    pass[kind] = json!(Uuid::new_v4().simple().to_string()[..8]);
    Ok(pass)
}

fn created(body: Value) -> Response {
    (StatusCode::CREATED, Json(body)).into_response()
}
