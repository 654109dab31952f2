//! Signing in to the portal through the site's identity provider.

use axum::{
    extract::{FromRequestParts, Query, rejection::QueryRejection},
    http::request::Parts,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use infodesk_api::{ErrorCode, Nothing};
use infodesk_rules::federation::Member;
use serde::Deserialize;

use super::{ACCOUNT, Page, Posted, account, external_al3, self_service};
pub use crate::federation::Purpose;
use crate::{
    accounts::Account,
    app::App,
    failure::{Failure, Result},
    federation::{self, Answered, Vouched},
    rate_limit::Attempt,
    sessions::SignIn,
    store::Tx,
};

pub const DONE: &str = "/sign-in/done";
/// Where an answer that no open request asked for ends.
pub const FAILED: &str = "/sign-in/failed";
const SESSION_COOKIE: &str = "infodesk_session";
/// Keeps one address from filling the database with requests.
const REQUESTS_PER_ADDRESS: u32 = 5000;

/// The signed-in user. A browser without a session is sent to sign in.
pub struct User(pub SignIn);

#[derive(Deserialize)]
pub struct Ticket {
    ticket: String,
}

pub type TicketQuery = Result<Query<Ticket>, QueryRejection>;

pub async fn start(page: Page) -> Result<Redirect> {
    request(&page, Purpose::Account).await
}

pub async fn request(page: &Page, purpose: Purpose) -> Result<Redirect> {
    request_from(page, purpose, None).await
}

pub async fn request_from(
    page: &Page,
    purpose: Purpose,
    external: Option<&str>,
) -> Result<Redirect> {
    let subject = format!("sign-in {}", page.network());
    Attempt::take(&page.app, &subject, REQUESTS_PER_ADDRESS).await?;
    let url = federation::start(&page.app, purpose, external, &page.browser_hash()).await?;
    Ok(Redirect::to(&url))
}

pub async fn done(page: Page, query: TicketQuery) -> Result<Response> {
    let app = &page.app;
    let mut tx = app.begin().await?;
    let collected = Answered::collect(app, &mut tx, &ticket(query), &page.browser_hash()).await;
    let answered = match collected {
        // Reloading the page, or changing its language, comes here with a used ticket or none.
        Err(failure) if failure.code() == ErrorCode::SignInRequired => {
            return Ok(Redirect::to(ACCOUNT).into_response());
        }
        collected => collected?,
    };
    match answered.who? {
        Vouched::Member(member) => welcome(&page, tx, answered.purpose, member).await,
        Vouched::Guest(guest) => {
            tx.commit().await?;
            external_al3::finish(&page, answered.purpose, &guest).await
        }
    }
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

pub fn ticket(query: TicketQuery) -> String {
    query.map(|query| query.0.ticket).unwrap_or_default()
}

pub fn session_token(page: &Page) -> String {
    page.cookie(SESSION_COOKIE).unwrap_or_default()
}

/// The sign-in was as fresh and as strong as its purpose takes.
async fn welcome(page: &Page, mut tx: Tx, purpose: Purpose, member: Member) -> Result<Response> {
    let account = Account::by_username(&mut tx, &member.username).await?;
    let account = account.ok_or(ErrorCode::SignInRefused)?;
    let (sign_in, token) = SignIn::start(&page.app, &mut tx, account, member.level).await?;
    tx.commit().await?;

    let account = &sign_in.account;
    let next = match purpose {
        Purpose::Al3 => account::show_new_code(page, account, member.factor_used).await,
        Purpose::Factors => self_service::offer_removal(page, account, member.factor_used).await,
        Purpose::BeforeExternalAl3 { entity_id } => {
            external_al3::go_on(page, account, &entity_id).await
        }
        Purpose::Block => Ok(Redirect::to(account::BLOCK).into_response()),
        _ => Ok(Redirect::to(ACCOUNT).into_response()),
    };
    let cookies = CookieJar::new().add(page.new_cookie(SESSION_COOKIE, &token));
    Ok((cookies, next).into_response())
}

impl<S: Send + Sync> FromRequestParts<S> for User {
    type Rejection = Result<Redirect, Failure>;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        let page = Page::from_request_parts(parts, state).await.map_err(Err)?;
        match SignIn::find(&page.app, &mut page.app.read(), &session_token(&page)).await {
            Ok(sign_in) if sign_in.desk_id.is_none() => Ok(Self(sign_in)),
            Err(failure) if failure.status().is_server_error() => Err(Err(failure)),
            _ if parts.uri.path() == account::BLOCK => Err(request(&page, Purpose::Block).await),
            _ => Err(Ok(Redirect::to("/sign-in"))),
        }
    }
}
