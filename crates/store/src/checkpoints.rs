//! The signed places in the log's chain, and the rows that a check of the whole log reads.

use infodesk_rules::time::Moment;
use serde::{Deserialize, Serialize};

use crate::{
    chain::{ChainLink, ChainPosition},
    db::Db,
    error::Result,
    events,
    row::Row,
    sql::sql,
    transaction::Tx,
};

/// The server's signed statement that event `seq` had this hash.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Checkpoint {
    pub seq: i64,
    pub at: Moment,
    pub hash: String,
    pub signature: String,
}

/// An event with all that other tables say about it.
pub struct EventToVerify {
    pub link: ChainLink,
    /// The salt and the text of its details, unless they are gone.
    pub details: Option<(String, String)>,
    pub checkpoint: Option<Checkpoint>,
    pub visit: VisitColumns,
}

/// A visit's row as it is stored. Each is `None` if the event is about no visit, or the row is gone.
pub struct VisitColumns {
    pub status: Option<String>,
    pub errand: Option<String>,
    pub method: Option<String>,
    pub started_at: Option<Moment>,
    pub ended_at: Option<Moment>,
    pub operator_id: Option<String>,
    pub desk_id: Option<String>,
    pub account_id: Option<String>,
}

impl Checkpoint {
    /// The place in the chain that was signed.
    pub fn position(&self) -> ChainPosition {
        ChainPosition {
            seq: self.seq,
            hash: self.hash.clone(),
        }
    }
}

/// The checkpoint that is furthest along the chain.
pub async fn latest(db: &mut Db) -> Result<Option<Checkpoint>> {
    sql("SELECT * FROM checkpoints ORDER BY seq DESC LIMIT 1")
        .first(db, from_row)
        .await
}

/// The next checkpoints after the event `seq`, in order.
pub async fn after(db: &mut Db, seq: i64, limit: u32) -> Result<Vec<Checkpoint>> {
    sql("SELECT * FROM checkpoints WHERE seq > $1 ORDER BY seq LIMIT $2")
        .bind(seq)
        .bind(limit)
        .map(db, from_row)
        .await
}

/// Stores a new checkpoint.
pub async fn insert(tx: &mut Tx, checkpoint: &Checkpoint) -> Result {
    sql("INSERT INTO checkpoints (seq, at, hash, signature) VALUES ($1, $2, $3, $4)")
        .bind(checkpoint.seq)
        .bind(checkpoint.at)
        .bind(&checkpoint.hash)
        .bind(&checkpoint.signature)
        .run(tx)
        .await
}

/// The next events after `seq`, in order, each with its details, its checkpoint and its visit.
pub async fn events_to_verify(db: &mut Db, seq: i64, limit: u32) -> Result<Vec<EventToVerify>> {
    sql(
        "SELECT e.*, d.salt, d.details, c.at AS signed_at, c.hash AS signed_hash, c.signature,
            v.status, v.errand, v.method, v.started_at, v.ended_at, v.operator_id,
            v.desk_id AS visit_desk_id, v.account_id AS visit_account_id
         FROM events e LEFT JOIN event_details d ON d.seq = e.seq
            LEFT JOIN checkpoints c ON c.seq = e.seq
            LEFT JOIN visits v ON v.id = CASE WHEN e.kind LIKE 'visit%' THEN e.visit_id END
         WHERE e.seq > $1 ORDER BY e.seq LIMIT $2",
    )
    .bind(seq)
    .bind(limit)
    .map(db, event_to_verify)
    .await
}

fn event_to_verify(row: &Row) -> Result<EventToVerify> {
    let link = events::from_row(row)?;
    let checkpoint = match row.get::<Option<String>>("signature")? {
        Some(signature) => Some(Checkpoint {
            seq: link.seq,
            at: row.get("signed_at")?,
            hash: row.get("signed_hash")?,
            signature,
        }),
        None => None,
    };
    Ok(EventToVerify {
        link,
        details: row
            .get::<Option<String>>("salt")?
            .zip(row.get::<Option<String>>("details")?),
        checkpoint,
        visit: VisitColumns {
            status: row.get("status")?,
            errand: row.get("errand")?,
            method: row.get("method")?,
            started_at: row.get("started_at")?,
            ended_at: row.get("ended_at")?,
            operator_id: row.get("operator_id")?,
            desk_id: row.get("visit_desk_id")?,
            account_id: row.get("visit_account_id")?,
        },
    })
}

fn from_row(row: &Row) -> Result<Checkpoint> {
    Ok(Checkpoint {
        seq: row.get("seq")?,
        at: row.get("at")?,
        hash: row.get("hash")?,
        signature: row.get("signature")?,
    })
}
