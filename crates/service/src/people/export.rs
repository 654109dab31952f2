//! A copy of what is stored about a person, for that person.

use infodesk_api::{ErrorCode, bookings::TextFile, events::EventKind};
use infodesk_rules::{record::Account, staff::Duty};
use infodesk_store::{self as store, Db, Tx, events::Event};
use serde_json::{Value, json};

use super::whole_person;
use crate::{context::Context, failure::Result, staff::Staff};

/// Whether the notes and documents from the desk go into a copy. They can name other people, so
/// staff read them before they go out.
#[derive(Clone, Copy, PartialEq)]
pub enum Notes {
    Included,
    LeftOut,
}

/// A copy with the desk's notes, for an account administrator to go through.
pub async fn for_staff(context: &Context, staff: &Staff, id: &str) -> Result<TextFile> {
    staff.may(Duty::AdministerAccounts)?;
    let (account, _) = whole_person::accounts_for(&mut context.read(), id, &staff.operator).await?;
    export(
        context,
        staff.begin_without_idempotency(context).await?,
        &account,
        Notes::Included,
    )
    .await
}

/// Logs the export in `tx`, which says who asks, and then makes the copy.
pub async fn export(context: &Context, mut tx: Tx, of: &Account, notes: Notes) -> Result<TextFile> {
    let person = &of.person;
    if person.protected {
        return Err(ErrorCode::ExportProtected.into());
    }
    let event = Event::new(EventKind::PersonExported).about(&of.id);
    let facts = json!({ "with_notes": notes == Notes::Included });
    event.facts(facts).log(&mut tx).await?;
    tx.commit().await?;

    let db = &mut context.read();
    let mut accounts = Vec::new();
    for account in store::accounts::of_person(db, &person.id).await? {
        accounts.push(describe(db, &account, notes).await?);
    }
    let content = json!({
        "site": context.site.settings.name,
        "exported_at": context.now(),
        "person": {
            "identity": person.source,
            "numbers": store::people::numbers(db, &person.id).await?,
            "assessed_identity": person.saved,
            "email": person.email,
            "address": person.address,
            "own_contact": person.contact,
        },
        "accounts": accounts,
    });
    Ok(TextFile {
        name: format!("{}-{}.json", of.username, context.today()),
        content: format!("{content:#}\n"),
    })
}

async fn describe(db: &mut Db, account: &Account, notes: Notes) -> Result<Value> {
    let history = store::personal_data::history(db, &account.id, notes == Notes::Included).await?;
    Ok(json!({
        "username": account.username,
        "kind": account.kind,
        "unit": account.unit,
        "standing": account.standing,
        "tenure": store::tenures::of_account(db, &account.id).await?,
        "level_changes": store::level_changes::of_account(db, &account.id).await?,
        "terms_accepted": history.terms_accepted,
        "meetings": history.meetings,
        "visits": history.visits,
        "events": history.events,
    }))
}
