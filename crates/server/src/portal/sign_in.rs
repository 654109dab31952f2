//! Signing in to the portal through the site's identity provider.
//!
//! The browser leaves with a request's id. When the provider has vouched for someone, [`finish`]
//! gives that browser a ticket. Only a browser that both made the request and holds the ticket gets
//! the session, so a sign-in can be neither planted on someone nor collected from them.

use axum::{
    extract::{FromRequestParts, Query, rejection::QueryRejection},
    http::request::Parts,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use infodesk_api::{ErrorCode, Nothing};
use infodesk_rules::{assurance::Level, time::Moment};
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use super::{ACCOUNT, Page, Posted, account};
use crate::{
    accounts::Account,
    app::App,
    failure::{Failure, Result},
    keys::random_token,
    rate_limit::Attempt,
    sessions::SignIn,
    store::{Tx, json, sql, word},
};

pub const DONE: &str = "/sign-in/done";
const SESSION_COOKIE: &str = "infodesk_session";
const TIME_TO_SIGN_IN: SignedDuration = SignedDuration::from_mins(15);
/// Keeps one address from filling the database with requests.
const REQUESTS_PER_ADDRESS: u32 = 5000;

pub trait IdentityProvider: Send + Sync {
    /// Where to send the browser. The provider's answer must come back with `request_id`.
    fn sign_in_url(&self, request_id: &str, purpose: Purpose) -> Result<String>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    Account,
    /// Takes multi-factor, and no single sign-on (L2).
    Al3,
}

/// What an identity provider has vouched for.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Authenticated {
    pub username: String,
    pub level: Level,
    pub multi_factor: bool,
    /// When the user gave their credentials.
    pub at: Moment,
    /// The id of the second factor, if the provider says.
    pub factor_used: Option<String>,
}

/// The signed-in user. A browser without a session is sent to sign in.
pub struct User(pub SignIn);

#[derive(Deserialize)]
pub struct Ticket {
    ticket: String,
}

pub async fn start(page: Page) -> Result<Redirect> {
    request(&page, Purpose::Account).await
}

pub async fn request(page: &Page, purpose: Purpose) -> Result<Redirect> {
    let app = &page.app;
    let provider = app
        .identity_provider
        .as_ref()
        .ok_or(ErrorCode::SignInNotConfigured)?;
    Attempt::take(
        app,
        &format!("sign-in {}", page.network()),
        REQUESTS_PER_ADDRESS,
    )
    .await?;
    let id = random_token();
    let mut tx = app.begin().await?;
    sql(
        "INSERT INTO sign_in_requests (id, purpose, browser_hash, started_at)
         VALUES ($1, $2, $3, $4)",
    )
    .bind(&id)
    .bind(word(&purpose))
    .bind(page.browser_hash())
    .bind(tx.now)
    .run(&mut tx)
    .await?;
    tx.commit().await?;
    Ok(Redirect::to(&provider.sign_in_url(&id, purpose)?))
}

/// A request can be answered once.
pub async fn finish(app: &App, request_id: &str, who: &Authenticated) -> Result<Redirect> {
    let ticket = random_token();
    let mut tx = app.begin().await?;
    let answered = sql("UPDATE sign_in_requests SET ticket_hash = $1, result = $2
         WHERE id = $3 AND result IS NULL")
    .bind(app.key.hash("ticket", &ticket))
    .bind(json(who))
    .bind(request_id)
    .run(&mut tx)
    .await?;
    if answered == 0 {
        return Err(ErrorCode::SignInExpired.into());
    }
    tx.commit().await?;
    Ok(Redirect::to(&format!("{DONE}?ticket={ticket}")))
}

pub async fn done(page: Page, query: Result<Query<Ticket>, QueryRejection>) -> Result<Response> {
    let app = &page.app;
    let mut tx = app.begin().await?;
    let ticket = query.map(|query| query.0.ticket).unwrap_or_default();
    // Reloading the page, or changing its language, comes here with a used ticket or none.
    let Some((purpose, started_at, who)) = collect(&page, &mut tx, &ticket).await? else {
        return Ok(Redirect::to(ACCOUNT).into_response());
    };
    if tx.now.has_reached(started_at + TIME_TO_SIGN_IN) {
        return Err(ErrorCode::SignInExpired.into());
    }
    let account = Account::by_username(&mut tx, &who.username).await?;
    let account = account.ok_or(ErrorCode::SignInRefused)?;
    let level = who.level.signed_in(who.multi_factor);
    let (sign_in, token) = SignIn::start(app, &mut tx, account, level).await?;
    tx.commit().await?;

    let next = match purpose {
        Purpose::Account => Ok(Redirect::to(ACCOUNT).into_response()),
        Purpose::Al3 if who.multi_factor && who.at >= started_at => {
            account::show_new_code(&page, &sign_in.account, who.factor_used).await
        }
        Purpose::Al3 => Err(ErrorCode::MultiFactorRequired.into()),
    };
    Ok((
        CookieJar::new().add(page.new_cookie(SESSION_COOKIE, &token)),
        next,
    )
        .into_response())
}

pub async fn sign_out(page: Page, User(user): User, _: Posted<Nothing>) -> Result<Response> {
    let mut tx = begin_as(&page.app, &user).await?;
    user.end(&mut tx).await?;
    tx.commit().await?;
    page.good_news(
        page.say("Du är utloggad", "You are signed out"),
        page.say(
            "Stäng webbläsaren om du delar datorn med andra.",
            "Close the browser if you share this computer.",
        ),
    )
}

pub async fn begin_as(app: &App, user: &SignIn) -> Result<Tx> {
    let mut tx = app.begin().await?;
    tx.origin.actor_id = Some(user.account.id.clone());
    Ok(tx)
}

async fn collect(
    page: &Page,
    tx: &mut Tx,
    ticket: &str,
) -> Result<Option<(Purpose, Moment, Authenticated)>> {
    let mut requests = sql(
        "DELETE FROM sign_in_requests WHERE ticket_hash = $1 AND browser_hash = $2
         RETURNING purpose, started_at, result",
    )
    .bind(page.app.key.hash("ticket", ticket))
    .bind(page.browser_hash())
    .map(tx, |row| {
        Ok((
            row.word("purpose")?,
            row.get("started_at")?,
            row.json("result")?,
        ))
    })
    .await?;
    Ok(requests.pop())
}

impl<S: Send + Sync> FromRequestParts<S> for User {
    type Rejection = Result<Redirect, Failure>;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        let page = Page::from_request_parts(parts, state).await.map_err(Err)?;
        let token = page.cookie(SESSION_COOKIE).unwrap_or_default();
        match SignIn::find(&page.app, &mut page.app.read(), &token).await {
            Ok(sign_in) if sign_in.desk_id.is_none() => Ok(Self(sign_in)),
            Err(failure) if failure.status().is_server_error() => Err(Err(failure)),
            _ => Err(Ok(Redirect::to("/sign-in"))),
        }
    }
}
