//! Where an account comes from, and how long it lasts (A1, B4).

use infodesk_api::{Nothing, people::TenureView};
use infodesk_rules::{
    account::{AccountKind, Lifecycle},
    staff::Duty,
};
use jiff::{ToSpan, civil::Date};
use serde::{Deserialize, Serialize};

use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    http::Call,
    store::{Db, Row, Sql, Tx, sql, word},
};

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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    #[default]
    Current,
    WindingDown,
    Over,
}

impl Tenure {
    pub async fn of(db: &mut Db, account_id: &str) -> Result<Self> {
        let query = sql("SELECT * FROM tenures WHERE account_id = $1").bind(account_id);
        Ok(query
            .map(db, Self::from_row)
            .await?
            .pop()
            .unwrap_or_default())
    }

    pub fn has_ended(&self, today: Date) -> bool {
        self.ends_on.is_some_and(|last_day| last_day < today)
    }

    /// The day after the wind-down.
    pub fn closes_on(&self, app: &App, kind: AccountKind) -> Option<Date> {
        let days = app.people.settings.wind_down_days(kind) + 1;
        Some(self.ends_on?.saturating_add(days.days()))
    }

    pub async fn insert(&self, tx: &mut Tx, account_id: &str) -> Result {
        let insert = sql(
            "INSERT INTO tenures (account_id, imported, source_id, marked_protected, approved_by,
                ends_on, missing, reopens_on, phase)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
        );
        self.bound(insert, account_id).run(tx).await
    }

    pub async fn save(&self, tx: &mut Tx, account_id: &str) -> Result {
        let upsert = sql(
            "INSERT INTO tenures (account_id, imported, source_id, marked_protected, approved_by,
                ends_on, missing, reopens_on, phase)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
             ON CONFLICT (account_id) DO UPDATE SET imported = $2, source_id = $3,
                marked_protected = $4, approved_by = $5, ends_on = $6, missing = $7,
                reopens_on = $8, phase = $9",
        );
        self.bound(upsert, account_id).run(tx).await
    }

    pub fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            imported: row.get("imported")?,
            source_id: row.get("source_id")?,
            marked_protected: row.get("marked_protected")?,
            approved_by: row.get("approved_by")?,
            ends_on: row.word("ends_on")?,
            missing: row.get("missing")?,
            reopens_on: row.word("reopens_on")?,
            phase: row.word("phase")?,
        })
    }

    fn bound(&self, statement: Sql, account_id: &str) -> Sql {
        statement
            .bind(account_id)
            .bind(self.imported)
            .bind(&self.source_id)
            .bind(self.marked_protected)
            .bind(&self.approved_by)
            .bind(word(&self.ends_on))
            .bind(self.missing)
            .bind(word(&self.reopens_on))
            .bind(word(&self.phase))
    }
}

pub async fn view(call: Call, _: Nothing) -> Result<TenureView> {
    let db = &mut call.app.read();
    let account = Account::reached(db, &call.id, call.may(Duty::ViewAccounts)?).await?;
    let tenure = Tenure::of(db, &account.id).await?;
    let is_open = account.standing.lifecycle != Lifecycle::Closed;
    let closes_on = tenure.closes_on(&call.app, account.kind);
    Ok(TenureView {
        imported: tenure.imported,
        ends_on: word(&tenure.ends_on),
        missing: tenure.missing,
        winding_down: is_open && tenure.has_ended(call.app.today()),
        closes_on: word(&closes_on.filter(|_| is_open)),
        reopens_on: word(&tenure.reopens_on),
        approved_by: tenure.approved_by,
        erased: account.person.is_erased(),
        own_email: account.person.contact.email,
        own_phone: account.person.contact.phone,
    })
}
