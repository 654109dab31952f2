//! When an authenticity scanner's verdict counts, and for which document (E2).

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    document_input,
    evidence::Proof,
    policy::Policy,
    wire::{DocumentFields, Verdict},
};
use crate::{
    country::Country,
    document::{self, DocumentKind, Setting},
    error::ErrorCode,
    fields,
    name::{self, FullName, Likeness},
    number::IdentityNumber,
    staff::Operator,
    time::Moment,
};

/// What an authenticity scanner read from a document.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Scan {
    pub scanner: String,
    /// When the server received it.
    pub at: Moment,
    /// Empty, or `other`, where the scanner gave nothing.
    pub fields: DocumentFields,
}

impl Scan {
    /// Refuses a verdict that is stale, is for an untrained operator or is about another document.
    /// `scanned_at` is the time by the scanner's own clock.
    pub fn ensure_counts(
        &self,
        policy: Policy<'_>,
        scanned_at: Moment,
        operator: &Operator,
        proof: Option<&Proof>,
    ) -> Result<(), ErrorCode> {
        let (now, lifetime) = (self.at, policy.lifetimes.verdict);
        // The device's clock may run a little ahead of ours.
        if now.has_reached(scanned_at + lifetime) || scanned_at > now + lifetime {
            return Err(ErrorCode::VerdictStale);
        }
        operator.may_check_documents()?;
        let is_unreadable = self.fields.document_number.is_empty();
        match proof {
            Some(proof) if !is_unreadable && !self.is_of(proof, policy.today(now)) => {
                Err(ErrorCode::VerdictOtherDocument)
            }
            _ => Ok(()),
        }
    }

    /// The evidence to take because of this scan: the document itself if the visit has none, or the
    /// present evidence again if the scanner read a number that it lacks.
    pub fn evidence_to_take(&self, policy: Policy<'_>, present: Option<&Proof>) -> Option<Proof> {
        match present {
            // With too little read, the operator types the rest and the verdict waits for that.
            None if self.fields.kind == DocumentKind::Other => None,
            None => document_input::from_fields(policy, &self.fields, Setting::Desk, self.at).ok(),
            Some(proof) => {
                let gains_number =
                    proof.identity.number.is_none() && !self.fields.number.is_empty();
                gains_number.then(|| proof.clone())
            }
        }
    }

    ///  Puts a genuine verdict on the evidence if it is for that document. The evidence then dates
    /// from the scan, so that entering a document again cannot stretch a verdict's life.
    pub fn apply_verdict_to(&self, policy: Policy<'_>, proof: &mut Proof, now: Moment) {
        let is_fresh = !now.has_reached(self.at + policy.lifetimes.evidence);
        if !(is_fresh && self.is_of(proof, policy.today(now))) {
            return;
        }
        proof.taken_at = proof.taken_at.min(self.at);
        // Leaving the number out must not turn a mismatch into a risk assessment (E4).
        if let Ok(number) = IdentityNumber::parse(&self.fields.number, policy.today(now)) {
            proof.identity.number = Some(number);
        }
        if let Some(document) = proof.document_mut() {
            let scanner = self.scanner.clone();
            document.verdict = Some(Verdict::Device {
                scanner,
                genuine: true,
            });
        }
    }

    /// Whether the reference number, and all else that both sides state, agree.
    fn is_of(&self, proof: &Proof, today: Date) -> bool {
        let (Some(document), read, shown) = (proof.document(), &self.fields, &proof.identity)
        else {
            return false;
        };
        let read_name = FullName {
            given_names: read.given_names.clone(),
            surname: read.surname.clone(),
        };
        let is_other_name = |name| name::compare(&read_name, name) == Likeness::Different;
        let reference = shown.reference.as_deref().unwrap_or_default();
        document::same_reference(&read.document_number, reference)
            && (read.kind == DocumentKind::Other || read.kind == document.kind)
            && agrees(Country::parse(&read.issuer), Some(&document.issuer))
            && agrees(
                IdentityNumber::parse(&read.number, today).ok(),
                shown.number.as_ref(),
            )
            && agrees(
                fields::birth_date("", &read.birth_date, today).ok(),
                shown.birth_date.as_ref(),
            )
            && agrees(
                fields::coming_date("", &read.expiry_date, today).ok(),
                Some(&document.expiry_date),
            )
            && (read.surname.is_empty() || !shown.name.as_ref().is_some_and(is_other_name))
    }
}

fn agrees<T: PartialEq>(read: Option<T>, shown: Option<&T>) -> bool {
    read.zip(shown).is_none_or(|(read, shown)| read == *shown)
}
