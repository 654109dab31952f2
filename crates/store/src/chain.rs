//! How events are hashed and linked. docs/audit.md states the format, which is fixed.

use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::HEXLOWER;
use infodesk_api::log::{BreakCause, ChainBreak};
use infodesk_rules::time::Moment;
use serde::{Deserialize, Serialize};

use crate::error::Result;

/// The version of the events' format.
pub const VERSION: i64 = 1;

/// An event as the chain has it, which is also a line of the audit export.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChainLink {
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

/// An event's number and hash. The default is the position before the first event.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ChainPosition {
    pub seq: i64,
    pub hash: String,
}

/// The hash by which an event commits to its details. The salt is erased with them, so the hash
/// cannot confirm a guess afterwards.
pub fn commitment(salt: &str, details: &str) -> String {
    sha256(format!("{salt}:{details}").as_bytes())
}

/// The SHA-256 of the bytes, in lower-case hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    HEXLOWER.encode(digest(&SHA256, bytes).as_ref())
}

impl ChainPosition {
    /// Moves on to `link`, and reports a break if it does not follow from here.
    pub fn follow(&mut self, link: &ChainLink) -> Result<(), ChainBreak> {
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

    /// Reports a break unless this is a position that is known from elsewhere, or a later one.
    pub fn ensure_reached(&self, known: &Self) -> Result<(), ChainBreak> {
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

impl ChainLink {
    pub(crate) fn hash_after(&self, previous_hash: &str) -> String {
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
}
