//! Real servers for tests, each on loopback and in a temporary folder.
//!
//! A server stops, and its folder goes, when its value is dropped or the test process ends.
//! `config()` gives its table for Infodesk's config file.
#![warn(missing_docs)]

mod daemon;
pub mod entra;
mod installation;
mod postgres;
mod practice;
mod rsyslog;
mod samba;
mod scratch;
mod simplesamlphp;
mod smtp;

use std::{
    env,
    path::PathBuf,
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

pub use self::{
    daemon::{Daemon, User, free_port},
    installation::{Installation, SQLITE, Serving},
    postgres::Postgres,
    practice::{PracticeProcess, hand_out_key},
    rsyslog::Rsyslog,
    samba::Samba,
    scratch::Scratch,
    simplesamlphp::SimpleSamlPhp,
    smtp::{Encryption, Smtp},
};

/// Generous, since the machine may be busy.
const PATIENCE: Duration = Duration::from_secs(300);

/// Polls until `probe` has something. The deadline only turns a hang into an error.
pub fn wait_for<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> Result<T> {
    let start = Instant::now();
    loop {
        if let Some(found) = probe() {
            return Ok(found);
        }
        ensure!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(50));
    }
}

/// The `infodesk-server` that cargo built with the running test.
pub fn server_binary() -> Result<PathBuf> {
    if let Some(binary) = installed("infodesk-server") {
        return Ok(binary);
    }
    let test = env::current_exe()?;
    let profile = test.ancestors().nth(2).context("no target folder")?;
    let binary = profile.join("infodesk-server");
    ensure!(binary.exists(), "{} is not built", binary.display());
    Ok(binary)
}

/// The copy to test instead of the built program, if `INFODESK_INSTALLED` names its folder.
pub fn installed(program: &str) -> Option<PathBuf> {
    env::var_os("INFODESK_INSTALLED").map(|folder| PathBuf::from(folder).join(program))
}
