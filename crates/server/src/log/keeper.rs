//! The log's key and settings, and what this server has found out about the chain.

use std::sync::{Mutex, MutexGuard, PoisonError};

use infodesk_api::log::{ChainBreak, ChainMark, ChainState};
use tokio::sync::Notify;

use super::{
    LogSettings, chain, seal,
    signing::{self, SigningKey},
    verify,
};
use crate::{
    app::App,
    failure::{Failure, Result},
    keys::write_private,
    store::IfMissing,
};

pub struct Keeper {
    pub settings: LogSettings,
    /// Rung when a supervisor asks for a check of the whole chain.
    pub check_wanted: Notify,
    pub(super) key: SigningKey,
    pub(super) sealing: tokio::sync::Mutex<()>,
    status: Mutex<Status>,
}

#[derive(Default)]
pub(super) struct Status {
    /// Why the latest events could not be signed.
    pub unsealable: Option<ChainBreak>,
    broken: Option<ChainBreak>,
    verified: Option<ChainMark>,
    verifying: Option<i64>,
}

impl Keeper {
    pub fn open(settings: LogSettings, if_missing: IfMissing) -> anyhow::Result<Self> {
        if if_missing == IfMissing::Create && !settings.signing_key.exists() {
            write_private(&settings.signing_key, signing::new_key()?.as_bytes())?;
        }
        Ok(Self {
            key: SigningKey::read(&settings.signing_key)?,
            settings,
            check_wanted: Notify::new(),
            sealing: tokio::sync::Mutex::default(),
            status: Mutex::default(),
        })
    }

    /// Does nothing while a check is under way.
    pub fn ask_for_check(&self) {
        let mut status = self.status();
        if status.verifying.is_none() {
            status.verifying = Some(0);
            self.check_wanted.notify_one();
        }
    }

    pub(super) fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Checks the whole chain, and keeps the result for [`state`].
pub async fn check(app: &App) -> Result {
    app.log.status().verifying = Some(0);
    // That it cannot be signed, such as on a full disk, is no reason not to check it.
    let _ = seal::seal(app).await;
    let verdict = verify::stored::<Failure>(app, |link| {
        app.log.status().verifying = Some(link.seq);
        Ok(())
    })
    .await;
    let mut status = app.log.status();
    status.verifying = None;
    let verdict = verdict?;
    if let Some(ChainBreak { seq, cause }) = verdict.broken {
        tracing::error!(seq, ?cause, "the log is broken");
    }
    status.broken = verdict.broken;
    status.verified = Some(ChainMark {
        seq: verdict.end.seq,
        at: app.now(),
    });
    Ok(())
}

pub async fn state(app: &App) -> Result<ChainState> {
    let db = &mut app.read();
    let signed = seal::latest_checkpoint(db).await?;
    let events = chain::end(db).await?.seq;
    let status = app.log.status();
    Ok(ChainState {
        events,
        signed: signed.map(|checkpoint| ChainMark {
            seq: checkpoint.seq,
            at: checkpoint.at,
        }),
        verified: status.verified,
        verifying: status.verifying,
        broken: status.broken.or(status.unsealable),
        key_fingerprint: app.log.key.public().fingerprint(),
    })
}
