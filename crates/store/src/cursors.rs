//! How far each task has come that only one server at a time may do.

use jiff::SignedDuration;
use serde::Serialize;

use crate::{db::Db, error::Result, sql::sql, text::to_db_text, transaction::Tx};

/// A task with a stored position.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Cursor {
    /// The last event that the central log has had.
    Events,
    /// The last checkpoint that the central log has had.
    Checkpoints,
    /// The time of the last comparison with the directory, in milliseconds.
    Drift,
}

/// How far the task has come.
pub async fn position(db: &mut Db, cursor: Cursor) -> Result<i64> {
    sql("SELECT position FROM cursors WHERE name = $1")
        .bind(to_db_text(&cursor))
        .one(db, |row| row.get("position"))
        .await
}

/// Takes the task for a time and gives its position, unless another server has it.
pub async fn lease(tx: &mut Tx, cursor: Cursor, length: SignedDuration) -> Result<Option<i64>> {
    sql("UPDATE cursors SET leased_until = $1 WHERE name = $2 AND leased_until <= $3 RETURNING position")
        .bind(tx.now + length)
        .bind(to_db_text(&cursor))
        .bind(tx.now)
        .first(tx, |row| row.get("position"))
        .await
}

/// Stores the task's new position, and ends its lease.
pub async fn release(tx: &mut Tx, cursor: Cursor, position: i64) -> Result {
    sql("UPDATE cursors SET position = $1, leased_until = 0 WHERE name = $2")
        .bind(position)
        .bind(to_db_text(&cursor))
        .run(tx)
        .await
}

/// The last event that the supervisor's flags and tallies take account of.
pub async fn last_counted_event(db: &mut Db) -> Result<i64> {
    sql("SELECT event_seq FROM watch")
        .one(db, |row| row.get("event_seq"))
        .await
}

/// Notes that the flags and tallies take account of the events up to `seq`.
pub async fn set_last_counted_event(tx: &mut Tx, seq: i64) -> Result {
    sql("UPDATE watch SET event_seq = $1")
        .bind(seq)
        .run(tx)
        .await
}
