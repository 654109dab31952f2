//! Connecting to a database, and making or upgrading the store in it.

use std::{path::Path, sync::Arc};

use anyhow::{Context, anyhow, bail, ensure};
use sqlx::{AnyConnection, Connection, sqlite::SqliteConnectOptions};

use super::{
    Db, Mode, Store,
    connections::{Dialect, LONGEST_WAIT, Readers},
    sql, word,
    writer::Writer,
};
use crate::keys::write_private;

const READERS: usize = 8;

/// What to do where no store has been made yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IfMissing {
    Create,
    Fail,
}

impl Store {
    /// Brings the store up to date. One that was made in the other mode is refused, untouched.
    pub async fn open(url: &str, mode: Mode, if_missing: IfMissing) -> anyhow::Result<Self> {
        let exists = Self::exists(url, mode).await?;
        ensure!(
            exists || if_missing == IfMissing::Create,
            "the database holds no store yet; check its name, or run `serve` once"
        );
        migrated(url).await?.close().await?;
        let store = Self {
            url: url.to_owned(),
            readers: Arc::new(Readers::new(url, READERS)),
            writer: Writer::new(url),
            effects_queued: Arc::default(),
        };
        let mark = sql("INSERT INTO store VALUES (1, $1) ON CONFLICT DO NOTHING");
        store.writer.run_alone(mark.bind(word(&mode))).await?;
        let row = sql("SELECT mode FROM store").one(&mut store.read()).await?;
        refuse_other_mode(&row.get::<String>("mode")?, mode)?;
        Ok(store)
    }

    /// Reads a store as it is, without bringing it up to date.
    pub fn peek(url: &str) -> Db {
        Db::Readers(Arc::new(Readers::new(url, 1)))
    }

    /// Changes nothing. A store of the other mode is an error.
    pub async fn exists(url: &str, mode: Mode) -> anyhow::Result<bool> {
        sqlx::any::install_default_drivers();
        let find_table = if Dialect::of(url) == Dialect::Sqlite {
            let options: SqliteConnectOptions = url.parse()?;
            let file = options.get_filename();
            if !file.exists() {
                let folder = file.parent().filter(|folder| *folder != Path::new(""));
                ensure!(
                    folder.is_none_or(Path::is_dir),
                    "the folder of {} does not exist",
                    file.display()
                );
                return Ok(false);
            }
            "SELECT 1 FROM sqlite_schema WHERE name = 'store'"
        } else {
            "SELECT 1 WHERE to_regclass('store') IS NOT NULL"
        };
        let mut connection = connect_once(url).await?;
        let table = sqlx::query(find_table).fetch_optional(&mut connection);
        let mut stored: Option<String> = None;
        if table.await.context("cannot read the database")?.is_some() {
            let query = sqlx::query_scalar("SELECT mode FROM store");
            stored = query.fetch_optional(&mut connection).await?;
        }
        connection.close().await?;
        stored.map_or(Ok(false), |stored| {
            refuse_other_mode(&stored, mode).map(|()| true)
        })
    }
}

/// A connection to the database, once its tables are up to date.
pub(super) async fn migrated(url: &str) -> anyhow::Result<AnyConnection> {
    if Dialect::of(url) == Dialect::Sqlite {
        // SQLite would let everyone on the machine read a file of its own making.
        let options: SqliteConnectOptions = url.parse()?;
        let _ = write_private(options.get_filename(), b"");
    }
    let mut connection = connect_once(url).await?;
    sqlx::migrate!()
        .run(&mut connection)
        .await
        .context("cannot bring the database up to date")?;
    Ok(connection)
}

pub fn sqlite_url(file: &Path) -> String {
    let encode = |text: &str| url::form_urlencoded::byte_serialize(text.as_bytes()).collect();
    let path: String = encode(&file.to_string_lossy());
    format!("sqlite:{}?mode=rwc", path.replace('+', "%20"))
}

fn refuse_other_mode(stored: &str, mode: Mode) -> anyhow::Result<()> {
    match mode {
        _ if word(&mode).as_deref() == Some(stored) => Ok(()),
        Mode::Real => bail!("a practice store cannot be served as a real one"),
        Mode::Practice => bail!("a real store cannot be used for practice"),
    }
}

pub(super) async fn connect_once(url: &str) -> anyhow::Result<AnyConnection> {
    tokio::time::timeout(LONGEST_WAIT, AnyConnection::connect(url))
        .await
        .context("the database does not answer")?
        // Its text already holds that of its source.
        .map_err(|error| anyhow!("cannot open the database: {error}"))
}
