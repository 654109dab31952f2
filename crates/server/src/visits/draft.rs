//! What each step does to a visit.

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    steps::Step,
    visits::{Assessment, Letter, Need, Refusal, RefusalReason, SecondApproval, Verdict},
};
use infodesk_rules::{
    assurance::{Errand, Method},
    document::Setting,
    matching::Identity,
    staff::Operator,
};
use serde_json::{Value, json};

use super::{
    al3, attempts,
    case::{Case, unmet},
    document,
    evidence::{Proof, Source},
    opening,
    record::StoredVisit,
};
use crate::{
    accounts::{Account, Person},
    app::App,
    failure::Result,
    fields::{self, LONG, SHORT},
    http::Call,
    log::Event,
    store::Tx,
};

/// A visit in the transaction that changes it.
pub struct Draft<'a> {
    pub app: &'a App,
    pub operator: &'a Operator,
    pub tx: Tx,
    pub visit: StoredVisit,
    /// Whether the desk may have another open visit, as it may while this one awaits approval.
    was_set_aside: bool,
}

impl<'a> Draft<'a> {
    pub fn new(app: &'a App, operator: &'a Operator, tx: Tx, visit: StoredVisit) -> Self {
        Self {
            app,
            operator,
            tx,
            was_set_aside: visit.dossier.second_approval.is_some(),
            visit,
        }
    }

    pub async fn begin(call: &'a Call) -> Result<Self> {
        let (tx, visit) = StoredVisit::begin(call).await?;
        Ok(Self::new(&call.app, &call.staff.operator, tx, visit))
    }

    pub async fn commit(mut self) -> Result<StoredVisit> {
        let is_open = self.visit.ended.is_none() && self.visit.dossier.second_approval.is_none();
        if is_open && self.was_set_aside {
            opening::make_room(&mut self.tx, &self.visit).await?;
        }
        self.visit.save(&mut self.tx).await?;
        self.tx.commit().await?;
        Ok(self.visit)
    }

    pub async fn log(&mut self, kind: EventKind, fill: impl FnOnce(Event) -> Event) -> Result {
        fill(self.visit.event(kind))
            .log(&mut self.tx)
            .await
            .map(drop)
    }

    /// Replaces any earlier evidence.
    pub async fn take_evidence(&mut self, mut proof: Proof) -> Result {
        if proof.document().is_some() {
            self.operator.may_check_documents()?;
        }
        if self.visit.booking_id.is_some() && proof.method() != Method::Video {
            return Err(ErrorCode::StepNotApplicable.into());
        }
        if let Some(scan) = &self.visit.dossier.scan {
            scan.vouch_for(self.app, &mut proof, self.tx.now);
        }
        let earlier = self.visit.dossier.proof.take();
        if earlier.is_some_and(|earlier| earlier.identity.number != proof.identity.number)
            && proof.letter().is_none()
        {
            self.forget_subject();
        }
        let facts = json!({
            "method": proof.method(),
            "document_kind": proof.document().map(|document| document.kind),
        });
        let details = json!({ "identity": proof.identity, "source": proof.source });
        self.visit.forget_judgements();
        self.visit.dossier.ignored_verdict = None;
        self.visit.dossier.proof = Some(proof);
        self.find_account().await?;
        self.log(EventKind::EvidenceTaken, |event| {
            event.facts(facts).details(details)
        })
        .await
    }

    /// E2: a rejection ends the check.
    pub async fn record_verdict(&mut self, verdict: Verdict) -> Result {
        let (facts, genuine) = match &verdict {
            Verdict::Device { genuine, .. } | Verdict::Operator { genuine } => {
                (json!(verdict), *genuine)
            }
            Verdict::OutOfOrder { .. } => (json!({ "source": "out_of_order" }), true),
        };
        let details = json!(verdict);
        self.log(EventKind::VerdictRecorded, |event| {
            event.facts(facts).details(details)
        })
        .await?;
        self.visit.dossier.ignored_verdict = None;
        if let Some(document) = self
            .visit
            .dossier
            .proof
            .as_mut()
            .and_then(Proof::document_mut)
        {
            document.verdict = Some(verdict);
        }
        if genuine {
            return Ok(());
        }
        let refusal = Refusal {
            reason: RefusalReason::SuspectedForgery,
            note: None,
        };
        self.visit.refuse(&mut self.tx, refusal).await
    }

    pub async fn apply(&mut self, step: Step) -> Result {
        let (app, now) = (self.app, self.tx.now);
        let setting = if self.visit.booking_id.is_some() {
            Setting::Video
        } else {
            Setting::Desk
        };
        match step {
            Step::ChooseErrand { errand } => self.choose_errand(errand).await,
            Step::Bankid { .. } => Err(ErrorCode::StepNotApplicable.into()),
            Step::BankidApp { number } => {
                let number = fields::number("number", &number, app.today())?;
                let birth_date = number.birth_date();
                let identity = Identity {
                    number: Some(number),
                    birth_date,
                    ..Identity::default()
                };
                self.take_evidence(Proof::new(Source::BankidApp, identity, now))
                    .await
            }
            Step::ScannedDocument { mrz } => {
                self.take_evidence(document::from_zone(app, &mrz, setting, now)?)
                    .await
            }
            Step::TypedDocument { document } => {
                self.take_evidence(document::from_fields(app, &document, setting, now)?)
                    .await
            }
            Step::Letter {
                reason,
                address,
                tracking_number,
            } => {
                self.address_letter(&reason, address, &tracking_number)
                    .await
            }
            Step::ExternalAttempt { attempt_id } => attempts::take_up(self, attempt_id).await,
            Step::ClearEvidence => self.clear_evidence().await,
            Step::Confirm { check, confirmed } => self.confirm(check, confirmed).await,
            Step::RecordVerdict { genuine } => {
                self.operator_verdict(Verdict::Operator { genuine }).await
            }
            Step::ScannerOutOfOrder { reason } => {
                let reason = fields::required("reason", &reason, LONG)?;
                self.operator_verdict(Verdict::OutOfOrder { reason }).await
            }
            Step::LookUp { number } => self.look_up(&number).await,
            Step::ChooseAccount { account_id } => self.choose_account(&account_id).await,
            Step::Assess {
                note,
                further_support,
            } => self.assess(&note, further_support).await,
            Step::AskSecondApproval => self.ask_second_approval().await,
            Step::EnterCode { code, factor_id } => al3::enter_code(self, &code.0, factor_id).await,
            Step::KeyLifetime { hours } => {
                if !app.lifetimes.key_hours.contains(&hours) {
                    let choices = &app.lifetimes.key_hours;
                    return Err(fields::invalid(
                        "hours",
                        format_args!("take one of {choices:?}"),
                    ));
                }
                self.visit.dossier.key_hours = Some(hours);
                self.log_detail(json!({ "key_hours": hours })).await
            }
            Step::CardNumber { number } => {
                let number = fields::required("number", &number, SHORT)?;
                self.visit.dossier.card_number = Some(number.clone());
                self.log_detail(json!({ "card_number": number })).await
            }
            Step::Reason { text } => {
                let reason = fields::required("text", &text, LONG)?;
                self.visit.dossier.reason = Some(reason.clone());
                self.log_detail(json!({ "reason": reason })).await
            }
        }
    }

    pub async fn choose_errand(&mut self, errand: Errand) -> Result {
        let earlier = std::mem::replace(&mut self.visit.errand, errand);
        if earlier == errand {
            return Ok(());
        }
        self.visit.forget_judgements();
        if (earlier == Errand::Al3 || errand == Errand::Al3) && self.visit.booking_id.is_none() {
            self.visit.dossier.request_code_id = None;
            self.visit.dossier.factor_code_ids.clear();
            self.forget_subject();
        }
        self.find_account().await?;
        self.log(EventKind::ErrandChosen, |event| {
            event.facts(json!({ "errand": errand }))
        })
        .await
    }

    async fn address_letter(
        &mut self,
        reason: &str,
        address: Option<String>,
        tracking_number: &str,
    ) -> Result {
        let account_id = self
            .visit
            .account_id
            .as_ref()
            .ok_or(ErrorCode::AccountRequired)?;
        let account = Account::reached(&mut self.tx, account_id, self.operator).await?;
        let address = address.or(account.person.address).unwrap_or_default();
        let letter = Letter {
            reason: fields::required("reason", reason, LONG)?,
            address: fields::required("address", &address, LONG)?,
            tracking_number: fields::required("tracking_number", tracking_number, SHORT)?,
        };
        let proof = Proof::new(Source::Letter(letter), Identity::default(), self.tx.now);
        self.take_evidence(proof).await
    }

    async fn clear_evidence(&mut self) -> Result {
        self.log(EventKind::EvidenceCleared, |event| event).await?;
        let dossier = &mut self.visit.dossier;
        let cleared = dossier.proof.take();
        (dossier.scan, dossier.ignored_verdict) = (None, None);
        self.visit.forget_judgements();
        if cleared.is_some_and(|proof| proof.identity.number.is_some()) {
            self.forget_subject();
        }
        Ok(())
    }

    async fn confirm(&mut self, check: String, confirmed: bool) -> Result {
        let proof = self
            .visit
            .dossier
            .proof
            .as_mut()
            .ok_or(ErrorCode::EvidenceRequired)?;
        let item = proof
            .checklist(self.app)
            .into_iter()
            .find(|item| item.id == check);
        let item = item.ok_or_else(|| fields::invalid("check", "it is not on the checklist"))?;
        let facts = json!({ "check": check, "text": item.text, "confirmed": confirmed });
        if confirmed {
            proof.confirmed.insert(check);
        } else {
            proof.confirmed.remove(&check);
        }
        self.log(EventKind::CheckAnswered, |event| event.facts(facts))
            .await
    }

    async fn operator_verdict(&mut self, verdict: Verdict) -> Result {
        let proof = self
            .visit
            .dossier
            .proof
            .as_ref()
            .ok_or(ErrorCode::EvidenceRequired)?;
        let document = proof.document().filter(|document| document.needs_verdict());
        let is_rejection = verdict == Verdict::Operator { genuine: false };
        match document.ok_or(ErrorCode::StepNotApplicable)?.verdict {
            Some(Verdict::Device { .. }) if !is_rejection => {
                Err(ErrorCode::StepNotApplicable.into())
            }
            _ => self.record_verdict(verdict).await,
        }
    }

    async fn look_up(&mut self, number: &str) -> Result {
        self.may_change_subject()?;
        let number = fields::number("number", number, self.app.today())?;
        let person_id = Person::id_by_number(&mut self.tx, &number).await?;
        let person_id = person_id.ok_or(ErrorCode::NoAccount)?;
        if self.visit.person_id.as_ref() != Some(&person_id) {
            self.visit.set_subject(Some(person_id), None);
        }
        self.refuse_other_number().await?;
        self.find_account().await?;
        let details = json!({ "number": number });
        self.log(EventKind::PersonLookedUp, |event| event.details(details))
            .await
    }

    async fn choose_account(&mut self, account_id: &str) -> Result {
        self.may_change_subject()?;
        let account = Account::reached(&mut self.tx, account_id, self.operator).await?;
        self.visit
            .set_subject(Some(account.person.id), Some(account.id));
        self.refuse_other_number().await?;
        self.log(EventKind::AccountChosen, |event| event).await
    }

    async fn assess(&mut self, note: &str, further_support: Option<String>) -> Result {
        let case = Case::load(self.app, &mut self.tx, self.operator, &self.visit).await?;
        case.permits(self.visit.errand)?;
        let comparison = case.comparison().ok_or(ErrorCode::StepNotApplicable)?;
        let support = further_support.unwrap_or_default();
        let assessment = Assessment {
            note: fields::required("note", note, LONG)?,
            further_support: fields::optional("further_support", &support, LONG)?,
        };
        let details = json!({ "assessment": assessment, "comparison": comparison });
        self.visit.dossier.assessment = Some(assessment);
        self.log(EventKind::RiskAssessed, |event| event.details(details))
            .await
    }

    async fn ask_second_approval(&mut self) -> Result {
        let case = Case::load(self.app, &mut self.tx, self.operator, &self.visit).await?;
        case.permits(self.visit.errand)?;
        match case.missing().first() {
            Some(Need::SecondApproval) => {}
            Some(&need) => return Err(unmet(need).into()),
            None => return Err(ErrorCode::StepNotApplicable.into()),
        }
        self.visit.dossier.second_approval = Some(SecondApproval::Waiting { since: self.tx.now });
        self.log(EventKind::SecondApprovalAsked, |event| event)
            .await
    }

    async fn log_detail(&mut self, details: Value) -> Result {
        self.log(EventKind::DetailEntered, |event| event.details(details))
            .await
    }

    async fn find_account(&mut self) -> Result {
        find_account(self.app, &mut self.tx, self.operator, &mut self.visit).await
    }

    async fn refuse_other_number(&mut self) -> Result {
        let case = Case::load(self.app, &mut self.tx, self.operator, &self.visit).await?;
        Ok(case.tie(self.visit.errand).transpose().map(drop)?)
    }

    /// A booking or a verification code has settled which account the visit is about.
    fn may_change_subject(&self) -> Result<(), ErrorCode> {
        let is_settled = self.visit.booking_id.is_some() || self.visit.errand == Errand::Al3;
        if is_settled {
            Err(ErrorCode::StepNotApplicable)
        } else {
            Ok(())
        }
    }

    fn forget_subject(&mut self) {
        if self.visit.booking_id.is_none() && self.visit.dossier.request_code_id.is_none() {
            self.visit.set_subject(None, None);
        }
    }
}

/// Finds the person by the evidence's number, and chooses their account if there is no choice.
pub async fn find_account(
    app: &App,
    tx: &mut Tx,
    operator: &Operator,
    visit: &mut StoredVisit,
) -> Result {
    // For AL3 the verification code alone says which account it is.
    if visit.errand == Errand::Al3 || visit.account_id.is_some() {
        return Ok(());
    }
    let number = visit
        .dossier
        .proof
        .as_ref()
        .and_then(|proof| proof.identity.number.as_ref());
    if let (None, Some(number)) = (&visit.person_id, number) {
        visit.person_id = Person::id_by_number(tx, number).await?;
    }
    let case = Case::load(app, tx, operator, visit).await?;
    let reached = case
        .accounts
        .iter()
        .filter(|account| account.reached_by(operator).is_ok());
    let (fit, unfit): (Vec<_>, Vec<_>) =
        reached.partition(|account| account.standing.allows(visit.errand).is_ok());
    visit.account_id = match (fit.as_slice(), unfit.as_slice()) {
        ([only], _) | ([], [only]) => Some(only.id.clone()),
        _ => None,
    };
    Ok(())
}
