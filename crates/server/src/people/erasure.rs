//! Erasure on request, which leaves only the usernames (B5).

use infodesk_api::{ErrorCode, Nothing, events::EventKind, people::Erasure};
use infodesk_rules::{account::Lifecycle, staff::Duty};

use super::{revise, schedule, whole_person};
use crate::{
    accounts::Person,
    failure::{Failure, Result},
    http::Call,
    log::{self, Event},
    outbox::{self, Effect},
    store::sql,
};

/// The rows that stay, since the log points to them, are left with ids, kinds and times.
const FOR_EACH_ACCOUNT: &[&str] = &[
    "UPDATE accounts SET unit = '', administrator = 0 WHERE id = $1",
    "UPDATE bookings SET link = '',
        status = CASE status WHEN 'booked' THEN 'cancelled' ELSE status END WHERE account_id = $1",
    "DELETE FROM outbox WHERE account_id = $1 AND service = 'mail'",
    "DELETE FROM external_attempts WHERE visit_id IN (SELECT id FROM visits WHERE account_id = $1)",
    "DELETE FROM codes WHERE account_id = $1",
    "DELETE FROM factor_checks WHERE account_id = $1",
    "DELETE FROM level_changes WHERE account_id = $1",
    "DELETE FROM tenures WHERE account_id = $1",
    "DELETE FROM terms_acceptances WHERE account_id = $1",
];
const FOR_THE_PERSON: [&str; 2] = [
    "UPDATE people SET saved_identity = NULL, contact = NULL WHERE id = $1",
    "DELETE FROM person_numbers WHERE person_id = $1",
];

pub async fn erase(call: Call, erasure: Erasure) -> Result<Nothing> {
    call.may(Duty::AdministerAccounts)?;
    let mut tx = call.begin().await?;
    let (named, accounts) = whole_person(&mut tx, &call).await?;
    if !erasure
        .username
        .trim()
        .eq_ignore_ascii_case(&named.username)
    {
        return Err(Failure::in_field(ErrorCode::UsernameDiffers, "username"));
    }
    // Erased, the person could come back as someone new, and without the block (B7).
    if accounts.iter().any(|it| it.standing.block.is_some()) {
        return Err(ErrorCode::ErasureBlocked.into());
    }
    revise(&mut tx).await?;
    let id = named.person.id;
    log::erasure::erase_person(&mut tx, &id).await?;
    for mut account in accounts {
        if account.standing.lifecycle != Lifecycle::Closed {
            schedule::close(&mut tx, &mut account).await?;
        }
        for &statement in FOR_EACH_ACCOUNT {
            sql(statement).bind(&account.id).run(&mut tx).await?;
        }
        outbox::queue(&mut tx, &account.id, &[Effect::SetName]).await?;
        let event = Event::new(EventKind::PersonErased).about(&account.id);
        event.log(&mut tx).await?;
    }
    for statement in FOR_THE_PERSON {
        sql(statement).bind(&id).run(&mut tx).await?;
    }
    let no_one = Person {
        id,
        ..Person::default()
    };
    no_one.save(&mut tx).await?;
    no_one.index_name_anew(&mut tx).await?;
    tx.commit().await?;
    call.app.store.drop_old_pages().await;
    Ok(Nothing {})
}
