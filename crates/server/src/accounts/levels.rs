//! The one way an account's level changes (L8, L9).

use infodesk_api::{
    accounts::{LevelCause, LevelChange},
    events::EventKind,
};
use infodesk_rules::{assurance::Level, code::CodeKind, factor::Factors};
use serde_json::json;

use super::Account;
use crate::{
    app::App,
    codes,
    failure::Result,
    log::Event,
    outbox::{
        self, Effect,
        notice::{self, News},
    },
    store::{Db, Tx, sql, word},
};

/// Saves the account. If the level is new: records it, queues the groups and tells the owner.
pub async fn change_level(
    tx: &mut Tx,
    account: &mut Account,
    to: Option<Level>,
    cause: LevelCause,
) -> Result {
    let from = std::mem::replace(&mut account.standing.level, to);
    if to != Some(Level::Al3) {
        account.verified_factors.clear();
    }
    account.save(tx).await?;
    if from == to {
        return Ok(());
    }
    let seq = record(tx, account, from, cause).await?;
    outbox::queue(tx, &account.id, &[Effect::SetLevel]).await?;
    let news = match cause {
        // The owner is told of the closing itself.
        LevelCause::Closed => return Ok(()),
        LevelCause::UnverifiedFactor => News::UnverifiedFactor,
        _ => News::LevelChanged(to),
    };
    notice::tell_owner(tx, account, seq, news).await
}

/// L8, L10: logs the approval, and binds AL3 to the factors that were verified.
pub async fn bind_al3(
    app: &App,
    tx: &mut Tx,
    account: &mut Account,
    factors: &Factors,
    approval: Event,
) -> Result {
    codes::cancel_open(tx, &account.id, &[CodeKind::VerificationCode]).await?;
    approval.about(&account.id).log(tx).await?;
    account.verified_factors = factors.ids();
    account.reconcile_at = Some(tx.now + app.lifetimes.reconciliation);
    change_level(tx, account, Some(Level::Al3), LevelCause::Al3Approval).await
}

pub fn level_name(level: Level) -> &'static str {
    match level {
        Level::Al1 => "AL1",
        Level::Al2 => "AL2",
        Level::Al3 => "AL3",
    }
}

pub(super) async fn record(
    tx: &mut Tx,
    account: &Account,
    from: Option<Level>,
    cause: LevelCause,
) -> Result<i64> {
    let to = account.standing.level;
    let facts = json!({ "from": from, "to": to, "cause": cause });
    let seq = Event::new(EventKind::LevelChanged)
        .about(&account.id)
        .facts(facts)
        .log(tx)
        .await?;
    sql(
        "INSERT INTO level_changes (event_seq, account_id, at, from_level, to_level, cause)
         VALUES ($1, $2, $3, $4, $5, $6)",
    )
    .bind(seq)
    .bind(&account.id)
    .bind(tx.now)
    .bind(word(&from))
    .bind(word(&to))
    .bind(word(&cause))
    .run(tx)
    .await?;
    Ok(seq)
}

pub async fn history(db: &mut Db, account_id: &str) -> Result<Vec<LevelChange>> {
    sql("SELECT * FROM level_changes WHERE account_id = $1 ORDER BY event_seq DESC")
        .bind(account_id)
        .map(db, |row| {
            Ok(LevelChange {
                at: row.get("at")?,
                from: row.word("from_level")?,
                to: row.word("to_level")?,
                cause: row.word("cause")?,
            })
        })
        .await
}
