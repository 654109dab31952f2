//! Queueing mail to an account's owner.

use infodesk_rules::record::Account;
use infodesk_store::{
    self as store, Tx,
    effect::{Announcement, Effect, Notice, NoticeKind},
};

use crate::failure::Result;

/// Tells the owner what the event `event_seq` did, with a link for objecting to it.
pub async fn notify(tx: &mut Tx, account: &Account, event_seq: i64, kind: NoticeKind) -> Result {
    if !account.person.mail_addresses().is_empty() {
        let notice = Effect::SendMail(Notice { event_seq, kind });
        store::outbox::queue(tx, &account.id, &[notice]).await?;
    }
    Ok(())
}

/// Tells the owner something that there is nothing to object to.
pub async fn announce(tx: &mut Tx, account: &Account, announcement: Announcement) -> Result {
    let has_recipient =
        announcement == Announcement::ConfirmAddress || !account.person.mail_addresses().is_empty();
    if has_recipient {
        store::outbox::queue(tx, &account.id, &[Effect::Announce(announcement)]).await?;
    }
    Ok(())
}
