//! The activation pages: key and number, then terms and password.

use askama::Template;
use axum::response::{IntoResponse, Response};
use infodesk_api::ErrorCode;
use infodesk_rules::{account::AccountKind, code::CodeKind, date, number::IdentityNumber};
use secrecy::SecretString;
use serde::Deserialize;

use super::{Complaint, Page, Posted, find_code, password::Rules, render, render_form};
use crate::{
    accounts::{
        Account,
        activation::{Activated, Claimed, ProvenKey},
        level_name,
    },
    codes::{self, Issued},
    failure::{Failure, Result},
    fields,
};

/// The second page sends key and number again, so nothing is kept between the two.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    code: String,
    number: String,
    terms: Option<String>,
    password: SecretString,
    password_again: SecretString,
}

#[derive(Template)]
#[template(path = "activate.html")]
struct KeyPage<'a> {
    page: &'a Page,
    form: &'a Form,
    complaints: &'a [Complaint],
}

#[derive(Template)]
#[template(path = "password.html")]
struct PasswordPage<'a> {
    page: &'a Page,
    form: &'a Form,
    complaints: &'a [Complaint],
    key: &'a ProvenKey,
}

#[derive(Template)]
#[template(path = "activated.html")]
struct DonePage<'a> {
    page: &'a Page,
    username: &'a str,
    activated: Activated,
    is_employee: bool,
}

pub async fn start(page: Page) -> Result<Response> {
    render(&KeyPage {
        page: &page,
        form: &Form::default(),
        complaints: &[],
    })
}

pub async fn prove(page: Page, Posted(form): Posted<Form>) -> Result<Response> {
    match proven_key(&page, &form).await {
        Ok(key) => render(&PasswordPage {
            page: &page,
            form: &form,
            complaints: &[],
            key: &key,
        }),
        Err(failure) => refuse_key(&page, &form, &failure),
    }
}

/// Goes on to the password with a key that the user never sees, after an external sign-in.
pub async fn with_key(page: Page, account: &Account, key: &Issued) -> Result<Response> {
    let source = &account.person.source;
    let number = (source.number.as_ref()).map(|number| number.as_str().to_owned());
    let number = number.or(source.birth_date.map(|date| date.to_string()));
    let form = Form {
        code: key.code.expose(),
        number: number.unwrap_or_default(),
        ..Form::default()
    };
    prove(page, Posted(form)).await
}

pub async fn finish(page: Page, Posted(form): Posted<Form>) -> Result<Response> {
    let key = match proven_key(&page, &form).await {
        Ok(key) => key,
        Err(failure) => return refuse_key(&page, &form, &failure),
    };
    let mut complaints = complaints_about(&page, &form, &key);
    if complaints.is_empty() {
        match key.redeem(&page.app, &form.password).await {
            Ok(activated) => {
                let is_employee = key.account.kind == AccountKind::Employee;
                let username = &key.account.username;
                return render(&DonePage {
                    page: &page,
                    username,
                    activated,
                    is_employee,
                });
            }
            Err(failure) => complaints.push(page.complaint("password", &failure)),
        }
    }
    let complaints = complaints.as_slice();
    render_form(
        &PasswordPage {
            page: &page,
            form: &form,
            complaints,
            key: &key,
        },
        complaints,
    )
}

async fn proven_key(page: &Page, form: &Form) -> Result<ProvenKey> {
    let code = codes::parse(&form.code, CodeKind::ActivationKey)?;
    let (text, today) = (
        fields::required("number", &form.number, fields::SHORT)?,
        page.app.today(),
    );
    let claimed = Claimed {
        number: IdentityNumber::parse(&text, today).ok(),
        birth_date: date::parse_birth_date(&text, today).ok(),
    };
    if claimed.number.is_none() && claimed.birth_date.is_none() {
        return Err(Failure::in_field(ErrorCode::NumberInvalid, "number"));
    }
    ProvenKey::prove(&page.app, find_code(page, &code).await?, &claimed).await
}

fn refuse_key(page: &Page, form: &Form, failure: &Failure) -> Result<Response> {
    let field = if failure.field() == Some("number") {
        "number"
    } else {
        "code"
    };
    let complaints = &[page.complaint(field, failure)];
    Ok((
        failure.status(),
        render(&KeyPage {
            page,
            form,
            complaints,
        })?,
    )
        .into_response())
}

fn complaints_about(page: &Page, form: &Form, key: &ProvenKey) -> Vec<Complaint> {
    let rules = Rules::new(page, &key.account);
    let mut complaints = rules.complaints(&form.password, &form.password_again);
    complaints.extend(form.terms.is_none().then(|| Complaint::about_terms(page)));
    complaints
}

impl PasswordPage<'_> {
    fn rules(&self) -> Rules<'_> {
        Rules::new(self.page, &self.key.account)
    }

    fn lowers_level(&self) -> bool {
        self.key.account.standing.level > Some(self.key.level())
    }
}
