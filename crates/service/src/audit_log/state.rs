//! The log's signing key, and what this server has found out about the chain.

use std::sync::{Mutex, MutexGuard, PoisonError};

use infodesk_api::log::{ChainBreak, ChainMark};
use infodesk_store::{IfMissing, write_private};
use tokio::sync::Notify;

use super::signing::{self, SigningKey};
use crate::settings::log::LogSettings;

/// What one server holds of the log outside the database.
pub struct AuditLogState {
    /// Rung when a supervisor asks for a check of the whole chain.
    pub(crate) check_wanted: Notify,
    pub key: SigningKey,
    pub(super) sealing: tokio::sync::Mutex<()>,
    status: Mutex<Status>,
}

#[derive(Default)]
pub(super) struct Status {
    /// Why the latest events could not be signed.
    pub(super) unsealable: Option<ChainBreak>,
    pub(super) broken: Option<ChainBreak>,
    pub(super) verified: Option<ChainMark>,
    /// How far the check that is under way has come.
    pub(super) verifying: Option<i64>,
}

impl AuditLogState {
    /// Reads the signing key, which is first made if it is missing and that is allowed.
    pub fn open(settings: &LogSettings, if_missing: IfMissing) -> anyhow::Result<Self> {
        if if_missing == IfMissing::Create && !settings.signing_key.exists() {
            write_private(&settings.signing_key, signing::new_key()?.as_bytes())?;
        }
        Ok(Self {
            key: SigningKey::read(&settings.signing_key)?,
            check_wanted: Notify::new(),
            sealing: tokio::sync::Mutex::default(),
            status: Mutex::default(),
        })
    }

    /// Has the whole chain checked in the background, unless a check is under way.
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
