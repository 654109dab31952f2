//! Taking a step. Each step is logged, and so is each refusal of one.

use infodesk_api::{ErrorCode, events::EventKind, steps::Step, visits::Visit};
use infodesk_rules::assurance::Method;
use serde_json::json;

use super::{bankid::Turn, draft::Draft, evidence::Proof, record::StoredVisit, view};
use crate::{
    failure::{Failure, Result},
    http::Call,
};

pub async fn take(call: Call, step: Step) -> Result<Visit> {
    let visit = log_refusal(&call, apply(&call, step).await).await?;
    view::show(&call, &visit).await
}

/// Logs why an attempt on the caller's own visit was refused, and passes the result on.
pub async fn log_refusal<T>(call: &Call, result: Result<T>) -> Result<T> {
    let is_news = |failure: &&Failure| {
        !matches!(
            failure.code(),
            ErrorCode::AlreadyDone | ErrorCode::StoreUnavailable
        )
    };
    if let Some(failure) = result.as_ref().err().filter(is_news)
        && let Ok(visit) = StoredVisit::own(&mut call.app.read(), call, &call.id).await
    {
        let mut tx = call.begin_aside().await?;
        tx.origin.visit_id = Some(visit.id.clone());
        let facts = json!({ "code": failure.code(), "field": failure.field() });
        visit
            .event(EventKind::AttemptRefused)
            .facts(facts)
            .log(&mut tx)
            .await?;
        tx.commit().await?;
    }
    result
}

async fn apply(call: &Call, step: Step) -> Result<StoredVisit> {
    if let Step::Bankid { qr_text } = &step {
        return verify_with_bankid(call, &qr_text.0).await;
    }
    let mut draft = Draft::begin(call).await?;
    // What was approved must be what is carried out.
    if !matches!(step, Step::KeyLifetime { .. }) {
        draft.visit.dossier.second_approval = None;
    }
    draft.apply(step).await?;
    draft.commit().await
}

/// BankID is asked outside the transaction, and only for a visit that can use the answer.
async fn verify_with_bankid(call: &Call, qr_text: &str) -> Result<StoredVisit> {
    let app = &call.app;
    call.refuse_repeat().await?;
    let visit = StoredVisit::own(&mut app.read(), call, &call.id).await?;
    visit.is_under_way()?;
    if visit.booking_id.is_some() {
        return Err(ErrorCode::StepNotApplicable.into());
    }
    let is_verified = |proof: &Proof| {
        proof.method() == Method::BankidApi && proof.is_fresh(app, app.now()).is_ok()
    };
    if visit.dossier.proof.as_ref().is_some_and(is_verified) {
        return Err(ErrorCode::EvidenceAlreadyGiven.into());
    }
    let turn = Turn::take(app, &call.staff.desk_id)?;
    let proof = turn.verify(qr_text).await?;
    let mut draft = Draft::begin(call).await?;
    draft.take_evidence(proof).await?;
    draft.commit().await
}
