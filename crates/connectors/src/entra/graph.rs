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

pub const V1: &str = "v1.0";
pub const BETA: &str = "beta";

const REQUEST_TIMEOUT: Duration = Duration::from_secs(15);
const TRIES: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// Asked to wait longer than this, the call fails and Graph is left alone for that long.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
const LONGEST_SILENCE_SECONDS: f64 = 900.0;
const RENEW_EARLY: SignedDuration = SignedDuration::from_mins(2);
const MAX_PAGES: usize = 100;
const MAX_ANSWER_BYTES: usize = 1 << 20;

pub struct Graph {
    http: reqwest::Client,
    settings: Settings,
    clock: Arc<dyn Clock>,
    /// The access token, and when to renew it.
    token: Mutex<Option<(SecretString, Moment)>>,
    silent_until: Mutex<Moment>,
}

pub struct Answer {
    pub status: StatusCode,
    retry_after: Option<Duration>,
    body: Value,
}

impl Graph {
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
            silent_until: Mutex::new(Moment::from_millis(0)),
        })
    }

    pub fn url(&self, version: &str, username: &str, path: &[&str]) -> Url {
        let user = format!("{username}@{}", self.settings.upn_suffix);
        under(
            &self.settings.graph_url,
            &[&[version, "users", &user], path].concat(),
        )
    }

    /// The items of every page.
    pub async fn list(&self, mut url: Url) -> ServiceResult<Vec<Value>> {
        let mut items = Vec::new();
        for _ in 0..MAX_PAGES {
            let page = self.call(Method::GET, url, None).await?.success()?;
            let listed = page["value"].as_array();
            items.extend_from_slice(listed.ok_or_else(|| failed("Graph's answer is no list"))?);
            let Some(next) = page["@odata.nextLink"].as_str() else {
                return Ok(items);
            };
            // The token goes wherever the link points.
            url = (Url::parse(next).ok())
                .filter(|next| next.origin() == self.settings.graph_url.origin())
                .ok_or_else(|| failed("the link to the next page leads away from Graph"))?;
        }
        Err(failed(format!("a list has over {MAX_PAGES} pages")))
    }

    /// Renews a refused token once, and waits out throttling and passing faults.
    pub async fn call(
        &self,
        method: Method,
        url: Url,
        body: Option<&Value>,
    ) -> ServiceResult<Answer> {
        let mut tries = 0;
        let mut has_renewed = false;
        loop {
            let silent_until = *self.silent_until.lock().await;
            if !self.clock.now().has_reached(silent_until) {
                return Err(failed(format!("Graph is throttling until {silent_until}")));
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
                            *self.silent_until.lock().await = self.clock.now() + pause;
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
            .append_pair("scope", under(&settings.graph_url, &[".default"]).as_str())
            .finish();
        let url = under(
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

pub fn failed(cause: impl Into<String>) -> ServiceError {
    ServiceError::FactorStore(cause.into())
}

/// Each segment is escaped, so that a name stays one segment.
fn under(base: &Url, segments: &[&str]) -> Url {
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
        .and_then(|seconds| Duration::try_from_secs_f64(seconds.min(LONGEST_SILENCE_SECONDS)).ok());
    let body = crate::body::within(&mut response, MAX_ANSWER_BYTES)
        .await
        .map_err(unreachable)?;
    let body = body.ok_or_else(|| failed("Graph's answer is larger than 1 MiB"))?;
    Ok(Answer {
        status: response.status(),
        retry_after,
        body: serde_json::from_slice(&body).unwrap_or_default(),
    })
}

/// The address names the user, so only its host is told.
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
