//! Calling Graph: the access token, throttling and pages.

use std::{error::Error, fmt, sync::Arc, time::Duration};

use data_encoding::BASE64URL_NOPAD;
use infodesk_rules::time::{Clock, Moment};
use jiff::SignedDuration;
use reqwest::{Method, RequestBuilder, StatusCode, header, redirect};
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;
use tokio::sync::Mutex;
use url::{Url, form_urlencoded};

use super::settings::{Settings, SetupError};
use crate::{
    service::{ServiceError, ServiceResult},
    tls,
};

/// The path segment of Graph's stable version.
pub const V1: &str = "v1.0";
/// The path segment of Graph's beta version, which has hardware tokens and sign-in preferences.
pub const BETA: &str = "beta";

const REQUEST_TIMEOUT: Duration = Duration::from_secs(15);
const TRIES: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// If Graph asks for a longer wait than this, the call fails, and so do all calls until the wait is
/// over.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
const LONGEST_THROTTLE_SECONDS: f64 = 900.0;
const RENEW_EARLY: SignedDuration = SignedDuration::from_mins(2);
const MAX_PAGES: usize = 100;
const MAX_ANSWER_BYTES: usize = 1 << 20;

/// An HTTP client for Graph that keeps its access token and obeys throttling.
pub struct Graph {
    http: reqwest::Client,
    settings: Settings,
    clock: Arc<dyn Clock>,
    /// The access token, and when to renew it.
    token: Mutex<Option<(SecretString, Moment)>>,
    throttled_until: Mutex<Moment>,
}

/// Graph's answer to one request, whether it succeeded or not.
pub struct Answer {
    pub status: StatusCode,
    retry_after: Option<Duration>,
    body: Value,
}

impl Graph {
    /// Sets up the HTTP client. Both addresses must use HTTPS.
    pub fn new(settings: Settings, clock: Arc<dyn Clock>) -> Result<Self, SetupError> {
        if settings.login_url.scheme() != "https" || settings.graph_url.scheme() != "https" {
            return Err(SetupError::NotHttps);
        }
        let tls = tls::client_config(settings.root_pem.as_deref(), None, None)?;
        let http = reqwest::Client::builder()
            .tls_backend_preconfigured(tls)
            .no_proxy()
            .redirect(redirect::Policy::none())
            .timeout(REQUEST_TIMEOUT)
            .build()
            .map_err(|error| SetupError::Http(error.to_string()))?;
        Ok(Self {
            http,
            settings,
            clock,
            token: Mutex::default(),
            throttled_until: Mutex::new(Moment::from_millis(0)),
        })
    }

    /// The address of `path` under a user.
    pub fn url(&self, version: &str, username: &str, path: &[&str]) -> Url {
        let user = format!("{username}@{}", self.settings.upn_suffix);
        join_segments(
            &self.settings.graph_url,
            &[&[version, "users", &user], path].concat(),
        )
    }

    /// Reads a list, and returns the items of all its pages.
    pub async fn list(&self, mut url: Url) -> ServiceResult<Vec<Value>> {
        let mut items = Vec::new();
        for _ in 0..MAX_PAGES {
            let page = self.call(Method::GET, url, None).await?.success()?;
            let listed = page["value"].as_array();
            items.extend_from_slice(listed.ok_or_else(|| failed("Graph's answer is no list"))?);
            let Some(next) = page["@odata.nextLink"].as_str() else {
                return Ok(items);
            };
            // The access token is sent with the next request, so the link must stay within Graph.
            url = (Url::parse(next).ok())
                .filter(|next| next.origin() == self.settings.graph_url.origin())
                .ok_or_else(|| failed("the link to the next page leads away from Graph"))?;
        }
        Err(failed(format!("a list has over {MAX_PAGES} pages")))
    }

    /// Sends a request. It renews a refused token once, and retries after throttling and temporary
    /// faults.
    pub async fn call(
        &self,
        method: Method,
        url: Url,
        body: Option<&Value>,
    ) -> ServiceResult<Answer> {
        let mut tries = 0;
        let mut has_renewed = false;
        loop {
            let throttled_until = *self.throttled_until.lock().await;
            if !self.clock.now().has_reached(throttled_until) {
                return Err(failed(format!(
                    "Graph is throttling until {throttled_until}"
                )));
            }
            let request = self.http.request(method.clone(), url.clone());
            let request = request.bearer_auth(self.token().await?.expose_secret());
            let answer = send(match body {
                Some(body) => request.json(body),
                // Graph wants a length even where there is no body.
                None if method == Method::POST => request.header(header::CONTENT_LENGTH, 0),
                None => request,
            })
            .await?;
            tries += 1;
            match answer.status.as_u16() {
                401 if !has_renewed => {
                    has_renewed = true;
                    *self.token.lock().await = None;
                }
                429 | 503 | 504 => {
                    match answer.retry_after.unwrap_or(FIRST_PAUSE * tries * tries) {
                        pause if pause > LONGEST_PAUSE || tries >= TRIES => {
                            let pause = SignedDuration::from_secs_f64(pause.as_secs_f64());
                            *self.throttled_until.lock().await = self.clock.now() + pause;
                            return Ok(answer);
                        }
                        pause => tokio::time::sleep(pause).await,
                    }
                }
                _ => return Ok(answer),
            }
        }
    }

    /// What the token says that the application may do. Microsoft does not promise its format.
    pub async fn permissions(&self) -> ServiceResult<Vec<String>> {
        let token = self.token().await?;
        let roles = (token.expose_secret().split('.').nth(1))
            .and_then(|claims| BASE64URL_NOPAD.decode(claims.as_bytes()).ok())
            .and_then(|claims| serde_json::from_slice::<Value>(&claims).ok())
            .and_then(|claims| serde_json::from_value(claims["roles"].clone()).ok());
        Ok(roles.unwrap_or_default())
    }

    async fn token(&self) -> ServiceResult<SecretString> {
        let mut held = self.token.lock().await;
        let now = self.clock.now();
        if let Some((token, _)) = held.as_ref().filter(|(_, due)| !now.has_reached(*due)) {
            return Ok(token.clone());
        }
        let settings = &self.settings;
        let form = form_urlencoded::Serializer::new(String::new())
            .append_pair("grant_type", "client_credentials")
            .append_pair("client_id", &settings.client_id)
            .append_pair("client_secret", settings.client_secret.expose_secret())
            .append_pair(
                "scope",
                join_segments(&settings.graph_url, &[".default"]).as_str(),
            )
            .finish();
        let url = join_segments(
            &settings.login_url,
            &[&settings.tenant, "oauth2", "v2.0", "token"],
        );
        let request = self.http.post(url).body(form);
        let answer =
            send(request.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded")).await?;
        let Some(token) = answer.body["access_token"].as_str() else {
            return Err(failed(format!(
                "no access token was given ({answer}); check the tenant, the client's id and its secret, which expires"
            )));
        };
        let lifetime = SignedDuration::from_secs(answer.body["expires_in"].as_i64().unwrap_or(0));
        *held = Some((token.into(), now + lifetime - RENEW_EARLY));
        Ok(token.into())
    }
}

impl Answer {
    /// The body of a successful answer, or else an error.
    pub fn success(self) -> ServiceResult<Value> {
        if self.status.is_success() {
            Ok(self.body)
        } else {
            Err(failed(format!("Graph answered {self}")))
        }
    }
}

/// Leaves out the message, which can name the user.
impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = &self.body["error"];
        match error["code"].as_str().or(error.as_str()) {
            Some(code) => write!(formatter, "{} {code}", self.status.as_u16()),
            None => self.status.fmt(formatter),
        }
    }
}

/// A factor store error with this cause.
pub fn failed(cause: impl Into<String>) -> ServiceError {
    ServiceError::FactorStore(cause.into())
}

/// Appends path segments to an address. Each is escaped, so that a name stays one segment.
fn join_segments(base: &Url, segments: &[&str]) -> Url {
    let mut url = base.clone();
    if let Ok(mut path) = url.path_segments_mut() {
        path.pop_if_empty().extend(segments);
    }
    url
}

async fn send(request: RequestBuilder) -> ServiceResult<Answer> {
    let mut response = request.send().await.map_err(unreachable)?;
    let retry_after = (response.headers().get(header::RETRY_AFTER))
        .and_then(|value| value.to_str().ok()?.trim().parse::<f64>().ok())
        .and_then(|seconds| {
            Duration::try_from_secs_f64(seconds.min(LONGEST_THROTTLE_SECONDS)).ok()
        });
    let body = crate::body::read_limited(&mut response, MAX_ANSWER_BYTES)
        .await
        .map_err(unreachable)?;
    let body = body.ok_or_else(|| failed("Graph's answer is larger than 1 MiB"))?;
    Ok(Answer {
        status: response.status(),
        retry_after,
        body: serde_json::from_slice(&body).unwrap_or_default(),
    })
}

/// The error for a failed connection. It gives only the host, since the full address names the
/// user.
fn unreachable(error: reqwest::Error) -> ServiceError {
    let host = error
        .url()
        .and_then(Url::host_str)
        .unwrap_or("Graph")
        .to_owned();
    let error = error.without_url();
    let mut cause: &dyn Error = &error;
    while let Some(deeper) = cause.source() {
        cause = deeper;
    }
    failed(format!("cannot reach {host}: {cause}"))
}
