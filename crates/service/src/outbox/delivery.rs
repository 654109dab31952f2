//! Carrying out the queued effects, with retries.

use std::time::Duration;

use futures_util::future::join_all;
use infodesk_api::{ErrorCode, accounts::EffectState, events::EventKind};
use infodesk_connectors::service::{Mail, NewAccount, ServiceError, ServiceResult};
use infodesk_rules::record::Account;
use infodesk_store::{
    self as store, Tx,
    effect::{Effect, Service},
    events::Event,
    outbox::Job,
};
use jiff::SignedDuration;
use serde_json::json;

use super::{announcement, notice};
use crate::{context::Context, failure::Result, keys::random_token};

/// How long an effect is left to the server that took it. After a crash it is then taken again.
const LEASE: SignedDuration = SignedDuration::from_secs(60);
/// Within the lease, so that no effect lands after the one that follows it.
const TIMEOUT: Duration = Duration::from_secs(45);
const LONGEST_PAUSE_SECONDS: i64 = 60;
const SETTLE_PAUSE: Duration = Duration::from_millis(50);
const SETTLE_ROUNDS: usize = 100;

/// Carries out all that is due.
pub async fn drain(context: &Context) -> Result {
    loop {
        let _busy = context.busy.read().await;
        if !deliver_batch(context, None).await? {
            return Ok(());
        }
    }
}

/// Tries every pending effect now, and waits for those that another task is carrying out.
pub async fn flush(context: &Context) -> Result {
    // Those under way may have begun during an outage that has since ended.
    for _ in 0..2 {
        let mut tx = context.begin().await?;
        store::outbox::retry_now(&mut tx, None).await?;
        tx.commit().await?;
        loop {
            drain(context).await?;
            let (db, now) = (&mut context.read(), context.now());
            if !store::outbox::has_leased_jobs(db, now).await?
                && !store::outbox::has_due_jobs(db, None, now).await?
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
pub async fn settle(context: &Context, account_id: &str, service: Service) -> Result {
    let db = &mut context.read();
    let Some(failures_before) = store::outbox::most_failures(db, account_id, service).await? else {
        return Ok(());
    };
    let mut tx = context.begin().await?;
    store::outbox::retry_now(&mut tx, Some(account_id)).await?;
    tx.commit().await?;
    for _ in 0..SETTLE_ROUNDS {
        let delivered = deliver_batch(context, Some(account_id)).await?;
        match store::outbox::most_failures(db, account_id, service).await? {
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

/// As [`settle`], for a caller whose work is done either way. False if the outbox must go on trying.
pub async fn try_to_settle(context: &Context, account_id: &str, service: Service) -> bool {
    settle(context, account_id, service).await.is_ok()
}

/// Whether there was anything to do.
async fn deliver_batch(context: &Context, account_id: Option<&str>) -> Result<bool> {
    // Looking first spares an idle server a write each round.
    if !store::outbox::has_due_jobs(&mut context.read(), account_id, context.now()).await? {
        return Ok(false);
    }
    let mut tx = context.begin().await?;
    let leased = store::outbox::lease_due_jobs(&mut tx, account_id, LEASE).await?;
    tx.commit().await?;
    let ids: Vec<&String> = leased.iter().map(|job| &job.account_id).collect();
    let accounts = store::accounts::with_ids(&mut context.read(), &ids).await?;
    let mut jobs = Vec::new();
    for job in leased {
        let account = accounts.iter().find(|it| it.id == job.account_id);
        jobs.push((account.ok_or(ErrorCode::NotFound)?, job));
    }

    let attempts = jobs
        .iter_mut()
        .map(|(account, job)| attempt(context, account, job));
    let results = join_all(attempts).await;

    let mut tx = context.begin().await?;
    for ((_, job), state) in jobs.iter().zip(results) {
        record_attempt(&mut tx, job, state).await?;
    }
    tx.commit().await?;
    Ok(true)
}

async fn attempt(context: &Context, account: &Account, job: &mut Job) -> EffectState {
    let cause = match tokio::time::timeout(TIMEOUT, carry_out(context, account, job)).await {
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

async fn carry_out(context: &Context, account: &Account, job: &mut Job) -> ServiceResult {
    let username = account.username.as_str();
    match &job.effect {
        Effect::Create => {
            let new = NewAccount {
                id: account.id.clone(),
                username: account.username.clone(),
                name: account.person.public_name().cloned(),
            };
            context.directory.create_account(&new).await
        }
        Effect::SetName => {
            let name = account.person.public_name();
            context.directory.set_name(username, name).await
        }
        Effect::SetLevel => {
            context
                .directory
                .set_level(username, account.standing.level)
                .await
        }
        Effect::Enable => context.directory.set_enabled(username, true).await,
        Effect::Disable => context.directory.set_enabled(username, false).await,
        Effect::ScramblePassword => {
            // Twice, since Active Directory honours the previous password for a while.
            for _ in 0..2 {
                let password = format!("{}aA1!", random_token()).into();
                context.directory.set_password(username, &password).await?;
            }
            Ok(())
        }
        Effect::RevokeSignIns => context.factor_store.revoke_sign_ins(username).await,
        Effect::RemoveFactors => context.factor_store.remove_factors(username).await,
        Effect::AddDummyFactor => context.factor_store.set_dummy(username, true).await,
        Effect::RemoveDummyFactor => context.factor_store.set_dummy(username, false).await,
        Effect::SendMail(notice) => {
            let mails = notice::mails(notice, context, account, job.queued_at);
            send_rest(context, mails, &mut job.mailed_to).await
        }
        Effect::Announce(announcement) => {
            let mails = announcement::mails(*announcement, context, account, job.queued_at);
            send_rest(context, mails, &mut job.mailed_to).await
        }
    }
}

/// Sends one mail to each address that has not taken it yet, so that a failing address keeps it from
/// no other and its retries send no more copies. Of several failures it gives one that is worth
/// another try, if there is one.
async fn send_rest(
    context: &Context,
    mails: Vec<Mail>,
    mailed_to: &mut Vec<String>,
) -> ServiceResult {
    let mut outcome = Ok(());
    for mail in mails {
        let address = context.key.hash("mailed to", &mail.to);
        if mailed_to.contains(&address) {
            continue;
        }
        match context.mailer.send(mail).await {
            Ok(()) => mailed_to.push(address),
            Err(ServiceError::Undeliverable) if outcome.is_err() => {}
            Err(error) => outcome = Err(error),
        }
    }
    outcome
}

async fn record_attempt(tx: &mut Tx, job: &Job, state: EffectState) -> Result {
    if state == EffectState::Pending {
        let seconds = LONGEST_PAUSE_SECONDS.min(1 << job.failed_attempts.min(8));
        let due_at = tx.now + SignedDuration::from_secs(seconds);
        return Ok(store::outbox::postpone(tx, job, due_at).await?);
    }
    store::outbox::close(tx, job, state).await?;
    if state == EffectState::Confirmed {
        tx.origin.visit_id.clone_from(&job.visit_id);
        Event::new(EventKind::EffectConfirmed)
            .about(&job.account_id)
            .facts(json!({ "effect": job.effect.kind() }))
            .log(tx)
            .await?;
    }
    Ok(())
}
