//! The versions of the terms of use, and who has accepted which (A4).

use infodesk_rules::record::Account;

use crate::{accounts, db::Db, error::Result, sql::sql, transaction::Tx};

/// How far users have been told of a version.
#[derive(PartialEq, Eq)]
pub enum TermsState {
    Unknown,
    /// The accounts up to this id have been told.
    AnnouncedUpTo(String),
    Announced,
}

/// Whether the site has had another version, and the account has not accepted this one.
pub async fn are_due(db: &mut Db, account_id: &str, version: &str) -> Result<bool> {
    sql(
        "SELECT version FROM terms_versions WHERE version <> $1 AND NOT EXISTS (
            SELECT 1 FROM terms_acceptances WHERE account_id = $2 AND version = $1)",
    )
    .bind(version)
    .bind(account_id)
    .exists(db)
    .await
}

/// Keeps an acceptance, which the event `seq` has logged, with its account.
pub async fn insert_acceptance(tx: &mut Tx, seq: i64, account_id: &str, version: &str) -> Result {
    sql("INSERT INTO terms_acceptances (event_seq, account_id, version, at) VALUES ($1, $2, $3, $4)")
        .bind(seq)
        .bind(account_id)
        .bind(version)
        .bind(tx.now)
        .run(tx)
        .await
}

/// How far users have been told of this version.
pub async fn state(db: &mut Db, version: &str) -> Result<TermsState> {
    let stored = sql("SELECT announced_up_to FROM terms_versions WHERE version = $1")
        .bind(version)
        .first(db, |row| row.get::<Option<String>>("announced_up_to"))
        .await?;
    Ok(match stored {
        None => TermsState::Unknown,
        Some(Some(account_id)) => TermsState::AnnouncedUpTo(account_id),
        Some(None) => TermsState::Announced,
    })
}

/// Whether any version has been stored.
pub async fn has_any_version(db: &mut Db) -> Result<bool> {
    sql("SELECT version FROM terms_versions").exists(db).await
}

/// Stores the id of the last account that has been told of the version, or `None` once all have.
pub async fn save_version(tx: &mut Tx, version: &str, announced_up_to: Option<&str>) -> Result {
    sql(
        "INSERT INTO terms_versions (version, announced_up_to) VALUES ($1, $2)
         ON CONFLICT (version) DO UPDATE SET announced_up_to = $2",
    )
    .bind(version)
    .bind(announced_up_to)
    .run(tx)
    .await
}

/// The next 200 active accounts after this id that have not accepted the version.
pub async fn accounts_to_tell(db: &mut Db, version: &str, after_id: &str) -> Result<Vec<Account>> {
    accounts::select(
        "WHERE a.id > $1 AND a.lifecycle = 'active' AND NOT EXISTS (
            SELECT 1 FROM terms_acceptances t WHERE t.account_id = a.id AND t.version = $2)
         ORDER BY a.id LIMIT 200",
    )
    .bind(after_id)
    .bind(version)
    .map(db, accounts::from_row)
    .await
}
