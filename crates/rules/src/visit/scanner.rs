//! When an authenticity scanner's verdict counts, and for which document (E2, E13, E14).

use serde::{Deserialize, Serialize};

use super::{
    document_input,
    evidence::Proof,
    facts::DocumentFacts,
    fingerprint::Fingerprint,
    policy::Policy,
    wire::{DocumentFields, FactSource, Verdict},
};
use crate::{document::Setting, error::ErrorCode, staff::Operator, time::Moment};

/// What an authenticity scanner read from a document.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Scan {
    pub scanner: String,
    /// When the server received it.
    pub at: Moment,
    /// The log's last event at that time.
    #[serde(default)]
    pub log_position: i64,
    /// Empty, or `other`, where the scanner gave nothing.
    pub fields: DocumentFields,
}

/// What a scan does to the visit's evidence.
#[derive(Debug)]
pub enum ScanEffect {
    /// The scanner read too little, or read another document.
    Nothing,
    /// The same check with its ticks, and with the scanner as the source of what it read.
    Confirms(Proof),
    /// A new check, since there was none or the scanner read something else.
    Replaces(Proof),
}

impl Scan {
    /// What the scanner could read.
    pub fn facts(&self, policy: Policy<'_>) -> DocumentFacts {
        document_input::from_scanner(&self.fields, policy.today(self.at))
    }

    /// Refuses a genuine verdict that is stale, is for an untrained operator or is about another
    /// document. `scanned_at` is the time by the scanner's own clock.
    pub fn ensure_approval_counts(
        &self,
        policy: Policy<'_>,
        scanned_at: Moment,
        operator: &Operator,
        proof: Option<&Proof>,
    ) -> Result<(), ErrorCode> {
        self.ensure_fresh(policy, scanned_at)?;
        operator.may_check_documents()?;
        match proof {
            Some(proof) if !self.is_of(policy, proof) => Err(ErrorCode::VerdictOtherDocument),
            _ => Ok(()),
        }
    }

    /// A rejection ends the visit whatever was typed (E14). Only a stale one about another document
    /// does not, since it may be an earlier visitor's.
    pub fn ensure_rejection_counts(
        &self,
        policy: Policy<'_>,
        scanned_at: Moment,
        proof: Option<&Proof>,
    ) -> Result<(), ErrorCode> {
        match proof {
            Some(proof) if self.is_of(policy, proof) => Ok(()),
            _ => self.ensure_fresh(policy, scanned_at),
        }
    }

    /// What the scan makes of the present evidence. What the scanner has read prevails (E13).
    pub fn effect_on(&self, policy: Policy<'_>, present: Option<&Proof>) -> ScanEffect {
        let read = self.facts(policy);
        let effect = match present {
            Some(proof) if self.is_of(policy, proof) => self.update(proof, read),
            Some(_) => None,
            // With too little read, the operator types the rest and the verdict waits for that.
            None => (read.ensure_complete().ok())
                .and_then(|()| read.to_proof(Setting::Desk, false, self.at).ok())
                .map(ScanEffect::Replaces),
        };
        effect.unwrap_or(ScanEffect::Nothing)
    }

    /// Puts a genuine verdict on the evidence if that holds all that the scanner read. The evidence
    /// then dates from the scan, so that entering a document again cannot stretch a verdict's life.
    pub fn apply_verdict_to(&self, policy: Policy<'_>, proof: &mut Proof, now: Moment) {
        let is_fresh = !now.has_reached(self.at + policy.lifetimes.evidence);
        let read = Fingerprint::of(&self.facts(policy));
        let is_same =
            DocumentFacts::of(proof).is_some_and(|it| read.is_part_of(&Fingerprint::of(&it)));
        if !(is_fresh && is_same) {
            return;
        }
        proof.taken_at = proof.taken_at.min(self.at);
        proof.log_position = proof.log_position.min(self.log_position);
        if let Some(document) = proof.document_mut() {
            let scanner = self.scanner.clone();
            document.verdict = Some(Verdict::Device {
                scanner,
                genuine: true,
            });
        }
    }

    fn ensure_fresh(&self, policy: Policy<'_>, scanned_at: Moment) -> Result<(), ErrorCode> {
        let (now, lifetime) = (self.at, policy.lifetimes.verdict);
        // The device's clock may run a little ahead of ours.
        if now.has_reached(scanned_at + lifetime) || scanned_at > now + lifetime {
            return Err(ErrorCode::VerdictStale);
        }
        Ok(())
    }

    /// The document number decides. A typed one may be wrong, by mistake or not.
    fn is_of(&self, policy: Policy<'_>, proof: &Proof) -> bool {
        let Some(shown) = DocumentFacts::of(proof) else {
            return false;
        };
        let is_typed = (shown.document_number.as_ref())
            .is_some_and(|number| number.source == FactSource::Typing);
        let (read, shown) = (
            Fingerprint::of(&self.facts(policy)),
            Fingerprint::of(&shown),
        );
        read.agrees_on(&shown, &["document_number"])
            || (is_typed && read.agrees_on(&shown, &["kind", "issuer", "birth_date"]))
    }

    fn update(&self, proof: &Proof, read: DocumentFacts) -> Option<ScanEffect> {
        let shown = DocumentFacts::of(proof)?;
        let changes_nothing = Fingerprint::of(&read).is_part_of(&Fingerprint::of(&shown));
        let facts = shown.updated_with(read).ok()?;
        let from_zone = proof.document()?.from_zone;
        let updated = facts.to_proof(Setting::Desk, from_zone, self.at).ok()?;
        Some(if changes_nothing {
            ScanEffect::Confirms(Proof {
                source: updated.source,
                identity: updated.identity,
                ..proof.clone()
            })
        } else {
            ScanEffect::Replaces(updated)
        })
    }
}
