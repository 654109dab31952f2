//! Carrying out the queued effects, with retries.

use std::time::Duration;

use futures_util::future::join_all;
use infodesk_api::{ErrorCode, accounts::EffectState, events::EventKind};
use infodesk_connectors::service::{NewAccount, ServiceError, ServiceResult};
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use serde_json::json;
use sqlx::AssertSqlSafe;

use super::{Effect, Service, mailing::MailedTo};
use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    keys::random_token,
    log::Event,
    store::{Query, Row, Tx, json, sql, word},
};

/// How long an effect is left to the server that took it. After a crash it is then taken again.
const LEASE: SignedDuration = SignedDuration::from_secs(60);
/// Within the lease, so that no effect lands after the one that follows it.
const TIMEOUT: Duration = Duration::from_secs(45);
const LONGEST_PAUSE_SECONDS: i64 = 60;
const SETTLE_PAUSE: Duration = Duration::from_millis(50);
const SETTLE_ROUNDS: usize = 100;

struct Job {
    position: i64,
    account_id: String,
    visit_id: Option<String>,
    effect: Effect,
    queued_at: Moment,
    failed_attempts: u32,
    mailed_to: MailedTo,
}

/// Carries out all that is due.
pub async fn drain(app: &App) -> Result {
    loop {
        let _busy = app.busy.read().await;
        if !deliver_batch(app, None).await? {
            return Ok(());
        }
    }
}

/// Tries every pending effect now, and waits for those that another task is carrying out.
pub async fn flush(app: &App) -> Result {
    // Those under way may have begun during an outage that has since ended.
    for _ in 0..2 {
        let mut tx = app.begin().await?;
        retry_now(&mut tx, None).await?;
        tx.commit().await?;
        loop {
            drain(app).await?;
            let busy =
                sql("SELECT position FROM outbox WHERE state = 'pending' AND leased_until > $1");
            let is_busy = busy
                .bind(app.now())
                .optional(&mut app.read())
                .await?
                .is_some();
            if !is_busy && !has_jobs(app, None).await? {
                break;
            }
            tokio::time::sleep(SETTLE_PAUSE / 10).await;
        }
    }
    Ok(())
}

/// Waits until the service has none of the account's effects left, so that a late one cannot undo
/// what the caller does next.
pub async fn settle(app: &App, account_id: &str, service: Service) -> Result {
    let failures = || async {
        sql("SELECT failed_attempts FROM outbox
             WHERE account_id = $1 AND service = $2 AND state = 'pending' ORDER BY position")
        .bind(account_id)
        .bind(word(&service))
        .map(&mut app.read(), |row| row.get::<u32>("failed_attempts"))
        .await
        .map(|counts| counts.into_iter().max())
    };
    let Some(failures_before) = failures().await? else {
        return Ok(());
    };
    let mut tx = app.begin().await?;
    retry_now(&mut tx, Some(account_id)).await?;
    tx.commit().await?;
    for _ in 0..SETTLE_ROUNDS {
        let delivered = deliver_batch(app, Some(account_id)).await?;
        match failures().await? {
            None => return Ok(()),
            Some(count) if count > failures_before => {
                return Err(match service {
                    Service::FactorStore => ErrorCode::FactorStoreUnavailable.into(),
                    _ => ErrorCode::DirectoryUnavailable.into(),
                });
            }
            Some(_) if delivered => {}
            Some(_) => tokio::time::sleep(SETTLE_PAUSE).await,
        }
    }
    Err(ErrorCode::AccountBusy.into())
}

/// Cuts short the pause before the next try, for one account or for all.
pub async fn retry_now(tx: &mut Tx, account_id: Option<&str>) -> Result {
    let query = match account_id {
        Some(id) => {
            sql("UPDATE outbox SET due_at = 0 WHERE state = 'pending' AND account_id = $1").bind(id)
        }
        None => sql("UPDATE outbox SET due_at = 0 WHERE state = 'pending'"),
    };
    query.run(tx).await
}

/// Whether there was anything to do.
async fn deliver_batch(app: &App, account_id: Option<&str>) -> Result<bool> {
    // Looking first spares an idle server a write each round.
    if !has_jobs(app, account_id).await? {
        return Ok(false);
    }
    let mut tx = app.begin().await?;
    let next = next_jobs(account_id);
    let leased = sql(AssertSqlSafe(format!(
        "UPDATE outbox SET leased_until = $3 WHERE position IN ({next}) RETURNING *"
    )))
    .bind(tx.now)
    .bind(account_id.unwrap_or_default())
    .bind(tx.now + LEASE)
    .map(&mut tx, Job::from_row)
    .await?;
    tx.commit().await?;
    let ids: Vec<&String> = leased.iter().map(|job| &job.account_id).collect();
    let accounts = Account::with_any(&mut app.read(), "a.id", &ids).await?;
    let mut jobs = Vec::new();
    for job in leased {
        let account = accounts.iter().find(|it| it.id == job.account_id);
        jobs.push((account.ok_or(ErrorCode::NotFound)?, job));
    }
    jobs.sort_by_key(|(_, job)| job.position);

    let attempts = jobs
        .iter_mut()
        .map(|(account, job)| attempt(app, account, job));
    let results = join_all(attempts).await;

    let mut tx = app.begin().await?;
    let ended = |state| {
        let jobs = jobs.iter().zip(&results).filter(|(_, end)| **end == state);
        jobs.map(|((_, job), _)| job).collect::<Vec<_>>()
    };
    for job in ended(EffectState::Pending) {
        put_off(&mut tx, job).await?;
    }
    close(
        &mut tx,
        &ended(EffectState::Cancelled),
        EffectState::Cancelled,
    )
    .await?;
    confirm(&mut tx, &ended(EffectState::Confirmed)).await?;
    tx.commit().await?;
    Ok(true)
}

async fn has_jobs(app: &App, account_id: Option<&str>) -> Result<bool> {
    let next = sql(AssertSqlSafe(next_jobs(account_id))).bind(app.now());
    let next = next.bind(account_id.unwrap_or_default());
    Ok(next.optional(&mut app.read()).await?.is_some())
}

/// The query for the first effect of each account and service, unless one is under way there. It
/// takes the time and the account's id, which is empty for all. A mail that has reached one of its
/// addresses holds up no later one.
fn next_jobs(account_id: Option<&str>) -> String {
    // As two queries, so that one account's is not a search through all that an import queued.
    let whose = account_id.map_or("$2 = ''", |_| "account_id = $2");
    format!(
        "SELECT position FROM outbox o
         WHERE state = 'pending' AND due_at <= $1 AND {whose}
           AND NOT EXISTS (
             SELECT 1 FROM outbox e WHERE e.account_id = o.account_id AND e.service = o.service
               AND (e.leased_until > $1
                 OR (e.state = 'pending' AND e.position < o.position AND e.mailed_to IS NULL)))
         ORDER BY urgent DESC, position LIMIT 32"
    )
}

async fn attempt(app: &App, account: &Account, job: &mut Job) -> EffectState {
    let cause = match tokio::time::timeout(TIMEOUT, carry_out(app, account, job)).await {
        Ok(Ok(())) => return EffectState::Confirmed,
        Ok(Err(cause @ ServiceError::Undeliverable)) => {
            tracing::warn!(%cause, position = job.position, "an effect was given up");
            return EffectState::Cancelled;
        }
        Ok(Err(error)) => error.to_string(),
        Err(elapsed) => elapsed.to_string(),
    };
    tracing::warn!(
        cause,
        position = job.position,
        "an effect failed, and will be tried again"
    );
    EffectState::Pending
}

async fn carry_out(app: &App, account: &Account, job: &mut Job) -> ServiceResult {
    let username = account.username.as_str();
    match &job.effect {
        Effect::Create => {
            let new = NewAccount {
                id: account.id.clone(),
                username: account.username.clone(),
                name: account.person.public_name().cloned(),
            };
            app.directory.create_account(&new).await
        }
        Effect::SetName => {
            let name = account.person.public_name();
            app.directory.set_name(username, name).await
        }
        Effect::SetLevel => {
            app.directory
                .set_level(username, account.standing.level)
                .await
        }
        Effect::Enable => app.directory.set_enabled(username, true).await,
        Effect::Disable => app.directory.set_enabled(username, false).await,
        Effect::ScramblePassword => {
            // Twice, since Active Directory honours the previous password for a while.
            for _ in 0..2 {
                let password = format!("{}aA1!", random_token()).into();
                app.directory.set_password(username, &password).await?;
            }
            Ok(())
        }
        Effect::RevokeSignIns => app.factor_store.revoke_sign_ins(username).await,
        Effect::RemoveFactors => app.factor_store.remove_factors(username).await,
        Effect::AddDummyFactor => app.factor_store.set_dummy(username, true).await,
        Effect::RemoveDummyFactor => app.factor_store.set_dummy(username, false).await,
        Effect::SendMail(notice) => {
            let mails = notice.mails(app, account, job.queued_at);
            job.mailed_to.send_rest(app, mails).await
        }
        Effect::Announce(news) => {
            let mails = news.mails(app, account, job.queued_at);
            job.mailed_to.send_rest(app, mails).await
        }
    }
}

async fn put_off(tx: &mut Tx, job: &Job) -> Result {
    let seconds = LONGEST_PAUSE_SECONDS.min(1 << job.failed_attempts.min(8));
    sql(
        "UPDATE outbox SET leased_until = 0, due_at = $1, mailed_to = $2,
            failed_attempts = failed_attempts + 1 WHERE position = $3",
    )
    .bind(tx.now + SignedDuration::from_secs(seconds))
    .bind(json(&job.mailed_to.if_any()))
    .bind(job.position)
    .run(tx)
    .await
}

async fn close(tx: &mut Tx, jobs: &[&Job], state: EffectState) -> Result {
    if jobs.is_empty() {
        return Ok(());
    }
    let mut query = Query::default();
    let state = query.bind(word(&state));
    let those = query.one_of("position", jobs.iter().map(|job| job.position));
    let update = format!(
        "UPDATE outbox SET leased_until = 0, mailed_to = NULL, state = {state} WHERE {those}"
    );
    query.finish(update).run(tx).await
}

async fn confirm(tx: &mut Tx, jobs: &[&Job]) -> Result {
    close(tx, jobs, EffectState::Confirmed).await?;
    for job in jobs {
        tx.origin.visit_id.clone_from(&job.visit_id);
        Event::new(EventKind::EffectConfirmed)
            .about(&job.account_id)
            .facts(json!({ "effect": job.effect.describe().0 }))
            .log(tx)
            .await?;
    }
    Ok(())
}

impl Job {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            position: row.get("position")?,
            account_id: row.get("account_id")?,
            visit_id: row.get("visit_id")?,
            effect: row.json("effect")?,
            queued_at: row.get("queued_at")?,
            failed_attempts: row.get("failed_attempts")?,
            mailed_to: row.json::<Option<_>>("mailed_to")?.unwrap_or_default(),
        })
    }
}
