//! Counts of attempts, kept in the database so that all servers share them (R3).

use infodesk_rules::time::Moment;
use jiff::SignedDuration;

use crate::{error::Result, sql::sql, transaction::Tx};

/// The attempts in a bucket's present window.
pub struct Window {
    pub attempts: u32,
    pub ends_at: Moment,
}

/// Counts one attempt. If the bucket's window has ended, a new one of `length` begins.
pub async fn count_attempt(tx: &mut Tx, bucket: &str, length: SignedDuration) -> Result<Window> {
    sql("DELETE FROM rate_limits WHERE bucket = $1 AND expires_at <= $2")
        .bind(bucket)
        .bind(tx.now)
        .run(tx)
        .await?;
    sql(
        "INSERT INTO rate_limits (bucket, attempts, expires_at) VALUES ($1, 1, $2)
         ON CONFLICT (bucket) DO UPDATE SET attempts = rate_limits.attempts + 1
         RETURNING attempts, expires_at",
    )
    .bind(bucket)
    .bind(tx.now + length)
    .one(tx, |row| {
        Ok(Window {
            attempts: row.get("attempts")?,
            ends_at: row.get("expires_at")?,
        })
    })
    .await
}

/// Takes one attempt off the bucket's count.
pub async fn uncount_attempt(tx: &mut Tx, bucket: &str) -> Result {
    sql("UPDATE rate_limits SET attempts = attempts - 1 WHERE bucket = $1 AND attempts > 0")
        .bind(bucket)
        .run(tx)
        .await
}
