//! `restore`: fills an empty database from a backup.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context as _, ensure};
use infodesk_rules::time::{Clock, SystemClock};
use infodesk_service::{audit_log::seal, restore};
use infodesk_store::{IfMissing, Mode, Store, sqlite_url};
use tempfile::{NamedTempFile, TempDir};

use super::audit_file;
use crate::config::file::Config;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A file that `backup` wrote
    #[arg(long, value_name = "FILE")]
    from: PathBuf,
    /// The server's config file. Its database must hold no store
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
    /// Keep open codes and sign-ins. Only for a move, when no server has run since the backup
    #[arg(long)]
    keep_codes: bool,
}

pub(super) async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let config = Config::read(&arguments.config)?;
    let url = config.database_url()?;
    ensure!(
        !Store::exists(&url, Mode::Real).await?,
        "the database already holds a store; move it aside, or name an empty one"
    );
    let scratch = TempDir::new()?;
    let backup = (open_copy(&arguments.from, scratch.path()).await)
        .with_context(|| format!("{} cannot be restored", arguments.from.display()))?;
    restore::prepare(&backup, &SystemClock, arguments.keep_codes).await?;
    backup.restore_into(&url).await?;
    println!("Restored {}", arguments.from.display());

    let app = config.open(IfMissing::Fail, Arc::new(SystemClock)).await?;
    // It may vouch for later events than the backup has, and is kept as the proof of that.
    let head = &app.context.log_settings.head_file;
    if head.exists() {
        let aside = head.with_extension(format!("before-{}.json", SystemClock.now().millis()));
        fs::rename(head, &aside).with_context(|| format!("cannot move {}", head.display()))?;
        println!("Moved the log's old head file to {}", aside.display());
    }
    seal::seal(&app.context, &app.audit_log).await?;
    audit_file::verify_stored(&app).await
}

/// Opening brings a store up to date, so it is a copy that is opened.
async fn open_copy(backup: &Path, folder: &Path) -> anyhow::Result<Store> {
    let (mut copy, path) = NamedTempFile::new_in(folder)?.keep()?;
    io::copy(&mut File::open(backup)?, &mut copy)?;
    let url = sqlite_url(&path);
    ensure!(Store::exists(&url, Mode::Real).await?, "it holds no store");
    Store::open(&url, Mode::Real, IfMissing::Fail).await
}
