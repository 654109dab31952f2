//! An account's history, in the form in which its owner gets a copy of it.

use infodesk_rules::time::Moment;
use serde_json::{Value, json};

use crate::{db::Db, error::Result, sql::sql};

/// Each list is in order of time, and each item is a JSON object.
pub struct AccountHistory {
    pub terms_accepted: Vec<Value>,
    pub meetings: Vec<Value>,
    pub visits: Vec<Value>,
    pub events: Vec<Value>,
}

/// The account's history. Without notes, the visits' data and the events' details are null.
pub async fn history(db: &mut Db, account_id: &str, with_notes: bool) -> Result<AccountHistory> {
    let note = |value: Value| with_notes.then_some(value);
    let terms_accepted =
        sql("SELECT * FROM terms_acceptances WHERE account_id = $1 ORDER BY event_seq")
            .bind(account_id)
            .map(db, |row| {
                let (version, at): (String, Moment) = (row.get("version")?, row.get("at")?);
                Ok(json!({ "version": version, "at": at }))
            })
            .await?;
    let meetings = sql("SELECT * FROM bookings WHERE account_id = $1 ORDER BY starts_at")
        .bind(account_id)
        .map(db, |row| {
            let (at, status): (Moment, String) = (row.get("starts_at")?, row.get("status")?);
            Ok(json!({ "starts_at": at, "status": status }))
        })
        .await?;
    let visits = sql("SELECT * FROM visits WHERE account_id = $1 ORDER BY started_at")
        .bind(account_id)
        .map(db, |row| {
            Ok(json!({
                "started_at": row.get::<Moment>("started_at")?,
                "errand": row.get::<String>("errand")?,
                "method": row.get::<Option<String>>("method")?,
                "status": row.get::<String>("status")?,
                "dossier": note(row.parse_json("dossier")?),
            }))
        })
        .await?;
    let events = sql("SELECT e.at, e.kind, e.facts, d.details
         FROM events e LEFT JOIN event_details d ON d.seq = e.seq
         WHERE e.account_id = $1 ORDER BY e.seq")
    .bind(account_id)
    .map(db, |row| {
        Ok(json!({
            "at": row.get::<Moment>("at")?,
            "kind": row.get::<String>("kind")?,
            "facts": row.parse_json::<Value>("facts")?,
            "details": note(row.parse_json("details")?),
        }))
    })
    .await?;
    Ok(AccountHistory {
        terms_accepted,
        meetings,
        visits,
        events,
    })
}
