//! Outside effects that have waited too long. The flag goes by itself once they get through.

use infodesk_api::events::{EventKind, FlagReason};
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use serde_json::json;

use crate::{
    app::App,
    failure::Result,
    log::Event,
    store::{Db, Row, sql},
};

const PATIENCE: SignedDuration = SignedDuration::from_mins(15);

pub async fn review(app: &App) -> Result {
    // Looking first spares an idle server a write each round.
    let db = &mut app.read();
    if newly_stuck(db, app.now()).await?.is_empty() && freed(db).await?.is_empty() {
        return Ok(());
    }
    let mut tx = app.begin().await?;
    let now = tx.now;
    for row in newly_stuck(&mut tx, now).await? {
        let (account_id, service): (String, String) = (row.get("account_id")?, row.get("service")?);
        tx.origin.visit_id = row.get("visit_id")?;
        let seq = Event::new(EventKind::EffectStuck)
            .about(&account_id)
            .facts(json!({ "service": service, "since": row.get::<Moment>("queued_at")? }))
            .flag(FlagReason::EffectStuck)
            .log(&mut tx)
            .await?;
        sql("UPDATE outbox SET stuck_seq = $1
             WHERE account_id = $2 AND service = $3 AND state = 'pending' AND stuck_seq IS NULL")
        .bind(seq)
        .bind(account_id)
        .bind(service)
        .run(&mut tx)
        .await?;
    }
    for seq in freed(&mut tx).await? {
        let flag = sql("DELETE FROM flags WHERE event_seq = $1 AND review_seq IS NULL");
        flag.bind(seq).run(&mut tx).await?;
        let effects = sql("UPDATE outbox SET stuck_seq = NULL WHERE stuck_seq = $1");
        effects.bind(seq).run(&mut tx).await?;
    }
    tx.commit().await
}

/// The first such effect of each account and service. Those behind it are part of the same jam.
/// Background effects are left out, or an import during an outage would flag every account.
async fn newly_stuck(db: &mut Db, now: Moment) -> Result<Vec<Row>> {
    sql("SELECT * FROM outbox o
         WHERE state = 'pending' AND stuck_seq IS NULL AND queued_at <= $1 AND failed_attempts > 0
            AND urgent >= 0
            AND NOT EXISTS (SELECT 1 FROM outbox e WHERE e.account_id = o.account_id
                AND e.service = o.service AND e.state = 'pending' AND e.position < o.position)
         LIMIT 500")
    .bind(now - PATIENCE)
    .all(db)
    .await
}

async fn freed(db: &mut Db) -> Result<Vec<i64>> {
    sql(
        "SELECT stuck_seq FROM outbox WHERE stuck_seq IS NOT NULL GROUP BY stuck_seq
         HAVING COUNT(CASE WHEN state = 'pending' THEN 1 END) = 0 LIMIT 500",
    )
    .map(db, |row| row.get("stuck_seq"))
    .await
}
