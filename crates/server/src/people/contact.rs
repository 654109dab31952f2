//! The contact details that users enter themselves (B6).
//!
//! Mail goes to their own address as well as to the source's, never instead of it, so that someone
//! with a stolen password cannot keep the news from the owner.

use infodesk_api::{ErrorCode, events::EventKind};
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    keys::Seal,
    log::Event,
    outbox::{
        announcement::Announcement,
        notice::{self, News},
    },
    store::{Db, Tx, json, sql},
};

const LINK_LIFETIME: SignedDuration = SignedDuration::from_hours(24);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Contact {
    pub email: Option<String>,
    /// It gets no mail but the link that confirms it.
    pub unconfirmed_email: Option<String>,
    pub phone: Option<String>,
}

impl Contact {
    pub async fn save(&self, tx: &mut Tx, person_id: &str) -> Result {
        let update = sql("UPDATE people SET contact = $1 WHERE id = $2");
        update.bind(json(self)).bind(person_id).run(tx).await
    }
}

/// A confirmed address stays until its successor is confirmed.
pub async fn change(
    tx: &mut Tx,
    account: &Account,
    email: Option<String>,
    phone: Option<String>,
) -> Result {
    let before = &account.person.contact;
    let contact = Contact {
        email: before.email.clone().filter(|_| email.is_some()),
        unconfirmed_email: email.filter(|email| Some(email) != before.email.as_ref()),
        phone,
    };
    if contact.unconfirmed_email.is_some() {
        Announcement::ConfirmAddress.queue(tx, account).await?;
    }
    if contact == *before {
        return Ok(());
    }
    contact.save(tx, &account.person.id).await?;
    let seq = Event::new(EventKind::ContactChanged)
        .about(&account.id)
        .log(tx)
        .await?;
    notice::tell_owner(tx, account, seq, News::ContactChanged).await
}

pub fn confirmation_link(app: &App, account: &Account, sent_at: Moment) -> String {
    let token = app
        .key
        .seal(&purpose(account), &account.id, sent_at + LINK_LIFETIME);
    app.site.url(&format!("/confirm-address/{token}"))
}

/// The account whose unconfirmed address the link was sent to.
pub async fn awaiting(app: &App, db: &mut Db, token: &str) -> Result<Account> {
    let seal = Seal::parse(token).ok_or(ErrorCode::NotFound)?;
    let account = Account::get(db, seal.subject).await?;
    let is_awaited = account.person.contact.unconfirmed_email.is_some()
        && app.key.has_sealed(&purpose(&account), &seal, app.now());
    Ok(is_awaited.then_some(account).ok_or(ErrorCode::NotFound)?)
}

pub async fn confirm(tx: &mut Tx, mut account: Account) -> Result {
    let contact = &mut account.person.contact;
    contact.email = contact.unconfirmed_email.take();
    contact.save(tx, &account.person.id).await?;
    let event = Event::new(EventKind::ContactConfirmed).about(&account.id);
    event.log(tx).await.map(drop)
}

fn purpose(account: &Account) -> String {
    let address = account.person.contact.unconfirmed_email.as_deref();
    format!("confirm {}", address.unwrap_or_default())
}
