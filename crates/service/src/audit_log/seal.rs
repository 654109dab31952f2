//! Signing the chain's end, and keeping it in a file outside the database.

use std::{
    fs,
    io::{self, ErrorKind},
    path::Path,
};

use infodesk_api::{
    events::EventKind,
    log::{BreakCause, ChainBreak},
};
use infodesk_store::{
    self as store, Db, chain::ChainPosition, checkpoints::Checkpoint, events::Event, write_private,
};
use serde_json::json;

use super::{signing::SignatureUse, state::AuditLogState};
use crate::{
    context::Context,
    failure::{Failure, Result},
    keys::new_id,
};

const BATCH: u32 = 1000;

/// Signs what has been logged since the head file was written. If that does not continue the
/// file's chain nothing is signed, or the server would put its name to a shortened log.
pub async fn seal(context: &Context, log: &AuditLogState) -> Result {
    let _turn = log.sealing.lock().await;
    let broken = try_seal(context, log).await?.err();
    let before = std::mem::replace(&mut log.status().unsealable, broken);
    if let Some(ChainBreak { seq, cause }) = broken.filter(|_| broken != before) {
        tracing::error!(seq, ?cause, "the log is broken, and is no longer signed");
    }
    Ok(())
}

/// The checkpoint in the head file, if there is such a file.
pub(super) fn read_head(
    context: &Context,
    log: &AuditLogState,
) -> Result<Option<Checkpoint>, ChainBreak> {
    let lost = ChainBreak {
        seq: 1,
        cause: BreakCause::HeadFileLost,
    };
    let head = match fs::read(&context.log_settings.head_file) {
        Ok(bytes) => serde_json::from_slice(&bytes).map_err(|_| lost)?,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(_) => return Err(lost),
    };
    ensure_signed(log, &head).map(|()| Some(head))
}

pub(super) fn ensure_signed(
    log: &AuditLogState,
    checkpoint: &Checkpoint,
) -> Result<(), ChainBreak> {
    let is_ours = (log.key.public()).has_signed(SignatureUse::Checkpoint, checkpoint);
    is_ours.then_some(()).ok_or(ChainBreak {
        seq: checkpoint.seq,
        cause: BreakCause::BadSignature,
    })
}

async fn try_seal(context: &Context, log: &AuditLogState) -> Result<Result<(), ChainBreak>> {
    let db = &mut context.read();
    let stored = store::checkpoints::latest(db).await?;
    let (start, was_lost) = match (read_head(context, log), stored) {
        (Err(broken), _) => return Ok(Err(broken)),
        (Ok(Some(head)), _) => (head.position(), false),
        (Ok(None), None) => (ChainPosition::default(), false),
        (Ok(None), Some(stored)) => match ensure_signed(log, &stored) {
            Ok(()) => (stored.position(), true),
            Err(broken) => return Ok(Err(broken)),
        },
    };
    let mut end = walk_from(db, &start).await?;
    if was_lost && end.is_ok() {
        // Up to here, a cut-off end could now go unnoticed.
        let mut tx = context.begin().await?;
        let event = Event::new(EventKind::HeadFileStarted).facts(json!({ "after": start.seq }));
        event.log(&mut tx).await?;
        tx.commit().await?;
        end = walk_from(db, &start).await?;
    }
    match end {
        Ok(end) if end != start => save_checkpoint(context, log, end).await.map(Ok),
        end => Ok(end.map(drop)),
    }
}

async fn walk_from(
    db: &mut Db,
    start: &ChainPosition,
) -> Result<Result<ChainPosition, ChainBreak>> {
    let claimed_end = store::events::end(db).await?;
    let mut walk = store::events::position_up_to(db, start.seq).await?;
    if let Err(broken) = walk.ensure_reached(start) {
        return Ok(Err(broken));
    }
    while walk.seq < claimed_end.seq {
        let links = store::events::after(db, walk.seq, BATCH).await?;
        if links.is_empty() {
            break;
        }
        if let Err(broken) = links.iter().try_for_each(|link| walk.follow(link)) {
            return Ok(Err(broken));
        }
    }
    Ok(walk.ensure_reached(&claimed_end).map(|()| walk))
}

/// The file comes first, so that a stored checkpoint always means that there should be one.
async fn save_checkpoint(context: &Context, log: &AuditLogState, end: ChainPosition) -> Result {
    let checkpoint = log.key.sign(SignatureUse::Checkpoint, end, context.now());
    let (path, line) = (
        context.log_settings.head_file.clone(),
        format!("{}\n", json!(checkpoint)),
    );
    tokio::task::spawn_blocking(move || replace(&path, &line))
        .await
        .map_err(Failure::internal)?
        .map_err(|error| Failure::internal(format_args!("the log's head file: {error:#}")))?;
    let mut tx = context.begin().await?;
    let latest = store::checkpoints::latest(&mut tx).await?;
    // Another server may have come further.
    if latest.is_none_or(|latest| latest.seq < checkpoint.seq) {
        store::checkpoints::insert(&mut tx, &checkpoint).await?;
    }
    Ok(tx.commit().await?)
}

fn replace(path: &Path, text: &str) -> anyhow::Result<()> {
    let draft = path.with_extension(new_id());
    let written = write_private(&draft, text.as_bytes())
        .and_then(|()| fs::rename(&draft, path).map_err(io::Error::into));
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}
