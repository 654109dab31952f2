//! Errands by an external sign-in: activation (A3), a session code (F1) and a block (B1).

use askama::Template;
use axum::response::{Redirect, Response};
use infodesk_api::ErrorCode;
use infodesk_rules::{
    account::{AccountKind, Block},
    assurance::Errand,
    code::CodeKind,
    federation::{External, Guest},
    time::Moment,
};
use jiff::SignedDuration;
use serde::Deserialize;
use serde_json::json;

use super::{
    Page, Posted, activate,
    explain::explain,
    render,
    sign_in::{self, Purpose, TicketQuery},
};
use crate::{
    accounts::{
        Account, blocks,
        external::{self, Standing},
    },
    codes::{self, Basis},
    failure::Result,
    federation::{Answered, Vouched},
};

pub const CHOOSE: &str = "/external/account";
/// The key is never shown. It only carries the user on to the password page.
const TIME_TO_CHOOSE_PASSWORD: SignedDuration = SignedDuration::from_mins(30);

#[derive(Deserialize)]
pub struct Chosen {
    pub provider: String,
}

#[derive(Deserialize)]
pub struct Start {
    errand: Errand,
    provider: String,
}

#[derive(Deserialize)]
pub struct Choice {
    ticket: String,
    account: String,
}

#[derive(Template)]
#[template(path = "external/block.html")]
struct BlockPage<'a> {
    page: &'a Page,
}

#[derive(Template)]
#[template(path = "external/accounts.html")]
struct AccountsPage<'a> {
    page: &'a Page,
    ticket: &'a str,
    errand: Errand,
    guest: &'a Guest,
    accounts: &'a [Account],
}

#[derive(Template)]
#[template(path = "external/waiting.html")]
struct WaitingPage<'a> {
    page: &'a Page,
    ticket: &'a str,
    guest: &'a Guest,
}

#[derive(Template)]
#[template(path = "external/session_code.html")]
struct CodePage<'a> {
    page: &'a Page,
    username: &'a str,
    code: &'a str,
    expires_at: Moment,
}

pub async fn offer_block(page: Page) -> Result<Response> {
    render(&BlockPage { page: &page })
}

pub async fn start(page: Page, Posted(start): Posted<Start>) -> Result<Redirect> {
    // AL3 begins with the site's own sign-in.
    if start.errand == Errand::Al3 {
        return Err(ErrorCode::MalformedRequest.into());
    }
    let purpose = Purpose::External(start.errand);
    sign_in::request_from(&page, purpose, Some(&start.provider)).await
}

pub async fn choose(page: Page, query: TicketQuery) -> Result<Response> {
    let (page, app, ticket) = (&page, &page.app, &sign_in::ticket(query));
    let mut tx = app.begin().await?;
    let answered = Answered::look(app, &mut tx, ticket, &page.browser_hash()).await?;
    let (errand, guest) = &errand_and_guest(answered)?;
    let standing = external::standing(app, &mut tx, guest, *errand).await?;
    tx.commit().await?;
    match standing {
        Standing::Known(accounts) => render(&AccountsPage {
            page,
            ticket,
            errand: *errand,
            guest,
            accounts: &accounts,
        }),
        Standing::Waiting => render(&WaitingPage {
            page,
            ticket,
            guest,
        }),
    }
}

pub async fn finish(page: Page, Posted(choice): Posted<Choice>) -> Result<Response> {
    let app = &page.app;
    let mut tx = app.begin().await?;
    let answered = Answered::collect(app, &mut tx, &choice.ticket, &page.browser_hash()).await?;
    let (errand, guest) = errand_and_guest(answered)?;
    let mut account = external::claim(app, &mut tx, &guest, errand, &choice.account).await?;
    let (kind, lifetime) = match errand {
        Errand::ActivationKey => (CodeKind::ActivationKey, TIME_TO_CHOOSE_PASSWORD),
        Errand::SessionCode => (CodeKind::SessionCode, app.lifetimes.session_code),
        Errand::Block => {
            blocks::block(&mut tx, &mut account, Block::Own, json!({})).await?;
            tx.commit().await?;
            return super::account::tell_blocked(&page);
        }
        _ => return Err(ErrorCode::MalformedRequest.into()),
    };
    let basis = Basis::evidence(guest.grade);
    let issued = codes::issue(app, &mut tx, &account, kind, basis, lifetime).await?;
    tx.commit().await?;
    match kind {
        CodeKind::SessionCode => render(&CodePage {
            page: &page,
            username: &account.username,
            code: &issued.code.expose(),
            expires_at: issued.expires_at,
        }),
        _ => activate::with_key(page, &account, &issued).await,
    }
}

fn errand_and_guest(answered: Answered) -> Result<(Errand, Guest)> {
    match (answered.purpose, answered.who?) {
        (Purpose::External(errand), Vouched::Guest(guest)) => Ok((errand, guest)),
        _ => Err(ErrorCode::SignInRequired.into()),
    }
}

impl Page {
    pub fn providers_for(&self, errand: Errand) -> Vec<External> {
        let federation = self.app.federation.as_ref();
        federation.map_or_else(Vec::new, |it| it.serving(errand, self.app.now()))
    }
}

impl AccountsPage<'_> {
    fn heading(&self) -> &'static str {
        match self.errand {
            Errand::Block => self.page.say("Spärra kontot", "Block the account"),
            Errand::SessionCode => {
                (self.page).say("Ersätt din andra faktor", "Replace your second factor")
            }
            _ => (self.page).say("Aktivera ditt konto", "Activate your account"),
        }
    }

    fn action(&self, account: &Account) -> &'static str {
        match self.errand {
            Errand::Block => self.page.say("Spärra nu", "Block now"),
            Errand::SessionCode => self.page.say("Hämta sessionskod", "Get a session code"),
            _ if account.standing.usable().is_ok() => {
                self.page.say("Välj nytt lösenord", "Choose a new password")
            }
            _ => self.page.say("Aktivera", "Activate"),
        }
    }

    fn obstacle(&self, account: &Account) -> Option<&'static str> {
        let obstacle = account.standing.allows(self.errand).err();
        obstacle.map(|code| explain(self.page, code))
    }

    fn kind_of(&self, account: &Account) -> &'static str {
        match account.kind {
            AccountKind::Student => "Student",
            AccountKind::Employee => self.page.say("Anställd", "Employee"),
            AccountKind::Affiliate => self.page.say("Anknuten", "Affiliate"),
        }
    }
}
