//! One identity check. The methods are its variants.

use std::collections::BTreeSet;

use infodesk_api::{
    ErrorCode,
    visits::{ChecklistItem, Letter, Verdict},
};
use infodesk_rules::{
    assurance::{Level, Method},
    document::{Check, Text},
    matching::Identity,
    staff::Operator,
    time::Moment,
};
use serde::{Deserialize, Serialize};

use super::document::Document;
use crate::app::App;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Proof {
    pub source: Source,
    pub taken_at: Moment,
    pub identity: Identity,
    /// The ids of the ticked checks.
    pub confirmed: BTreeSet<String>,
    /// The person for whom it has served an errand already (E11).
    pub served_person_id: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Letter(Letter),
    Document(Document),
    BankidApp,
    BankidApi {
        verification_id: String,
        signature: String,
    },
    External {
        attempt_id: String,
        entity_id: String,
        context: String,
    },
}

impl Proof {
    pub fn new(source: Source, identity: Identity, taken_at: Moment) -> Self {
        Self {
            source,
            taken_at,
            identity,
            confirmed: BTreeSet::new(),
            served_person_id: None,
        }
    }

    pub fn method(&self) -> Method {
        match &self.source {
            Source::Letter(_) => Method::Letter,
            Source::Document(document) if document.needs_verdict() => Method::Document,
            Source::Document(_) => Method::Video,
            Source::BankidApp => Method::BankidApp,
            Source::BankidApi { .. } => Method::BankidApi,
            Source::External { .. } => Method::External,
        }
    }

    /// It follows the operator's present sign-in, so that stepping up loses nothing.
    pub fn grade(&self, operator: &Operator) -> Level {
        let is_flawless = operator.level == Level::Al3 && !self.went_unscanned();
        self.method()
            .best_grade()
            .min(if is_flawless { Level::Al3 } else { Level::Al2 })
    }

    /// No visitor stands at the desk: the check is made, or made again, where they are.
    pub fn is_remote(&self) -> bool {
        self.letter().is_some() || self.attempt_id().is_some()
    }

    pub fn expires_at(&self, app: &App) -> Option<Moment> {
        (!self.is_remote()).then(|| self.taken_at + app.lifetimes.evidence)
    }

    pub fn is_fresh(&self, app: &App, now: Moment) -> Result<(), ErrorCode> {
        match self.expires_at(app) {
            Some(expiry) if !now.is_within(self.taken_at, expiry) => {
                Err(ErrorCode::EvidenceExpired)
            }
            _ => Ok(()),
        }
    }

    pub fn document(&self) -> Option<&Document> {
        match &self.source {
            Source::Document(document) => Some(document),
            _ => None,
        }
    }

    pub fn document_mut(&mut self) -> Option<&mut Document> {
        match &mut self.source {
            Source::Document(document) => Some(document),
            _ => None,
        }
    }

    pub fn letter(&self) -> Option<&Letter> {
        match &self.source {
            Source::Letter(letter) => Some(letter),
            _ => None,
        }
    }

    pub fn attempt_id(&self) -> Option<&str> {
        match &self.source {
            Source::External { attempt_id, .. } => Some(attempt_id),
            _ => None,
        }
    }

    pub fn went_unscanned(&self) -> bool {
        let verdict = self
            .document()
            .and_then(|document| document.verdict.as_ref());
        matches!(verdict, Some(Verdict::OutOfOrder { .. }))
    }

    pub fn checklist(&self, app: &App) -> Vec<ChecklistItem> {
        let checks = match &self.source {
            Source::Letter(_) | Source::External { .. } => Vec::new(),
            Source::Document(document) => {
                let mut checks = document
                    .guide(app)
                    .map(|guide| guide.checks)
                    .unwrap_or_default();
                checks.push(face("på handlingen", "on the document"));
                checks
            }
            Source::BankidApp => vec![
                check(
                    "own_app",
                    "Min egen BankID-app visade uppgifterna, och numret kommer därifrån.",
                    "My own BankID app showed the details, and the number is from there.",
                ),
                face("i min egen BankID-app", "in my own BankID app"),
            ],
            Source::BankidApi { .. } => {
                vec![face("på besökarens skärm", "on the visitor's screen")]
            }
        };
        (checks.into_iter())
            .map(|Check { id, text }| ChecklistItem {
                confirmed: self.confirmed.contains(&id),
                id,
                text,
            })
            .collect()
    }
}

fn face(place_sv: &str, place_en: &str) -> Check {
    check(
        "face",
        &format!("Ansiktet stämmer med fotot {place_sv}."),
        &format!("The face matches the photo {place_en}."),
    )
}

fn check(id: &str, sv: &str, en: &str) -> Check {
    Check {
        id: id.to_owned(),
        text: Text {
            sv: sv.to_owned(),
            en: en.to_owned(),
        },
    }
}
