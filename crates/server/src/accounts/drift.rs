//! Compares the directory with the accounts, since others can change it too (L8).
//!
//! Where the directory gives more than an account should have, that is taken back. Nothing is ever
//! given, and an account that Infodesk has not yet activated, blocked or closed is left as it is.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
    time::Duration,
};

use infodesk_api::events::{EventKind, FlagReason};
use infodesk_connectors::service::Holding;
use infodesk_rules::{account::Lifecycle, assurance::Level};
use jiff::SignedDuration;
use serde::Serialize;
use serde_json::json;

use super::Account;
use crate::{
    app::App,
    failure::Result,
    log::{Event, chain},
    outbox::{self, Effect},
    store::{Cursor, Db, Tx, sql, word},
};

/// Its position is the time of the last comparison.
const CURSOR: Cursor = Cursor("drift");
const INTERVAL: SignedDuration = SignedDuration::from_hours(1);
/// Longer than a survey can take. It is also the pause after a failure.
const LEASE: SignedDuration = SignedDuration::from_mins(15);
const LOOK_INTERVAL: Duration = Duration::from_secs(60);
const BATCH: u32 = 500;

/// The gravest first. An account is reported for the first that holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Drift {
    /// In the AL3 group, though no one has verified it.
    UnverifiedAl3,
    EnabledThoughBarred,
    LevelTooHigh,
    Missing,
    WrongGroups,
    DisabledThoughActive,
}

#[derive(Serialize)]
pub struct Finding {
    pub username: String,
    pub drift: Drift,
    #[serde(skip)]
    account_id: Option<String>,
    #[serde(skip)]
    remedy: Vec<Effect>,
}

pub struct Comparison {
    pub findings: Vec<Finding>,
    /// The last event before the directory was read.
    since: i64,
}

pub async fn keep_watching(app: Arc<App>) {
    loop {
        // A failure has been traced where it arose.
        let _ = reconcile_if_due(&app).await;
        tokio::time::sleep(LOOK_INTERVAL).await;
    }
}

/// Changes nothing.
pub async fn compare(app: &App) -> Result<Comparison> {
    let db = &mut app.read();
    let since = chain::end(db).await?.seq;
    let waiting = sql(
        "SELECT account_id FROM outbox WHERE state = 'pending' AND service = 'directory'
         UNION SELECT account_id FROM codes WHERE claimed_until > $1 AND state = 'open'",
    );
    let waiting = waiting
        .bind(app.now())
        .map(db, |row| row.get("account_id"))
        .await?;
    let in_flux: HashSet<String> = waiting.into_iter().collect();
    let mut holdings = app.directory.survey().await?;
    let (mut findings, mut after) = (Vec::new(), String::new());
    loop {
        let page = Account::select("WHERE a.id > $1 ORDER BY a.id LIMIT $2");
        let accounts = page
            .bind(&after)
            .bind(BATCH)
            .map(db, Account::from_row)
            .await?;
        let Some(last) = accounts.last() else { break };
        after.clone_from(&last.id);
        for account in accounts {
            if let Some(finding) = judge(&account, holdings.remove(&account.username))
                && !in_flux.contains(&account.id)
                && !has_changed(db, &account.id, since).await?
            {
                findings.push(finding);
            }
        }
    }
    holdings.retain(|_, stranger| stranger.levels.contains(&Level::Al3));
    findings.extend(holdings.into_keys().map(|username| Finding {
        username,
        drift: Drift::UnverifiedAl3,
        account_id: None,
        remedy: Vec::new(),
    }));
    Ok(Comparison { findings, since })
}

/// Logs what is new, and queues the remedies.
pub async fn act_on(app: &App, comparison: &Comparison) -> Result {
    let mut known: HashMap<String, String> = sql("SELECT * FROM drift")
        .map(&mut app.read(), |row| {
            Ok((row.get("username_hash")?, row.get("kind")?))
        })
        .await?
        .into_iter()
        .collect();
    for findings in comparison.findings.chunks(BATCH as usize) {
        let mut tx = app.begin().await?;
        for finding in findings {
            let hash = app.key.hash("drift", &finding.username);
            let is_known = known.remove(&hash) == word(&finding.drift);
            if let Some(id) = &finding.account_id {
                if has_changed(&mut tx, id, comparison.since).await? {
                    continue;
                }
                outbox::queue(&mut tx, id, &finding.remedy).await?;
            }
            // If what was mended is back, someone has done it again.
            if !is_known || !finding.remedy.is_empty() {
                record(&mut tx, finding, hash).await?;
            }
        }
        tx.commit().await?;
    }
    let mut tx = app.begin().await?;
    for gone in known.into_keys() {
        let forget = sql("DELETE FROM drift WHERE username_hash = $1");
        forget.bind(gone).run(&mut tx).await?;
    }
    tx.commit().await
}

async fn reconcile_if_due(app: &App) -> Result {
    let is_due = |last| last <= (app.now() - INTERVAL).millis();
    if !is_due(CURSOR.position(&mut app.read()).await?) {
        return Ok(());
    }
    let Some(mut last) = CURSOR.take(app, LEASE).await? else {
        return Ok(());
    };
    if is_due(last) {
        act_on(app, &compare(app).await?).await?;
        last = app.now().millis();
    }
    CURSOR.release(app, last).await
}

fn judge(account: &Account, holding: Option<Holding>) -> Option<Finding> {
    let standing = &account.standing;
    let is_barred = standing.block.is_some() || standing.lifecycle == Lifecycle::Closed;
    let is_managed = account.ever_activated || is_barred;
    let is_usable = standing.usable().is_ok();
    let is_there = holding.is_some();
    let Holding { enabled, levels } = holding.unwrap_or_default();
    // A sign-in service may take everyone outside the AL1 group for AL2.
    let has_left_al1 = is_there && standing.level == Some(Level::Al1) && levels.is_empty();
    let is_too_high = levels.last().copied() > standing.level || has_left_al1;
    let is_too_open = enabled && !is_usable;
    let is_in_use = is_managed && is_usable;
    let signs = [
        (
            is_too_high && levels.contains(&Level::Al3),
            Drift::UnverifiedAl3,
        ),
        (is_managed && is_too_open, Drift::EnabledThoughBarred),
        (is_managed && is_too_high, Drift::LevelTooHigh),
        (is_in_use && !is_there, Drift::Missing),
        (
            is_in_use && !levels.iter().copied().eq(standing.level),
            Drift::WrongGroups,
        ),
        (is_in_use && !enabled, Drift::DisabledThoughActive),
    ];
    let (_, drift) = signs.into_iter().find(|(holds, _)| *holds)?;
    let remedies = [
        (is_too_open, Effect::Disable),
        (is_too_high, Effect::SetLevel),
    ];
    Some(Finding {
        username: account.username.clone(),
        drift,
        account_id: Some(account.id.clone()),
        remedy: (remedies.into_iter())
            .filter_map(|(is_needed, effect)| (is_needed && is_managed).then_some(effect))
            .collect(),
    })
}

/// If so, what the directory said may be from before the change. The next comparison will tell.
async fn has_changed(db: &mut Db, account_id: &str, since: i64) -> Result<bool> {
    let later = sql("SELECT seq FROM events WHERE account_id = $1 AND seq > $2 LIMIT 1");
    Ok(later
        .bind(account_id)
        .bind(since)
        .optional(db)
        .await?
        .is_some())
}

async fn record(tx: &mut Tx, finding: &Finding, username_hash: String) -> Result {
    sql("INSERT INTO drift (username_hash, kind) VALUES ($1, $2)
         ON CONFLICT (username_hash) DO UPDATE SET kind = excluded.kind")
    .bind(username_hash)
    .bind(word(&finding.drift))
    .run(tx)
    .await?;
    let gives_too_much = finding.drift == Drift::UnverifiedAl3 || !finding.remedy.is_empty();
    let mut event = Event::new(EventKind::DriftFound)
        .about(finding.account_id.as_ref())
        .facts(json!({ "drift": finding.drift, "taken_back": !finding.remedy.is_empty() }))
        .flag(gives_too_much.then_some(FlagReason::DirectoryDrift));
    if finding.account_id.is_none() {
        event = event.details(json!({ "username": finding.username }));
    }
    event.log(tx).await.map(drop)
}
