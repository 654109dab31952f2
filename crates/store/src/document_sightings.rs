//! What devices have read from documents, and which have been rejected, as keyed hashes (E13, E14).

use infodesk_rules::{
    time::Moment,
    visit::fingerprint::{Fingerprint, Sighting},
};

use crate::{db::Db, error::Result, sql::sql, text::to_db_json, transaction::Tx};

/// The remembered sightings of documents with this one's number, oldest first.
pub async fn like(db: &mut Db, hashed: &Fingerprint, now: Moment) -> Result<Vec<Sighting>> {
    sql(
        "SELECT * FROM document_sightings WHERE reference = $1 AND expires_at > $2
         ORDER BY log_position, expires_at",
    )
    .bind(hashed.reference())
    .bind(now)
    .map(db, |row| {
        Ok(Sighting {
            fingerprint: row.parse_json("fingerprint")?,
            is_rejection: row.get("is_rejection")?,
            log_position: row.get("log_position")?,
        })
    })
    .await
}

/// Remembers a sighting, unless it has no document number to be found by.
pub async fn insert(tx: &mut Tx, sighting: &Sighting, expires_at: Moment) -> Result {
    let Some(reference) = sighting.fingerprint.reference() else {
        return Ok(());
    };
    sql("INSERT INTO document_sightings
            (reference, fingerprint, is_rejection, log_position, visit_id, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6)")
    .bind(reference)
    .bind(to_db_json(&sighting.fingerprint))
    .bind(sighting.is_rejection)
    .bind(sighting.log_position)
    .bind(&tx.origin.visit_id)
    .bind(expires_at)
    .run(tx)
    .await
}
