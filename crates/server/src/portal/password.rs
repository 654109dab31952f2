//! Choosing a password: the hints that follow the typing, and changing one with the current one.

use askama::Template;
use axum::response::{IntoResponse, Response};
use infodesk_api::ErrorCode;
use infodesk_rules::password::{self, Flaw};
use jiff::SignedDuration;
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;

use super::{Complaint, Page, Posted, explain, render, render_form, sign_in::User};
use crate::{
    accounts::{Account, passwords},
    failure::Result,
};

const HINTS_LIFETIME: SignedDuration = SignedDuration::from_hours(1);

/// What the macro `new_password` shows of the rules for an account.
pub struct Rules<'a> {
    page: &'a Page,
    pub account: &'a Account,
}

pub struct Hint {
    pub text: String,
    /// `met`, `unmet`, or empty before anything has been typed.
    pub state: &'static str,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    current: SecretString,
    password: SecretString,
    password_again: SecretString,
}

#[derive(Deserialize)]
pub struct Typed {
    owner: String,
    password: SecretString,
}

#[derive(Template)]
#[template(path = "change_password.html")]
struct ChangePage<'a> {
    page: &'a Page,
    rules: Rules<'a>,
    complaints: &'a [Complaint],
}

#[derive(Template)]
#[template(path = "password_hints.html")]
struct Hints<'a> {
    page: &'a Page,
    hints: Vec<Hint>,
}

pub async fn start(page: Page, User(user): User) -> Result<Response> {
    form(&page, &user.account, &[])
}

pub async fn change(page: Page, User(user): User, Posted(typed): Posted<Form>) -> Result<Response> {
    let rules = Rules::new(&page, &user.account);
    let complaints = rules.complaints(&typed.password, &typed.password_again);
    if !complaints.is_empty() {
        return form(&page, &user.account, &complaints);
    }
    let Err(failure) = passwords::change(&page.app, &user, &typed.current, &typed.password).await
    else {
        return page.saved(
            page.say("Lösenordet är bytt", "Your password is changed"),
            page.say(
                "Använd det nya från och med nu. Du loggas ut på dina andra enheter.",
                "Use the new one from now on. You are signed out on your other devices.",
            ),
        );
    };
    let field = match failure.code() {
        ErrorCode::PasswordWrong | ErrorCode::TooManyAttempts => "current",
        _ => "password",
    };
    let again = form(&page, &user.account, &[page.complaint(field, &failure)])?;
    Ok((failure.status(), again).into_response())
}

/// Judges by the very rules that judge the form. Nothing is stored, and no other service is asked.
pub async fn hints(page: Page, Posted(typed): Posted<Typed>) -> Result<Response> {
    let account_id = page.unseal("password hints", &typed.owner)?;
    let account = Account::get(&mut page.app.read(), account_id).await?;
    render(&Hints {
        page: &page,
        hints: Rules::new(&page, &account).hints(&typed.password),
    })
}

fn form(page: &Page, account: &Account, complaints: &[Complaint]) -> Result<Response> {
    let rules = Rules::new(page, account);
    render_form(
        &ChangePage {
            page,
            rules,
            complaints,
        },
        complaints,
    )
}

impl<'a> Rules<'a> {
    pub fn new(page: &'a Page, account: &'a Account) -> Self {
        Self { page, account }
    }

    /// Lets this browser ask for hints about this account's password.
    pub fn owner(&self) -> String {
        self.page
            .seal("password hints", &self.account.id, HINTS_LIFETIME)
    }

    /// The least length for a password of the same kinds of character as `example`.
    pub fn least(&self, example: &str) -> usize {
        password::least_length(example, self.account.administrator)
    }

    pub fn first_hints(&self) -> Vec<Hint> {
        self.hints(&SecretString::default())
    }

    pub fn complaints(&self, password: &SecretString, again: &SecretString) -> Vec<Complaint> {
        let about_flaw = |flaw| Complaint {
            field: "password",
            text: explain::password_flaw(self.page, flaw),
        };
        let flaws = passwords::flaws(self.account, password);
        let mut complaints: Vec<Complaint> = flaws.into_iter().map(about_flaw).collect();
        if password.expose_secret() != again.expose_secret() {
            let text = self
                .page
                .say("Lösenorden är inte lika.", "The two passwords differ.");
            complaints.push(Complaint {
                field: "password_again",
                text: text.to_owned(),
            });
        }
        complaints
    }

    fn hints(&self, password: &SecretString) -> Vec<Hint> {
        let (page, is_blank) = (self.page, password.expose_secret().is_empty());
        let flaws = passwords::flaws(self.account, password);
        let length = flaws.iter().find_map(|&flaw| match flaw {
            Flaw::TooShort { has, needs } => Some(match needs - has {
                1 => page.say("1 tecken till", "1 more character").to_owned(),
                more => page.say(
                    format!("{more} tecken till"),
                    format!("{more} more characters"),
                ),
            }),
            Flaw::TooLong => Some(explain::password_flaw(page, flaw)),
            _ => None,
        });
        let hint = |text: &str, is_unmet: bool| Hint {
            text: text.to_owned(),
            state: match (is_blank, is_unmet) {
                (true, _) => "",
                (_, true) => "unmet",
                (_, false) => "met",
            },
        };
        let long_enough = page.say("Tillräckligt långt", "Long enough");
        let shown_length = length.as_deref().filter(|_| !is_blank);
        vec![
            hint(shown_length.unwrap_or(long_enough), length.is_some()),
            hint(
                page.say("Inte ett vanligt lösenord", "Not a common password"),
                flaws.contains(&Flaw::Common),
            ),
            hint(
                page.say(
                    "Utan ditt namn och användarnamn",
                    "Without your name and username",
                ),
                flaws.contains(&Flaw::HoldsName) || flaws.contains(&Flaw::HoldsUsername),
            ),
        ]
    }
}
