//! Recognising a document that has been seen before, in this visit or at any desk (E13, E14).

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::facts::{self, DocumentFacts, Sourced};
use crate::{document, fields::InvalidField};

/// The facts that no one may mend by typing, as text and by the name of their field. Between visits
/// each text is kept as a keyed hash, and two hashed fingerprints compare as the plain ones do.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fingerprint(BTreeMap<String, Sourced<String>>);

/// An earlier reading of a document, or a rejection of it.
#[derive(Debug, Clone)]
pub struct Sighting {
    pub fingerprint: Fingerprint,
    pub is_rejection: bool,
    /// The log's last event at the time.
    pub log_position: i64,
}

impl Fingerprint {
    /// The fingerprint in plain text.
    pub fn of(facts: &DocumentFacts) -> Self {
        let texts = [
            ("kind", as_text(&facts.kind, |kind| format!("{kind:?}"))),
            ("issuer", as_text(&facts.issuer, |it| it.as_str().into())),
            (
                "document_number",
                as_text(&facts.document_number, |it| document::bare_reference(it)),
            ),
            (
                "expiry_date",
                as_text(&facts.expiry_date, ToString::to_string),
            ),
            ("number", as_text(&facts.number, |it| it.as_str().into())),
            (
                "birth_date",
                as_text(&facts.birth_date, ToString::to_string),
            ),
        ];
        let known = texts
            .into_iter()
            .filter_map(|(field, text)| Some((field.to_owned(), text?)));
        Self(known.collect())
    }

    /// The fingerprint with each text replaced by its hash.
    pub fn hashed(mut self, hash: impl Fn(&str) -> String) -> Self {
        for fact in self.0.values_mut() {
            fact.value = hash(&fact.value);
        }
        self
    }

    /// The document number, by which sightings are looked up.
    pub fn reference(&self) -> Option<&str> {
        self.text("document_number")
    }

    /// Whether both have each of these facts, with the same value.
    pub fn agrees_on(&self, other: &Self, fields: &[&str]) -> bool {
        let agrees = |field: &&str| {
            self.text(field)
                .is_some_and(|it| other.text(field) == Some(it))
        };
        fields.iter().all(agrees)
    }

    /// Whether the other has every one of these facts, with the same value.
    pub fn is_part_of(&self, other: &Self) -> bool {
        self.0.keys().all(|field| self.agrees_on(other, &[field]))
    }

    /// Refuses a fact that a stronger source has read differently from this document (E13).
    /// `sightings` are oldest first.
    pub fn ensure_agrees_with(&self, sightings: &[Sighting]) -> Result<(), InvalidField> {
        let readings = self.own(sightings).filter(|seen| !seen.is_rejection);
        let readings: Vec<&Sighting> = readings.collect();
        for (field, fact) in &self.0 {
            let earlier = (readings.iter()).filter_map(|seen| seen.fingerprint.0.get(field));
            // Of equally strong readings this gives the last, so reading again mends a misreading.
            let strongest = earlier.max_by_key(|read| read.source);
            if strongest.is_some_and(|read| read.source > fact.source && read.value != fact.value) {
                return Err(facts::was_read(field));
            }
        }
        Ok(())
    }

    /// The log's position at this document's latest rejection, if there has been one (E14).
    pub fn latest_rejection(&self, sightings: &[Sighting]) -> Option<i64> {
        let rejections = self.own(sightings).filter(|seen| seen.is_rejection);
        rejections.map(|seen| seen.log_position).max()
    }

    /// Two states can use the same number, but not for two people who were born on the same day.
    fn own<'a>(&self, sightings: &'a [Sighting]) -> impl Iterator<Item = &'a Sighting> {
        sightings.iter().filter(|seen| {
            let seen = &seen.fingerprint;
            let lacks_issuer = seen.text("issuer").is_none();
            self.agrees_on(seen, &["document_number"])
                && (lacks_issuer
                    || self.agrees_on(seen, &["issuer"])
                    || self.agrees_on(seen, &["birth_date"]))
        })
    }

    fn text(&self, field: &str) -> Option<&str> {
        self.0.get(field).map(|fact| fact.value.as_str())
    }
}

fn as_text<T>(fact: &Option<Sourced<T>>, write: impl Fn(&T) -> String) -> Option<Sourced<String>> {
    let fact = fact.as_ref()?;
    fact.source.gave(Some(write(&fact.value)))
}
