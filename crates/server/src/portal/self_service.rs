//! What a signed-in user looks after: terms, contact details, a lost factor and their own data.

use std::sync::Arc;

use askama::Template;
use axum::{
    Router,
    extract::Path,
    http::header,
    response::{IntoResponse, Redirect, Response},
    routing::get,
};
use infodesk_api::{ErrorCode, Nothing};
use infodesk_rules::factor::{Factor, Factors};
use jiff::SignedDuration;
use serde::Deserialize;

use super::{
    ACCOUNT, Complaint, Page, Posted, render, render_form,
    sign_in::{self, Purpose, User, begin_as},
};
use crate::{
    accounts::{Account, lost_factor},
    app::App,
    failure::Result,
    fields,
    people::{
        contact,
        export::{self, Notes},
        terms,
    },
    rate_limit::Attempt,
};

pub const TERMS: &str = "/account/terms";
/// From the multi-factor sign-in to the removal.
const TIME_TO_REMOVE: SignedDuration = SignedDuration::from_mins(10);
/// In a quarter of an hour. Each can send mail to any address, or read all of a person's log.
const CHANGES: u32 = 10;

#[derive(Deserialize)]
struct Acceptance {
    version: String,
    terms: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Details {
    email: String,
    phone: String,
}

#[derive(Deserialize)]
struct Removal {
    proof: String,
    factor: String,
}

#[derive(Template)]
#[template(path = "terms.html")]
struct TermsPage<'a> {
    page: &'a Page,
    complaints: &'a [Complaint],
}

#[derive(Template)]
#[template(path = "contact.html")]
struct ContactPage<'a> {
    page: &'a Page,
    details: &'a Details,
    complaints: &'a [Complaint],
}

#[derive(Template)]
#[template(path = "confirm_address.html")]
struct ConfirmPage<'a> {
    page: &'a Page,
    address: &'a str,
}

#[derive(Template)]
#[template(path = "lost_factor.html")]
struct LostFactorPage<'a> {
    page: &'a Page,
}

#[derive(Template)]
#[template(path = "remove_factor.html")]
struct RemovalPage<'a> {
    page: &'a Page,
    factors: Factors,
    factor_used: Option<String>,
    proof: String,
}

pub fn router() -> Router<Arc<App>> {
    let back = || get(async || Redirect::to(ACCOUNT));
    Router::new()
        .route(TERMS, get(ask_terms).post(accept_terms))
        .route("/account/contact", get(edit_contact).post(save_contact))
        .route(
            "/confirm-address/{token}",
            get(ask_confirmation).post(confirm_address),
        )
        .route("/account/factors", get(explain_removal).post(start_removal))
        .route("/account/factors/remove", back().post(remove_factor))
        .route("/account/data", back().post(download_data))
}

async fn ask_terms(page: Page, User(user): User) -> Result<Response> {
    if !terms::are_due(&page.app, &mut page.app.read(), &user.account.id).await? {
        return Ok(Redirect::to(ACCOUNT).into_response());
    }
    render(&TermsPage {
        page: &page,
        complaints: &[],
    })
}

async fn accept_terms(
    page: Page,
    User(user): User,
    Posted(form): Posted<Acceptance>,
) -> Result<Response> {
    // The terms can have changed again since the page was shown.
    if form.terms.is_none() || form.version != page.app.site.settings.terms_version {
        let complaints = &[Complaint::about_terms(&page)];
        return render_form(
            &TermsPage {
                page: &page,
                complaints,
            },
            complaints,
        );
    }
    let mut tx = begin_as(&page.app, &user).await?;
    if terms::are_due(&page.app, &mut tx, &user.account.id).await? {
        terms::accept(&page.app, &mut tx, &user.account).await?;
    }
    tx.commit().await?;
    Ok(Redirect::to(ACCOUNT).into_response())
}

async fn edit_contact(page: Page, User(user): User) -> Result<Response> {
    let contact = user.account.person.contact;
    let details = Details {
        email: contact
            .unconfirmed_email
            .or(contact.email)
            .unwrap_or_default(),
        phone: contact.phone.unwrap_or_default(),
    };
    render(&ContactPage {
        page: &page,
        details: &details,
        complaints: &[],
    })
}

async fn save_contact(
    page: Page,
    User(user): User,
    Posted(details): Posted<Details>,
) -> Result<Response> {
    let email = fields::email("email", &details.email);
    let phone = fields::phone("phone", &details.phone);
    let (Ok(email), Ok(phone)) = (&email, &phone) else {
        let failures = [("email", email.err()), ("phone", phone.err())].into_iter();
        let complaints: Vec<Complaint> = failures
            .filter_map(|(field, failure)| Some(page.complaint(field, &failure?)))
            .collect();
        let (details, complaints) = (&details, complaints.as_slice());
        return render_form(
            &ContactPage {
                page: &page,
                details,
                complaints,
            },
            complaints,
        );
    };
    Attempt::take(&page.app, &format!("contact {}", user.account.id), CHANGES).await?;
    let mut tx = begin_as(&page.app, &user).await?;
    let account = Account::get(&mut tx, &user.account.id).await?;
    account.standing.usable()?;
    contact::change(&mut tx, &account, email.clone(), phone.clone()).await?;
    tx.commit().await?;
    let text = match email.is_some() && *email != account.person.contact.email {
        true => page.say(
            "Vi skickar en länk till din nya adress. Öppna den inom ett dygn, så börjar adressen gälla.",
            "We are sending a link to your new address. Open it within a day, and the address takes effect.",
        ),
        false => page.say("Ändringen gäller från och med nu.", "The change applies from now on."),
    };
    page.saved(
        page.say("Uppgifterna är sparade", "Your details are saved"),
        text,
    )
}

/// Mail filters open links, so opening this one changes nothing.
async fn ask_confirmation(page: Page, Path(token): Path<String>) -> Result<Response> {
    let account = contact::awaiting(&page.app, &mut page.app.read(), &token).await?;
    let address = &account.person.contact.unconfirmed_email.unwrap_or_default();
    render(&ConfirmPage {
        page: &page,
        address,
    })
}

async fn confirm_address(
    page: Page,
    Path(token): Path<String>,
    _: Posted<Nothing>,
) -> Result<Response> {
    let mut tx = page.app.begin().await?;
    let account = contact::awaiting(&page.app, &mut tx, &token).await?;
    contact::confirm(&mut tx, account).await?;
    tx.commit().await?;
    page.saved(
        page.say("Adressen är bekräftad", "The address is confirmed"),
        page.say(
            "Meddelanden om ditt konto går nu också dit.",
            "Notices about your account now go there too.",
        ),
    )
}

async fn explain_removal(page: Page, User(user): User) -> Result<Response> {
    removable(&page, &user.account).await?;
    render(&LostFactorPage { page: &page })
}

async fn start_removal(page: Page, _: Posted<Nothing>) -> Result<Redirect> {
    sign_in::request(&page, Purpose::Factors).await
}

/// Call this only right after a fresh multi-factor sign-in.
pub async fn offer_removal(
    page: &Page,
    account: &Account,
    factor_used: Option<String>,
) -> Result<Response> {
    render(&RemovalPage {
        page,
        factors: removable(page, account).await?,
        factor_used,
        proof: page.seal("factor removal", &account.id, TIME_TO_REMOVE),
    })
}

async fn remove_factor(
    page: Page,
    User(user): User,
    Posted(form): Posted<Removal>,
) -> Result<Response> {
    if page.unseal("factor removal", &form.proof).ok() != Some(&user.account.id) {
        return Err(ErrorCode::MultiFactorRequired.into());
    }
    lost_factor::remove(&page.app, &user, &form.factor).await?;
    page.saved(
        page.say("Faktorn är borttagen", "The factor is removed"),
        page.say(
            "Den går inte längre att logga in med. Du loggas ut på dina andra enheter.",
            "No one can sign in with it any more. You are signed out on your other devices.",
        ),
    )
}

async fn download_data(page: Page, User(user): User, _: Posted<Nothing>) -> Result<Response> {
    Attempt::take(&page.app, &format!("export {}", user.account.id), CHANGES).await?;
    let tx = begin_as(&page.app, &user).await?;
    let file = export::export(&page.app, tx, &user.account, Notes::LeftOut).await?;
    let headers = [
        (header::CONTENT_TYPE, "application/json".to_owned()),
        (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=\"{}\"", file.name),
        ),
    ];
    Ok((headers, file.content).into_response())
}

async fn removable(page: &Page, account: &Account) -> Result<Factors> {
    let factors = page.app.factors_of(account).await?;
    Ok(factors
        .are_several()
        .then_some(factors)
        .ok_or(ErrorCode::LastFactor)?)
}

impl RemovalPage<'_> {
    fn was_used(&self, factor: &Factor) -> bool {
        self.factor_used.as_ref() == Some(&factor.id)
    }
}
