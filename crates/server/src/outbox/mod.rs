//! Outside effects, queued in the transaction that decides them and carried out afterwards.

pub mod announcement;
mod delivery;
mod mailing;
pub mod notice;

use infodesk_api::accounts::{EffectKind, EffectStatus};
use serde::{Deserialize, Serialize};

pub use self::delivery::{drain, flush, retry_now, settle};
use self::{announcement::Announcement, notice::Notice};
use crate::{
    failure::Result,
    store::{Db, Row, Tx, json, sql, word},
};

/// No effect holds a secret, and each can be repeated without harm.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    /// In the directory, disabled.
    Create,
    /// To the name that may be shown when it is carried out.
    SetName,
    /// To the level that the account has when it is carried out.
    SetLevel,
    Enable,
    Disable,
    ScramblePassword,
    RevokeSignIns,
    RemoveFactors,
    AddDummyFactor,
    RemoveDummyFactor,
    SendMail(Notice),
    Announce(Announcement),
}

/// An account's effects keep their order within a service. One that is down holds up no other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Service {
    Directory,
    FactorStore,
    Mail,
}

impl Effect {
    fn describe(&self) -> (EffectKind, Service) {
        match self {
            Self::Create => (EffectKind::Create, Service::Directory),
            Self::SetName => (EffectKind::SetName, Service::Directory),
            Self::SetLevel => (EffectKind::SetLevel, Service::Directory),
            Self::Enable => (EffectKind::Enable, Service::Directory),
            Self::Disable => (EffectKind::Disable, Service::Directory),
            Self::ScramblePassword => (EffectKind::ScramblePassword, Service::Directory),
            Self::RevokeSignIns => (EffectKind::RevokeSignIns, Service::FactorStore),
            Self::RemoveFactors => (EffectKind::RemoveFactors, Service::FactorStore),
            Self::AddDummyFactor => (EffectKind::AddDummyFactor, Service::FactorStore),
            Self::RemoveDummyFactor => (EffectKind::RemoveDummyFactor, Service::FactorStore),
            Self::SendMail(_) | Self::Announce(_) => (EffectKind::SendMail, Service::Mail),
        }
    }

    fn is_grant(&self) -> bool {
        matches!(
            self,
            Self::SetLevel | Self::Enable | Self::RemoveDummyFactor
        )
    }

    /// Goes before other accounts' effects.
    fn is_urgent(&self) -> bool {
        !self.is_grant() && *self != Self::Create && self.describe().1 != Service::Mail
    }
}

pub async fn queue(tx: &mut Tx, account_id: &str, effects: &[Effect]) -> Result {
    if !tx.is_background {
        // An account's effects keep their order, so those of an import must not hold these up.
        // The concatenation keeps the planner from going through all of the import's.
        sql("UPDATE outbox SET urgent = 1
             WHERE account_id = $1 AND state || '' = 'pending' AND urgent < 0")
        .bind(account_id)
        .run(tx)
        .await?;
    }
    for effect in effects {
        let urgency: i64 = match tx.is_background {
            true => -1,
            false => effect.is_urgent().into(),
        };
        tx.head.outbox_position += 1;
        sql(
            "INSERT INTO outbox (position, account_id, visit_id, service, effect, urgent, is_grant,
                state, queued_at, due_at, leased_until, failed_attempts)
             VALUES ($1, $2, $3, $4, $5, $6, $7, 'pending', $8, 0, 0, 0)",
        )
        .bind(tx.head.outbox_position)
        .bind(account_id)
        .bind(&tx.origin.visit_id)
        .bind(word(&effect.describe().1))
        .bind(json(effect))
        .bind(urgency)
        .bind(effect.is_grant())
        .bind(tx.now)
        .run(tx)
        .await?;
    }
    Ok(())
}

/// Cancels the account's waiting grants, and then disables it and takes its password.
pub async fn shut_out(tx: &mut Tx, account_id: &str) -> Result {
    sql("UPDATE outbox SET state = 'cancelled'
         WHERE account_id = $1 AND state = 'pending' AND is_grant = 1")
    .bind(account_id)
    .run(tx)
    .await?;
    retry_now(tx, Some(account_id)).await?;
    queue(tx, account_id, &[Effect::Disable, Effect::ScramblePassword]).await
}

pub async fn of_visit(db: &mut Db, visit_id: &str) -> Result<Vec<EffectStatus>> {
    sql("SELECT * FROM outbox WHERE visit_id = $1 ORDER BY position")
        .bind(visit_id)
        .map(db, status)
        .await
}

/// Whatever is pending, and all that the account's latest change queued.
pub async fn of_account(db: &mut Db, account_id: &str) -> Result<Vec<EffectStatus>> {
    sql(
        "SELECT * FROM outbox WHERE account_id = $1 AND (state = 'pending'
            OR queued_at = (SELECT MAX(queued_at) FROM outbox WHERE account_id = $1))
         ORDER BY position",
    )
    .bind(account_id)
    .map(db, status)
    .await
}

fn status(row: &Row) -> Result<EffectStatus> {
    Ok(EffectStatus {
        effect: row.json::<Effect>("effect")?.describe().0,
        state: row.word("state")?,
        queued_at: row.get("queued_at")?,
        failed_attempts: row.get("failed_attempts")?,
    })
}
