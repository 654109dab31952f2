//! Visits counted by day as they end, so that an overview reads days and not visits.

use std::collections::HashMap;

use infodesk_api::overview::EndingCounts;
use infodesk_rules::{account::AccountKind, assurance::Method, supervision::SupervisorScope};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{
    db::Db,
    error::Result,
    log_scope,
    query::QueryBuilder,
    sql::{Parameter, sql},
    text::{to_db_json, to_db_text},
    transaction::Tx,
};

/// The length of one step in [`Tally::durations`].
pub const STEP_SECONDS: u32 = 15;
/// The steps in ten minutes. Longer visits share the step after the last.
pub const STEPS: usize = 40;

/// Counts of ended visits. It is stored as JSON, so a new field needs a default.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    pub endings: EndingCounts,
    pub hours: [u32; 24],
    pub methods: HashMap<Method, u32>,
    /// Completed and refused visits, by how many whole steps they took.
    pub durations: Vec<u32>,
}

/// The day, and all that decides whether a supervisor's overview counts a visit.
#[derive(PartialEq, Eq, Hash)]
pub struct TallyKey {
    pub day: Date,
    /// `None` for all units together.
    pub unit: Option<String>,
    /// `None` for a visitor who was never identified.
    pub kind: Option<AccountKind>,
    pub administrator: bool,
    pub protected: bool,
}

impl Tally {
    /// Adds another tally's counts to this one.
    pub fn add(&mut self, other: &Self) {
        self.endings += other.endings;
        self.durations.resize(STEPS + 1, 0);
        let hours = self.hours.iter_mut().zip(&other.hours);
        for (sum, count) in hours.chain(self.durations.iter_mut().zip(&other.durations)) {
            *sum += count;
        }
        for (&method, count) in &other.methods {
            *self.methods.entry(method).or_default() += count;
        }
    }
}

/// The tallies within the scope from one day to another, each with its day as text.
pub async fn between(
    db: &mut Db,
    scope: &SupervisorScope,
    from: Date,
    to: Date,
) -> Result<Vec<(String, Tally)>> {
    let mut query = QueryBuilder::default();
    query.compare("t.per_unit =", Some(!scope.sees_every_unit()));
    query.compare("t.day >=", Some(from.to_string()));
    query.compare("t.day <=", Some(to.to_string()));
    let is_seen = log_scope::sees(scope, &mut query, "t", "t");
    query.require(format!("t.kind = '' OR ({is_seen})"));
    query
        .select("SELECT t.day, t.tally FROM tallies t", "")
        .map(db, |row| Ok((row.get("day")?, row.parse_json("tally")?)))
        .await
}

/// Adds the counts to those that are stored under the key.
pub async fn add(tx: &mut Tx, key: &TallyKey, mut tally: Tally) -> Result {
    let stored = sql("SELECT tally FROM tallies WHERE per_unit = $1 AND day = $2
         AND unit = $3 AND kind = $4 AND administrator = $5 AND protected = $6")
    .bind_all(columns(key))
    .first(tx, |row| row.parse_json("tally"))
    .await?;
    tally.add(&stored.unwrap_or_default());
    sql(
        "INSERT INTO tallies (per_unit, day, unit, kind, administrator, protected, tally)
         VALUES ($1, $2, $3, $4, $5, $6, $7)
         ON CONFLICT (per_unit, day, unit, kind, administrator, protected)
         DO UPDATE SET tally = excluded.tally",
    )
    .bind_all(columns(key))
    .bind(to_db_json(&tally))
    .run(tx)
    .await
}

fn columns(key: &TallyKey) -> [Parameter; 6] {
    [
        key.unit.is_some().into(),
        key.day.to_string().into(),
        key.unit.as_deref().unwrap_or_default().into(),
        to_db_text(&key.kind).unwrap_or_default().into(),
        key.administrator.into(),
        key.protected.into(),
    ]
}
