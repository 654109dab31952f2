//! Reaching AL3 at the desk: the verification codes, from the portal to the approval (L1 to L8).

use std::collections::BTreeMap;

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::Photo,
    events::EventKind,
    visits::{Al3Progress, FactorBox},
};
use infodesk_rules::{
    account::Standing,
    assurance::{Errand, Level},
    code::CodeKind,
    factor::Factors,
    time::Moment,
};
use serde_json::json;

use super::{
    case::{Case, Cleared},
    draft::Draft,
    evidence::{Proof, Source},
    record::{Dossier, StoredVisit},
};
use crate::{
    accounts::{Account, bind_al3},
    app::App,
    codes::{self, Basis, Issued, StoredCode},
    failure::{Failure, Result},
    http::Call,
    log::Event,
    site::data_url,
    store::{Db, Tx},
};

/// The codes that have been entered in a visit.
pub struct Al3Codes {
    request: StoredCode,
    by_factor: BTreeMap<String, StoredCode>,
}

/// L1: the account's factors, if it can ask for AL3.
pub async fn factors_for_al3(app: &App, account: &Account) -> Result<Factors> {
    account.standing.allows(Errand::Al3)?;
    let factors = app.factors_of(account).await?;
    factors.fit_for_al3()?;
    Ok(factors)
}

/// L2, L5: the caller has just seen the user sign in with multi-factor.
pub async fn request_code(
    app: &App,
    account: &Account,
    factor_used: Option<String>,
) -> Result<(Issued, Factors)> {
    let factors = factors_for_al3(app, account).await?;
    let mut tx = app.begin().await?;
    tx.origin.actor_id = Some(account.id.clone());
    let account = Account::get(&mut tx, &account.id).await?;
    let basis = Basis {
        grade: Level::Al2,
        factors: factors.clone(),
        factor_used,
    };
    let (kind, lifetime) = (CodeKind::VerificationCode, app.lifetimes.verification_code);
    let issued = codes::issue(app, &mut tx, &account, kind, basis, lifetime).await?;
    tx.commit().await?;
    Ok((issued, factors))
}

pub async fn enter_code(draft: &mut Draft<'_>, text: &str, factor_id: Option<String>) -> Result {
    // A meeting and a letter are each about one account, which a code must not replace.
    let letter = draft.visit.dossier.proof.as_ref().and_then(Proof::letter);
    if draft.visit.booking_id.is_some() || letter.is_some() {
        return Err(ErrorCode::MethodNotSufficient.into());
    }
    let typed = codes::parse(text, CodeKind::VerificationCode)?;
    let code = StoredCode::find(draft.app, &mut draft.tx, &typed).await?;
    let account = Account::reached(&mut draft.tx, &code.account_id, draft.operator).await?;
    let refused = |cause| Failure::in_field(cause, "code");
    code.redeemable(&account.standing, draft.tx.now)
        .map_err(refused)?;
    draft.choose_errand(Errand::Al3).await?;

    let entered = Al3Codes::load(&mut draft.tx, &draft.visit.dossier).await?;
    // A further code for the same set of factors fills a box. Any other starts the errand anew.
    let continues = |entered: &Al3Codes| {
        let request = &entered.request;
        request.account_id == code.account_id
            && code.basis.factors.are_several()
            && request.basis.factors.ids() == code.basis.factors.ids()
    };
    let factor_id = match entered {
        Some(entered) if factor_id.is_some() || continues(&entered) => {
            let factor_id = factor_id.or_else(|| code.basis.factor_used.clone());
            let factor_id = factor_id
                .ok_or_else(|| Failure::in_field(ErrorCode::FieldRequired, "factor_id"))?;
            entered
                .admits(&code, &account, &factor_id, &draft.visit)
                .map_err(refused)?;
            draft
                .visit
                .dossier
                .factor_code_ids
                .insert(factor_id.clone(), code.id.clone());
            Some(factor_id)
        }
        None if factor_id.is_some() => return Err(ErrorCode::CodeRequired.into()),
        _ => {
            draft.visit.dossier.request_code_id = Some(code.id.clone());
            draft.visit.dossier.factor_code_ids.clear();
            draft
                .visit
                .set_subject(Some(account.person.id), Some(account.id));
            None
        }
    };
    let case = Case::load(draft.app, &mut draft.tx, draft.operator, &draft.visit).await?;
    if matches!(case.tie(Errand::Al3), Some(Err(_))) {
        return Err(refused(ErrorCode::CodeOtherPerson));
    }
    let facts = json!({ "code_id": code.id, "factor_id": factor_id });
    draft
        .log(EventKind::CodeEntered, |event| event.facts(facts))
        .await
}

/// `factors` is what the factor store listed just before the transaction.
pub async fn approve(
    tx: &mut Tx,
    case: &Case<'_>,
    cleared: &Cleared<'_>,
    factors: Option<Factors>,
) -> Result {
    let (codes, factors) = case
        .al3
        .as_ref()
        .zip(factors)
        .ok_or(ErrorCode::CodeRequired)?;
    factors.fit_for_al3()?;
    if factors.ids() != codes.request.basis.factors.ids() {
        return Err(ErrorCode::FactorsChanged.into());
    }
    for code in codes.all() {
        code.spend(tx).await?;
    }
    let mut account = cleared.account.clone();

    // E3.
    let identity = &cleared.proof.identity;
    let record = match &cleared.proof.source {
        Source::Document(document) => json!({
            "document_kind": document.kind,
            "reference": identity.reference,
            "nationality": identity.nationality,
        }),
        source => json!(source),
    };
    let facts = json!({ "method": cleared.proof.method(), "factor_ids": factors.ids() });
    let approval = Event::new(EventKind::Al3Approved)
        .facts(facts)
        .details(record);
    bind_al3(case.app, tx, &mut account, &factors, approval).await
}

/// L6. A protected person's photo is never shown.
pub async fn photo(call: Call, _: Nothing) -> Result<Photo> {
    let (app, db) = (&call.app, &mut call.app.read());
    let visit = StoredVisit::own(db, &call, &call.id).await?;
    visit.is_under_way()?;
    let case = Case::load(app, db, &call.staff.operator, &visit).await?;
    case.al3.as_ref().ok_or(ErrorCode::CodeRequired)?;
    let account = case.visible_account().ok_or(ErrorCode::EvidenceRequired)?;
    if account.person.protected {
        return Ok(Photo { image: None });
    }
    let photo = app.directory.photo(&account.username).await?;
    if photo.is_some() {
        let mut tx = call.begin_aside().await?;
        tx.origin.visit_id = Some(visit.id.clone());
        visit.event(EventKind::PhotoViewed).log(&mut tx).await?;
        tx.commit().await?;
    }
    Ok(Photo {
        image: photo.map(|photo| data_url(photo.media_type, &photo.bytes)),
    })
}

impl Al3Codes {
    pub async fn load(db: &mut Db, dossier: &Dossier) -> Result<Option<Self>> {
        let Some(request_id) = &dossier.request_code_id else {
            return Ok(None);
        };
        let mut by_factor = BTreeMap::new();
        for (factor_id, code_id) in &dossier.factor_code_ids {
            by_factor.insert(factor_id.clone(), StoredCode::get(db, code_id).await?);
        }
        Ok(Some(Self {
            request: StoredCode::get(db, request_id).await?,
            by_factor,
        }))
    }

    pub fn are_redeemable(&self, standing: &Standing, now: Moment) -> Result<(), ErrorCode> {
        self.all()
            .try_for_each(|code| code.redeemable(standing, now))
    }

    pub fn lack_a_factor(&self) -> bool {
        self.boxes().iter().any(|factor| !factor.has_code)
    }

    pub fn progress(&self, show_factors: bool) -> Al3Progress {
        Al3Progress {
            code_expires_at: self.request.expires_at,
            factors: if show_factors {
                self.boxes()
            } else {
                Vec::new()
            },
        }
    }

    fn boxes(&self) -> Vec<FactorBox> {
        let factors = &self.request.basis.factors;
        let listed = if factors.are_several() {
            factors.as_slice()
        } else {
            &[]
        };
        (listed.iter().cloned())
            .map(|factor| FactorBox {
                has_code: self.by_factor.contains_key(&factor.id),
                factor,
            })
            .collect()
    }

    /// L7. The operator must see which factor is used, so a code made at home does not count.
    fn admits(
        &self,
        code: &StoredCode,
        account: &Account,
        factor_id: &str,
        visit: &StoredVisit,
    ) -> Result<(), ErrorCode> {
        if visit.person_id.as_ref() != Some(&account.person.id) {
            Err(ErrorCode::CodeOtherPerson)
        } else if code.account_id != self.request.account_id {
            Err(ErrorCode::CodeOtherAccount)
        } else if self.all().any(|entered| entered.id == code.id) {
            Err(ErrorCode::CodeAlreadyEntered)
        } else if code.basis.factors.ids() != self.request.basis.factors.ids() {
            Err(ErrorCode::FactorsChanged)
        } else if !self
            .boxes()
            .iter()
            .any(|listed| listed.factor.id == factor_id)
        {
            Err(ErrorCode::StepNotApplicable)
        } else if code.issued_at < visit.started_at {
            Err(ErrorCode::CodeNotNew)
        } else if code
            .basis
            .factor_used
            .as_deref()
            .is_some_and(|used| used != factor_id)
        {
            Err(ErrorCode::CodeWrongFactor)
        } else {
            Ok(())
        }
    }

    fn all(&self) -> impl Iterator<Item = &StoredCode> {
        std::iter::once(&self.request).chain(self.by_factor.values())
    }
}
