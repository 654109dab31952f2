//! Desks. Only keyed hashes of their enrolment tokens and credentials are stored.

use infodesk_api::desks::DeskStatus;
use infodesk_rules::time::Moment;

use crate::{db::Db, error::Result, row::Row, sql::sql, transaction::Tx};

/// Every desk, by name. A token's expiry is given whether or not it has passed.
pub async fn all(db: &mut Db) -> Result<Vec<DeskStatus>> {
    sql("SELECT * FROM desks ORDER BY name")
        .map(db, from_row)
        .await
}

/// The desk with this id.
pub async fn get(db: &mut Db, id: &str) -> Result<DeskStatus> {
    sql("SELECT * FROM desks WHERE id = $1")
        .bind(id)
        .one(db, from_row)
        .await
}

/// The desk with this name.
pub async fn by_name(db: &mut Db, name: &str) -> Result<Option<DeskStatus>> {
    sql("SELECT * FROM desks WHERE name = $1")
        .bind(name)
        .first(db, from_row)
        .await
}

/// The desk that holds this credential.
pub async fn by_credential_hash(db: &mut Db, hash: &str) -> Result<Option<DeskStatus>> {
    sql("SELECT * FROM desks WHERE credential_hash = $1")
        .bind(hash)
        .first(db, from_row)
        .await
}

/// The desk that this enrolment token was made for. A used token has no expiry.
pub async fn by_token_hash(db: &mut Db, hash: &str) -> Result<Option<DeskStatus>> {
    sql("SELECT * FROM desks WHERE token_hash = $1")
        .bind(hash)
        .first(db, from_row)
        .await
}

/// Adds a desk under `new_id` unless one has that name, and gives the desk's id.
pub async fn add_if_missing(tx: &mut Tx, new_id: &str, name: &str) -> Result<String> {
    sql("INSERT INTO desks (id, name) VALUES ($1, $2)
         ON CONFLICT (name) DO UPDATE SET name = $2 RETURNING id")
    .bind(new_id)
    .bind(name)
    .one(tx, |row| row.get("id"))
    .await
}

/// Replaces the desk's enrolment token. A revoked desk is then no longer revoked.
pub async fn set_token(tx: &mut Tx, id: &str, hash: &str, expires_at: Moment) -> Result {
    sql("UPDATE desks SET token_hash = $1, token_expires_at = $2, revoked_at = NULL WHERE id = $3")
        .bind(hash)
        .bind(expires_at)
        .bind(id)
        .run(tx)
        .await
}

/// Replaces the desk's credential, and uses up its token.
pub async fn enrol(tx: &mut Tx, id: &str, credential_hash: &str) -> Result {
    sql(
        "UPDATE desks SET credential_hash = $1, enrolled_at = $2, token_expires_at = NULL
         WHERE id = $3",
    )
    .bind(credential_hash)
    .bind(tx.now)
    .bind(id)
    .run(tx)
    .await
}

/// Ends the desk's credential and token.
pub async fn revoke(tx: &mut Tx, id: &str) -> Result {
    sql(
        "UPDATE desks SET credential_hash = NULL, enrolled_at = NULL, token_hash = NULL,
            token_expires_at = NULL, revoked_at = $1
         WHERE id = $2 RETURNING id",
    )
    .bind(tx.now)
    .bind(id)
    .one(tx, |_| Ok(()))
    .await
}

fn from_row(row: &Row) -> Result<DeskStatus> {
    Ok(DeskStatus {
        id: row.get("id")?,
        name: row.get("name")?,
        enrolled_at: row.get("enrolled_at")?,
        revoked_at: row.get("revoked_at")?,
        token_expires_at: row.get("token_expires_at")?,
    })
}
