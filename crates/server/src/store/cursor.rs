//! How far a task has come that only one server at a time may do.

use jiff::SignedDuration;

use super::{Db, sql};
use crate::{app::App, failure::Result};

#[derive(Clone, Copy)]
pub struct Cursor(pub &'static str);

impl Cursor {
    pub async fn position(self, db: &mut Db) -> Result<i64> {
        let query = sql("SELECT position FROM cursors WHERE name = $1").bind(self.0);
        query.one(db).await?.get("position")
    }

    /// The position, unless another server has the task. After a crash the lease runs out.
    pub async fn take(self, app: &App, lease: SignedDuration) -> Result<Option<i64>> {
        let mut tx = app.begin().await?;
        let taken = sql("UPDATE cursors SET leased_until = $1
             WHERE name = $2 AND leased_until <= $3 RETURNING position")
        .bind(tx.now + lease)
        .bind(self.0)
        .bind(tx.now)
        .map(&mut tx, |row| row.get("position"))
        .await?
        .pop();
        tx.commit().await?;
        Ok(taken)
    }

    pub async fn release(self, app: &App, position: i64) -> Result {
        let mut tx = app.begin().await?;
        sql("UPDATE cursors SET position = $1, leased_until = 0 WHERE name = $2")
            .bind(position)
            .bind(self.0)
            .run(&mut tx)
            .await?;
        tx.commit().await
    }
}
