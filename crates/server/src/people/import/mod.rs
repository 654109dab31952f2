//! Loading people from a source system's export (A1, B4 to B7).
//!
//! All that is slow happens without the store's lock: reading the file, comparing it with what we
//! know to make a [`plan`], and choosing usernames. Only [`write`] holds the lock, for one
//! transaction, and only if no one has changed the people since the comparison.

mod known;
mod merge;
mod plan;
mod routes;
mod write;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    imports::{ImportOptions, ImportProgress, ImportReport, ImportStage},
};
use infodesk_roster::{Options, Roster};
use infodesk_rules::{import::ImportFaults, staff::Operator};
use serde_json::{Map, Value, json};

use self::plan::Plan;
pub use self::routes::{NIGHTLY_PATH, NightlyOptions, router, routes};
use crate::{
    app::App,
    failure::{Failure, Result},
    http::Call,
    keys::SecretKey,
    log::{Event, chain::sha256},
    store::{Tx, word},
};

/// How many people are looked up, or written, at a time.
const BATCH: usize = 200;

#[derive(Default)]
pub struct Imports {
    credential_hash: Option<String>,
    progress: Arc<Mutex<Option<ImportProgress>>>,
}

#[derive(Clone, Copy)]
pub enum Importer<'a> {
    /// Someone with access to the server itself, who alone may bring in existing accounts.
    Command,
    NightlyJob,
    Staff(&'a Call),
}

/// An import that has been planned. No other begins on this server until it is dropped.
pub struct Import<'a> {
    app: &'a App,
    importer: Importer<'a>,
    file_hash: String,
    max_leavers: Option<u32>,
    roster: Roster,
    plan: Plan,
    turn: Turn,
}

/// Tells how far the one import has come.
struct Turn(Arc<Mutex<Option<ImportProgress>>>);

impl Imports {
    pub fn new(key: &SecretKey, credential: Option<&str>) -> Self {
        Self {
            credential_hash: credential.map(|credential| key.hash("import", credential)),
            progress: Arc::default(),
        }
    }

    pub fn progress(&self) -> Option<ImportProgress> {
        *lock(&self.progress)
    }

    /// One at a time, which bounds the memory that imports take.
    fn take_turn(&self) -> Result<Turn> {
        let mut progress = lock(&self.progress);
        if progress.is_some() {
            return Err(ErrorCode::ImportRunning.into());
        }
        *progress = Some(ImportProgress {
            stage: ImportStage::Reading,
            done: 0,
            total: None,
        });
        Ok(Turn(Arc::clone(&self.progress)))
    }
}

impl<'a> Import<'a> {
    /// Changes nothing. The inner error is what is wrong with the file.
    pub async fn plan(
        app: &'a App,
        importer: Importer<'a>,
        file: Vec<u8>,
        options: &ImportOptions,
    ) -> Result<Result<Self, ImportFaults>> {
        let turn = app.people.imports.take_turn()?;
        let (today, given) = (app.today(), options.clone());
        let reading = tokio::task::spawn_blocking(move || {
            let options = Options {
                today,
                kind: given.kind,
                encoding: given.encoding.as_deref(),
            };
            let progress = |rows| turn.tell(ImportStage::Reading, rows, None);
            let roster = infodesk_roster::read(&file, options, &progress);
            (roster, sha256(&file), turn)
        });
        let (roster, file_hash, turn) = reading.await.map_err(Failure::internal)?;
        let roster = match roster {
            Ok(roster) => roster,
            Err(faults) => return Ok(Err(faults)),
        };
        let plan = Plan::make(app, importer, &roster, options.max_leavers, &turn).await?;
        Ok(plan.map(|plan| Self {
            app,
            importer,
            file_hash,
            max_leavers: options.max_leavers,
            roster,
            plan,
            turn,
        }))
    }

    pub fn report(&self) -> ImportReport {
        ImportReport {
            revision: self.plan.revision,
            format: self.roster.format.to_owned(),
            ignored_columns: self.roster.ignored_columns.clone(),
            groups: self.plan.groups.values().cloned().collect(),
        }
    }

    /// The report of an import that is not carried out. It names people, so it is logged.
    pub async fn preview(self) -> Result<ImportReport> {
        let mut tx = self.begin().await?;
        self.event(EventKind::ImportPreviewed).log(&mut tx).await?;
        tx.commit().await?;
        Ok(self.report())
    }

    async fn begin(&self) -> Result<Tx> {
        match self.importer {
            Importer::Staff(call) => call.begin().await,
            Importer::Command | Importer::NightlyJob => self.app.begin().await,
        }
    }

    fn event(&self, kind: EventKind) -> Event {
        let by = match self.importer {
            Importer::Command => "command",
            Importer::NightlyJob => "nightly_job",
            Importer::Staff(_) => "staff",
        };
        let counts: Map<String, Value> = (self.plan.groups.values())
            .filter_map(|group| Some((word(&group.outcome)?, group.count.into())))
            .collect();
        Event::new(kind).facts(json!({ "by": by, "sha256": self.file_hash, "accounts": counts }))
    }
}

impl Importer<'_> {
    fn operator(&self) -> Option<&Operator> {
        match self {
            Self::Staff(call) => Some(&call.staff.operator),
            Self::Command | Self::NightlyJob => None,
        }
    }
}

impl Turn {
    fn tell(&self, stage: ImportStage, done: usize, total: Option<usize>) {
        *lock(&self.0) = Some(ImportProgress {
            stage,
            done: done as u32,
            total: total.map(|total| total as u32),
        });
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.0) = None;
    }
}

fn refused(faults: ImportFaults) -> Failure {
    Failure::from(ErrorCode::ImportRefused).with_detail(faults)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
