//! The idempotency keys of the writes that have been carried out, as keyed hashes.

use infodesk_rules::time::Moment;

use crate::{db::Db, error::Result, sql::sql, transaction::Tx};

/// Marks the key as used, in the transaction that makes the change. False if it was used before.
pub async fn use_key(tx: &mut Tx, hash: &str, expires_at: Moment) -> Result<bool> {
    sql("INSERT INTO idempotency_keys (hash, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING")
        .bind(hash)
        .bind(expires_at)
        .changes_a_row(tx)
        .await
}

/// Whether a write with this key has been committed.
pub async fn is_used(db: &mut Db, hash: &str) -> Result<bool> {
    sql("SELECT hash FROM idempotency_keys WHERE hash = $1")
        .bind(hash)
        .exists(db)
        .await
}
