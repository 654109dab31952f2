//! The contact details that users enter themselves (B6).
//!
//! Mail goes to their own address as well as to the source's, never instead of it, so that someone
//! with a stolen password cannot keep the news from the owner.

use infodesk_api::{ErrorCode, events::EventKind};
use infodesk_rules::record::{Account, Contact};
use infodesk_store::{
    self as store, Db, Tx,
    effect::{Announcement, NoticeKind},
    events::Event,
};

use crate::{context::Context, failure::Result, keys::SignedToken, mail_links, outbox::owner_mail};

/// Saves new contact details. A confirmed address stays until its successor is confirmed.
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
        owner_mail::announce(tx, account, Announcement::ConfirmAddress).await?;
    }
    if contact == *before {
        return Ok(());
    }
    store::people::save_contact(tx, &account.person.id, &contact).await?;
    let seq = Event::new(EventKind::ContactChanged)
        .about(&account.id)
        .log(tx)
        .await?;
    owner_mail::notify(tx, account, seq, NoticeKind::ContactChanged).await
}

/// The account whose unconfirmed address the link was sent to.
pub async fn awaiting(context: &Context, db: &mut Db, token: &str) -> Result<Account> {
    let token = SignedToken::parse(token).ok_or(ErrorCode::NotFound)?;
    let account = store::accounts::get(db, token.subject).await?;
    let is_awaited = account.person.contact.unconfirmed_email.is_some()
        && context.key.has_signed(
            &mail_links::confirmation_purpose(&account),
            &token,
            context.now(),
        );
    Ok(is_awaited.then_some(account).ok_or(ErrorCode::NotFound)?)
}

/// Makes the address that the link was sent to the person's own.
pub async fn confirm(context: &Context, token: &str) -> Result {
    let mut tx = context.begin().await?;
    let mut account = awaiting(context, &mut tx, token).await?;
    let contact = &mut account.person.contact;
    contact.email = contact.unconfirmed_email.take();
    store::people::save_contact(&mut tx, &account.person.id, contact).await?;
    Event::new(EventKind::ContactConfirmed)
        .about(&account.id)
        .log(&mut tx)
        .await?;
    Ok(tx.commit().await?)
}
