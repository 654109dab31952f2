//! The signed-in user's pages: their account, asking for AL3, and blocking.

use askama::Template;
use axum::{
    extract::RawQuery,
    response::{IntoResponse, Redirect, Response},
};
use infodesk_api::{Nothing, visits::QrImage};
use infodesk_rules::{
    account::Block,
    assurance::{Errand, Level},
    factor::{Factor, Factors},
    time::Moment,
};
use serde_json::json;

use super::{
    Page, Posted,
    explain::explain,
    render,
    self_service::TERMS,
    sign_in::{self, Purpose, User, begin_as},
};
use crate::{
    accounts::{Account, blocks, level_name},
    failure::Result,
    people::terms,
    qr, visits,
};

pub const BLOCK: &str = "/account/block";

#[derive(Template)]
#[template(path = "account.html")]
struct AccountPage<'a> {
    page: &'a Page,
    account: &'a Account,
    /// `None` when the factor store cannot be reached.
    factors: Option<Factors>,
    /// Why the user cannot ask for AL3 now.
    al3_obstacle: Option<&'a str>,
    terms_are_due: bool,
}

#[derive(Template)]
#[template(path = "al3.html")]
struct Al3Page<'a> {
    page: &'a Page,
    several_factors: bool,
}

#[derive(Template)]
#[template(path = "verification_code.html")]
struct CodePage<'a> {
    page: &'a Page,
    code: &'a str,
    qr: QrImage,
    expires_at: Moment,
    several_factors: bool,
    factor_used: Option<&'a Factor>,
}

#[derive(Template)]
#[template(path = "block.html")]
struct BlockPage<'a> {
    page: &'a Page,
    username: &'a str,
    whole_account: bool,
}

pub async fn show(page: Page, User(user): User, RawQuery(query): RawQuery) -> Result<Response> {
    let account = &user.account;
    let terms_are_due = terms::are_due(&page.app, &mut page.app.read(), &account.id).await?;
    // "Not now" has a query. New terms must not stand between a user and blocking their account.
    if terms_are_due && query.is_none() {
        return Ok(Redirect::to(TERMS).into_response());
    }
    let factors = page.app.factors_of(account).await;
    let al3 = account
        .standing
        .allows(Errand::Al3)
        .and_then(|()| match &factors {
            Ok(factors) => factors.fit_for_al3(),
            Err(failure) => Err(failure.code()),
        });
    let al3_obstacle = al3.err().map(|code| explain(&page, code));
    render(&AccountPage {
        page: &page,
        account,
        factors: factors.ok(),
        al3_obstacle,
        terms_are_due,
    })
}

pub async fn explain_al3(page: Page, User(user): User) -> Result<Response> {
    let factors = visits::factors_for_al3(&page.app, &user.account).await?;
    render(&Al3Page {
        page: &page,
        several_factors: factors.are_several(),
    })
}

pub async fn start_al3(page: Page, _: Posted<Nothing>) -> Result<Redirect> {
    sign_in::request(&page, Purpose::Al3).await
}

/// The code is shown this once: only its hash is kept.
pub async fn show_new_code(
    page: &Page,
    account: &Account,
    factor_used: Option<String>,
) -> Result<Response> {
    let (issued, factors) = visits::request_code(&page.app, account, factor_used.clone()).await?;
    let code = issued.code.expose();
    render(&CodePage {
        page,
        code: &code,
        qr: qr::image(&code)?,
        expires_at: issued.expires_at,
        several_factors: factors.are_several(),
        factor_used: factors
            .as_slice()
            .iter()
            .find(|f| Some(&f.id) == factor_used.as_ref()),
    })
}

pub async fn ask_block(page: Page, User(user): User) -> Result<Response> {
    render(&BlockPage {
        page: &page,
        username: &user.account.username,
        whole_account: true,
    })
}

pub async fn block(page: Page, User(user): User, _: Posted<Nothing>) -> Result<Response> {
    let mut tx = begin_as(&page.app, &user).await?;
    let mut account = Account::get(&mut tx, &user.account.id).await?;
    blocks::block(&mut tx, &mut account, Block::Own, json!({})).await?;
    tx.commit().await?;
    tell_blocked(&page)
}

pub fn tell_blocked(page: &Page) -> Result<Response> {
    page.good_news(
        page.say("Kontot är spärrat", "The account is blocked"),
        page.say(
            "Det kan ta några minuter innan alla tjänster har loggat ut dig. Gå till Infocenter med din ID-handling för att häva spärren och få en aktiveringsnyckel.",
            "It can take a few minutes for every service to sign you out. Take your ID to the Infocenter to have the block lifted and get an activation key.",
        ),
    )
}

pub async fn ask_multi_factor_block(page: Page, User(user): User) -> Result<Response> {
    render(&BlockPage {
        page: &page,
        username: &user.account.username,
        whole_account: false,
    })
}

pub async fn block_multi_factor(
    page: Page,
    User(user): User,
    _: Posted<Nothing>,
) -> Result<Response> {
    let mut tx = begin_as(&page.app, &user).await?;
    let mut account = Account::get(&mut tx, &user.account.id).await?;
    blocks::block_multi_factor(&mut tx, &mut account, json!({})).await?;
    tx.commit().await?;
    page.good_news(
        page.say("Multifaktorsinloggning är spärrad", "Multi-factor sign-in is blocked"),
        page.say(
            "Dina andra faktorer tas bort. Gå till Infocenter med din ID-handling för att få en sessionskod, så kan du lägga till en ny.",
            "Your second factors are being removed. Take your ID to the Infocenter for a session code, with which you can add a new one.",
        ),
    )
}

impl AccountPage<'_> {
    fn level(&self) -> Level {
        self.account.standing.level.unwrap_or(Level::Al1)
    }

    fn level_meaning(&self) -> &'static str {
        match self.level() {
            Level::Al1 => self
                .page
                .say("Obekräftad identitet", "Identity not confirmed"),
            Level::Al2 => self.page.say("Bekräftad identitet", "Confirmed identity"),
            Level::Al3 => self.page.say("Verifierad identitet", "Verified identity"),
        }
    }
}
