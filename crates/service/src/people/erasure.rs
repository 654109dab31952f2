//! Erasure on request, which leaves only the usernames (B5).

use infodesk_api::{ErrorCode, Nothing, events::EventKind, people::Erasure};
use infodesk_rules::{account::Lifecycle, staff::Duty};
use infodesk_store::{self as store, effect::Effect, events::Event};

use super::{schedule, whole_person};
use crate::{
    audit_log,
    context::Context,
    failure::{Failure, Result},
    staff::Staff,
};

/// Closes all of a person's accounts, and erases the person from the store and the log.
pub async fn erase(
    context: &Context,
    staff: &Staff,
    id: &str,
    erasure: Erasure,
) -> Result<Nothing> {
    staff.may(Duty::AdministerAccounts)?;
    let mut tx = staff.begin(context).await?;
    let (named, accounts) = whole_person::accounts_for(&mut tx, id, &staff.operator).await?;
    if !erasure
        .username
        .trim()
        .eq_ignore_ascii_case(&named.username)
    {
        return Err(Failure::in_field(ErrorCode::UsernameDiffers, "username"));
    }
    // Erased, the person could come back as someone new, and without the block (B7).
    if accounts.iter().any(|it| it.standing.has_any_block()) {
        return Err(ErrorCode::ErasureBlocked.into());
    }
    store::people::advance_revision(&mut tx).await?;
    let person_id = named.person.id;
    audit_log::erasure::erase_person(&mut tx, &person_id).await?;
    for mut account in accounts {
        if account.standing.lifecycle != Lifecycle::Closed {
            schedule::close(&mut tx, &mut account).await?;
        }
        store::erasure::erase_account(&mut tx, &account.id).await?;
        store::outbox::queue(&mut tx, &account.id, &[Effect::SetName]).await?;
        let event = Event::new(EventKind::PersonErased).about(&account.id);
        event.log(&mut tx).await?;
    }
    store::erasure::erase_person(&mut tx, &person_id).await?;
    tx.commit().await?;
    context.store.drop_old_pages().await;
    Ok(Nothing {})
}
