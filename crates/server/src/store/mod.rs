//! The database: SQLite or PostgreSQL behind one set of queries.

mod sql;

use std::{
    ops::{Deref, DerefMut},
    path::Path,
    sync::Arc,
    time::Duration,
};

use anyhow::{Context, bail};
use infodesk_rules::time::{Clock, Moment};
use serde::{Deserialize, Serialize};
use sqlx::{Any, AnyPool, Transaction, any::AnyPoolOptions};
use tokio::sync::Notify;

pub use self::sql::{Row, Sql, json, sql, word};
use crate::failure::Result;

const READERS: u32 = 8;
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(15);
/// A commit is on disk before it is acknowledged, and deleted data is overwritten.
const SQLITE_SETUP: &str =
    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Practice,
    Real,
}

pub struct Store {
    readers: AnyPool,
    /// One connection, so that this server's writers queue here and not in the database.
    writer: AnyPool,
    /// Rung by a commit that queued outside effects.
    pub effects_queued: Arc<Notify>,
}

/// Where a query runs.
pub enum Db {
    Pool(AnyPool),
    Transaction(Transaction<'static, Any>),
}

/// A write transaction. It holds the head's lock, so nothing changes under it.
pub struct Tx {
    db: Db,
    /// Read once the lock was held.
    pub now: Moment,
    /// Stamped on each event and effect.
    pub origin: Origin,
    pub head: Head,
    effects_before: i64,
    effects_queued: Arc<Notify>,
}

/// Who is acting, where, and in which visit.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub actor_id: Option<String>,
    pub desk_id: Option<String>,
    pub visit_id: Option<String>,
}

pub struct Head {
    pub event_seq: i64,
    pub event_hash: String,
    pub outbox_position: i64,
}

impl Store {
    /// Creates or upgrades the store. One that was made in the other mode is refused.
    pub async fn open(url: &str, mode: Mode) -> anyhow::Result<Self> {
        sqlx::any::install_default_drivers();
        let writer = connect(url, 1).await.context("cannot open the database")?;
        sqlx::migrate!()
            .run(&writer)
            .await
            .context("cannot bring the database up to date")?;
        let mut db = Db::Pool(writer.clone());
        sql("INSERT INTO store VALUES (1, $1) ON CONFLICT DO NOTHING")
            .bind(word(&mode))
            .run(&mut db)
            .await?;
        match (
            sql("SELECT mode FROM store")
                .one(&mut db)
                .await?
                .word("mode")?,
            mode,
        ) {
            (Mode::Practice, Mode::Real) => {
                bail!("a practice store cannot be served as a real one")
            }
            (Mode::Real, Mode::Practice) => bail!("a real store cannot be used for practice"),
            _ => {}
        }
        let readers = connect(url, READERS)
            .await
            .context("cannot open the database")?;
        Ok(Self {
            readers,
            writer,
            effects_queued: Arc::default(),
        })
    }

    pub fn read(&self) -> Db {
        Db::Pool(self.readers.clone())
    }

    pub async fn begin(&self, clock: &dyn Clock) -> Result<Tx> {
        let mut db = Db::Transaction(self.writer.begin().await?);
        let row = sql("UPDATE head SET id = id RETURNING event_seq, event_hash, outbox_position")
            .one(&mut db)
            .await?;
        let head = Head {
            event_seq: row.get("event_seq")?,
            event_hash: row.get("event_hash")?,
            outbox_position: row.get("outbox_position")?,
        };
        Ok(Tx {
            db,
            now: clock.now(),
            origin: Origin::default(),
            effects_before: head.outbox_position,
            head,
            effects_queued: Arc::clone(&self.effects_queued),
        })
    }
}

impl Tx {
    pub async fn commit(mut self) -> Result {
        sql("UPDATE head SET event_seq = $1, event_hash = $2, outbox_position = $3")
            .bind(self.head.event_seq)
            .bind(&self.head.event_hash)
            .bind(self.head.outbox_position)
            .run(&mut self.db)
            .await?;
        if let Db::Transaction(transaction) = self.db {
            transaction.commit().await?;
        }
        if self.head.outbox_position > self.effects_before {
            self.effects_queued.notify_one();
        }
        Ok(())
    }
}

impl Deref for Tx {
    type Target = Db;

    fn deref(&self) -> &Db {
        &self.db
    }
}

impl DerefMut for Tx {
    fn deref_mut(&mut self) -> &mut Db {
        &mut self.db
    }
}

pub fn sqlite_url(file: &Path) -> String {
    let encode = |text: &str| url::form_urlencoded::byte_serialize(text.as_bytes()).collect();
    let path: String = encode(&file.to_string_lossy());
    format!("sqlite:{}?mode=rwc", path.replace('+', "%20"))
}

async fn connect(url: &str, connections: u32) -> sqlx::Result<AnyPool> {
    let is_sqlite = url.starts_with("sqlite:");
    AnyPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(ACQUIRE_TIMEOUT)
        .test_before_acquire(!is_sqlite)
        .after_connect(move |connection, _| {
            Box::pin(async move {
                if is_sqlite {
                    sqlx::Executor::execute(connection, SQLITE_SETUP).await?;
                }
                Ok(())
            })
        })
        .connect(url)
        .await
}
