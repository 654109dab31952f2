//! A visit as it is stored.

use std::collections::BTreeMap;

use infodesk_api::{
    ErrorCode,
    accounts::EarlierVisit,
    events::{EventKind, FlagReason},
    visits::{Assessment, Ending, Outcome, Refusal, RefusalReason, SecondApproval},
};
use infodesk_rules::{assurance::Errand, staff::Duty, time::Moment};
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{attempts, document::Scan, evidence::Proof};
use crate::{
    bookings::StoredBooking,
    failure::Result,
    http::Call,
    log::Event,
    store::{Db, Row, Tx, json, sql, word},
};

/// A visit that no one has touched for this long is abandoned.
const IDLE: SignedDuration = SignedDuration::from_hours(1);
/// No visitor is waiting for the approval of a letter or an external sign-in, so it may take days.
const REMOTE_IDLE: SignedDuration = SignedDuration::from_hours(7 * 24);

#[derive(Debug, Clone)]
pub struct StoredVisit {
    pub id: String,
    pub desk_id: String,
    pub operator_id: String,
    pub booking_id: Option<String>,
    pub person_id: Option<String>,
    pub account_id: Option<String>,
    pub errand: Errand,
    pub started_at: Moment,
    pub ended: Option<(Ending, Moment)>,
    pub dossier: Dossier,
}

/// All that the visit has gathered. It is stored as JSON, so a new field needs a default.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Dossier {
    pub proof: Option<Proof>,
    /// The authenticity scanner's latest reading.
    pub scan: Option<Scan>,
    pub ignored_verdict: Option<ErrorCode>,
    pub assessment: Option<Assessment>,
    pub second_approval: Option<SecondApproval>,
    /// The verification code that opened the AL3 errand.
    pub request_code_id: Option<String>,
    /// From a factor's id to the id of its code (L7).
    pub factor_code_ids: BTreeMap<String, String>,
    pub key_hours: Option<u32>,
    pub card_number: Option<String>,
    pub reason: Option<String>,
    pub issued_code_id: Option<String>,
    pub refusal: Option<Refusal>,
}

impl StoredVisit {
    pub async fn get(db: &mut Db, id: &str) -> Result<Self> {
        Self::from_row(
            &sql("SELECT * FROM visits WHERE id = $1")
                .bind(id)
                .one(db)
                .await?,
        )
    }

    /// E11: a visit belongs to one operator at one desk.
    pub async fn own(db: &mut Db, call: &Call, id: &str) -> Result<Self> {
        call.may(Duty::ServeVisitors)?;
        Self::get(db, id).await?.owned_by(call)
    }

    /// The caller's unfinished visit, in the transaction that will change it.
    pub async fn begin(call: &Call) -> Result<(Tx, Self)> {
        call.may(Duty::ServeVisitors)?;
        let (mut tx, row) = call.begin_at("visits").await?;
        let visit = Self::from_row(&row)?.owned_by(call)?;
        visit.is_under_way()?;
        tx.origin.visit_id = Some(visit.id.clone());
        Ok((tx, visit))
    }

    pub async fn open_at(db: &mut Db, desk_id: &str) -> Result<Option<Self>> {
        let query = sql("SELECT * FROM visits WHERE desk_id = $1 AND status = 'open'");
        Ok(query.bind(desk_id).map(db, Self::from_row).await?.pop())
    }

    pub fn belongs_to(&self, call: &Call) -> bool {
        self.desk_id == call.staff.desk_id && &self.operator_id == call.staff.id()
    }

    pub fn is_under_way(&self) -> Result<(), ErrorCode> {
        self.ended
            .is_none()
            .then_some(())
            .ok_or(ErrorCode::VisitEnded)
    }

    pub fn completed_at(&self) -> Result<Moment, ErrorCode> {
        match self.ended {
            Some((Ending::Completed, at)) => Ok(at),
            _ => Err(ErrorCode::VisitNotCompleted),
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        let (ending, at) = self.ended?;
        Some(Outcome {
            ending,
            at,
            refusal: self.dossier.refusal.clone(),
        })
    }

    pub fn event(&self, kind: EventKind) -> Event {
        Event::new(kind).about(self.account_id.as_ref())
    }

    /// An assessment and its approval are about one errand, one piece of evidence and one account.
    pub fn forget_judgements(&mut self) {
        self.dossier.assessment = None;
        self.dossier.second_approval = None;
    }

    pub fn set_subject(&mut self, person_id: Option<String>, account_id: Option<String>) {
        if self.account_id != account_id {
            self.forget_judgements();
            // A letter is addressed to the account's owner.
            self.dossier.proof.take_if(|proof| proof.letter().is_some());
        }
        self.person_id = person_id;
        self.account_id = account_id;
    }

    pub async fn refuse(&mut self, tx: &mut Tx, refusal: Refusal) -> Result {
        self.dossier.refusal = Some(refusal);
        self.end(tx, Ending::Refused).await
    }

    /// Logs the outcome and saves the visit.
    pub async fn end(&mut self, tx: &mut Tx, ending: Ending) -> Result {
        self.ended = Some((ending, tx.now));
        let refusal = self.dossier.refusal.as_ref();
        let reason = refusal.map(|refusal| refusal.reason);
        let proof = self.dossier.proof.as_ref();
        let mut event = self
            .event(match ending {
                Ending::Completed => EventKind::VisitCompleted,
                Ending::Refused => EventKind::VisitRefused,
                Ending::Abandoned => EventKind::VisitAbandoned,
            })
            .facts(json!({
                "errand": self.errand,
                "method": proof.map(Proof::method),
                "document_kind": proof.and_then(Proof::document).map(|document| document.kind),
                "reason": reason,
            }));
        if let Some(note) = refusal.and_then(|refusal| refusal.note.as_ref()) {
            event = event.details(json!({ "note": note }));
        }
        if reason == Some(RefusalReason::SuspectedForgery) {
            event = event.flag(FlagReason::SuspectedForgery);
        }
        if ending == Ending::Completed {
            let unscanned = proof.is_some_and(Proof::went_unscanned);
            event = event.flag(unscanned.then_some(FlagReason::ScannerOutOfOrder));
            event = event.flag(
                self.dossier
                    .assessment
                    .as_ref()
                    .map(|_| FlagReason::RiskAssessment),
            );
        }
        // The visit may be another than the one that the transaction is about.
        let outer_visit = tx.origin.visit_id.replace(self.id.clone());
        event.log(tx).await?;
        tx.origin.visit_id = outer_visit;
        if let (Some(id), Ending::Completed | Ending::Refused) = (&self.booking_id, ending) {
            StoredBooking::mark_held(tx, id).await?;
        }
        if let (Some(id), Ending::Refused) = (proof.and_then(Proof::attempt_id), ending) {
            attempts::decline(tx, id).await?;
        }
        self.save(tx).await
    }

    pub async fn save(&self, tx: &mut Tx) -> Result {
        let proof = self.dossier.proof.as_ref();
        let is_waiting = self.dossier.second_approval.is_some();
        let status = match self.ended {
            Some((ending, _)) => word(&ending),
            None if is_waiting => Some("waiting".to_owned()),
            None => Some("open".to_owned()),
        };
        let is_remote = proof.is_some_and(Proof::is_remote);
        let idle = if is_waiting && is_remote {
            REMOTE_IDLE
        } else {
            IDLE
        };
        sql(
            "INSERT INTO visits (id, desk_id, operator_id, booking_id, started_at, person_id,
                account_id, errand, method, status, ended_at, abandon_at, dossier)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
             ON CONFLICT (id) DO UPDATE SET person_id = $6, account_id = $7, errand = $8,
                method = $9, status = $10, ended_at = $11, abandon_at = $12, dossier = $13",
        )
        .bind(&self.id)
        .bind(&self.desk_id)
        .bind(&self.operator_id)
        .bind(&self.booking_id)
        .bind(self.started_at)
        .bind(&self.person_id)
        .bind(&self.account_id)
        .bind(word(&self.errand))
        .bind(word(&proof.map(Proof::method)))
        .bind(status)
        .bind(self.ended.map(|(_, at)| at))
        .bind(self.ended.is_none().then(|| tx.now + idle))
        .bind(json(&self.dossier))
        .run(tx)
        .await
    }

    fn owned_by(self, call: &Call) -> Result<Self> {
        if !self.belongs_to(call) {
            return Err(ErrorCode::VisitElsewhere.into());
        }
        Ok(self)
    }

    pub fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            desk_id: row.get("desk_id")?,
            operator_id: row.get("operator_id")?,
            booking_id: row.get("booking_id")?,
            person_id: row.get("person_id")?,
            account_id: row.get("account_id")?,
            errand: row.word("errand")?,
            started_at: row.get("started_at")?,
            ended: ended(row)?,
            dossier: row.json("dossier")?,
        })
    }
}

pub async fn of_account(db: &mut Db, account_id: &str) -> Result<Vec<EarlierVisit>> {
    sql(
        "SELECT v.id, v.started_at, v.ended_at, v.errand, v.method, v.status, d.name AS desk,
            CASE p.protected WHEN 0 THEN TRIM(p.given_names || ' ' || p.surname) ELSE '' END AS operator
         FROM visits v JOIN desks d ON d.id = v.desk_id
            JOIN accounts a ON a.id = v.operator_id JOIN people p ON p.id = a.person_id
         WHERE v.account_id = $1 ORDER BY v.started_at DESC, v.id DESC LIMIT 50",
    )
    .bind(account_id)
    .map(db, |row| {
        Ok(EarlierVisit {
            id: row.get("id")?,
            started_at: row.get("started_at")?,
            errand: row.word("errand")?,
            method: row.word("method")?,
            ending: ended(row)?.map(|(ending, _)| ending),
            operator: row.get("operator")?,
            desk: row.get("desk")?,
        })
    })
    .await
}

fn ended(row: &Row) -> Result<Option<(Ending, Moment)>> {
    let ended_at: Option<Moment> = row.get("ended_at")?;
    ended_at.map(|at| Ok((row.word("status")?, at))).transpose()
}
