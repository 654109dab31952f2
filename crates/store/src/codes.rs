//! One-time codes. Only a keyed hash of each is stored (R3).

use infodesk_rules::{
    issued_code::{CodeState, IssuedCode},
    time::Moment,
};

use crate::{
    db::Db,
    error::Result,
    row::Row,
    sql::sql,
    text::{to_db_json, to_db_text},
    transaction::Tx,
};

/// The code with this id.
pub async fn get(db: &mut Db, id: &str) -> Result<IssuedCode> {
    sql("SELECT * FROM codes WHERE id = $1")
        .bind(id)
        .one(db, from_row)
        .await
}

/// The code with this keyed hash.
pub async fn by_hash(db: &mut Db, hash: &str) -> Result<Option<IssuedCode>> {
    sql("SELECT * FROM codes WHERE hash = $1")
        .bind(hash)
        .first(db, from_row)
        .await
}

/// The account's codes that are open and have not expired, newest first.
pub async fn open_of_account(
    db: &mut Db,
    account_id: &str,
    now: Moment,
) -> Result<Vec<IssuedCode>> {
    // The concatenation keeps the planner from going through everyone's open codes.
    sql(
        "SELECT * FROM codes WHERE account_id = $1 AND state || '' = 'open' AND expires_at > $2
         ORDER BY issued_at DESC",
    )
    .bind(account_id)
    .bind(now)
    .map(db, from_row)
    .await
}

/// Every code that is open and has not expired.
pub async fn all_open(db: &mut Db, now: Moment) -> Result<Vec<IssuedCode>> {
    sql("SELECT * FROM codes WHERE state = 'open' AND expires_at > $1")
        .bind(now)
        .map(db, from_row)
        .await
}

/// The latest key of a visit that sent a letter.
pub async fn latest_of_letter(db: &mut Db, visit_id: &str) -> Result<IssuedCode> {
    sql(
        "SELECT c.* FROM visits v JOIN codes c ON c.account_id = v.account_id AND c.visit_id = v.id
         WHERE v.id = $1 AND v.method = 'letter' ORDER BY c.issued_at DESC, c.id DESC",
    )
    .bind(visit_id)
    .one(db, from_row)
    .await
}

/// Stores a new code under its keyed hash.
pub async fn insert(tx: &mut Tx, code: &IssuedCode, hash: &str) -> Result {
    sql("INSERT INTO codes (id, hash, account_id, visit_id, kind, basis, state, issued_at, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)")
    .bind(&code.id)
    .bind(hash)
    .bind(&code.account_id)
    .bind(&code.visit_id)
    .bind(to_db_text(&code.kind))
    .bind(to_db_json(&code.basis))
    .bind(to_db_text(&code.state))
    .bind(code.issued_at)
    .bind(code.expires_at)
    .run(tx)
    .await
}

/// Marks an open code as used or cancelled. False if it was not open.
pub async fn close(tx: &mut Tx, id: &str, state: CodeState) -> Result<bool> {
    sql("UPDATE codes SET state = $1 WHERE id = $2 AND state = 'open'")
        .bind(to_db_text(&state))
        .bind(id)
        .changes_a_row(tx)
        .await
}

/// Whether one of the account's codes is being redeemed at `now`.
pub async fn is_any_claimed(db: &mut Db, account_id: &str, now: Moment) -> Result<bool> {
    sql("SELECT id FROM codes WHERE account_id = $1 AND claimed_until > $2 AND state <> 'used'")
        .bind(account_id)
        .bind(now)
        .exists(db)
        .await
}

/// Marks the code as being redeemed until a time, or with `None` as no longer so.
pub async fn set_claim(tx: &mut Tx, id: &str, until: Option<Moment>) -> Result {
    sql("UPDATE codes SET claimed_until = $1 WHERE id = $2")
        .bind(until)
        .bind(id)
        .run(tx)
        .await
}

fn from_row(row: &Row) -> Result<IssuedCode> {
    Ok(IssuedCode {
        id: row.get("id")?,
        account_id: row.get("account_id")?,
        visit_id: row.get("visit_id")?,
        kind: row.parse_text("kind")?,
        basis: row.parse_json("basis")?,
        state: row.parse_text("state")?,
        issued_at: row.get("issued_at")?,
        expires_at: row.get("expires_at")?,
    })
}
