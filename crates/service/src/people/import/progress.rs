//! The one import that a server runs at a time, and how far it has come.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use infodesk_api::{
    ErrorCode,
    imports::{ImportProgress, ImportStage},
};

use crate::{failure::Result, keys::SecretKey};

/// The nightly job's credential, and the import that is running.
#[derive(Default)]
pub struct Imports {
    credential_hash: Option<String>,
    progress: Arc<Mutex<Option<ImportProgress>>>,
}

/// The right to run the server's one import, until it is dropped.
pub(super) struct Turn(Arc<Mutex<Option<ImportProgress>>>);

impl Imports {
    /// Without a credential there is no nightly job.
    pub fn new(key: &SecretKey, credential: Option<&str>) -> Self {
        Self {
            credential_hash: credential.map(|credential| key.hash("import", credential)),
            progress: Arc::default(),
        }
    }

    /// Refuses anyone but the nightly job.
    pub fn check_credential(&self, key: &SecretKey, credential: &str) -> Result {
        match &self.credential_hash {
            Some(hash) if key.has_hashed("import", credential, hash) => Ok(()),
            _ => Err(ErrorCode::SignInRequired.into()),
        }
    }

    /// How far the running import has come, if there is one.
    pub fn progress(&self) -> Option<ImportProgress> {
        *lock(&self.progress)
    }

    /// One at a time, which bounds the memory that imports take.
    pub(super) fn take_turn(&self) -> Result<Turn> {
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

impl Turn {
    pub(super) fn report(&self, stage: ImportStage, done: usize, total: Option<usize>) {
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

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
