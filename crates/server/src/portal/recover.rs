//! Trading a session code for a recovery pass. It needs no sign-in, which its user cannot do.

use askama::Template;
use axum::response::{IntoResponse, Response};
use infodesk_api::ErrorCode;
use infodesk_rules::{code::CodeKind, password::MAX_CHARACTERS};
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;

use super::{Complaint, Page, Posted, find_code, render};
use crate::{
    accounts::recovery::{self, Recovery},
    codes,
    failure::{Failure, Result},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    code: String,
    password: SecretString,
}

#[derive(Template)]
#[template(path = "recover.html")]
struct CodePage<'a> {
    page: &'a Page,
    code: &'a str,
    complaints: &'a [Complaint],
}

#[derive(Template)]
#[template(path = "recovery_pass.html")]
struct PassPage<'a> {
    page: &'a Page,
    recovery: Recovery,
}

pub async fn start(page: Page) -> Result<Response> {
    render(&CodePage {
        page: &page,
        code: "",
        complaints: &[],
    })
}

pub async fn finish(page: Page, Posted(form): Posted<Form>) -> Result<Response> {
    let failure = match redeem(&page, &form).await {
        Ok(recovery) => {
            return render(&PassPage {
                page: &page,
                recovery,
            });
        }
        Err(failure) => failure,
    };
    let field = if failure.field() == Some("password") {
        "password"
    } else {
        "code"
    };
    let complaints = &[page.complaint(field, &failure)];
    let again = render(&CodePage {
        page: &page,
        code: &form.code,
        complaints,
    })?;
    Ok((failure.status(), again).into_response())
}

async fn redeem(page: &Page, form: &Form) -> Result<Recovery> {
    let code = codes::parse(&form.code, CodeKind::SessionCode)?;
    // An empty password would be an anonymous bind to a directory, and succeed.
    match form.password.expose_secret().chars().count() {
        0 => Err(Failure::in_field(ErrorCode::FieldRequired, "password")),
        1..=MAX_CHARACTERS => {
            recovery::redeem(&page.app, &find_code(page, &code).await?, &form.password).await
        }
        _ => Err(Failure::in_field(ErrorCode::FieldTooLong, "password")),
    }
}
