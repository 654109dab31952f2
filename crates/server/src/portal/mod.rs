//! The visitor's side: server-rendered pages that work without JavaScript.

mod account;
mod activate;
mod explain;
pub mod external;
mod external_al3;
pub mod objection;
mod page;
mod password;
mod recover;
mod self_service;
pub mod sign_in;

use std::sync::Arc;

use askama::Template;
use axum::{
    Router,
    http::header,
    middleware,
    response::{Redirect, Response},
    routing::{get, post},
};
use infodesk_api::ErrorCode;
use infodesk_rules::code::Code;

pub use self::page::{Complaint, Page, Posted, render, render_form};
use crate::{
    app::App,
    codes::StoredCode,
    failure::{Failure, Result},
    rate_limit::Attempt,
};

pub const ACTIVATE: &str = "/activate";
pub const RECOVER: &str = "/recover";
pub const ACCOUNT: &str = "/account";

#[derive(Template)]
#[template(path = "home.html")]
struct Home<'a> {
    page: &'a Page,
}

pub fn router(app: &Arc<App>, more_pages: Router<Arc<App>>) -> Router<Arc<App>> {
    let style = (
        [(header::CONTENT_TYPE, "text/css")],
        concat!(
            include_str!("../../templates/portal.css"),
            include_str!("../../templates/forms.css")
        ),
    );
    let script = (
        [(header::CONTENT_TYPE, "text/javascript")],
        include_str!("../../templates/password.js"),
    );
    Router::new()
        .route("/", get(home))
        .route("/portal.css", get(async move || style))
        .route("/password.js", get(async move || script))
        .route("/password-hints", post(password::hints))
        .route(ACTIVATE, get(activate::start).post(activate::prove))
        .route(
            "/activate/password",
            get(async || Redirect::to(ACTIVATE)).post(activate::finish),
        )
        .route(RECOVER, get(recover::start).post(recover::finish))
        .route(ACCOUNT, get(account::show))
        .route(
            "/account/al3",
            get(account::explain_al3).post(account::start_al3),
        )
        .route(account::BLOCK, get(account::ask_block).post(account::block))
        .route(
            "/account/block-multi-factor",
            get(account::ask_multi_factor_block).post(account::block_multi_factor),
        )
        .route("/sign-in", get(sign_in::start))
        .route(sign_in::DONE, get(sign_in::done))
        .route(
            sign_in::FAILED,
            get(async || Failure::from(ErrorCode::SignInExpired)),
        )
        .route("/block", get(external::offer_block))
        .route(
            "/external",
            get(async || Redirect::to("/")).post(external::start),
        )
        .route(
            external::CHOOSE,
            get(external::choose).post(external::finish),
        )
        .route(
            "/account/al3/external",
            get(async || Redirect::to("/account/al3")).post(external_al3::start),
        )
        .route(
            "/sign-out",
            get(async || Redirect::to("/")).post(sign_in::sign_out),
        )
        .route(
            "/not-me/{token}",
            get(objection::ask).post(objection::object),
        )
        .route(
            "/account/password",
            get(password::start).post(password::change),
        )
        .merge(self_service::router())
        .merge(more_pages)
        .fallback(async || Failure::from(ErrorCode::NotFound))
        .layer(middleware::from_fn_with_state(Arc::clone(app), page::frame))
}

async fn home(page: Page) -> Result<Response> {
    render(&Home { page: &page })
}

/// Looks up a code that a stranger may have guessed. Unknown ones count against their address.
async fn find_code(page: &Page, code: &Code) -> Result<StoredCode> {
    let app = &page.app;
    let attempt = Attempt::take(app, &page.network(), app.rate_limits.per_address.get()).await?;
    let stored = StoredCode::find(app, &mut app.read(), code).await?;
    attempt.was_right(app).await?;
    Ok(stored)
}
