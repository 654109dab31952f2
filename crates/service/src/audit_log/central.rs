//! Sending every event and checkpoint to the central log (R1).
//!
//! A cursor moves only after the receiver has taken the batch. An outage therefore loses nothing,
//! though a batch can arrive twice.

use std::{sync::Arc, time::Duration};

use infodesk_connectors::syslog::{Client, Message};
use infodesk_rules::time::Moment;
use infodesk_store::{self as store, Db, cursors::Cursor};
use jiff::SignedDuration;
use serde::Serialize;
use serde_json::json;

use crate::{context::Context, failure::Result, leases};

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

/// Sends new events as they come, and pauses longer while the receiver is down. It never returns.
pub async fn keep_forwarding(context: Arc<Context>, client: Arc<Client>) {
    let mut pause = INTERVAL;
    loop {
        let busy = context.busy.read().await;
        let round = forward(&context, &client).await;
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
pub async fn flush(context: &Context, client: &Client) {
    while forward(context, client).await == Round::Sent {}
}

async fn forward(context: &Context, client: &Client) -> Round {
    let mut round = Round::Idle;
    for stream in [Stream::Events, Stream::Checkpoints] {
        match stream.send_batch(context, client).await {
            Ok(Round::Idle) => {}
            Ok(Round::Sent) => round = Round::Sent,
            Ok(Round::Failed) | Err(_) => return Round::Failed,
        }
    }
    round
}

impl Stream {
    async fn send_batch(self, context: &Context, client: &Client) -> Result<Round> {
        let (cursor, db) = (self.cursor(), &mut context.read());
        // Looking first spares an idle server a write each round.
        let sent = store::cursors::position(db, cursor).await?;
        if self.after(db, sent, 1).await?.is_empty() {
            return Ok(Round::Idle);
        }
        let Some(sent) = leases::take(context, cursor, LEASE).await? else {
            return Ok(Round::Idle);
        };
        let (seqs, messages): (Vec<i64>, Vec<Message>) =
            self.after(db, sent, BATCH).await?.into_iter().unzip();
        if let Err(error) = client.send(&messages).await {
            tracing::warn!(%error, "the central log failed, and will be tried again");
            return leases::release(context, cursor, sent)
                .await
                .map(|()| Round::Failed);
        }
        let reached = seqs.last().copied().unwrap_or(sent);
        leases::release(context, cursor, reached)
            .await
            .map(|()| Round::Sent)
    }

    fn cursor(self) -> Cursor {
        match self {
            Self::Events => Cursor::Events,
            Self::Checkpoints => Cursor::Checkpoints,
        }
    }

    async fn after(self, db: &mut Db, seq: i64, limit: u32) -> Result<Vec<(i64, Message)>> {
        match self {
            Self::Events => {
                let links = store::events::after(db, seq, limit).await?.into_iter();
                Ok(links
                    .map(|it| (it.seq, message(it.at, &it.kind, &it)))
                    .collect())
            }
            Self::Checkpoints => {
                let found = store::checkpoints::after(db, seq, limit).await?;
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
