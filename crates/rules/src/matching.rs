//! Matches evidence to a person, by identity number (E4) or by a risk assessment (E5, E6).

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use utoipa::ToSchema;

use crate::{
    country::Country,
    document,
    error::ErrorCode,
    name::{self, FullName, Likeness},
    number::{IdentityNumber, NumberKind},
};

#[doc(hidden)]
pub use self::{IdentityMatch as Tie, match_identity as tie};

/// Who someone is, by a piece of evidence or by the source record.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS, ToSchema)]
pub struct Identity {
    pub number: Option<IdentityNumber>,
    pub name: Option<FullName>,
    #[ts(type = "string | null")]
    #[schema(value_type = Option<String>, format = Date)]
    pub birth_date: Option<Date>,
    pub nationality: Option<Country>,
    /// The reference number of the document that these facts come from.
    pub reference: Option<String>,
}

/// What the site knows of a person.
#[derive(Debug, Clone, Copy)]
pub struct Record<'a> {
    pub source: &'a Identity,
    /// Earlier numbers that the source system attests.
    pub earlier_numbers: &'a [IdentityNumber],
    /// What an earlier risk assessment saved.
    pub saved: Option<&'a Identity>,
}

/// How evidence is matched to a person: by an equal number, or by the operator's assessment of a
/// comparison.
#[derive(Debug, Clone, PartialEq)]
pub enum IdentityMatch {
    ByNumber,
    ByAssessment(Box<Comparison>),
}

/// The evidence beside the source record. A likeness is null when either side lacks the fact.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS, ToSchema)]
pub struct Comparison {
    pub evidence: Identity,
    pub record: Identity,
    pub saved: Option<Identity>,
    pub name: Option<Likeness>,
    pub birth_date: Option<Likeness>,
    pub nationality: Option<Likeness>,
    pub agrees_with_saved: bool,
    pub needs_further_support: bool,
    pub needs_second_approval: bool,
}

/// Matches evidence to a record, and fails if their numbers differ. `is_reset` says that the errand
/// gives access to something that the person already has.
pub fn match_identity(
    evidence: &Identity,
    record: Record<'_>,
    is_reset: bool,
) -> Result<IdentityMatch, ErrorCode> {
    if let Some(number) = &evidence.number {
        if record.source.number.as_ref() == Some(number) || record.earlier_numbers.contains(number)
        {
            return Ok(IdentityMatch::ByNumber);
        }
        if record.source.number.is_some() {
            return Err(ErrorCode::NumberMismatch);
        }
    }
    let source = record.source;
    let agrees_with_saved = record
        .saved
        .is_some_and(|saved| same_document(evidence, saved));
    let needs_second_approval = is_reset && !agrees_with_saved;
    let is_registered = source
        .number
        .as_ref()
        .is_some_and(|n| n.kind() != NumberKind::Interim);
    let birth_date = evidence
        .birth_date
        .zip(source.birth_date)
        .map(|(a, b)| likeness(a == b));
    Ok(IdentityMatch::ByAssessment(Box::new(Comparison {
        evidence: evidence.clone(),
        record: source.clone(),
        saved: record.saved.cloned(),
        name: name_likeness(evidence, source),
        nationality: nationality_likeness(evidence, source),
        needs_further_support: needs_second_approval || is_registered || birth_date.is_none(),
        birth_date,
        agrees_with_saved,
        needs_second_approval,
    })))
}

impl Comparison {
    /// Checks that there is no difference that an assessment may not overrule.
    pub fn permits_assessment(&self) -> Result<(), ErrorCode> {
        if self.birth_date == Some(Likeness::Different) {
            return Err(ErrorCode::BirthDateMismatch);
        }
        match self.name {
            Some(Likeness::Different) => Err(ErrorCode::NameMismatch),
            Some(_) => Ok(()),
            // With neither a matching number nor a name there is nothing to assess.
            None => Err(ErrorCode::NumberMismatch),
        }
    }
}

fn same_document(shown: &Identity, saved: &Identity) -> bool {
    let references = shown.reference.as_deref().zip(saved.reference.as_deref());
    references.is_some_and(|(shown, saved)| document::same_reference(shown, saved))
        && name_likeness(shown, saved) == Some(Likeness::Same)
        && shown.birth_date == saved.birth_date
        && nationality_likeness(shown, saved) == Some(Likeness::Same)
}

fn name_likeness(shown: &Identity, known: &Identity) -> Option<Likeness> {
    Some(name::compare(shown.name.as_ref()?, known.name.as_ref()?))
}

fn nationality_likeness(shown: &Identity, known: &Identity) -> Option<Likeness> {
    Some(likeness(
        shown
            .nationality
            .as_ref()?
            .is_same_as(known.nationality.as_ref()?),
    ))
}

fn likeness(is_same: bool) -> Likeness {
    if is_same {
        Likeness::Same
    } else {
        Likeness::Different
    }
}
