//! Taking turns at a task that only one server at a time may do.

use infodesk_store::{self as store, cursors::Cursor};
use jiff::SignedDuration;

use crate::{context::Context, failure::Result};

/// The task's position, unless another server has the task. After a crash the lease runs out.
pub(crate) async fn take(
    context: &Context,
    cursor: Cursor,
    length: SignedDuration,
) -> Result<Option<i64>> {
    let mut tx = context.begin().await?;
    let position = store::cursors::lease(&mut tx, cursor, length).await?;
    tx.commit().await?;
    Ok(position)
}

/// Stores how far the task has come, and lets any server take it again.
pub(crate) async fn release(context: &Context, cursor: Cursor, position: i64) -> Result {
    let mut tx = context.begin().await?;
    store::cursors::release(&mut tx, cursor, position).await?;
    Ok(tx.commit().await?)
}
