//! Carrying out the queued effects, with retries.

use std::time::Duration;

use futures_util::future::join_all;
use infodesk_api::{ErrorCode, accounts::EffectState, events::EventKind};
use infodesk_connectors::service::{Mail, NewAccount, ServiceError, ServiceResult};
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use serde_json::json;
use sqlx::AssertSqlSafe;

use super::{Effect, Service};
use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    keys::random_token,
    log::Event,
    store::{Db, Row, Tx, sql, word},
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
            if !is_busy
                && next_jobs(&mut app.read(), app.now(), None)
                    .await?
                    .is_empty()
            {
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
    query.run(tx).await.map(drop)
}

/// Whether there was anything to do.
async fn deliver_batch(app: &App, account_id: Option<&str>) -> Result<bool> {
    // Looking first spares an idle server a write each round.
    if next_jobs(&mut app.read(), app.now(), account_id)
        .await?
        .is_empty()
    {
        return Ok(false);
    }
    let mut tx = app.begin().await?;
    let now = tx.now;
    let mut jobs = Vec::new();
    for job in next_jobs(&mut tx, now, account_id).await? {
        sql("UPDATE outbox SET leased_until = $1 WHERE position = $2")
            .bind(now + LEASE)
            .bind(job.position)
            .run(&mut tx)
            .await?;
        jobs.push((Account::get(&mut tx, &job.account_id).await?, job));
    }
    tx.commit().await?;

    let results = join_all(jobs.iter().map(|(account, job)| attempt(app, account, job))).await;

    let mut tx = app.begin().await?;
    for ((_, job), state) in jobs.iter().zip(results) {
        record(&mut tx, job, state).await?;
    }
    tx.commit().await?;
    Ok(true)
}

/// The first effect of each account and service, unless one is under way there.
async fn next_jobs(db: &mut Db, now: Moment, account_id: Option<&str>) -> Result<Vec<Job>> {
    // As two queries, so that one account's is not a search through all that an import queued.
    let whose = account_id.map_or("$2 = ''", |_| "account_id = $2");
    sql(AssertSqlSafe(format!(
        "SELECT * FROM outbox o
         WHERE state = 'pending' AND due_at <= $1 AND {whose}
           AND NOT EXISTS (
             SELECT 1 FROM outbox e WHERE e.account_id = o.account_id AND e.service = o.service
               AND (e.leased_until > $1 OR (e.state = 'pending' AND e.position < o.position)))
         ORDER BY urgent DESC, position LIMIT 32"
    )))
    .bind(now)
    .bind(account_id.unwrap_or_default())
    .map(db, Job::from_row)
    .await
}

async fn attempt(app: &App, account: &Account, job: &Job) -> EffectState {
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

async fn carry_out(app: &App, account: &Account, job: &Job) -> ServiceResult {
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
        Effect::SendMail(notice) => send(app, notice.mails(app, account, job.queued_at)).await,
        Effect::Announce(news) => send(app, news.mails(app, account, job.queued_at)).await,
    }
}

/// An address that no longer exists keeps the mail from no other.
async fn send(app: &App, mails: Vec<Mail>) -> ServiceResult {
    let mut outcome = Ok(());
    for mail in mails {
        match app.mailer.send(mail).await {
            Err(ServiceError::Undeliverable) => outcome = Err(ServiceError::Undeliverable),
            other => other?,
        }
    }
    outcome
}

async fn record(tx: &mut Tx, job: &Job, state: EffectState) -> Result {
    if state == EffectState::Pending {
        let seconds = LONGEST_PAUSE_SECONDS.min(1 << job.failed_attempts.min(8));
        return sql("UPDATE outbox SET leased_until = 0, due_at = $1,
                failed_attempts = failed_attempts + 1 WHERE position = $2")
        .bind(tx.now + SignedDuration::from_secs(seconds))
        .bind(job.position)
        .run(tx)
        .await
        .map(drop);
    }
    sql("UPDATE outbox SET leased_until = 0, state = $1 WHERE position = $2")
        .bind(word(&state))
        .bind(job.position)
        .run(tx)
        .await?;
    if state == EffectState::Cancelled {
        return Ok(());
    }
    tx.origin.visit_id.clone_from(&job.visit_id);
    Event::new(EventKind::EffectConfirmed)
        .about(&job.account_id)
        .facts(json!({ "effect": job.effect.describe().0 }))
        .log(tx)
        .await
        .map(drop)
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
        })
    }
}
