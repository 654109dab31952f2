//! An account as it is stored, always with its owner.

use std::collections::BTreeSet;

use infodesk_api::{
    ErrorCode,
    accounts::{AccountSummary, LevelCause},
    events::EventKind,
};
use infodesk_rules::{
    account::{AccountKind, Lifecycle, Standing},
    number::IdentityNumber,
    staff::{Operator, Target},
    time::Moment,
};
use serde_json::json;
use sqlx::AssertSqlSafe;

use super::{Person, levels};
use crate::{
    failure::Result,
    keys::new_id,
    log::Event,
    store::{Db, Row, Sql, Tx, json, placeholders, sql, word},
};

#[derive(Debug, Clone)]
pub struct Account {
    pub id: String,
    pub person: Person,
    pub username: String,
    pub kind: AccountKind,
    pub unit: String,
    pub administrator: bool,
    pub standing: Standing,
    /// Makes a later key a reset (E6).
    pub ever_activated: bool,
    /// The ids of the factors that AL3 is bound to (L10).
    pub verified_factors: BTreeSet<String>,
    /// Of a recovery pass with which no factor has been enrolled yet.
    pub pass_expires_at: Option<Moment>,
    pub reconcile_at: Option<Moment>,
}

impl Account {
    /// Inactive, as every account starts (A1).
    pub fn new(person: Person, username: String, kind: AccountKind, unit: String) -> Self {
        Self {
            id: new_id(),
            person,
            username,
            kind,
            unit,
            administrator: false,
            standing: Standing {
                lifecycle: Lifecycle::Inactive,
                block: None,
                multi_factor_blocked: false,
                level: None,
            },
            ever_activated: false,
            verified_factors: BTreeSet::new(),
            pass_expires_at: None,
            reconcile_at: None,
        }
    }

    /// A query for [`Self::from_row`]. In `clauses`, `a` is the account and `p` the person.
    pub fn select(clauses: &str) -> Sql {
        Self::select_with("", clauses)
    }

    /// With more columns, each followed by a comma.
    pub fn select_with(columns: &str, clauses: &str) -> Sql {
        sql(AssertSqlSafe(format!(
            "SELECT {columns} a.*, p.number, p.given_names, p.surname, p.birth_date, p.nationality, p.email,
                p.address, p.protected, p.saved_identity, p.contact
             FROM accounts a JOIN people p ON p.id = a.person_id {clauses}"
        )))
    }

    pub async fn get(db: &mut Db, id: &str) -> Result<Self> {
        Self::from_row(&Self::select("WHERE a.id = $1").bind(id).one(db).await?)
    }

    /// In one query. `column` is `a.id` or `a.person_id`.
    pub async fn with_any(
        db: &mut Db,
        column: &'static str,
        values: &[impl AsRef<str>],
    ) -> Result<Vec<Self>> {
        if values.is_empty() {
            return Ok(Vec::new());
        }
        let places = placeholders(values.len());
        let query = Self::select(&format!("WHERE {column} IN ({places}) ORDER BY a.username"));
        query.bind_all(values).map(db, Self::from_row).await
    }

    /// The account, if the operator may handle it.
    pub async fn reached(db: &mut Db, id: &str, operator: &Operator) -> Result<Self> {
        let account = Self::get(db, id).await?;
        account.reached_by(operator)?;
        Ok(account)
    }

    pub async fn by_username(db: &mut Db, username: &str) -> Result<Option<Self>> {
        let query = Self::select("WHERE a.username = $1").bind(username.to_lowercase());
        Ok(query.map(db, Self::from_row).await?.pop())
    }

    pub async fn of_person(db: &mut Db, person_id: &str) -> Result<Vec<Self>> {
        let query = Self::select("WHERE a.person_id = $1 ORDER BY a.username");
        query.bind(person_id).map(db, Self::from_row).await
    }

    /// With the person's present number and every earlier one.
    pub async fn of_person_with_numbers(
        db: &mut Db,
        person_id: &str,
    ) -> Result<(Vec<Self>, Vec<IdentityNumber>)> {
        let query = Self::select_with(
            "n.number AS known_number,",
            "LEFT JOIN person_numbers n ON n.person_id = p.id
             WHERE a.person_id = $1 ORDER BY a.username",
        );
        let (mut accounts, mut numbers) = (Vec::<Self>::new(), Vec::new());
        for row in query.bind(person_id).all(db).await? {
            accounts.push(Self::from_row(&row)?);
            let number = row.word::<Option<IdentityNumber>>("known_number")?;
            numbers.extend(number.filter(|number| !numbers.contains(number)));
        }
        accounts.dedup_by(|one, other| one.id == other.id);
        Ok((accounts, numbers))
    }

    pub fn reached_by(&self, operator: &Operator) -> Result<(), ErrorCode> {
        operator.reaches(Target {
            person_id: &self.person.id,
            kind: self.kind,
            unit: &self.unit,
            administrator: self.administrator,
            protected: self.person.protected,
        })
    }

    pub fn summary(&self) -> AccountSummary {
        AccountSummary {
            id: self.id.clone(),
            person_id: self.person.id.clone(),
            username: self.username.clone(),
            kind: self.kind,
            unit: self.unit.clone(),
            administrator: self.administrator,
            protected: self.person.protected,
            standing: self.standing,
            identity: self.person.source.clone(),
        }
    }

    /// The person must be stored already. A level that the account brings along is recorded.
    pub async fn insert(&self, tx: &mut Tx) -> Result {
        let insert = sql(
            "INSERT INTO accounts (lifecycle, block, multi_factor_blocked, level, ever_activated,
                verified_factors, pass_expires_at, reconcile_at, id, person_id, username, kind,
                unit, administrator)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)",
        );
        self.bind_states(insert)
            .bind(&self.person.id)
            .bind(&self.username)
            .bind(word(&self.kind))
            .bind(&self.unit)
            .bind(self.administrator)
            .run(tx)
            .await?;
        let facts = json!({ "kind": self.kind, "standing": self.standing });
        Event::new(EventKind::AccountCreated)
            .about(&self.id)
            .facts(facts)
            .log(tx)
            .await?;
        if self.standing.level.is_some() {
            levels::record(tx, self, None, LevelCause::Imported).await?;
        }
        Ok(())
    }

    /// Writes the account's states. It must have been read in the same transaction.
    pub async fn save(&self, tx: &mut Tx) -> Result {
        let update = sql(
            "UPDATE accounts SET lifecycle = $1, block = $2, multi_factor_blocked = $3, level = $4,
                ever_activated = $5, verified_factors = $6, pass_expires_at = $7, reconcile_at = $8
             WHERE id = $9",
        );
        self.bind_states(update).run(tx).await
    }

    fn bind_states(&self, statement: Sql) -> Sql {
        statement
            .bind(word(&self.standing.lifecycle))
            .bind(word(&self.standing.block))
            .bind(self.standing.multi_factor_blocked)
            .bind(word(&self.standing.level))
            .bind(self.ever_activated)
            .bind(json(&self.verified_factors))
            .bind(self.pass_expires_at)
            .bind(self.reconcile_at)
            .bind(&self.id)
    }

    pub fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            person: Person::from_row(row)?,
            username: row.get("username")?,
            kind: row.word("kind")?,
            unit: row.get("unit")?,
            administrator: row.get("administrator")?,
            standing: Standing {
                lifecycle: row.word("lifecycle")?,
                block: row.word("block")?,
                multi_factor_blocked: row.get("multi_factor_blocked")?,
                level: row.word("level")?,
            },
            ever_activated: row.get("ever_activated")?,
            verified_factors: row.json("verified_factors")?,
            pass_expires_at: row.get("pass_expires_at")?,
            reconcile_at: row.get("reconcile_at")?,
        })
    }
}
