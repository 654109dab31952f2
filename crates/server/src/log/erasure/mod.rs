//! Erasing the log's personal data, when it expires or when a person is erased.
//!
//! The chain stays whole, since it holds only salted hashes of what goes. Each erasure is an event
//! that lists what it took, so that details which vanish in any other way show as a break.

mod traces;

use infodesk_api::{
    events::EventKind,
    visits::{Ending, Refusal, SecondApproval},
};
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use serde_json::json;
use sqlx::AssertSqlSafe;

use self::traces::Traces;
use super::Event;
use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    store::{Db, Tx, json, sql},
    visits::{Dossier, StoredVisit},
};

const BATCH: usize = 500;

/// Erases all that the log holds about a person. Their names, numbers and usernames must still be
/// stored, since some details are tied to them only by their text.
pub async fn erase_person(tx: &mut Tx, person_id: &str) -> Result {
    let accounts = Account::of_person(tx, person_id).await?;
    let Some(traces) = Traces::of(tx, &accounts).await? else {
        return Ok(());
    };
    let own = sql("SELECT * FROM visits WHERE person_id = $1").bind(person_id);
    let mut visits = own.map(tx, StoredVisit::from_row).await?;
    visits.extend(traces.in_other_visits(tx).await?);
    let mut events = Vec::new();
    for visit in &mut visits {
        if visit.ended.is_none() {
            visit.end(tx, Ending::Abandoned).await?;
        }
        if visit.person_id.as_ref().is_none_or(|id| id == person_id) {
            events.extend(with_details(tx, "visit_id", &visit.id).await?);
        }
    }
    for account in &accounts {
        events.extend(with_details(tx, "account_id", &account.id).await?);
    }
    events.extend(traces.in_details(tx).await?);
    events.sort_unstable();
    events.dedup();
    erase(tx, &events, &visits, "person").await?;
    for account in &accounts {
        forget_approver(tx, &account.id).await?;
    }
    Ok(())
}

/// Erases what has outlived the site's retention, a batch at a time so that desks are not held up.
pub async fn expire(app: &App) -> Result {
    let days = i64::from(app.log.settings.retention_days.get());
    let cutoff = app.now() - SignedDuration::from_hours(24 * days);
    loop {
        // Looking first spares an idle server a write each round.
        let (events, visits) = expired(&mut app.read(), cutoff).await?;
        if events.is_empty() && visits.is_empty() {
            return Ok(());
        }
        let mut tx = app.begin().await?;
        let (events, visits) = expired(&mut tx, cutoff).await?;
        erase(&mut tx, &events, &visits, "retention").await?;
        tx.commit().await?;
    }
}

/// What an AL3 approval rests on (E3) is kept for as long as the account has AL3.
async fn expired(db: &mut Db, cutoff: Moment) -> Result<(Vec<i64>, Vec<StoredVisit>)> {
    let (mut events, mut after) = (Vec::new(), 0);
    // Events are in order of time, so the search ends at the first that is young enough.
    while events.is_empty() {
        let rows = sql("SELECT d.seq, e.at,
                (SELECT COUNT(*) FROM accounts a WHERE e.kind IN ('al3_approved', 'evidence_imported')
                    AND a.id = e.account_id AND a.level = 'al3') AS is_kept
             FROM (SELECT seq FROM event_details WHERE seq > $1 ORDER BY seq LIMIT $2) d
                JOIN events e ON e.seq = d.seq
             ORDER BY d.seq");
        let rows = rows.bind(after).bind(BATCH as i64).all(db).await?;
        let mut old = 0;
        for row in &rows {
            after = row.get("seq")?;
            if cutoff.has_reached(row.get("at")?) {
                old += 1;
                events.extend((!row.get::<bool>("is_kept")?).then_some(after));
            }
        }
        if old == 0 {
            break;
        }
    }
    let visits = sql("SELECT * FROM visits WHERE erased = 0 AND ended_at <= $1 LIMIT $2")
        .bind(cutoff)
        .bind(BATCH as i64)
        .map(db, StoredVisit::from_row)
        .await?;
    Ok((events, visits))
}

async fn erase(tx: &mut Tx, events: &[i64], visits: &[StoredVisit], cause: &str) -> Result {
    for visit in visits {
        let refusal = visit.dossier.refusal.as_ref().map(|refusal| Refusal {
            reason: refusal.reason,
            note: None,
        });
        let dossier = Dossier {
            refusal,
            ..Dossier::default()
        };
        sql("UPDATE visits SET dossier = $1, erased = 1 WHERE id = $2")
            .bind(json(&dossier))
            .bind(&visit.id)
            .run(tx)
            .await?;
        let seen = sql("DELETE FROM documents_seen WHERE visit_id = $1");
        seen.bind(&visit.id).run(tx).await?;
    }
    for batch in events.chunks(BATCH) {
        let list: Vec<String> = batch.iter().map(i64::to_string).collect();
        let delete = format!(
            "DELETE FROM event_details WHERE seq IN ({})",
            list.join(", ")
        );
        sql(AssertSqlSafe(delete)).run(tx).await?;
        let facts = json!({ "cause": cause, "events": batch });
        let event = Event::new(EventKind::DetailsErased).facts(facts);
        event.log(tx).await?;
    }
    Ok(())
}

async fn with_details(db: &mut Db, column: &'static str, id: &str) -> Result<Vec<i64>> {
    sql(AssertSqlSafe(format!(
        "SELECT d.seq FROM events e JOIN event_details d ON d.seq = e.seq WHERE e.{column} = $1"
    )))
    .bind(id)
    .map(db, |row| row.get("seq"))
    .await
}

/// Other people's dossiers name the member of staff who gave a second approval.
async fn forget_approver(tx: &mut Tx, account_id: &str) -> Result {
    let approved =
        sql("SELECT * FROM visits WHERE dossier LIKE $1").bind(format!("%{account_id}%"));
    for mut visit in approved.map(tx, StoredVisit::from_row).await? {
        if let Some(SecondApproval::Given { approver, .. }) = &mut visit.dossier.second_approval {
            approver.clear();
            visit.save(tx).await?;
        }
    }
    Ok(())
}
