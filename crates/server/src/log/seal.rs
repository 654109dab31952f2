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
use serde_json::json;

use super::{
    Event,
    chain::{self, Walk},
    signing::{Checkpoint, Purpose},
};
use crate::{
    app::App,
    failure::{Failure, Result},
    keys::{new_id, write_private},
    store::{Db, sql},
};

const BATCH: u32 = 1000;

/// Signs what has been logged since the head file was written. If that does not continue the
/// file's chain nothing is signed, or the server would put its name to a shortened log.
pub async fn seal(app: &App) -> Result {
    let _turn = app.log.sealing.lock().await;
    let broken = try_seal(app).await?.err();
    let before = std::mem::replace(&mut app.log.status().unsealable, broken);
    if let Some(ChainBreak { seq, cause }) = broken.filter(|_| broken != before) {
        tracing::error!(seq, ?cause, "the log is broken, and is no longer signed");
    }
    Ok(())
}

pub async fn latest_checkpoint(db: &mut Db) -> Result<Option<Checkpoint>> {
    let latest = sql("SELECT * FROM checkpoints ORDER BY seq DESC LIMIT 1");
    Ok(latest.map(db, Checkpoint::from_row).await?.pop())
}

/// The checkpoint in the head file, if there is such a file.
pub(super) fn read_head(app: &App) -> Result<Option<Checkpoint>, ChainBreak> {
    let lost = ChainBreak {
        seq: 1,
        cause: BreakCause::HeadFileLost,
    };
    let head = match fs::read(&app.log.settings.head_file) {
        Ok(bytes) => serde_json::from_slice(&bytes).map_err(|_| lost)?,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(_) => return Err(lost),
    };
    is_ours(app, &head).map(|()| Some(head))
}

pub(super) fn is_ours(app: &App, checkpoint: &Checkpoint) -> Result<(), ChainBreak> {
    let is_ours = (app.log.key.public()).has_signed(Purpose::Checkpoint, checkpoint);
    is_ours.then_some(()).ok_or(ChainBreak {
        seq: checkpoint.seq,
        cause: BreakCause::BadSignature,
    })
}

async fn try_seal(app: &App) -> Result<Result<(), ChainBreak>> {
    let db = &mut app.read();
    let stored = latest_checkpoint(db).await?;
    let (start, was_lost) = match (read_head(app), stored) {
        (Err(broken), _) => return Ok(Err(broken)),
        (Ok(Some(head)), _) => (head.place(), false),
        (Ok(None), None) => (Walk::default(), false),
        (Ok(None), Some(stored)) => match is_ours(app, &stored) {
            Ok(()) => (stored.place(), true),
            Err(broken) => return Ok(Err(broken)),
        },
    };
    let mut end = walk_from(db, &start).await?;
    if was_lost && end.is_ok() {
        // Up to here, a cut-off end could now go unnoticed.
        let mut tx = app.begin().await?;
        let event = Event::new(EventKind::HeadFileStarted).facts(json!({ "after": start.seq }));
        event.log(&mut tx).await?;
        tx.commit().await?;
        end = walk_from(db, &start).await?;
    }
    match end {
        Ok(end) if end != start => keep(app, end).await.map(Ok),
        end => Ok(end.map(drop)),
    }
}

async fn walk_from(db: &mut Db, start: &Walk) -> Result<Result<Walk, ChainBreak>> {
    let claimed_end = chain::end(db).await?;
    let last = sql("SELECT seq, hash FROM events WHERE seq <= $1 ORDER BY seq DESC LIMIT 1");
    let mut walk = match last.bind(start.seq).optional(db).await? {
        Some(row) => Walk {
            seq: row.get("seq")?,
            hash: row.get("hash")?,
        },
        None => Walk::default(),
    };
    if let Err(broken) = walk.has_reached(start) {
        return Ok(Err(broken));
    }
    while walk.seq < claimed_end.seq {
        let links = chain::links_after(db, walk.seq, BATCH).await?;
        if links.is_empty() {
            break;
        }
        if let Err(broken) = links.iter().try_for_each(|link| walk.follow(link)) {
            return Ok(Err(broken));
        }
    }
    Ok(walk.has_reached(&claimed_end).map(|()| walk))
}

/// The file comes first, so that a stored checkpoint always means that there should be one.
async fn keep(app: &App, end: Walk) -> Result {
    let checkpoint = app.log.key.sign(Purpose::Checkpoint, end, app.now());
    let (path, line) = (
        app.log.settings.head_file.clone(),
        format!("{}\n", json!(checkpoint)),
    );
    tokio::task::spawn_blocking(move || replace(&path, &line))
        .await
        .map_err(Failure::internal)?
        .map_err(|error| Failure::internal(format_args!("the log's head file: {error:#}")))?;
    let mut tx = app.begin().await?;
    let latest = latest_checkpoint(&mut tx).await?;
    // Another server may have come further.
    if latest.is_none_or(|latest| latest.seq < checkpoint.seq) {
        sql("INSERT INTO checkpoints (seq, at, hash, signature) VALUES ($1, $2, $3, $4)")
            .bind(checkpoint.seq)
            .bind(checkpoint.at)
            .bind(checkpoint.hash)
            .bind(checkpoint.signature)
            .run(&mut tx)
            .await?;
    }
    tx.commit().await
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
