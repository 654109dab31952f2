//! A visit held up against the rules: what stops it, and what is still missing.
//!
//! The desk's view and the completing transaction both ask here, so they cannot disagree.

use infodesk_api::{
    ErrorCode,
    visits::{Need, SecondApproval},
};
use infodesk_rules::{
    assurance::{Errand, Level, Method},
    matching::{self, Comparison, Record, Tie},
    number::IdentityNumber,
    staff::Operator,
    time::Moment,
};

use super::{al3::Al3Codes, evidence::Proof, record::StoredVisit};
use crate::{accounts::Account, app::App, bookings::StoredBooking, failure::Result, store::Db};

pub struct Case<'a> {
    pub app: &'a App,
    pub operator: &'a Operator,
    pub visit: &'a StoredVisit,
    pub now: Moment,
    /// All of the person's accounts, also those that the operator does not reach.
    pub accounts: Vec<Account>,
    pub al3: Option<Al3Codes>,
    numbers: Vec<IdentityNumber>,
    booking: Option<StoredBooking>,
}

/// A case that lacks nothing. Only [`Case::clear`] makes one, and every outcome needs one.
pub struct Cleared<'a> {
    pub proof: &'a Proof,
    pub account: &'a Account,
    grade: Level,
}

impl Cleared<'_> {
    pub fn grade(&self) -> Level {
        self.grade
    }
}

impl<'a> Case<'a> {
    pub async fn load(
        app: &'a App,
        db: &mut Db,
        operator: &'a Operator,
        visit: &'a StoredVisit,
    ) -> Result<Self> {
        let (accounts, numbers) = match &visit.person_id {
            Some(person_id) => Account::of_person_with_numbers(db, person_id).await?,
            None => Default::default(),
        };
        let booking = match &visit.booking_id {
            Some(id) if visit.ended.is_none() => Some(StoredBooking::get(db, id).await?),
            _ => None,
        };
        let al3 = Al3Codes::load(db, &visit.dossier).await?;
        Ok(Self {
            app,
            operator,
            visit,
            now: app.now(),
            accounts,
            al3,
            numbers,
            booking,
        })
    }

    pub fn proof(&self) -> Option<&'a Proof> {
        self.visit.dossier.proof.as_ref()
    }

    pub fn account(&self) -> Option<&Account> {
        self.accounts
            .iter()
            .find(|account| Some(&account.id) == self.visit.account_id.as_ref())
    }

    /// The account, if the operator may see it. For AL3 that takes evidence and code (L6).
    pub fn visible_account(&self) -> Option<&Account> {
        let agrees = || matches!(self.tie(Errand::Al3), Some(Ok(_)));
        let account = self
            .account()
            .filter(|account| account.reached_by(self.operator).is_ok());
        account.filter(|_| self.visit.errand != Errand::Al3 || agrees())
    }

    pub fn clear(&self) -> Result<Cleared<'_>, ErrorCode> {
        self.permits(self.visit.errand)?;
        if let Some(&need) = self.missing().first() {
            return Err(unmet(need));
        }
        let proof = self.proof().ok_or(ErrorCode::EvidenceRequired)?;
        let account = self.account().ok_or(ErrorCode::AccountRequired)?;
        Ok(Cleared {
            proof,
            account,
            grade: proof.grade(self.operator),
        })
    }

    /// Fails with what stops the errand, however the rest is filled in.
    pub fn permits(&self, errand: Errand) -> Result<(), ErrorCode> {
        self.operator.may_serve(errand)?;
        if self.visit.booking_id.is_some() {
            Method::Video.serves(errand)?;
        }
        self.booking
            .as_ref()
            .map_or(Ok(()), StoredBooking::is_open)?;
        self.proof()
            .map_or(Ok(()), |proof| self.proof_serves(proof, errand))?;
        match self.account() {
            Some(account) => self.account_serves(account, errand),
            None if errand == Errand::Al3 => Ok(()),
            None => self.has_candidate(),
        }
    }

    pub fn account_serves(&self, account: &Account, errand: Errand) -> Result<(), ErrorCode> {
        account.reached_by(self.operator)?;
        let al3 = self.al3.as_ref().filter(|_| errand == Errand::Al3);
        match self.tie(errand) {
            Some(Err(_)) if al3.is_some() => return Err(ErrorCode::CodeOtherPerson),
            Some(Err(mismatch)) => return Err(mismatch),
            Some(Ok(Tie::ByAssessment(comparison))) => comparison.permits_assessment()?,
            Some(Ok(Tie::ByNumber)) | None => {}
        }
        let served = self
            .proof()
            .and_then(|proof| proof.served_person_id.as_ref());
        if served.is_some_and(|served| *served != account.person.id) {
            return Err(ErrorCode::EvidenceOtherPerson);
        }
        match al3 {
            Some(codes) => codes.are_redeemable(&account.standing, self.now),
            None => account.standing.allows(errand),
        }
    }

    pub fn missing(&self) -> Vec<Need> {
        let (errand, dossier, proof) = (self.visit.errand, &self.visit.dossier, self.proof());
        let is_al3 = errand == Errand::Al3;
        let document = proof.and_then(Proof::document);
        let unticked = |proof: &Proof| proof.checklist(self.app).iter().any(|item| !item.confirmed);
        let stateless = proof.is_some_and(|proof| proof.identity.nationality.is_none());
        let comparison = self.comparison();
        let needs_support = comparison.as_ref().is_some_and(|c| c.needs_further_support);
        let unsupported = dossier
            .assessment
            .as_ref()
            .is_some_and(|a| a.further_support.is_none());
        let is_approved = matches!(dossier.second_approval, Some(SecondApproval::Given { .. }));
        let needs_reason = matches!(errand, Errand::Block | Errand::LiftBlock);
        [
            (Need::Evidence, proof.is_none()),
            (Need::Code, is_al3 && self.al3.is_none()),
            (Need::Account, !is_al3 && self.account().is_none()),
            (Need::Nationality, is_al3 && document.is_some() && stateless),
            (
                Need::Verdict,
                document.is_some_and(|d| d.needs_verdict() && d.verdict.is_none()),
            ),
            (Need::Checks, proof.is_some_and(unticked)),
            (
                Need::Assessment,
                comparison.is_some() && dossier.assessment.is_none(),
            ),
            (Need::FurtherSupport, needs_support && unsupported),
            (
                Need::FactorCodes,
                self.al3.as_ref().is_some_and(Al3Codes::lack_a_factor),
            ),
            (
                Need::CardNumber,
                errand == Errand::CampusCard && dossier.card_number.is_none(),
            ),
            (Need::Reason, needs_reason && dossier.reason.is_none()),
            (
                Need::SecondApproval,
                self.needs_second_approval() && !is_approved,
            ),
        ]
        .into_iter()
        .filter_map(|(need, is_missing)| is_missing.then_some(need))
        .collect()
    }

    pub fn comparison(&self) -> Option<Comparison> {
        match self.account().and(self.tie(self.visit.errand))? {
            Ok(Tie::ByAssessment(comparison)) => Some(*comparison),
            _ => None,
        }
    }

    /// `None` until there is both evidence and a person. A letter is tied by its address.
    pub fn tie(&self, errand: Errand) -> Option<Result<Tie, ErrorCode>> {
        let proof = self.proof().filter(|proof| proof.letter().is_none())?;
        let person = &self.accounts.first()?.person;
        let record = Record {
            source: &person.source,
            earlier_numbers: &self.numbers,
            saved: person.saved.as_ref(),
        };
        // Any of the person's accounts counts, or a key for an unused one would save a document
        // that then opens the others.
        let is_reset = matches!(
            errand,
            Errand::ActivationKey | Errand::SessionCode | Errand::LiftBlock
        ) && self.accounts.iter().any(|account| account.ever_activated);
        Some(matching::tie(&proof.identity, record, is_reset))
    }

    pub fn key_hours(&self) -> u32 {
        let lifetimes = &self.app.lifetimes;
        self.visit
            .dossier
            .key_hours
            .unwrap_or(match self.proof().map(Proof::method) {
                // No one is at the desk, waiting to use it.
                Some(Method::Letter | Method::External) => lifetimes.letter_key_hours,
                _ => lifetimes.default_key_hours,
            })
    }

    fn proof_serves(&self, proof: &Proof, errand: Errand) -> Result<(), ErrorCode> {
        proof.method().serves(errand)?;
        proof.is_fresh(self.app, self.now)?;
        if let Some(document) = proof.document() {
            self.operator.may_check_documents()?;
            document.is_valid(self.app, self.app.site.today(self.now))?;
        }
        if errand == Errand::Al3 && proof.grade(self.operator) < Level::Al3 {
            return Err(ErrorCode::EvidenceBelowAl3);
        }
        Ok(())
    }

    fn has_candidate(&self) -> Result<(), ErrorCode> {
        let has_number = self
            .proof()
            .is_some_and(|proof| proof.identity.number.is_some() && proof.attempt_id().is_none());
        if self.accounts.is_empty() && has_number {
            return Err(ErrorCode::NoAccount);
        }
        let reaches = self
            .accounts
            .iter()
            .map(|account| account.reached_by(self.operator));
        reaches.reduce(Result::or).unwrap_or(Ok(()))
    }

    fn needs_second_approval(&self) -> bool {
        let Some(letter) = self.proof().and_then(Proof::letter) else {
            return self
                .comparison()
                .is_some_and(|comparison| comparison.needs_second_approval);
        };
        // Case, commas and line breaks may differ. "Ågatan 1 2" is still not "Agatan 12".
        let plain = |address: &str| -> Vec<String> {
            let words = address.split(|c: char| c == ',' || c.is_whitespace());
            words
                .filter(|word| !word.is_empty())
                .map(str::to_lowercase)
                .collect()
        };
        let on_record = self
            .account()
            .and_then(|account| account.person.address.as_deref());
        on_record.map(plain) != Some(plain(&letter.address))
    }
}

pub fn unmet(need: Need) -> ErrorCode {
    match need {
        Need::Evidence => ErrorCode::EvidenceRequired,
        Need::Code => ErrorCode::CodeRequired,
        Need::Account => ErrorCode::AccountRequired,
        Need::Verdict => ErrorCode::VerdictRequired,
        Need::Checks => ErrorCode::ChecksIncomplete,
        Need::Nationality => ErrorCode::NationalityRequired,
        Need::Assessment => ErrorCode::AssessmentRequired,
        Need::FurtherSupport => ErrorCode::FurtherSupportRequired,
        Need::FactorCodes => ErrorCode::FactorCodesIncomplete,
        Need::CardNumber => ErrorCode::CardNumberRequired,
        Need::Reason => ErrorCode::ReasonRequired,
        Need::SecondApproval => ErrorCode::SecondApprovalRequired,
    }
}
