//! A copy of what is stored about a person, for that person.

use infodesk_api::{ErrorCode, Nothing, bookings::TextFile, events::EventKind};
use infodesk_rules::{staff::Duty, time::Moment};
use serde_json::{Value, json};

use super::{tenure::Tenure, whole_person};
use crate::{
    accounts::{Account, level_history},
    app::App,
    failure::Result,
    http::Call,
    log::Event,
    store::{Db, Tx, sql},
};

/// Notes and documents from the desk can name other people, so staff read them before they go out.
#[derive(Clone, Copy, PartialEq)]
pub enum Notes {
    Included,
    LeftOut,
}

pub async fn for_staff(call: Call, _: Nothing) -> Result<TextFile> {
    call.may(Duty::AdministerAccounts)?;
    let (account, _) = whole_person(&mut call.app.read(), &call).await?;
    export(
        &call.app,
        call.begin_aside().await?,
        &account,
        Notes::Included,
    )
    .await
}

/// `tx` says who asks. It logs the export before anything is read.
pub async fn export(app: &App, mut tx: Tx, of: &Account, notes: Notes) -> Result<TextFile> {
    let person = &of.person;
    if person.protected {
        return Err(ErrorCode::ExportProtected.into());
    }
    let event = Event::new(EventKind::PersonExported).about(&of.id);
    let facts = json!({ "with_notes": notes == Notes::Included });
    event.facts(facts).log(&mut tx).await?;
    tx.commit().await?;

    let db = &mut app.read();
    let mut accounts = Vec::new();
    for account in Account::of_person(db, &person.id).await? {
        accounts.push(describe(db, &account, notes).await?);
    }
    let content = json!({
        "site": app.site.settings.name,
        "exported_at": app.now(),
        "person": {
            "identity": person.source,
            "numbers": person.numbers(db).await?,
            "assessed_identity": person.saved,
            "email": person.email,
            "address": person.address,
            "own_contact": person.contact,
        },
        "accounts": accounts,
    });
    Ok(TextFile {
        name: format!("{}-{}.json", of.username, app.today()),
        content: format!("{content:#}\n"),
    })
}

async fn describe(db: &mut Db, account: &Account, notes: Notes) -> Result<Value> {
    let note = |value: Value| (notes == Notes::Included).then_some(value);
    let terms = sql("SELECT * FROM terms_acceptances WHERE account_id = $1 ORDER BY event_seq")
        .bind(&account.id)
        .map(db, |row| {
            let (version, at): (String, Moment) = (row.get("version")?, row.get("at")?);
            Ok(json!({ "version": version, "at": at }))
        })
        .await?;
    let meetings = sql("SELECT * FROM bookings WHERE account_id = $1 ORDER BY starts_at")
        .bind(&account.id)
        .map(db, |row| {
            let (at, status): (Moment, String) = (row.get("starts_at")?, row.get("status")?);
            Ok(json!({ "starts_at": at, "status": status }))
        })
        .await?;
    let visits = sql("SELECT * FROM visits WHERE account_id = $1 ORDER BY started_at")
        .bind(&account.id)
        .map(db, |row| {
            Ok(json!({
                "started_at": row.get::<Moment>("started_at")?,
                "errand": row.get::<String>("errand")?,
                "method": row.get::<Option<String>>("method")?,
                "status": row.get::<String>("status")?,
                "dossier": note(row.json("dossier")?),
            }))
        })
        .await?;
    let events = sql("SELECT e.at, e.kind, e.facts, d.details
         FROM events e LEFT JOIN event_details d ON d.seq = e.seq
         WHERE e.account_id = $1 ORDER BY e.seq")
    .bind(&account.id)
    .map(db, |row| {
        Ok(json!({
            "at": row.get::<Moment>("at")?,
            "kind": row.get::<String>("kind")?,
            "facts": row.json::<Value>("facts")?,
            "details": note(row.json("details")?),
        }))
    })
    .await?;
    Ok(json!({
        "username": account.username,
        "kind": account.kind,
        "unit": account.unit,
        "standing": account.standing,
        "tenure": Tenure::of(db, &account.id).await?,
        "level_changes": level_history(db, &account.id).await?,
        "terms_accepted": terms,
        "meetings": meetings,
        "visits": visits,
        "events": events,
    }))
}
