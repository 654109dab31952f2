//! A stand-in's state: a map that survives a restart, and a switch for an outage.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::Write,
    path::Path,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use infodesk_connectors::service::{ServiceError, ServiceResult};
use serde::{Serialize, de::DeserializeOwned};

/// Each change is appended as a line of JSON, and the last line for a key holds.
pub(crate) struct Ledger<T> {
    state: Mutex<(BTreeMap<String, T>, File)>,
    down: AtomicBool,
    error: fn(String) -> ServiceError,
}

impl<T: Clone + Default + Serialize + DeserializeOwned> Ledger<T> {
    pub fn open(path: &Path, error: fn(String) -> ServiceError) -> anyhow::Result<Self> {
        let mut file = File::options().create(true).append(true).open(path)?;
        // A kill can leave half a line. It is passed over, and ended so that it spoils no other.
        let lines = fs::read(path)?;
        let lines = lines.split(|&byte| byte == b'\n');
        let entries = lines
            .filter_map(|line| serde_json::from_slice(line).ok())
            .collect();
        file.write_all(b"\n")?;
        Ok(Self {
            state: Mutex::new((entries, file)),
            down: AtomicBool::new(false),
            error,
        })
    }

    pub fn set_down(&self, down: bool) {
        self.down.store(down, Ordering::SeqCst);
    }

    pub fn is_down(&self) -> bool {
        self.down.load(Ordering::SeqCst)
    }

    /// Works during an outage too.
    pub fn peek(&self, key: &str) -> T {
        self.state().0.get(key).cloned().unwrap_or_default()
    }

    /// In order of key. Works during an outage too.
    pub fn those(&self, is_wanted: impl Fn(&T) -> bool) -> Vec<(String, T)> {
        let entries = &self.state().0;
        let wanted = entries.iter().filter(|(_, entry)| is_wanted(entry));
        wanted
            .map(|(key, entry)| (key.clone(), entry.clone()))
            .collect()
    }

    /// In falling order of key.
    pub fn last(&self, count: usize) -> Vec<T> {
        self.state().0.values().rev().take(count).cloned().collect()
    }

    pub fn contains(&self, key: &str) -> ServiceResult<bool> {
        self.is_up()?;
        Ok(self.state().0.contains_key(key))
    }

    pub fn read(&self, key: &str) -> ServiceResult<T> {
        self.is_up()?;
        Ok(self.peek(key))
    }

    pub fn read_all(&self) -> ServiceResult<BTreeMap<String, T>> {
        self.is_up()?;
        Ok(self.state().0.clone())
    }

    pub fn change<R>(&self, key: &str, change: impl FnOnce(&mut T) -> R) -> ServiceResult<R> {
        self.is_up()?;
        let (entries, file) = &mut *self.state();
        let entry = entries.entry(key.to_owned()).or_default();
        let result = change(entry);
        let line = format!("{}\n", serde_json::json!([key, entry]));
        file.write_all(line.as_bytes())
            .map_err(|error| (self.error)(error.to_string()))?;
        Ok(result)
    }

    fn is_up(&self) -> ServiceResult {
        if self.is_down() {
            Err((self.error)("a practice outage".to_owned()))
        } else {
            Ok(())
        }
    }

    fn state(&self) -> MutexGuard<'_, (BTreeMap<String, T>, File)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
