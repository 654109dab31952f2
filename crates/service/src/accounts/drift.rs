//! Compares the directory with the accounts, since others can change it too (L8).
//!
//! Where the directory gives more than an account should have, that is taken back. Nothing is ever
//! given, and an account that Infodesk has not yet activated, blocked or closed is left as it is.

use std::{sync::Arc, time::Duration};

use infodesk_api::events::{EventKind, FlagReason};
use infodesk_connectors::service::Holding;
use infodesk_rules::{account::Lifecycle, assurance::Level, record::Account};
use infodesk_store::{
    self as store, Tx, cursors::Cursor, effect::Effect, events::Event, to_db_text,
};
use jiff::SignedDuration;
use serde::Serialize;
use serde_json::json;

use crate::{context::Context, failure::Result, leases};

const INTERVAL: SignedDuration = SignedDuration::from_hours(1);
/// Longer than a survey can take. It is also the pause after a failure.
const LEASE: SignedDuration = SignedDuration::from_mins(15);
const LOOK_INTERVAL: Duration = Duration::from_secs(60);
const BATCH: u32 = 500;

/// How the directory disagrees, the gravest first. An account is reported for the first that holds.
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

/// One account that the directory disagrees about.
#[derive(Serialize)]
pub struct Finding {
    pub username: String,
    pub drift: Drift,
    #[serde(skip)]
    account_id: Option<String>,
    #[serde(skip)]
    remedy: Vec<Effect>,
}

/// All that one comparison found.
pub struct Comparison {
    pub findings: Vec<Finding>,
    /// The last event before the directory was read.
    since: i64,
}

/// Compares and mends once an hour, on whichever server comes first. It never returns.
pub async fn keep_comparing(context: Arc<Context>) {
    loop {
        // A failure has been traced where it arose.
        let _ = reconcile_if_due(&context).await;
        tokio::time::sleep(LOOK_INTERVAL).await;
    }
}

/// Compares every account with the directory, and changes nothing.
pub async fn compare(context: &Context) -> Result<Comparison> {
    let db = &mut context.read();
    let since = store::events::end(db).await?.seq;
    let in_flux = store::drift::accounts_in_flux(db, context.now()).await?;
    let mut holdings = context.directory.survey().await?;
    let (mut findings, mut after) = (Vec::new(), String::new());
    loop {
        let accounts = store::accounts::page_after(db, &after, BATCH).await?;
        let Some(last) = accounts.last() else { break };
        after.clone_from(&last.id);
        for account in accounts {
            // If the account has changed since, what the directory said may be from before that.
            if let Some(finding) = judge(&account, holdings.remove(&account.username))
                && !in_flux.contains(&account.id)
                && !store::events::exists_after(db, &account.id, since).await?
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
pub async fn act_on(context: &Context, comparison: &Comparison) -> Result {
    let mut known = store::drift::all(&mut context.read()).await?;
    for findings in comparison.findings.chunks(BATCH as usize) {
        let mut tx = context.begin().await?;
        for finding in findings {
            let hash = context.key.hash("drift", &finding.username);
            let is_known = known.remove(&hash) == to_db_text(&finding.drift);
            if let Some(id) = &finding.account_id {
                if store::events::exists_after(&mut tx, id, comparison.since).await? {
                    continue;
                }
                store::outbox::queue(&mut tx, id, &finding.remedy).await?;
            }
            // If what was mended is back, someone has done it again.
            if !is_known || !finding.remedy.is_empty() {
                record(&mut tx, finding, hash).await?;
            }
        }
        tx.commit().await?;
    }
    let mut tx = context.begin().await?;
    for gone in known.into_keys() {
        store::drift::delete(&mut tx, &gone).await?;
    }
    Ok(tx.commit().await?)
}

async fn reconcile_if_due(context: &Context) -> Result {
    let is_due = |last| last <= (context.now() - INTERVAL).millis();
    if !is_due(store::cursors::position(&mut context.read(), Cursor::Drift).await?) {
        return Ok(());
    }
    let Some(mut last) = leases::take(context, Cursor::Drift, LEASE).await? else {
        return Ok(());
    };
    if is_due(last) {
        act_on(context, &compare(context).await?).await?;
        last = context.now().millis();
    }
    leases::release(context, Cursor::Drift, last).await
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
    let kinds = [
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
    let (_, drift) = kinds.into_iter().find(|(holds, _)| *holds)?;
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

async fn record(tx: &mut Tx, finding: &Finding, username_hash: String) -> Result {
    let kind = to_db_text(&finding.drift).unwrap_or_default();
    store::drift::save(tx, &username_hash, &kind).await?;
    let gives_too_much = finding.drift == Drift::UnverifiedAl3 || !finding.remedy.is_empty();
    let mut event = Event::new(EventKind::DriftFound)
        .about(finding.account_id.as_ref())
        .facts(json!({ "drift": finding.drift, "taken_back": !finding.remedy.is_empty() }))
        .flag(gives_too_much.then_some(FlagReason::DirectoryDrift));
    if finding.account_id.is_none() {
        event = event.details(json!({ "username": finding.username }));
    }
    event.log(tx).await?;
    Ok(())
}
