//! How the desk is locked down.

use std::{
    env,
    fs::{self, File, TryLockError},
    num::NonZeroU32,
    path::Path,
};

use anyhow::Context;
use serde::Serialize;
use tauri::State;
use ts_rs::TS;

use crate::managed::Managed;

const LOCK_AFTER_SECONDS: u32 = 300;
/// Each lets another program read and steer the web view.
const REMOTE_CONTROLS: [&str; 4] = [
    "TAURI_WEBVIEW_AUTOMATION",
    "WEBKIT_INSPECTOR_SERVER",
    "WEBKIT_INSPECTOR_HTTP_SERVER",
    "WEBVIEW2_ADDITIONAL_BROWSER_ARGUMENTS",
];

#[derive(Clone, Copy, Serialize, TS)]
pub struct Lockdown {
    pub kiosk: bool,
    lock_after_seconds: Option<u32>,
}

/// Held for as long as the kiosk runs. The system lets go of it however the process ends.
pub struct OnlyInstance {
    _lock: File,
}

impl Lockdown {
    pub fn new(asked_for_kiosk: bool, managed: &Managed) -> Self {
        let kiosk = asked_for_kiosk || managed.kiosk;
        let chosen = managed.lock_after_seconds.map(NonZeroU32::get);
        Self {
            kiosk,
            lock_after_seconds: chosen.or(kiosk.then_some(LOCK_AFTER_SECONDS)),
        }
    }

    /// `is_rehearsal`: whether the desk's server is practice mode's, or another on this machine.
    pub fn refuse_remote_control(self, is_rehearsal: bool) -> anyhow::Result<()> {
        let is_under_development = cfg!(debug_assertions) && !self.kiosk;
        match REMOTE_CONTROLS
            .iter()
            .find(|name| env::var_os(name).is_some())
        {
            Some(name) if !is_rehearsal && !is_under_development => anyhow::bail!(
                "{name} is set, and would let another program steer the desk; \
                 that is allowed only with --practice or a server on this machine"
            ),
            _ => Ok(()),
        }
    }
}

impl OnlyInstance {
    pub fn claim(directory: &Path) -> anyhow::Result<Self> {
        let path = directory.join("kiosk.lock");
        let opened = fs::create_dir_all(directory).and_then(|()| File::create(&path));
        let file = opened.with_context(|| format!("cannot create {}", path.display()))?;
        match file.try_lock() {
            Ok(()) => Ok(Self { _lock: file }),
            Err(TryLockError::WouldBlock) => anyhow::bail!("the kiosk is already running"),
            Err(error) => Err(error).with_context(|| format!("cannot lock {}", path.display())),
        }
    }
}

#[tauri::command]
pub fn get_lockdown(lockdown: State<'_, Lockdown>) -> Lockdown {
    *lockdown
}
