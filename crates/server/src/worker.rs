//! What the server does by itself: effects, reconciliation and tidying up.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use jiff::SignedDuration;
use tokio::{task::JoinSet, time};

use crate::{
    accounts::reconcile,
    app::App,
    clock_jumps::{self, Trust, Watch},
    failure::Result,
    federation::TIME_TO_SIGN_IN,
    log::{erasure, keeper, seal},
    outbox, people,
    store::sql,
    supervision, visits,
};

/// The outbox is also looked at this often, for retries and for other servers' effects.
const OUTBOX_INTERVAL: Duration = Duration::from_secs(1);
const CHORES_INTERVAL: Duration = Duration::from_secs(10);
const CHAIN_CHECK_INTERVAL: Duration = Duration::from_secs(24 * 60 * 60);

/// A failure has been traced where it arose, and the next round tries again.
pub fn spawn(app: &Arc<App>, tasks: &mut JoinSet<()>) {
    spawn_signalled(app, tasks);
    spawn_periodic(app, tasks);
}

/// The tasks that a request wakes: delivering effects, and checking the chain.
pub fn spawn_signalled(app: &Arc<App>, tasks: &mut JoinSet<()>) {
    let for_outbox = Arc::clone(app);
    tasks.spawn(async move {
        loop {
            let _ = outbox::drain(&for_outbox).await;
            let _ =
                time::timeout(OUTBOX_INTERVAL, for_outbox.store.effects_queued.notified()).await;
        }
    });
    let for_chain = Arc::clone(app);
    tasks.spawn(async move {
        loop {
            let _ = keeper::check(&for_chain).await;
            let wanted = for_chain.log.check_wanted.notified();
            let _ = time::timeout(CHAIN_CHECK_INTERVAL, wanted).await;
        }
    });
}

fn spawn_periodic(app: &Arc<App>, tasks: &mut JoinSet<()>) {
    let for_log = Arc::clone(app);
    tasks.spawn(async move {
        let mut watch = Watch::new(for_log.now(), Instant::now());
        loop {
            time::sleep(CHORES_INTERVAL).await;
            let clock = watch.look(for_log.now(), Instant::now());
            let _ = log_chores(&for_log, clock).await;
        }
    });
    let for_chores = Arc::clone(app);
    tasks.spawn(async move {
        let mut watch = Watch::new(for_chores.now(), Instant::now());
        loop {
            time::sleep(CHORES_INTERVAL).await;
            let clock = watch.look(for_chores.now(), Instant::now());
            let _ = chores(&for_chores, clock).await;
        }
    });
}

pub async fn chores(app: &App, clock: Trust) -> Result {
    clock_jumps::cut_long_waits(app).await?;
    reconcile::all_due(app).await?;
    if clock == Trust::Jumped {
        return Ok(());
    }
    visits::abandon_stale(app).await?;
    forget_expired(app).await?;
    people::chores(app).await
}

/// Apart from the others, so that a slow outside service never holds up the signing.
pub async fn log_chores(app: &App, clock: Trust) -> Result {
    let sealed = seal::seal(app).await;
    supervision::catch_up(app).await?;
    if clock == Trust::Steady {
        erasure::expire(app).await?;
    }
    sealed
}

async fn forget_expired(app: &App) -> Result {
    let mut tx = app.begin().await?;
    // A day's delay lets an expired sign-in be told from an unknown one.
    let yesterday = tx.now - SignedDuration::from_hours(24);
    for (statement, before) in [
        (
            "DELETE FROM idempotency_keys WHERE expires_at <= $1",
            tx.now,
        ),
        ("DELETE FROM rate_limits WHERE expires_at <= $1", tx.now),
        ("DELETE FROM sessions WHERE expires_at <= $1", yesterday),
        (
            "DELETE FROM sign_in_requests WHERE started_at <= $1",
            tx.now - 4 * TIME_TO_SIGN_IN,
        ),
        (
            "DELETE FROM external_attempts WHERE expires_at <= $1",
            tx.now,
        ),
    ] {
        sql(statement).bind(before).run(&mut tx).await?;
    }
    tx.commit().await
}
