//! Sign-ins, at a desk or in the portal. Only a keyed hash of each token is stored.

use infodesk_rules::{assurance::Level, record::Account, time::Moment};

use crate::{accounts, db::Db, error::Result, sql::sql, text::to_db_text, transaction::Tx};

/// A sign-in, with its account as that is now.
#[derive(Debug, Clone)]
pub struct SignIn {
    pub token_hash: String,
    pub account: Account,
    /// `None` in the portal.
    pub desk_id: Option<String>,
    pub level: Level,
    pub expires_at: Moment,
}

/// The sign-in with this token, expired or not.
pub async fn by_token_hash(db: &mut Db, token_hash: &str) -> Result<Option<SignIn>> {
    accounts::select_with(
        "s.token_hash, s.desk_id, s.level AS signed_in_at_level, s.expires_at,",
        "JOIN sessions s ON s.account_id = a.id WHERE s.token_hash = $1",
    )
    .bind(token_hash)
    .first(db, |row| {
        Ok(SignIn {
            token_hash: row.get("token_hash")?,
            account: accounts::from_row(row)?,
            desk_id: row.get("desk_id")?,
            level: row.parse_text("signed_in_at_level")?,
            expires_at: row.get("expires_at")?,
        })
    })
    .await
}

/// Stores a new sign-in.
pub async fn insert(tx: &mut Tx, sign_in: &SignIn) -> Result {
    sql(
        "INSERT INTO sessions (token_hash, account_id, desk_id, level, expires_at)
         VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(&sign_in.token_hash)
    .bind(&sign_in.account.id)
    .bind(&sign_in.desk_id)
    .bind(to_db_text(&sign_in.level))
    .bind(sign_in.expires_at)
    .run(tx)
    .await
}

/// Ends one sign-in.
pub async fn delete(tx: &mut Tx, token_hash: &str) -> Result {
    sql("DELETE FROM sessions WHERE token_hash = $1")
        .bind(token_hash)
        .run(tx)
        .await
}

/// Ends the account's sign-ins to Infodesk itself.
pub async fn delete_of_account(tx: &mut Tx, account_id: &str) -> Result {
    sql("DELETE FROM sessions WHERE account_id = $1")
        .bind(account_id)
        .run(tx)
        .await
}

/// Ends the account's other sign-ins. If this one has been ended, it ends none and gives false.
pub async fn delete_others_of_account(tx: &mut Tx, kept: &SignIn) -> Result<bool> {
    if by_token_hash(tx, &kept.token_hash).await?.is_none() {
        return Ok(false);
    }
    sql("DELETE FROM sessions WHERE account_id = $1 AND token_hash <> $2")
        .bind(&kept.account.id)
        .bind(&kept.token_hash)
        .run(tx)
        .await?;
    Ok(true)
}

/// Ends the desk's sign-ins, but for the one whose token has the hash `except`.
pub async fn delete_at_desk(tx: &mut Tx, desk_id: &str, except: Option<&str>) -> Result {
    sql("DELETE FROM sessions WHERE desk_id = $1 AND token_hash <> $2")
        .bind(desk_id)
        .bind(except.unwrap_or_default())
        .run(tx)
        .await
}

/// Ends everyone's sign-ins.
pub async fn delete_all(tx: &mut Tx) -> Result {
    sql("DELETE FROM sessions").run(tx).await
}
