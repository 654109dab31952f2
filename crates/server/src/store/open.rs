//! Connecting to a database, and making or upgrading the store in it.

use std::{path::Path, sync::Arc, time::Duration};

use anyhow::{Context, anyhow, bail, ensure};
use sqlx::{
    AnyConnection, AnyPool, Connection, Executor, any::AnyPoolOptions, sqlite::SqliteConnectOptions,
};

use super::{Db, Mode, Store, sql, word};
use crate::keys::write_private;

const READERS: u32 = 8;
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(15);
/// A commit is on disk before it is acknowledged, and deleted data is overwritten.
const SQLITE_SETUP: &str =
    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON";
/// A server that hangs or loses its network must not keep the head locked against the others.
const POSTGRES_WRITER_SETUP: &str = "SET idle_in_transaction_session_timeout = '60s'";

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
        let writer = connect(url, 1, POSTGRES_WRITER_SETUP).await?;
        let mut db = Db::Pool(writer.clone());
        sql("INSERT INTO store VALUES (1, $1) ON CONFLICT DO NOTHING")
            .bind(word(&mode))
            .run(&mut db)
            .await?;
        let row = sql("SELECT mode FROM store").one(&mut db).await?;
        refuse_other_mode(&row.get::<String>("mode")?, mode)?;
        Ok(Self {
            readers: connect(url, READERS, "").await?,
            writer,
            effects_queued: Arc::default(),
        })
    }

    /// Changes nothing. A store of the other mode is an error.
    pub async fn exists(url: &str, mode: Mode) -> anyhow::Result<bool> {
        sqlx::any::install_default_drivers();
        let find_table = if is_sqlite(url) {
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
    if is_sqlite(url) {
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

fn is_sqlite(url: &str) -> bool {
    url.starts_with("sqlite:")
}

fn refuse_other_mode(stored: &str, mode: Mode) -> anyhow::Result<()> {
    match mode {
        _ if word(&mode).as_deref() == Some(stored) => Ok(()),
        Mode::Real => bail!("a practice store cannot be served as a real one"),
        Mode::Practice => bail!("a real store cannot be used for practice"),
    }
}

/// A pool would try again until its time is up, and then hide the cause.
async fn connect_once(url: &str) -> anyhow::Result<AnyConnection> {
    tokio::time::timeout(ACQUIRE_TIMEOUT, AnyConnection::connect(url))
        .await
        .context("the database does not answer")?
        // Its text already holds that of its source.
        .map_err(|error| anyhow!("cannot open the database: {error}"))
}

async fn connect(
    url: &str,
    connections: u32,
    postgres_setup: &'static str,
) -> anyhow::Result<AnyPool> {
    let is_sqlite = is_sqlite(url);
    let setup = if is_sqlite {
        SQLITE_SETUP
    } else {
        postgres_setup
    };
    AnyPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(ACQUIRE_TIMEOUT)
        .test_before_acquire(!is_sqlite)
        .after_connect(move |connection, _| {
            Box::pin(async move { connection.execute(setup).await.map(drop) })
        })
        .connect(url)
        .await
        .context("cannot open the database")
}
