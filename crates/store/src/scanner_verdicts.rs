//! The verdicts that authenticity scanners have delivered, so that none counts twice.

use crate::{error::Result, sql::sql, transaction::Tx};

/// Notes a scanner's transaction. False if it has been delivered before.
pub async fn insert_once(tx: &mut Tx, scanner: &str, transaction_id: &str) -> Result<bool> {
    sql(
        "INSERT INTO scanner_verdicts (scanner, transaction_id, received_at)
         VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
    )
    .bind(scanner)
    .bind(transaction_id)
    .bind(tx.now)
    .changes_a_row(tx)
    .await
}
