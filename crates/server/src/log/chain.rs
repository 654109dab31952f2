//! How events are hashed, and how the stored chain is checked.

use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::HEXLOWER;
use infodesk_rules::time::Moment;
use serde_json::json;

use crate::{
    failure::Result,
    store::{Db, Row, sql},
};

pub const VERSION: i64 = 1;

/// All of an event that its hash covers.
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
}

#[derive(Debug, PartialEq, Eq)]
pub enum ChainState {
    Whole { events: i64 },
    BrokenAt { seq: i64 },
}

impl Link {
    pub fn hash(&self, previous_hash: &str) -> String {
        let fields = json!([
            self.version,
            previous_hash,
            self.seq,
            self.at.millis(),
            self.kind,
            self.actor_id,
            self.desk_id,
            self.visit_id,
            self.account_id,
            self.facts,
            self.details_hash,
        ]);
        sha256(&fields.to_string())
    }

    pub(super) async fn insert(&self, db: &mut Db, hash: &str) -> Result<u64> {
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
        .bind(hash)
        .run(db)
        .await
    }

    fn from_row(row: &Row) -> Result<Self> {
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
        })
    }
}

/// Without the salt, which is erased with the details, the hash cannot confirm a guess at them.
pub fn commitment(salt: &str, details: &str) -> String {
    sha256(&format!("{salt}:{details}"))
}

pub async fn verify(db: &mut Db) -> Result<ChainState> {
    let last: i64 = sql("SELECT event_seq FROM head")
        .one(db)
        .await?
        .get("event_seq")?;
    let (mut seq, mut hash) = (0, String::new());
    while seq < last {
        let rows = sql("SELECT e.*, d.salt, d.details
             FROM events e LEFT JOIN event_details d ON d.seq = e.seq
             WHERE e.seq > $1 ORDER BY e.seq LIMIT 1000")
        .bind(seq)
        .all(db)
        .await?;
        if rows.is_empty() {
            return Ok(ChainState::BrokenAt { seq: seq + 1 });
        }
        for row in rows {
            let link = Link::from_row(&row)?;
            seq += 1;
            hash = link.hash(&hash);
            let salt: Option<String> = row.get("salt")?;
            let details = salt.zip(row.get::<Option<String>>("details")?);
            let details_hold = details
                .is_none_or(|(salt, text)| link.details_hash == Some(commitment(&salt, &text)));
            if link.seq != seq || hash != row.get::<String>("hash")? || !details_hold {
                return Ok(ChainState::BrokenAt { seq });
            }
        }
    }
    Ok(ChainState::Whole { events: seq })
}

fn sha256(text: &str) -> String {
    HEXLOWER.encode(digest(&SHA256, text.as_bytes()).as_ref())
}
