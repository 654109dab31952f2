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

/// A map that is kept in a file. Each change is appended as a line of JSON, and the last line for a
/// key counts.
pub(crate) struct FileMap<T> {
    state: Mutex<(BTreeMap<String, T>, File)>,
    down: AtomicBool,
    error: fn(String) -> ServiceError,
}

impl<T: Clone + Default + Serialize + DeserializeOwned> FileMap<T> {
    /// Reads or creates the file. `error` wraps a failure in the error of the service that is
    /// imitated.
    pub fn open(path: &Path, error: fn(String) -> ServiceError) -> anyhow::Result<Self> {
        let mut file = File::options().create(true).append(true).open(path)?;
        // A killed process can leave half a line. It is skipped, and a line break is added so that
        // it does not spoil the next line.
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

    /// Starts or ends a simulated outage.
    pub fn set_down(&self, down: bool) {
        self.down.store(down, Ordering::SeqCst);
    }

    /// Whether an outage is being simulated.
    pub fn is_down(&self) -> bool {
        self.down.load(Ordering::SeqCst)
    }

    /// The key's value, or the default. This works during an outage too.
    pub fn peek(&self, key: &str) -> T {
        self.state().0.get(key).cloned().unwrap_or_default()
    }

    /// The wanted entries, sorted by key. This works during an outage too.
    pub fn entries_where(&self, is_wanted: impl Fn(&T) -> bool) -> Vec<(String, T)> {
        let entries = &self.state().0;
        let wanted = entries.iter().filter(|(_, entry)| is_wanted(entry));
        wanted
            .map(|(key, entry)| (key.clone(), entry.clone()))
            .collect()
    }

    /// The values of the highest keys, highest first.
    pub fn last(&self, count: usize) -> Vec<T> {
        self.state().0.values().rev().take(count).cloned().collect()
    }

    /// Whether the key has been written. This fails during an outage.
    pub fn contains(&self, key: &str) -> ServiceResult<bool> {
        self.ensure_up()?;
        Ok(self.state().0.contains_key(key))
    }

    /// The key's value, or the default. This fails during an outage.
    pub fn read(&self, key: &str) -> ServiceResult<T> {
        self.ensure_up()?;
        Ok(self.peek(key))
    }

    /// A copy of the whole map. This fails during an outage.
    pub fn read_all(&self) -> ServiceResult<BTreeMap<String, T>> {
        self.ensure_up()?;
        Ok(self.state().0.clone())
    }

    /// Changes the key's value and appends it to the file. This fails during an outage.
    pub fn change<R>(&self, key: &str, change: impl FnOnce(&mut T) -> R) -> ServiceResult<R> {
        self.ensure_up()?;
        let (entries, file) = &mut *self.state();
        let entry = entries.entry(key.to_owned()).or_default();
        let result = change(entry);
        let line = format!("{}\n", serde_json::json!([key, entry]));
        file.write_all(line.as_bytes())
            .map_err(|error| (self.error)(error.to_string()))?;
        Ok(result)
    }

    fn ensure_up(&self) -> ServiceResult {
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
