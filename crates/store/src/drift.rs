//! What the last comparison with the directory found, so that each finding is logged once.

use std::collections::{HashMap, HashSet};

use infodesk_rules::time::Moment;

use crate::{db::Db, error::Result, sql::sql, transaction::Tx};

/// The accounts whose directory entries are being changed by an effect or a redemption.
pub async fn accounts_in_flux(db: &mut Db, now: Moment) -> Result<HashSet<String>> {
    let ids = sql(
        "SELECT account_id FROM outbox WHERE state = 'pending' AND service = 'directory'
         UNION SELECT account_id FROM codes WHERE claimed_until > $1 AND state = 'open'",
    )
    .bind(now)
    .map(db, |row| row.get("account_id"))
    .await?;
    Ok(ids.into_iter().collect())
}

/// From the keyed hash of each username with a finding, to the finding's kind.
pub async fn all(db: &mut Db) -> Result<HashMap<String, String>> {
    let pairs = sql("SELECT * FROM drift")
        .map(db, |row| Ok((row.get("username_hash")?, row.get("kind")?)))
        .await?;
    Ok(pairs.into_iter().collect())
}

/// Stores or replaces a username's finding.
pub async fn save(tx: &mut Tx, username_hash: &str, kind: &str) -> Result {
    sql("INSERT INTO drift (username_hash, kind) VALUES ($1, $2)
         ON CONFLICT (username_hash) DO UPDATE SET kind = excluded.kind")
    .bind(username_hash)
    .bind(kind)
    .run(tx)
    .await
}

/// Forgets a finding that no longer holds.
pub async fn delete(tx: &mut Tx, username_hash: &str) -> Result {
    sql("DELETE FROM drift WHERE username_hash = $1")
        .bind(username_hash)
        .run(tx)
        .await
}
