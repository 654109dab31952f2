//! How events are hashed and linked. docs/audit.md states the format, which is fixed.

use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::HEXLOWER;
use infodesk_api::log::{BreakCause, ChainBreak};
use infodesk_rules::time::Moment;
use serde::{Deserialize, Serialize};

use crate::{
    failure::Result,
    store::{Db, Row, sql},
};

pub const VERSION: i64 = 1;

/// An event as the chain has it, which is also a line of the audit export.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Link {
    pub seq: i64,
    pub version: i64,
    pub at: Moment,
    pub kind: String,
    pub actor_id: Option<String>,
    pub desk_id: Option<String>,
    pub visit_id: Option<String>,
    pub account_id: Option<String>,
    /// JSON, hashed as the text that is stored.
    pub facts: String,
    pub details_hash: Option<String>,
    pub hash: String,
}

/// A place in the chain. It starts before the first event.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Walk {
    pub seq: i64,
    pub hash: String,
}

pub async fn links_after(db: &mut Db, seq: i64, limit: u32) -> Result<Vec<Link>> {
    sql("SELECT * FROM events WHERE seq > $1 ORDER BY seq LIMIT $2")
        .bind(seq)
        .bind(limit)
        .map(db, Link::from_row)
        .await
}

/// Where the database says that the chain ends.
pub async fn end(db: &mut Db) -> Result<Walk> {
    let head = sql("SELECT event_seq, event_hash FROM head");
    let head = head.one(db).await?;
    Ok(Walk {
        seq: head.get("event_seq")?,
        hash: head.get("event_hash")?,
    })
}

/// Without the salt, which is erased with the details, the hash cannot confirm a guess at them.
pub fn commitment(salt: &str, details: &str) -> String {
    sha256(format!("{salt}:{details}").as_bytes())
}

pub fn sha256(bytes: &[u8]) -> String {
    HEXLOWER.encode(digest(&SHA256, bytes).as_ref())
}

impl Walk {
    /// Moves on to `link`, also when it does not follow.
    pub fn follow(&mut self, link: &Link) -> Result<(), ChainBreak> {
        let seq = self.seq.saturating_add(1);
        let is_to_the_millisecond = Moment::from_millis(link.at.millis()) == link.at;
        let cause = if link.seq != seq {
            Some(BreakCause::Missing)
        } else if link.version != VERSION {
            Some(BreakCause::UnknownVersion)
        } else if link.hash != link.hash_after(&self.hash) || !is_to_the_millisecond {
            Some(BreakCause::Altered)
        } else {
            None
        };
        self.seq = link.seq;
        self.hash.clone_from(&link.hash);
        cause.map_or(Ok(()), |cause| Err(ChainBreak { seq, cause }))
    }

    /// Whether the walk has come to a place that is known from elsewhere.
    pub fn has_reached(&self, known: &Self) -> Result<(), ChainBreak> {
        let (seq, cause) = if self.seq < known.seq {
            (self.seq + 1, BreakCause::EndCutOff)
        } else if self.seq == known.seq && self.hash != known.hash {
            (self.seq, BreakCause::NotAsSigned)
        } else {
            return Ok(());
        };
        Err(ChainBreak { seq, cause })
    }
}

impl Link {
    pub(super) fn hash_after(&self, previous_hash: &str) -> String {
        let fields = (
            self.version,
            previous_hash,
            self.seq,
            self.at.millis(),
            &self.kind,
            &self.actor_id,
            &self.desk_id,
            &self.visit_id,
            &self.account_id,
            &self.facts,
            &self.details_hash,
        );
        sha256(&serde_json::to_vec(&fields).expect("numbers and strings are always JSON"))
    }

    pub(super) async fn insert(&self, db: &mut Db) -> Result {
        sql(
            "INSERT INTO events (seq, version, at, kind, actor_id, desk_id, visit_id, account_id,
                facts, details_hash, hash)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
        )
        .bind(self.seq)
        .bind(self.version)
        .bind(self.at)
        .bind(&self.kind)
        .bind(&self.actor_id)
        .bind(&self.desk_id)
        .bind(&self.visit_id)
        .bind(&self.account_id)
        .bind(&self.facts)
        .bind(&self.details_hash)
        .bind(&self.hash)
        .run(db)
        .await
    }

    pub fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            seq: row.get("seq")?,
            version: row.get("version")?,
            at: row.get("at")?,
            kind: row.get("kind")?,
            actor_id: row.get("actor_id")?,
            desk_id: row.get("desk_id")?,
            visit_id: row.get("visit_id")?,
            account_id: row.get("account_id")?,
            facts: row.get("facts")?,
            details_hash: row.get("details_hash")?,
            hash: row.get("hash")?,
        })
    }
}
