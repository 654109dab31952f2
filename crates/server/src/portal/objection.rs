//! "This was not me": the link in the mail to an account's owner.

use askama::Template;
use axum::{extract::Path, response::Response};
use infodesk_api::{
    ErrorCode, Nothing,
    events::{EventKind, FlagReason},
};
use infodesk_rules::code::CodeKind;
use jiff::SignedDuration;
use serde_json::json;

use super::{Page, Posted, render};
use crate::{
    app::App,
    codes,
    failure::Result,
    log::Event,
    store::{Db, Origin, Row, Tx, sql},
};

const LINK_LIFETIME: SignedDuration = SignedDuration::from_hours(30 * 24);

#[derive(Template)]
#[template(path = "objection.html")]
struct Question<'a> {
    page: &'a Page,
}

/// The event that the mail told of.
pub struct Disputed {
    seq: i64,
    account_id: String,
    visit_id: Option<String>,
}

/// Signed, so that nothing has to be stored and the outbox holds no secret.
pub fn link(app: &App, event_seq: i64) -> String {
    let signature = app.key.hash("objection", &event_seq.to_string());
    app.site.url(&format!("/not-me/{event_seq}.{signature}"))
}

/// Mail filters open links, so opening this one changes nothing.
pub async fn ask(page: Page, Path(token): Path<String>) -> Result<Response> {
    Disputed::by_token(&page.app, &mut page.app.read(), &token).await?;
    render(&Question { page: &page })
}

pub async fn object(page: Page, Path(token): Path<String>, _: Posted<Nothing>) -> Result<Response> {
    let mut tx = page.app.begin().await?;
    let disputed = Disputed::by_token(&page.app, &mut tx, &token).await?;
    disputed.record(&mut tx).await?;
    tx.commit().await?;
    page.good_news(
        page.say("Tack, vi har tagit emot din anmälan", "Thank you, we have your report"),
        page.say(
            "Koder som inte hade använts är makulerade, och en arbetsledare granskar vad som hänt. Fungerar inte ditt lösenord längre? Kontakta Infocenter genast, så spärras kontot.",
            "Codes that had not been used are cancelled, and a supervisor will review what happened. Has your password stopped working? Contact the Infocenter at once to have the account blocked.",
        ),
    )
}

impl Disputed {
    /// It works once, so that an old mail cannot cancel the owner's later codes.
    pub async fn record(self, tx: &mut Tx) -> Result {
        let Self {
            seq,
            account_id,
            visit_id,
        } = self;
        let facts = json!({ "event_seq": seq });
        let earlier = sql("SELECT seq FROM events
         WHERE account_id = $1 AND kind = 'owner_objected' AND facts = $2")
        .bind(&account_id)
        .bind(facts.to_string())
        .optional(tx)
        .await?;
        if earlier.is_none() {
            tx.origin = Origin {
                visit_id,
                ..Origin::default()
            };
            let event = Event::new(EventKind::OwnerObjected)
                .about(&account_id)
                .facts(facts);
            event.flag(FlagReason::OwnerObjected).log(tx).await?;
            codes::cancel_open(tx, &account_id, &CodeKind::ALL).await?;
        }
        Ok(())
    }

    async fn by_token(app: &App, db: &mut Db, token: &str) -> Result<Self> {
        let seq: i64 = (token.split_once('.'))
            .filter(|(seq, signature)| app.key.has_hashed("objection", seq, signature))
            .and_then(|(seq, _)| seq.parse().ok())
            .ok_or(ErrorCode::NotFound)?;
        let event = sql("SELECT * FROM events WHERE seq = $1 AND at > $2")
            .bind(seq)
            .bind(app.now() - LINK_LIFETIME)
            .one(db)
            .await?;
        Self::from_row(&event)
    }

    pub fn from_row(event: &Row) -> Result<Self> {
        Ok(Self {
            seq: event.get("seq")?,
            account_id: event.get("account_id")?,
            visit_id: event.get("visit_id")?,
        })
    }
}
