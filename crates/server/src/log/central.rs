//! Sending every event and checkpoint to the central log (R1).
//!
//! A cursor moves only after the receiver has taken the batch. An outage therefore loses nothing,
//! though a batch can arrive twice.

use std::{sync::Arc, time::Duration};

use infodesk_connectors::syslog::{Client, Message};
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use serde::Serialize;
use serde_json::json;

use super::{chain, signing::Checkpoint};
use crate::{
    app::App,
    failure::Result,
    store::{Cursor, Db, sql},
};

const BATCH: u32 = 2000;
/// Longer than a batch can take.
const LEASE: SignedDuration = SignedDuration::from_secs(30);
const INTERVAL: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// A checkpoint is made a while after its event, so the two are followed apart.
#[derive(Clone, Copy)]
enum Stream {
    Events,
    Checkpoints,
}

#[derive(PartialEq, Eq)]
enum Round {
    Idle,
    Sent,
    Failed,
}

pub async fn keep_forwarding(app: Arc<App>, client: Arc<Client>) {
    let mut pause = INTERVAL;
    loop {
        let busy = app.busy.read().await;
        let round = forward(&app, &client).await;
        drop(busy);
        pause = match round {
            Round::Sent => Duration::ZERO,
            Round::Idle => INTERVAL,
            Round::Failed => (pause * 2).clamp(INTERVAL, LONGEST_PAUSE),
        };
        tokio::time::sleep(pause).await;
    }
}

/// Sends what is left, unless the receiver is down.
pub async fn flush(app: &App, client: &Client) {
    while forward(app, client).await == Round::Sent {}
}

async fn forward(app: &App, client: &Client) -> Round {
    let mut round = Round::Idle;
    for stream in [Stream::Events, Stream::Checkpoints] {
        match stream.send_batch(app, client).await {
            Ok(Round::Idle) => {}
            Ok(Round::Sent) => round = Round::Sent,
            Ok(Round::Failed) | Err(_) => return Round::Failed,
        }
    }
    round
}

impl Stream {
    async fn send_batch(self, app: &App, client: &Client) -> Result<Round> {
        let (cursor, db) = (self.cursor(), &mut app.read());
        // Looking first spares an idle server a write each round.
        let sent = cursor.position(db).await?;
        if self.after(db, sent, 1).await?.is_empty() {
            return Ok(Round::Idle);
        }
        let Some(sent) = cursor.take(app, LEASE).await? else {
            return Ok(Round::Idle);
        };
        let (seqs, messages): (Vec<i64>, Vec<Message>) =
            self.after(db, sent, BATCH).await?.into_iter().unzip();
        if let Err(error) = client.send(&messages).await {
            tracing::warn!(%error, "the central log failed, and will be tried again");
            return cursor.release(app, sent).await.map(|()| Round::Failed);
        }
        let reached = seqs.last().copied().unwrap_or(sent);
        cursor.release(app, reached).await.map(|()| Round::Sent)
    }

    fn cursor(self) -> Cursor {
        match self {
            Self::Events => Cursor("events"),
            Self::Checkpoints => Cursor("checkpoints"),
        }
    }

    async fn after(self, db: &mut Db, seq: i64, limit: u32) -> Result<Vec<(i64, Message)>> {
        match self {
            Self::Events => {
                let links = chain::links_after(db, seq, limit).await?.into_iter();
                Ok(links
                    .map(|it| (it.seq, message(it.at, &it.kind, &it)))
                    .collect())
            }
            Self::Checkpoints => {
                let query = sql("SELECT * FROM checkpoints WHERE seq > $1 ORDER BY seq LIMIT $2");
                let found = query
                    .bind(seq)
                    .bind(limit)
                    .map(db, Checkpoint::from_row)
                    .await?;
                Ok((found.iter())
                    .map(|it| (it.seq, message(it.at, "checkpoint", it)))
                    .collect())
            }
        }
    }
}

fn message(at: Moment, kind: &str, content: &impl Serialize) -> Message {
    Message {
        at,
        kind: kind.to_owned(),
        json: json!(content).to_string(),
    }
}
