//! The database: SQLite or PostgreSQL behind one set of queries.

mod connections;
mod copy;
mod cursor;
mod gather;
mod open;
mod postgres;
mod query;
mod row;
mod sql;
mod sqlite;
#[cfg(test)]
mod tests;
mod unsent;
mod writer;

use std::{
    ops::{Deref, DerefMut},
    sync::Arc,
};

use infodesk_rules::time::{Clock, Moment};
use serde::{Deserialize, Serialize};
use tokio::sync::Notify;

use self::{
    connections::{Dialect, Readers},
    writer::{Head, Turn, Writer},
};
pub use self::{
    cursor::Cursor,
    open::{IfMissing, sqlite_url},
    query::Query,
    row::Row,
    sql::{Sql, any_of, json, placeholders, sql, word},
};
use crate::failure::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Practice,
    Real,
}

pub struct Store {
    url: String,
    readers: Arc<Readers>,
    writer: Writer,
    /// Rung by a commit that queued outside effects.
    pub effects_queued: Arc<Notify>,
}

/// Where a query runs.
pub enum Db {
    Readers(Arc<Readers>),
    Writer(Turn),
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

impl Store {
    pub fn read(&self) -> Db {
        Db::Readers(Arc::clone(&self.readers))
    }

    /// SQLite keeps earlier versions of its pages beside the database, erased data and all.
    pub async fn drop_old_pages(&self) {
        if Dialect::of(&self.url) == Dialect::Sqlite {
            // If a reader is in the way, later writes overwrite them.
            let checkpoint = sql("PRAGMA wal_checkpoint(TRUNCATE)");
            let _ = self.writer.run_alone(checkpoint).await;
        }
    }

    pub async fn begin(&self, clock: &dyn Clock) -> Result<Tx> {
        let (turn, head) = self.writer.turn().await?;
        Ok(Tx {
            db: Db::Writer(turn),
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
        if let Db::Writer(turn) = &mut self.db {
            turn.unsent.set_gathering(true);
        }
    }

    /// Also ends the gathering.
    pub async fn send_gathered(&mut self) -> Result {
        if let Db::Writer(turn) = &mut self.db {
            turn.unsent.set_gathering(false);
            turn.send_so_far().await?;
        }
        Ok(())
    }

    pub async fn commit(self) -> Result {
        let has_effects = self.head.outbox_position > self.effects_before;
        if let Db::Writer(turn) = self.db {
            turn.commit(self.head).await?;
        }
        if has_effects {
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
