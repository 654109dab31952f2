//! Deciding a visit. Completing is one transaction: rules, codes, account, log and outbox.

use infodesk_api::{
    ErrorCode, Nothing,
    events::EventKind,
    session::Secret,
    visits::{Completion, Ending, Refusal, RefusalReason, Slip, SlipLayout, Visit},
};
use infodesk_rules::{
    account::Block,
    assurance::{Errand, Method},
    code::CodeKind,
    factor::Factors,
};
use serde_json::json;

use super::{
    al3, attempts,
    case::{Case, Cleared},
    record::StoredVisit,
    steps::log_refusal,
    view,
};
use crate::{
    accounts::{Account, blocks},
    codes::{self, Basis, StoredCode},
    failure::{Failure, Result},
    fields,
    http::Call,
    store::Tx,
};

/// The slip, and the id of its code.
type Handout = Option<(Slip, String)>;

pub async fn complete(call: Call, _: Nothing) -> Result<Completion> {
    log_refusal(&call, try_complete(&call).await).await
}

/// Only while the visitor is still there, and only in place of a code that is still open.
pub async fn reissue(call: Call, _: Nothing) -> Result<Completion> {
    let app = &call.app;
    let mut tx = call.begin().await?;
    let mut visit = StoredVisit::own(&mut tx, &call, &call.id).await?;
    tx.origin.visit_id = Some(visit.id.clone());
    if tx
        .now
        .has_reached(visit.completed_at()? + app.lifetimes.evidence)
    {
        return Err(ErrorCode::EvidenceExpired.into());
    }
    let earlier = visit
        .dossier
        .issued_code_id
        .as_ref()
        .ok_or(ErrorCode::StepNotApplicable)?;
    let case = Case::load(app, &mut tx, &call.staff.operator, &visit).await?;
    let account = case.account().ok_or(ErrorCode::AccountRequired)?;
    StoredCode::get(&mut tx, earlier)
        .await?
        .redeemable(&account.standing, tx.now)?;
    let (slip, code_id) = hand_out(&mut tx, &case, &case.clear()?).await?.unzip();
    visit.dossier.issued_code_id = code_id;
    visit.save(&mut tx).await?;
    finish(&call, tx, &visit, slip).await
}

pub async fn refuse(call: Call, refusal: Refusal) -> Result<Visit> {
    let (mut tx, mut visit) = StoredVisit::begin(&call).await?;
    let note = fields::optional("note", &refusal.note.unwrap_or_default(), fields::LONG)?;
    if refusal.reason == RefusalReason::Other && note.is_none() {
        return Err(Failure::in_field(ErrorCode::FieldRequired, "note"));
    }
    visit
        .refuse(
            &mut tx,
            Refusal {
                reason: refusal.reason,
                note,
            },
        )
        .await?;
    tx.commit().await?;
    view::show(&call, &visit).await
}

async fn try_complete(call: &Call) -> Result<Completion> {
    let (mut tx, mut visit, factors) = begin_with_factors(call).await?;
    let case = Case::load(&call.app, &mut tx, &call.staff.operator, &visit).await?;
    let cleared = case.clear()?;
    let mut account = cleared.account.clone();
    let why = json!({ "note": visit.dossier.reason });
    match visit.errand {
        Errand::ActivationKey | Errand::SessionCode => {}
        Errand::Al3 => {
            al3::approve(&mut tx, &case, &cleared, factors).await?;
        }
        Errand::CampusCard => {
            let card = json!({ "card_number": visit.dossier.card_number });
            visit
                .event(EventKind::CardHandedOver)
                .details(card)
                .log(&mut tx)
                .await?;
        }
        Errand::Block => blocks::block(&mut tx, &mut account, Block::Own, why).await?,
        Errand::LiftBlock => blocks::lift(&mut tx, &mut account, why).await?,
    }
    let (slip, code_id) = hand_out(&mut tx, &case, &cleared).await?.unzip();
    // A saved document spares later resets their second approval (E6). So the errands that need
    // neither that nor a sign-in to the account must not save one.
    if case.comparison().is_some() && !matches!(visit.errand, Errand::CampusCard | Errand::Block) {
        account
            .person
            .save_assessed(&mut tx, Some(&cleared.proof.identity))
            .await?;
    }
    visit.dossier.issued_code_id = code_id;
    visit.end(&mut tx, Ending::Completed).await?;
    finish(call, tx, &visit, slip).await
}

/// AL3 takes the account's present factors, which are asked for outside the transaction.
async fn begin_with_factors(call: &Call) -> Result<(Tx, StoredVisit, Option<Factors>)> {
    let (tx, visit) = StoredVisit::begin(call).await?;
    let Some(id) = (visit.account_id.clone()).filter(|_| visit.errand == Errand::Al3) else {
        return Ok((tx, visit, None));
    };
    drop(tx);
    let account = Account::get(&mut call.app.read(), &id).await?;
    let factors = call.app.factors_of(&account).await?;
    let (tx, visit) = StoredVisit::begin(call).await?;
    let is_same_account = visit.account_id == Some(id);
    Ok((tx, visit, is_same_account.then_some(factors)))
}

async fn hand_out(tx: &mut Tx, case: &Case<'_>, cleared: &Cleared<'_>) -> Result<Handout> {
    let Some((kind, lifetime)) = view::code_to_issue(case) else {
        return Ok(None);
    };
    let (account, basis) = (cleared.account, Basis::evidence(cleared.grade()));
    let issued = codes::issue(case.app, tx, account, kind, basis, lifetime).await?;
    if let Some(attempt_id) = cleared.proof.attempt_id() {
        attempts::approve(tx, attempt_id, &issued.id, issued.expires_at).await?;
        return Ok(None);
    }
    let page = match kind {
        CodeKind::SessionCode => &case.app.site.recovery_page,
        _ => &case.app.site.activation_page,
    };
    let recipient = cleared.proof.letter().map(|letter| {
        let lines = letter
            .address
            .split(['\n', ','])
            .map(str::trim)
            .filter(|line| !line.is_empty());
        std::iter::once(account.person.full_name())
            .chain(lines.map(str::to_owned))
            .collect()
    });
    let slip = Slip {
        kind,
        layout: match cleared.proof.method() {
            Method::Video => SlipLayout::Video,
            Method::Letter => SlipLayout::Letter,
            _ => SlipLayout::Desk,
        },
        code: Secret(issued.code.expose()),
        username: account.username.clone(),
        expires_at: issued.expires_at,
        url: page.url.clone(),
        url_qr: page.qr.clone(),
        recipient: recipient.unwrap_or_default(),
    };
    Ok(Some((slip, issued.id)))
}

async fn finish(
    call: &Call,
    tx: Tx,
    visit: &StoredVisit,
    slip: Option<Slip>,
) -> Result<Completion> {
    tx.commit().await?;
    Ok(Completion {
        visit: view::show(call, visit).await?,
        slip,
    })
}
