//! The one connection that writes, and the turns that are taken at it.
//!
//! Those who are waiting when a database transaction begins share it, and its one wait for the disk.
//! A turn that is dropped is undone alone. A fault in the database fails every turn in the batch.

use std::{mem, sync::Arc};

use infodesk_api::ErrorCode;
use tokio::sync::{Mutex, OwnedMutexGuard, oneshot};

use super::{
    Row, Sql,
    connections::{Connection, Connections, Dialect, in_time},
    sql,
    unsent::Unsent,
};
use crate::failure::Result;

/// In one batch. With no limit, a rush would have everyone write and then everyone answer, by turns.
const MOST_TURNS: usize = 24;

pub struct Writer(Arc<Mutex<State>>);

/// The sole right to write, until it is committed or dropped.
pub struct Turn {
    state: OwnedMutexGuard<State>,
    pub(super) unsent: Unsent,
}

/// Where the log and the outbox end.
#[derive(Clone)]
pub struct Head {
    pub event_seq: i64,
    pub event_hash: String,
    pub outbox_position: i64,
}

struct State {
    connections: Connections,
    /// Taken out while a statement runs, so that one that fails or is cut short ends the batch.
    batch: Option<Batch>,
}

/// An open database transaction. Dropping it rolls it back.
struct Batch {
    connection: Connection,
    head: Head,
    /// The turns that wait for the commit.
    finished: Vec<oneshot::Sender<()>>,
    /// Whether the latest turn has written since its savepoint, and not finished.
    is_half_done: bool,
}

impl Writer {
    pub fn new(url: &str) -> Self {
        Self(Arc::new(Mutex::new(State {
            connections: Connections::new(url),
            batch: None,
        })))
    }

    pub async fn turn(&self) -> Result<(Turn, Head)> {
        let (mut state, batch) = in_time(async {
            let mut state = Arc::clone(&self.0).lock_owned().await;
            let batch = match state.resume().await? {
                Some(batch) => batch,
                None => self.begin(&state.connections).await?,
            };
            Ok((state, batch))
        })
        .await?;
        let head = batch.head.clone();
        state.batch = Some(batch);
        let unsent = Unsent::new(state.connections.dialect);
        Ok((Turn { state, unsent }, head))
    }

    /// For a statement that no transaction may be open around.
    pub async fn run_alone(&self, statement: Sql) -> Result {
        let mut state = self.0.lock().await;
        state.end_batch().await?;
        let connection = state.connections.take().await?;
        state.connections.keep(connection.run(statement).await?);
        Ok(())
    }

    async fn begin(&self, connections: &Connections) -> Result<Batch> {
        let begin = match connections.dialect {
            Dialect::Sqlite => sql("BEGIN IMMEDIATE"),
            Dialect::Postgres => sql("BEGIN"),
        };
        let connection = connections.take().await?.run(begin).await?;
        let lock = sql("UPDATE head SET id = id RETURNING event_seq, event_hash, outbox_position");
        let (connection, rows) = connection.fetch(lock).await?;
        let row = rows.first().ok_or(ErrorCode::StoreUnavailable)?;
        let head = Head {
            event_seq: row.get("event_seq")?,
            event_hash: row.get("event_hash")?,
            outbox_position: row.get("outbox_position")?,
        };
        // The lock is fair, so this comes after all who are waiting now.
        let state = Arc::clone(&self.0);
        tokio::spawn(async move { state.lock().await.end_batch().await });
        Ok(Batch {
            connection,
            head,
            finished: Vec::new(),
            is_half_done: false,
        })
    }
}

impl Turn {
    pub async fn run(&mut self, statement: Sql) -> Result {
        self.unsent.add(statement);
        if self.unsent.is_full() {
            self.send_so_far().await?;
        }
        Ok(())
    }

    pub async fn fetch(&mut self, query: Sql) -> Result<Vec<Row>> {
        if self.unsent.must_precede(&query) {
            self.send_so_far().await?;
        }
        self.send(query).await
    }

    /// Returns once the batch is on disk.
    pub async fn commit(mut self, head: Head) -> Result {
        self.send_unsent().await?;
        let (finished, committed) = oneshot::channel();
        let batch = self.batch()?;
        batch.head = head;
        batch.finished.push(finished);
        batch.is_half_done = false;
        if batch.finished.len() >= MOST_TURNS {
            self.state.end_batch().await?;
        }
        drop(self);
        Ok(committed.await.map_err(|_| ErrorCode::StoreUnavailable)?)
    }

    /// The turn may still be dropped after this, so there must be a way back.
    pub(super) async fn send_so_far(&mut self) -> Result {
        let batch = self.batch()?;
        if !mem::replace(&mut batch.is_half_done, true) && !batch.finished.is_empty() {
            self.send(sql("SAVEPOINT turn")).await?;
        }
        self.send_unsent().await
    }

    async fn send_unsent(&mut self) -> Result {
        for statement in self.unsent.take() {
            self.send(statement).await?;
        }
        Ok(())
    }

    async fn send(&mut self, statement: Sql) -> Result<Vec<Row>> {
        let batch = self.state.batch.take();
        let batch = batch.ok_or(ErrorCode::StoreUnavailable)?;
        let (connection, rows) = batch.connection.fetch(statement).await?;
        self.state.batch = Some(Batch {
            connection,
            ..batch
        });
        Ok(rows)
    }

    fn batch(&mut self) -> Result<&mut Batch, ErrorCode> {
        self.state.batch.as_mut().ok_or(ErrorCode::StoreUnavailable)
    }
}

impl State {
    /// The open batch, without what a dropped turn wrote. It is given up if that was all it held.
    async fn resume(&mut self) -> Result<Option<Batch>> {
        let Some(mut batch) = self.batch.take() else {
            return Ok(None);
        };
        if batch.finished.is_empty() {
            let connection = batch.connection.run(sql("ROLLBACK")).await?;
            self.connections.keep(connection);
            return Ok(None);
        }
        if mem::take(&mut batch.is_half_done) {
            let undo = sql("ROLLBACK TO SAVEPOINT turn");
            batch.connection = batch.connection.run(undo).await?;
        }
        Ok(Some(batch))
    }

    async fn end_batch(&mut self) -> Result {
        let Some(batch) = self.resume().await? else {
            return Ok(());
        };
        let head = sql("UPDATE head SET event_seq = $1, event_hash = $2, outbox_position = $3")
            .bind(batch.head.event_seq)
            .bind(batch.head.event_hash)
            .bind(batch.head.outbox_position);
        let connection = batch.connection.run(head).await?;
        self.connections.keep(connection.run(sql("COMMIT")).await?);
        for turn in batch.finished {
            let _ = turn.send(());
        }
        Ok(())
    }
}
