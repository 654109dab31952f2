//! `restore`: fills an empty database from a backup.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, ensure};
use infodesk_api::events::EventKind;
use infodesk_rules::time::{Clock, SystemClock};
use serde_json::json;
use tempfile::{NamedTempFile, TempDir};

use crate::{
    codes::StoredCode,
    config::Config,
    failure::Result,
    log::{Event, audit, seal},
    store::{IfMissing, Mode, Store, sql, sqlite_url},
};

#[derive(clap::Args)]
pub struct Arguments {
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

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let config = Config::read(&arguments.config)?;
    let url = config.database_url()?;
    ensure!(
        !Store::exists(&url, Mode::Real).await?,
        "the database already holds a store; move it aside, or name an empty one"
    );
    let scratch = TempDir::new()?;
    let backup = (open_copy(&arguments.from, scratch.path()).await)
        .with_context(|| format!("{} cannot be restored", arguments.from.display()))?;
    mark(&backup, arguments.keep_codes).await?;
    backup.restore_into(&url).await?;
    println!("Restored {}", arguments.from.display());

    let app = config.open(IfMissing::Fail, Arc::new(SystemClock)).await?;
    // It may vouch for later events than the backup has, and is kept as the proof of that.
    let head = &app.log.settings.head_file;
    if head.exists() {
        let aside = head.with_extension(format!("before-{}.json", SystemClock.now().millis()));
        fs::rename(head, &aside).with_context(|| format!("cannot move {}", head.display()))?;
        println!("Moved the log's old head file to {}", aside.display());
    }
    seal::seal(&app).await?;
    audit::verify_stored(&app).await
}

/// Opening brings a store up to date, so it is a copy that is opened.
async fn open_copy(backup: &Path, folder: &Path) -> anyhow::Result<Store> {
    let (mut copy, path) = NamedTempFile::new_in(folder)?.keep()?;
    io::copy(&mut File::open(backup)?, &mut copy)?;
    let url = sqlite_url(&path);
    ensure!(Store::exists(&url, Mode::Real).await?, "it holds no store");
    Store::open(&url, Mode::Real, IfMissing::Fail).await
}

/// A code that was open in the backup may have been used since, and must not work twice.
async fn mark(store: &Store, keep_codes: bool) -> Result {
    let mut tx = store.begin(&SystemClock).await?;
    let event = Event::new(EventKind::StoreRestored).facts(json!({ "codes_kept": keep_codes }));
    event.log(&mut tx).await?;
    if !keep_codes {
        let open =
            sql("SELECT id FROM codes WHERE state = 'open' AND expires_at > $1").bind(tx.now);
        for id in open.map(&mut tx, |row| row.get::<String>("id")).await? {
            StoredCode::get(&mut tx, &id).await?.cancel(&mut tx).await?;
        }
        sql("DELETE FROM sessions").run(&mut tx).await?;
    }
    tx.commit().await
}
