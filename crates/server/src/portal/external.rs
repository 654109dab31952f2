//! Errands by an external sign-in: activation (A3), a session code (F1) and a block (B1).

use askama::Template;
use axum::response::Redirect;
use infodesk_api::ErrorCode;
use infodesk_rules::{
    account::AccountKind, assurance::Errand, federation::Guest, record::Account, time::Moment,
};
use infodesk_service::{
    accounts::external::GuestAccounts,
    federation::{self, portal::GuestOutcome},
};
use infodesk_store::sign_in_requests::SignInPurpose;
use serde::Deserialize;

use super::{
    account, activate,
    explain::explain,
    page::{Page, Posted, render},
    user::{self, TicketQuery},
};
use crate::reply::Reply;

/// The provider that a user has picked for reaching AL3.
#[derive(Deserialize)]
pub struct Chosen {
    pub provider: String,
}

/// The errand and the provider that a guest has picked.
#[derive(Deserialize)]
pub struct Start {
    errand: Errand,
    provider: String,
}

/// The account that a guest has picked, with their ticket.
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

/// The ways to block an account without signing in to it.
pub async fn offer_block(page: Page) -> Reply {
    render(&BlockPage { page: &page })
}

/// Sends the browser to the external provider.
pub async fn start(page: Page, Posted(start): Posted<Start>) -> Reply<Redirect> {
    // AL3 begins with the site's own sign-in.
    if start.errand == Errand::Al3 {
        return Err(ErrorCode::MalformedRequest.into());
    }
    let purpose = SignInPurpose::External(start.errand);
    user::request_sign_in_at(&page, purpose, Some(&start.provider)).await
}

/// Lists the guest's accounts, or says that an operator must look first.
pub async fn choose(page: Page, query: TicketQuery) -> Reply {
    let (page, ticket) = (&page, &user::ticket(query));
    let (errand, guest, accounts) =
        federation::portal::guest_accounts(page.context(), ticket, &page.browser_hash()).await?;
    let guest = &guest;
    match accounts {
        GuestAccounts::Known(accounts) => render(&AccountsPage {
            page,
            ticket,
            errand,
            guest,
            accounts: &accounts,
        }),
        GuestAccounts::Waiting => render(&WaitingPage {
            page,
            ticket,
            guest,
        }),
    }
}

/// Carries out the errand for the account that was picked.
pub async fn finish(page: Page, Posted(choice): Posted<Choice>) -> Reply {
    let (context, browser) = (page.context(), page.browser_hash());
    match federation::portal::finish_guest_errand(
        context,
        &choice.ticket,
        &browser,
        &choice.account,
    )
    .await?
    {
        GuestOutcome::Blocked => account::tell_blocked(&page),
        GuestOutcome::SessionCode(account, issued) => render(&CodePage {
            page: &page,
            username: &account.username,
            code: &issued.code.expose(),
            expires_at: issued.expires_at,
        }),
        GuestOutcome::ActivationKey(account, issued) => {
            activate::with_key(page, &account, &issued).await
        }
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
        obstacle.map(|code| explain(self.page.language, code))
    }

    fn kind_of(&self, account: &Account) -> &'static str {
        match account.kind {
            AccountKind::Student => "Student",
            AccountKind::Employee => self.page.say("Anställd", "Employee"),
            AccountKind::Affiliate => self.page.say("Anknuten", "Affiliate"),
        }
    }
}
