//! The log: a hash chain of past-tense events.

pub mod audit;
pub mod central;
pub mod chain;
pub mod erasure;
pub mod keeper;
pub mod seal;
mod settings;
pub mod signing;
pub mod verify;

use infodesk_api::events::{EventKind, FlagReason};
use serde_json::{Value, json};

use self::chain::Link;
pub use self::{keeper::Keeper, settings::LogSettings};
use crate::{
    failure::Result,
    keys::random_token,
    store::{Tx, sql, word},
};

/// Something that happened. Who did it, where and in which visit comes from the transaction.
#[must_use]
pub struct Event {
    kind: EventKind,
    account_id: Option<String>,
    facts: Value,
    details: Option<Value>,
    flags: Vec<FlagReason>,
}

impl Event {
    pub fn new(kind: EventKind) -> Self {
        Self {
            kind,
            account_id: None,
            facts: json!({}),
            details: None,
            flags: Vec::new(),
        }
    }

    pub fn about<'a>(self, account_id: impl Into<Option<&'a String>>) -> Self {
        Self {
            account_id: account_id.into().cloned(),
            ..self
        }
    }

    /// Kept for good: ids, kinds and levels, never personal data or free text.
    pub fn facts(self, facts: Value) -> Self {
        Self { facts, ..self }
    }

    /// Personal data and free text, which can be erased without breaking the chain.
    pub fn details(self, details: Value) -> Self {
        Self {
            details: Some(details),
            ..self
        }
    }

    /// Asks a supervisor for a second look.
    pub fn flag(mut self, reason: impl Into<Option<FlagReason>>) -> Self {
        self.flags.extend(reason.into());
        self
    }

    /// Appends the event and gives its sequence number.
    pub async fn log(self, tx: &mut Tx) -> Result<i64> {
        let details = self
            .details
            .map(|details| (random_token(), details.to_string()));
        let mut link = Link {
            seq: tx.head.event_seq + 1,
            version: chain::VERSION,
            at: tx.now,
            kind: word(&self.kind).unwrap_or_default(),
            actor_id: tx.origin.actor_id.clone(),
            desk_id: tx.origin.desk_id.clone(),
            visit_id: tx.origin.visit_id.clone(),
            account_id: self.account_id,
            facts: self.facts.to_string(),
            details_hash: details
                .as_ref()
                .map(|(salt, text)| chain::commitment(salt, text)),
            hash: String::new(),
        };
        link.hash = link.hash_after(&tx.head.event_hash);
        link.insert(tx).await?;
        if let Some((salt, text)) = details {
            sql("INSERT INTO event_details (seq, salt, details) VALUES ($1, $2, $3)")
                .bind(link.seq)
                .bind(salt)
                .bind(text)
                .run(tx)
                .await?;
        }
        for reason in self.flags {
            sql("INSERT INTO flags (event_seq, reason, visit_id) VALUES ($1, $2, $3)")
                .bind(link.seq)
                .bind(word(&reason))
                .bind(&link.visit_id)
                .run(tx)
                .await?;
        }
        tx.head.event_seq = link.seq;
        tx.head.event_hash = link.hash;
        Ok(link.seq)
    }
}
