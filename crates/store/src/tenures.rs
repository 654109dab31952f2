//! Where each account comes from, and how long it lasts (A1, B4).

use std::collections::HashMap;

use infodesk_rules::{account::AccountKind, record::Account};
use jiff::{ToSpan, civil::Date};
use serde::{Deserialize, Serialize};
use sqlx::AssertSqlSafe;

use crate::{
    accounts,
    db::Db,
    error::Result,
    row::Row,
    sql::{Parameter, any_of, insert_rows, placeholders, sql},
    text::to_db_text,
    transaction::Tx,
};

const TABLE: &str = "tenures (account_id, imported, source_id, marked_protected, approved_by,
    ends_on, missing, reopens_on, phase)";

/// An account's source and dates. An account that has none stored has the default, and no end.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Tenure {
    /// Whether an import keeps it up to date.
    pub imported: bool,
    pub source_id: Option<String>,
    /// Whether its source says that the person's identity is protected.
    pub marked_protected: bool,
    pub approved_by: Option<String>,
    /// The last day.
    pub ends_on: Option<Date>,
    /// Whether `ends_on` came from missing in a file that lists everyone.
    pub missing: bool,
    pub reopens_on: Option<Date>,
    /// How far the schedule has taken the account. No one else moves it.
    pub phase: Phase,
}

/// Where an account is on its way to being closed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    #[default]
    Current,
    WindingDown,
    Over,
}

impl Tenure {
    /// Whether its last day has passed.
    pub fn has_ended(&self, today: Date) -> bool {
        self.ends_on.is_some_and(|last_day| last_day < today)
    }

    /// The day after the wind-down.
    pub fn closes_on(&self, wind_down_days: i64) -> Option<Date> {
        Some(self.ends_on?.saturating_add((wind_down_days + 1).days()))
    }
}

/// The account's tenure.
pub async fn of_account(db: &mut Db, account_id: &str) -> Result<Tenure> {
    let query = sql("SELECT * FROM tenures WHERE account_id = $1").bind(account_id);
    Ok(query.first(db, from_row).await?.unwrap_or_default())
}

/// The accounts of these people, each with its tenure, in the order of their ids.
pub async fn accounts_of_people(
    db: &mut Db,
    person_ids: &[&str],
) -> Result<Vec<(Account, Tenure)>> {
    let list = placeholders(person_ids.len());
    let clauses = format!(
        "LEFT JOIN tenures t ON t.account_id = a.id WHERE a.person_id IN ({list}) ORDER BY a.id"
    );
    accounts::select_with("t.*,", &clauses)
        .bind_texts(person_ids)
        .map(db, |row| {
            let tenure = match row.get::<Option<String>>("phase")? {
                Some(_) => from_row(row)?,
                None => Tenure::default(),
            };
            Ok((accounts::from_row(row)?, tenure))
        })
        .await
}

/// From the kind and source id of each account that has one of these, to its person's id.
pub async fn people_by_source_id(
    db: &mut Db,
    source_ids: &[&str],
) -> Result<HashMap<(AccountKind, String), String>> {
    let query = "SELECT a.kind, t.source_id, a.person_id
        FROM tenures t JOIN accounts a ON a.id = t.account_id WHERE t.source_id";
    let pairs = any_of(query, source_ids)
        .map(db, |row| {
            let key = (row.parse_text("kind")?, row.get("source_id")?);
            Ok((key, row.get("person_id")?))
        })
        .await?;
    Ok(pairs.into_iter().collect())
}

/// The ids and kinds of the next 500 ordinary accounts that came by import and have not ended.
pub async fn current_imported_after(
    db: &mut Db,
    account_id: &str,
    today: Date,
) -> Result<Vec<(String, AccountKind)>> {
    sql(
        "SELECT a.id, a.kind FROM tenures t JOIN accounts a ON a.id = t.account_id
         WHERE t.account_id > $1 AND t.imported = 1 AND a.administrator = 0
            AND a.lifecycle <> 'closed' AND (t.ends_on IS NULL OR t.ends_on >= $2)
         ORDER BY t.account_id LIMIT 500",
    )
    .bind(account_id)
    .bind(to_db_text(&today))
    .map(db, |row| Ok((row.get("id")?, row.parse_text("kind")?)))
    .await
}

/// The ids of up to 50 accounts whose dates say that their phase must change.
pub async fn due(
    db: &mut Db,
    today: Date,
    wind_down_days: impl Fn(AccountKind) -> i64,
) -> Result<Vec<String>> {
    let closed_if_before = |kind| to_db_text(&today.saturating_sub(wind_down_days(kind).days()));
    sql(
        "SELECT account_id FROM tenures WHERE phase = 'current' AND ends_on < $1
         UNION ALL SELECT account_id FROM tenures WHERE reopens_on <= $1
         UNION ALL SELECT account_id FROM tenures t JOIN accounts a ON a.id = t.account_id
            WHERE phase = 'winding_down' AND (ends_on IS NULL OR ends_on >= $1
                OR ends_on < CASE a.kind WHEN 'student' THEN $2 WHEN 'employee' THEN $3 ELSE $4 END)
         LIMIT 50",
    )
    .bind(to_db_text(&today))
    .bind(closed_if_before(AccountKind::Student))
    .bind(closed_if_before(AccountKind::Employee))
    .bind(closed_if_before(AccountKind::Affiliate))
    .map(db, |row| row.get("account_id"))
    .await
}

/// Stores the tenures of new accounts, each beside its account's id.
pub async fn insert(tx: &mut Tx, tenures: &[(&str, Tenure)]) -> Result {
    let rows = tenures.iter().map(|(id, tenure)| columns(id, tenure));
    insert_rows(tx, TABLE, rows.collect()).await
}

/// Stores or replaces the account's tenure.
pub async fn save(tx: &mut Tx, account_id: &str, tenure: &Tenure) -> Result {
    sql(AssertSqlSafe(format!(
        "INSERT INTO {TABLE} VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
         ON CONFLICT (account_id) DO UPDATE SET imported = $2, source_id = $3,
            marked_protected = $4, approved_by = $5, ends_on = $6, missing = $7,
            reopens_on = $8, phase = $9"
    )))
    .bind_all(columns(account_id, tenure))
    .run(tx)
    .await
}

/// Ends the tenure of an account that a file of everyone no longer lists.
pub async fn end_as_missing(tx: &mut Tx, account_id: &str, last_day: Date) -> Result {
    sql("UPDATE tenures SET ends_on = $1, missing = 1 WHERE account_id = $2")
        .bind(to_db_text(&last_day))
        .bind(account_id)
        .run(tx)
        .await
}

fn from_row(row: &Row) -> Result<Tenure> {
    Ok(Tenure {
        imported: row.get("imported")?,
        source_id: row.get("source_id")?,
        marked_protected: row.get("marked_protected")?,
        approved_by: row.get("approved_by")?,
        ends_on: row.parse_text("ends_on")?,
        missing: row.get("missing")?,
        reopens_on: row.parse_text("reopens_on")?,
        phase: row.parse_text("phase")?,
    })
}

fn columns(account_id: &str, tenure: &Tenure) -> [Parameter; 9] {
    [
        account_id.into(),
        tenure.imported.into(),
        (&tenure.source_id).into(),
        tenure.marked_protected.into(),
        (&tenure.approved_by).into(),
        to_db_text(&tenure.ends_on).into(),
        tenure.missing.into(),
        to_db_text(&tenure.reopens_on).into(),
        to_db_text(&tenure.phase).into(),
    ]
}
