//! What every page has: its language, its cookies, and protection against forged forms.

use std::{
    net::{IpAddr, SocketAddr},
    sync::Arc,
};

use askama::Template;
use axum::{
    Extension, RequestExt,
    body::to_bytes,
    extract::{ConnectInfo, FromRequest, FromRequestParts, Request, State},
    http::{HeaderMap, StatusCode, header, request::Parts},
    middleware::Next,
    response::{Html, IntoResponse, Response},
};
use axum_extra::extract::cookie::{Cookie, CookieJar, SameSite};
use infodesk_api::ErrorCode;
use infodesk_rules::{
    document::Text,
    factor::{Factor, FactorKind},
    time::Moment,
};
use jiff::SignedDuration;
use serde::{Deserialize, de::DeserializeOwned};

use super::explain::explain;
use crate::{
    app::App,
    failure::{Failure, Result},
    http::MAX_BODY_BYTES,
    keys::{Seal, random_token},
    store::Mode,
};

const BROWSER_COOKIE: &str = "infodesk_browser";
const LANGUAGE_COOKIE: &str = "infodesk_language";

#[derive(Clone)]
pub struct Page {
    pub app: Arc<App>,
    pub swedish: bool,
    /// A random value that only this browser has.
    browser: String,
    address: IpAddr,
    cookies: CookieJar,
}

/// A form that was sent from one of our pages, in this browser.
pub struct Posted<T>(pub T);

/// What is wrong with a form, and the id of the field to mend.
pub struct Complaint {
    pub field: &'static str,
    pub text: String,
}

#[derive(Template)]
#[template(path = "message.html")]
struct Message<'a> {
    page: &'a Page,
    is_good: bool,
    heading: &'a str,
    text: &'a str,
    /// Whether it leads back to the account, and not to the start.
    is_signed_in: bool,
}

#[derive(Deserialize)]
struct Signed {
    csrf: String,
}

/// Gives each request its [`Page`], and turns a failure into a page that says what to do.
pub async fn frame(
    State(app): State<Arc<App>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    mut request: Request,
    next: Next,
) -> Response {
    let mut page = Page {
        app,
        swedish: prefers_swedish(request.headers()),
        browser: String::new(),
        address: peer.ip(),
        cookies: CookieJar::from_headers(request.headers()),
    };
    let mut new_cookies = CookieJar::new();
    page.browser = page.cookie(BROWSER_COOKIE).unwrap_or_else(|| {
        let browser = random_token();
        new_cookies = new_cookies
            .clone()
            .add(page.new_cookie(BROWSER_COOKIE, &browser));
        browser
    });
    let query = request.uri().query().unwrap_or_default();
    let chosen = query.split('&').find_map(|pair| pair.strip_prefix("lang="));
    if let Some(language @ ("sv" | "en")) = chosen {
        new_cookies = new_cookies.add(page.new_cookie(LANGUAGE_COOKIE, language));
        page.swedish = language == "sv";
    } else if let Some(language) = page.cookie(LANGUAGE_COOKIE) {
        page.swedish = language == "sv";
    }
    request.extensions_mut().insert(page.clone());

    let mut response = next.run(request).await;
    if let Some(&code) = response.extensions().get::<ErrorCode>() {
        let heading = page.say("Det gick inte", "That did not work");
        let text = explain(&page, code);
        let message = Message {
            page: &page,
            is_good: false,
            heading,
            text,
            is_signed_in: false,
        };
        response = (response.status(), render(&message)).into_response();
    }
    (new_cookies, response).into_response()
}

pub fn render(template: &impl Template) -> Result<Response> {
    Ok(Html(template.render().map_err(Failure::internal)?).into_response())
}

pub fn render_form(template: &impl Template, complaints: &[Complaint]) -> Result<Response> {
    let status = if complaints.is_empty() {
        StatusCode::OK
    } else {
        StatusCode::UNPROCESSABLE_ENTITY
    };
    Ok((status, render(template)?).into_response())
}

impl Complaint {
    pub fn about_terms(page: &Page) -> Self {
        let text = page.say("Godkänn användarvillkoren.", "Accept the terms of use.");
        Self {
            field: "terms",
            text: text.to_owned(),
        }
    }

    pub fn any_about(complaints: &[Self], field: &str) -> bool {
        complaints.iter().any(|complaint| complaint.field == field)
    }
}

impl Page {
    /// Every text is written in both languages at once, so none can lack its translation.
    pub fn say<T>(&self, swedish: T, english: T) -> T {
        if self.swedish { swedish } else { english }
    }

    pub fn local<'a>(&self, text: &'a Text) -> &'a str {
        self.say(&text.sv, &text.en)
    }

    pub fn csrf(&self) -> String {
        self.app.key.hash("csrf", &self.browser)
    }

    pub fn browser_hash(&self) -> String {
        self.app.key.hash("browser", &self.browser)
    }

    pub fn is_practice(&self) -> bool {
        self.app.mode == Mode::Practice
    }

    pub fn time(&self, moment: &Moment) -> String {
        self.app.site.local_time(*moment)
    }

    pub fn complaint(&self, field: &'static str, failure: &Failure) -> Complaint {
        Complaint {
            field,
            text: explain(self, failure.code()).to_owned(),
        }
    }

    pub fn good_news(&self, heading: &str, text: &str) -> Result<Response> {
        self.tell(heading, text, false)
    }

    /// Good news for someone who goes on to their account.
    pub fn saved(&self, heading: &str, text: &str) -> Result<Response> {
        self.tell(heading, text, true)
    }

    fn tell(&self, heading: &str, text: &str, is_signed_in: bool) -> Result<Response> {
        render(&Message {
            page: self,
            is_good: true,
            heading,
            text,
            is_signed_in,
        })
    }

    pub fn factor_kind(&self, factor: &Factor) -> &'static str {
        match factor.kind {
            FactorKind::AuthenticatorApp => self.say("Autentiseringsapp", "Authenticator app"),
            FactorKind::HardwareToken => self.say("Säkerhetsnyckel", "Hardware token"),
            FactorKind::Other | FactorKind::Dummy => self.say("Annan sort", "Another kind"),
        }
    }

    /// A token for a form, which vouches for `subject` in this browser only.
    pub fn seal(&self, purpose: &str, subject: &str, lifetime: SignedDuration) -> String {
        let purpose = format!("{purpose} {}", self.browser);
        self.app
            .key
            .seal(&purpose, subject, self.app.now() + lifetime)
    }

    pub fn unseal<'a>(&self, purpose: &str, token: &'a str) -> Result<&'a str> {
        let purpose = format!("{purpose} {}", self.browser);
        let holds = |seal: &Seal| self.app.key.has_sealed(&purpose, seal, self.app.now());
        Ok(Seal::parse(token)
            .filter(holds)
            .ok_or(ErrorCode::FormExpired)?
            .subject)
    }

    /// The caller's address. Whoever has one IPv6 address has the whole /64.
    pub fn network(&self) -> String {
        match self.address.to_canonical() {
            IpAddr::V4(address) => address.to_string(),
            IpAddr::V6(address) => format!("{:x?}", &address.segments()[..4]),
        }
    }

    pub fn cookie(&self, name: &str) -> Option<String> {
        let cookie = self.cookies.get(&self.cookie_name(name))?;
        Some(cookie.value().to_owned()).filter(|value| !value.is_empty())
    }

    pub fn new_cookie(&self, name: &str, value: &str) -> Cookie<'static> {
        Cookie::build((self.cookie_name(name), value.to_owned()))
            .path("/")
            .http_only(true)
            .secure(self.is_https())
            .same_site(SameSite::Lax)
            .build()
    }

    /// The prefix stops other hosts in the university's domain from planting a cookie.
    fn cookie_name(&self, name: &str) -> String {
        format!("{}{name}", if self.is_https() { "__Host-" } else { "" })
    }

    fn is_https(&self) -> bool {
        self.app.site.public_url.scheme() == "https"
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Page {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let Extension(page) = Extension::from_request_parts(parts, state)
            .await
            .map_err(Failure::internal)?;
        Ok(page)
    }
}

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Posted<T> {
    type Rejection = Failure;

    async fn from_request(mut request: Request, _: &S) -> Result<Self> {
        let page: Page = request.extract_parts().await?;
        let body = to_bytes(request.into_body(), MAX_BODY_BYTES).await;
        let body = body.map_err(|_| ErrorCode::RequestTooLarge)?;
        let is_ours = serde_urlencoded::from_bytes(&body)
            .is_ok_and(|Signed { csrf }| page.app.key.has_hashed("csrf", &page.browser, &csrf));
        if !is_ours {
            return Err(ErrorCode::FormExpired.into());
        }
        Ok(Self(
            serde_urlencoded::from_bytes(&body).map_err(|_| ErrorCode::MalformedRequest)?,
        ))
    }
}

/// Swedish, unless the browser's first choice is another language.
fn prefers_swedish(headers: &HeaderMap) -> bool {
    let accepted = headers
        .get(header::ACCEPT_LANGUAGE)
        .and_then(|value| value.to_str().ok());
    accepted.is_none_or(|languages| languages.trim().to_ascii_lowercase().starts_with("sv"))
}
