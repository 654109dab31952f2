//! Every change of an account's level (L9).

use infodesk_api::{
    accounts::{LevelCause, LevelChange},
    events::EventKind,
};
use infodesk_rules::{assurance::Level, record::Account};
use serde_json::json;

use crate::{
    db::Db,
    error::Result,
    events::{self, Event},
    sql::{insert_rows, sql},
    text::to_db_text,
    transaction::Tx,
};

/// An account that has just been given its present level.
pub struct NewLevel<'a> {
    pub account: &'a Account,
    pub from: Option<Level>,
    pub cause: LevelCause,
}

/// Logs each change and keeps it with its account. Gives the events' sequence numbers.
pub async fn record(tx: &mut Tx, changes: &[NewLevel<'_>]) -> Result<Vec<i64>> {
    let event = |change: &NewLevel<'_>| {
        let to = change.account.standing.level;
        let facts = json!({ "from": change.from, "to": to, "cause": change.cause });
        Event::new(EventKind::LevelChanged)
            .about(&change.account.id)
            .facts(facts)
    };
    let seqs = events::append(tx, changes.iter().map(event).collect()).await?;
    let rows = changes.iter().zip(&seqs).map(|(change, &seq)| {
        [
            seq.into(),
            (&change.account.id).into(),
            tx.now.into(),
            to_db_text(&change.from).into(),
            to_db_text(&change.account.standing.level).into(),
            to_db_text(&change.cause).into(),
        ]
    });
    let rows = rows.collect();
    insert_rows(
        tx,
        "level_changes (event_seq, account_id, at, from_level, to_level, cause)",
        rows,
    )
    .await?;
    Ok(seqs)
}

/// The account's changes, newest first.
pub async fn of_account(db: &mut Db, account_id: &str) -> Result<Vec<LevelChange>> {
    sql("SELECT * FROM level_changes WHERE account_id = $1 ORDER BY event_seq DESC")
        .bind(account_id)
        .map(db, |row| {
            Ok(LevelChange {
                at: row.get("at")?,
                from: row.parse_text("from_level")?,
                to: row.parse_text("to_level")?,
                cause: row.parse_text("cause")?,
            })
        })
        .await
}
