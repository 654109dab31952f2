//! Visits counted by day as they end, so that an overview reads days and not visits.

use std::collections::HashMap;

use infodesk_api::{overview::EndingCounts, visits::Ending};
use infodesk_rules::assurance::Method;
use serde::{Deserialize, Serialize};

use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    store::{Db, Sql, json, sql, word},
    visits::StoredVisit,
};

pub const STEP_SECONDS: u32 = 15;
/// Ten minutes. Longer visits share the step after the last.
pub const STEPS: usize = 40;

/// It is stored as JSON, so a new field needs a default.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    pub endings: EndingCounts,
    pub hours: [u32; 24],
    pub methods: HashMap<Method, u32>,
    /// Completed and refused visits, by how many whole steps they took.
    pub durations: Vec<u32>,
}

/// What is waiting to be added to the stored tallies.
#[derive(Default)]
pub struct Tallies(HashMap<Class, Tally>);

/// All that decides whether a supervisor's overview counts a visit.
#[derive(PartialEq, Eq, Hash)]
struct Class {
    day: String,
    /// `None` for all units together.
    unit: Option<String>,
    kind: String,
    administrator: bool,
    protected: bool,
}

impl Tally {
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

    fn of(app: &App, visit: &StoredVisit) -> Option<Self> {
        let (ending, ended_at) = visit.ended?;
        let mut tally = Self::default();
        *match ending {
            Ending::Completed => &mut tally.endings.completed,
            Ending::Refused => &mut tally.endings.refused,
            Ending::Abandoned => &mut tally.endings.abandoned,
        } = 1;
        let hour = app.site.zone.to_datetime(visit.started_at.0).hour();
        tally.hours[usize::from(hour.unsigned_abs())] = 1;
        let method = visit.dossier.proof.as_ref().map(|proof| proof.method());
        tally.methods.extend(method.map(|method| (method, 1)));
        if ending != Ending::Abandoned {
            let seconds = (ended_at.millis() - visit.started_at.millis()) / 1000;
            let steps = usize::try_from(seconds / i64::from(STEP_SECONDS)).unwrap_or(0);
            tally.durations = vec![0; steps.min(STEPS)];
            tally.durations.push(1);
        }
        Some(tally)
    }
}

impl Tallies {
    pub fn count(&mut self, app: &App, visit: &StoredVisit, account: Option<&Account>) {
        let Some(tally) = Tally::of(app, visit) else {
            return;
        };
        let own_unit = account.map(|account| account.unit.clone());
        for unit in [None, Some(own_unit.unwrap_or_default())] {
            let class = Class {
                day: app.site.today(visit.started_at).to_string(),
                unit,
                kind: word(&account.map(|account| account.kind)).unwrap_or_default(),
                administrator: account.is_some_and(|account| account.administrator),
                protected: account.is_some_and(|account| account.person.protected),
            };
            self.0.entry(class).or_default().add(&tally);
        }
    }

    pub async fn store(self, db: &mut Db) -> Result {
        for (class, mut tally) in self.0 {
            let stored = sql("SELECT tally FROM tallies WHERE per_unit = $1 AND day = $2
                 AND unit = $3 AND kind = $4 AND administrator = $5 AND protected = $6");
            if let Some(row) = class.bind(stored).optional(db).await? {
                tally.add(&row.json("tally")?);
            }
            let sum = sql(
                "INSERT INTO tallies (per_unit, day, unit, kind, administrator, protected, tally)
                 VALUES ($1, $2, $3, $4, $5, $6, $7)
                 ON CONFLICT (per_unit, day, unit, kind, administrator, protected)
                 DO UPDATE SET tally = excluded.tally",
            );
            class.bind(sum).bind(json(&tally)).run(db).await?;
        }
        Ok(())
    }
}

impl Class {
    fn bind(&self, statement: Sql) -> Sql {
        statement
            .bind(self.unit.is_some())
            .bind(&self.day)
            .bind(self.unit.as_deref().unwrap_or_default())
            .bind(&self.kind)
            .bind(self.administrator)
            .bind(self.protected)
    }
}
