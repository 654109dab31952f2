//! Looking for other visits that make one worth a supervisor's second look.

use infodesk_rules::{time::Moment, visit::record::VisitRecord};

use crate::{db::Db, error::Result, sql::sql, transaction::Tx};

/// Notes that a document was shown in a visit, and for whom. Both are keyed hashes.
pub async fn note_document(
    tx: &mut Tx,
    visit_id: &str,
    document: &str,
    holder: Option<&str>,
) -> Result {
    sql("INSERT INTO documents_seen (visit_id, document, holder) VALUES ($1, $2, $3)")
        .bind(visit_id)
        .bind(document)
        .bind(holder)
        .run(tx)
        .await
}

/// The latest visit at which the document was shown for a holder who is neither of these two.
pub async fn document_shown_for_another(
    db: &mut Db,
    document: &str,
    holder: &str,
    alias: &str,
) -> Result<Option<String>> {
    sql("SELECT visit_id FROM documents_seen
         WHERE document = $1 AND holder <> $2 AND holder <> $3 ORDER BY visit_id DESC LIMIT 1")
    .bind(document)
    .bind(holder)
    .bind(alias)
    .first(db, |row| row.get("visit_id"))
    .await
}

/// The latest refusal of the same person or document at another desk, after `since` and up to `until`.
pub async fn refusal_at_another_desk(
    db: &mut Db,
    visit: &VisitRecord,
    document: Option<&str>,
    since: Moment,
    until: Moment,
) -> Result<Option<String>> {
    sql("SELECT id FROM visits
         WHERE id IN (SELECT id FROM visits WHERE person_id = $1
                UNION SELECT visit_id FROM documents_seen WHERE document = $2)
            AND status = 'refused' AND desk_id <> $3 AND ended_at > $4 AND ended_at <= $5
         ORDER BY ended_at DESC LIMIT 1")
    .bind(&visit.person_id)
    .bind(document)
    .bind(&visit.desk_id)
    .bind(since)
    .bind(until)
    .first(db, |row| row.get("id"))
    .await
}

/// The earlier visits that gave the same account a key or a session code after `since`, oldest first.
pub async fn earlier_resets(
    db: &mut Db,
    visit: &VisitRecord,
    since: Moment,
) -> Result<Vec<String>> {
    sql("SELECT id FROM visits
         WHERE account_id = $1 AND id < $2 AND status = 'completed' AND ended_at > $3
            AND errand IN ('activation_key', 'session_code')
         ORDER BY started_at")
    .bind(&visit.account_id)
    .bind(&visit.id)
    .bind(since)
    .map(db, |row| row.get("id"))
    .await
}
