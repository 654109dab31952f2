//! "This was not me": the link in the mail to an account's owner.

use askama::Template;
use axum::extract::Path;
use infodesk_api::Nothing;
use infodesk_service::accounts::objection;

use super::page::{Page, Posted, render};
use crate::reply::Reply;

#[derive(Template)]
#[template(path = "objection.html")]
struct Question<'a> {
    page: &'a Page,
}

/// Asks whether the owner really objects. Mail filters open links, so opening this one changes
/// nothing.
pub async fn ask(page: Page, Path(token): Path<String>) -> Reply {
    objection::disputed_event(page.context(), &token).await?;
    render(&Question { page: &page })
}

/// Records the objection.
pub async fn object(page: Page, Path(token): Path<String>, _: Posted<Nothing>) -> Reply {
    let disputed = objection::disputed_event(page.context(), &token).await?;
    objection::object(page.context(), disputed).await?;
    page.good_news(
        page.say("Tack, vi har tagit emot din anmälan", "Thank you, we have your report"),
        page.say(
            "Koder som inte hade använts är makulerade, alla är utloggade från kontot, och en arbetsledare granskar vad som hänt. Fungerar inte ditt lösenord längre? Kontakta Infocenter genast, så spärras kontot.",
            "Codes that had not been used are cancelled, everyone is signed out of the account, and a supervisor will review what happened. Has your password stopped working? Contact the Infocenter at once to have the account blocked.",
        ),
    )
}
