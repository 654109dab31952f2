//! Reaching AL3 at the desk: entering the verification codes, and the approval (L6 to L8).

use infodesk_api::{ErrorCode, accounts::Photo, events::EventKind};
use infodesk_rules::{
    assurance::Errand,
    code::CodeKind,
    factor::Factors,
    visit::{
        decision::{Case, Cleared},
        evidence::{Proof, Source},
    },
};
use infodesk_store::{Tx, events::Event};
use serde_json::json;

use super::{case, draft::Draft, ending, own};
use crate::{
    accounts::{access, levels},
    codes,
    context::Context,
    failure::{Failure, Result},
    site::data_url,
    staff::Staff,
};

/// Enters a verification code, which either opens the AL3 errand or fills one factor's box.
pub async fn enter_code(draft: &mut Draft<'_>, text: &str, factor_id: Option<String>) -> Result {
    // A meeting and a letter are each about one account, which a code must not replace.
    let letter = draft.visit.data.proof.as_ref().and_then(Proof::letter);
    if draft.visit.booking_id.is_some() || letter.is_some() {
        return Err(ErrorCode::MethodNotSufficient.into());
    }
    let typed = codes::parse(text, CodeKind::VerificationCode)?;
    let code = codes::find(draft.context, &mut draft.tx, &typed).await?;
    let account = access::account_for(&mut draft.tx, &code.account_id, draft.operator).await?;
    let refused = |cause| Failure::in_field(cause, "code");
    code.ensure_redeemable(&account.standing, draft.tx.now)
        .map_err(refused)?;
    draft.choose_errand(Errand::Al3).await?;

    let entered = case::al3_codes(&mut draft.tx, &draft.visit.data).await?;
    // A further code for the same set of factors fills a box. Any other starts the errand anew.

    let factor_id = match entered {
        Some(entered) if factor_id.is_some() || entered.is_continued_by(&code) => {
            let factor_id = factor_id.or_else(|| code.basis.factor_used.clone());
            let factor_id = factor_id
                .ok_or_else(|| Failure::in_field(ErrorCode::FieldRequired, "factor_id"))?;
            entered
                .ensure_admits(&code, &account, &factor_id, &draft.visit)
                .map_err(refused)?;
            draft
                .visit
                .data
                .factor_code_ids
                .insert(factor_id.clone(), code.id.clone());
            Some(factor_id)
        }
        None if factor_id.is_some() => return Err(ErrorCode::CodeRequired.into()),
        _ => {
            draft.visit.data.request_code_id = Some(code.id.clone());
            draft.visit.data.factor_code_ids.clear();
            draft
                .visit
                .set_subject(Some(account.person.id), Some(account.id));
            None
        }
    };
    let case = case::load(draft.context, &mut draft.tx, draft.operator, &draft.visit).await?;
    if matches!(case.identity_match(Errand::Al3), Some(Err(_))) {
        return Err(refused(ErrorCode::CodeOtherPerson));
    }
    draft.note_whose_evidence().await?;
    let facts = json!({ "code_id": code.id, "factor_id": factor_id });
    draft
        .log(EventKind::CodeEntered, |event| event.facts(facts))
        .await
}

/// Spends the codes and raises the account to AL3. `factors` is what the factor store listed just
/// before the transaction.
pub async fn approve(
    context: &Context,
    tx: &mut Tx,
    case: &Case<'_>,
    cleared: &Cleared<'_>,
    factors: Option<Factors>,
) -> Result {
    let (entered, factors) = case
        .al3
        .as_ref()
        .zip(factors)
        .ok_or(ErrorCode::CodeRequired)?;
    entered.ensure_same_factors(&factors)?;
    for code in entered.all() {
        codes::spend(tx, code).await?;
    }
    let mut account = cleared.account.clone();

    // What the approval rests on is kept with it (E3).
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
    levels::bind_al3(context, tx, &mut account, &factors, approval).await
}

/// The directory's photo, once evidence and code agree (L6). A protected person's is never shown.
pub async fn photo(context: &Context, staff: &Staff, id: &str) -> Result<Photo> {
    let db = &mut context.read();
    let visit = own::get(db, staff, id).await?;
    visit.ensure_under_way()?;
    let case = case::load(context, db, &staff.operator, &visit).await?;
    case.al3.as_ref().ok_or(ErrorCode::CodeRequired)?;
    let account = case.visible_account().ok_or(ErrorCode::EvidenceRequired)?;
    if account.person.protected {
        return Ok(Photo { image: None });
    }
    let photo = context.directory.photo(&account.username).await?;
    if photo.is_some() {
        let mut tx = staff.begin_without_idempotency(context).await?;
        tx.origin.visit_id = Some(visit.id.clone());
        ending::event(&visit, EventKind::PhotoViewed)
            .log(&mut tx)
            .await?;
        tx.commit().await?;
    }
    Ok(Photo {
        image: photo.map(|photo| data_url(photo.media_type, &photo.bytes)),
    })
}
