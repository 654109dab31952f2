//! The database: SQLite or PostgreSQL behind one set of queries.

mod copy;
mod cursor;
mod gather;
mod open;
mod query;
mod sql;

use std::{
    ops::{Deref, DerefMut},
    sync::Arc,
};

use infodesk_rules::time::{Clock, Moment};
use serde::{Deserialize, Serialize};
use sqlx::{Any, AnyPool, Transaction};
use tokio::sync::Notify;

pub use self::{
    cursor::Cursor,
    open::{IfMissing, sqlite_url},
    query::Query,
    sql::{Row, Sql, any_of, json, placeholders, sql, word},
};
use crate::failure::Result;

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
    /// With the inserts that wait to be sent, while they are being gathered.
    Transaction(Transaction<'static, Any>, Option<gather::Gathered>),
}

/// A write transaction. It holds the head's lock, so nothing changes under it.
pub struct Tx {
    db: Db,
    /// Read once the lock was held.
    pub now: Moment,
    /// Stamped on each event and effect.
    pub origin: Origin,
    pub head: Head,
    /// Puts its effects behind those that someone is waiting for.
    pub is_background: bool,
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
    pub fn read(&self) -> Db {
        Db::Pool(self.readers.clone())
    }

    /// SQLite keeps earlier versions of its pages beside the database, erased data and all.
    pub async fn drop_old_pages(&self) {
        if self.writer.connect_options().database_url.scheme() == "sqlite" {
            // If a reader is in the way, later writes overwrite them.
            let checkpoint = sql("PRAGMA wal_checkpoint(TRUNCATE)");
            let _ = checkpoint.all(&mut Db::Pool(self.writer.clone())).await;
        }
    }

    pub async fn begin(&self, clock: &dyn Clock) -> Result<Tx> {
        let mut db = Db::Transaction(self.writer.begin().await?, None);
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
            is_background: false,
            effects_before: head.outbox_position,
            head,
            effects_queued: Arc::clone(&self.effects_queued),
        })
    }
}

impl Tx {
    /// From here on, plain inserts wait until [`Self::send_gathered`] or any other statement. They
    /// are then sent by table, in the order in which each table first came.
    pub fn gather_inserts(&mut self) {
        if let Db::Transaction(_, gathered) = &mut self.db {
            gathered.get_or_insert_default();
        }
    }

    /// Also ends the gathering.
    pub async fn send_gathered(&mut self) -> Result {
        self.db.send_waiting().await?;
        if let Db::Transaction(_, gathered) = &mut self.db {
            *gathered = None;
        }
        Ok(())
    }

    pub async fn commit(mut self) -> Result {
        sql("UPDATE head SET event_seq = $1, event_hash = $2, outbox_position = $3")
            .bind(self.head.event_seq)
            .bind(&self.head.event_hash)
            .bind(self.head.outbox_position)
            .run(&mut self.db)
            .await?;
        if let Db::Transaction(transaction, _) = self.db {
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
