//! External sign-ins that no number ties to an account, and which wait for an assessment (A3).

use infodesk_api::external::ExternalAttempt;
use infodesk_rules::{federation::Guest, time::Moment};

use crate::{db::Db, error::Result, sql::sql, text::to_db_json, transaction::Tx};

/// How far an attempt has come.
pub enum AttemptState {
    Waiting,
    /// The approval holds this activation key for the guest.
    Approved {
        code_id: String,
    },
    Declined,
}

/// The oldest 1,000 attempts that wait, and that no unfinished visit has taken up.
pub async fn waiting(db: &mut Db, now: Moment) -> Result<Vec<ExternalAttempt>> {
    sql(
        "SELECT a.* FROM external_attempts a LEFT JOIN visits v ON v.id = a.visit_id
         WHERE a.guest IS NOT NULL AND a.expires_at > $1 AND v.abandon_at IS NULL
         ORDER BY a.made_at, a.id LIMIT 1000",
    )
    .bind(now)
    .map(db, |row| {
        let guest: Guest = row.parse_json("guest")?;
        Ok(ExternalAttempt {
            id: row.get("id")?,
            provider: guest.provider,
            identity: guest.identity,
            made_at: row.get("made_at")?,
        })
    })
    .await
}

/// The state of this external identity's attempt, unless it has none or that has expired.
pub async fn state(db: &mut Db, subject_hash: &str, now: Moment) -> Result<Option<AttemptState>> {
    sql("SELECT * FROM external_attempts WHERE subject_hash = $1 AND expires_at > $2")
        .bind(subject_hash)
        .bind(now)
        .first(db, |row| {
            let guest: Option<String> = row.get("guest")?;
            Ok(match (guest, row.get::<Option<String>>("code_id")?) {
                (Some(_), _) => AttemptState::Waiting,
                (None, Some(code_id)) => AttemptState::Approved { code_id },
                (None, None) => AttemptState::Declined,
            })
        })
        .await
}

/// Stores a new attempt. The external identity must have no other.
pub async fn insert(
    tx: &mut Tx,
    id: &str,
    subject_hash: &str,
    guest: &Guest,
    expires_at: Moment,
) -> Result {
    sql(
        "INSERT INTO external_attempts (id, subject_hash, made_at, expires_at, guest)
         VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(id)
    .bind(subject_hash)
    .bind(tx.now)
    .bind(expires_at)
    .bind(to_db_json(guest))
    .run(tx)
    .await
}

/// Deletes this external identity's attempt, in whatever state.
pub async fn delete(tx: &mut Tx, subject_hash: &str) -> Result {
    sql("DELETE FROM external_attempts WHERE subject_hash = $1")
        .bind(subject_hash)
        .run(tx)
        .await
}

/// Ties a waiting attempt to a visit, and gives its guest. `None` if it no longer waits.
pub async fn take_up(tx: &mut Tx, id: &str, visit_id: &str) -> Result<Option<Guest>> {
    sql("UPDATE external_attempts SET visit_id = $1
         WHERE id = $2 AND guest IS NOT NULL AND expires_at > $3 RETURNING guest")
    .bind(visit_id)
    .bind(id)
    .bind(tx.now)
    .first(tx, |row| row.parse_json("guest"))
    .await
}

/// Holds an activation key for a waiting attempt until `expires_at`. False if it no longer waits.
pub async fn approve(tx: &mut Tx, id: &str, code_id: &str, expires_at: Moment) -> Result<bool> {
    sql(
        "UPDATE external_attempts SET guest = NULL, code_id = $1, expires_at = $2
         WHERE id = $3 AND guest IS NOT NULL AND expires_at > $4",
    )
    .bind(code_id)
    .bind(expires_at)
    .bind(id)
    .bind(tx.now)
    .changes_a_row(tx)
    .await
}

/// Declines a waiting attempt, and remembers that until `expires_at`.
pub async fn decline(tx: &mut Tx, id: &str, expires_at: Moment) -> Result {
    sql("UPDATE external_attempts SET guest = NULL, expires_at = $1 WHERE id = $2 AND guest IS NOT NULL")
        .bind(expires_at)
        .bind(id)
        .run(tx)
        .await
}
