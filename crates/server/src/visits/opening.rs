//! Opening a visit, and leaving one without a decision.

use infodesk_api::{
    ErrorCode, Nothing,
    events::EventKind,
    visits::{Ending, NewVisit, Visit},
};
use infodesk_rules::{assurance::Errand, staff::Duty};
use serde_json::json;

use super::{
    draft,
    record::{Dossier, StoredVisit},
    view,
};
use crate::{
    app::App,
    bookings::StoredBooking,
    failure::Result,
    http::Call,
    keys::new_id,
    staff::Staff,
    store::{Tx, sql},
};

pub async fn open(call: Call, new: NewVisit) -> Result<Visit> {
    let (app, operator) = (&call.app, call.may(Duty::ServeVisitors)?);
    let mut tx = call.begin().await?;
    let mut visit = StoredVisit {
        id: new_id(),
        desk_id: call.staff.desk_id.clone(),
        operator_id: call.staff.id().clone(),
        booking_id: None,
        person_id: None,
        account_id: None,
        errand: new.errand.unwrap_or(Errand::ActivationKey),
        started_at: tx.now,
        ended: None,
        dossier: Dossier::default(),
    };
    match (&new.booking_id, &new.after_visit_id) {
        (Some(_), Some(_)) => return Err(ErrorCode::StepNotApplicable.into()),
        (Some(id), None) => {
            operator.may_check_documents()?;
            let (booking, account) = StoredBooking::reached(&mut tx, id, operator).await?;
            booking.can_begin(app)?;
            visit.booking_id = Some(id.clone());
            visit.set_subject(Some(account.person.id), Some(account.id));
        }
        (None, Some(id)) => {
            let earlier = StoredVisit::own(&mut tx, &call, id).await?;
            carry_evidence(app, earlier, &mut visit)?;
        }
        (None, None) => {}
    }
    make_room(&mut tx, &visit).await?;
    tx.origin.visit_id = Some(visit.id.clone());
    draft::find_account(app, &mut tx, operator, &mut visit).await?;
    let facts = json!({
        "errand": visit.errand,
        "booking_id": new.booking_id,
        "after_visit_id": new.after_visit_id,
    });
    visit
        .event(EventKind::VisitOpened)
        .facts(facts)
        .log(&mut tx)
        .await?;
    visit.save(&mut tx).await?;
    tx.commit().await?;
    view::show(&call, &visit).await
}

pub async fn abandon(call: Call, _: Nothing) -> Result<Visit> {
    let (mut tx, mut visit) = StoredVisit::begin(&call).await?;
    visit.end(&mut tx, Ending::Abandoned).await?;
    tx.commit().await?;
    view::show(&call, &visit).await
}

pub async fn abandon_own(tx: &mut Tx, staff: &Staff) -> Result {
    match StoredVisit::open_at(tx, &staff.desk_id).await? {
        Some(mut visit) if &visit.operator_id == staff.id() => {
            visit.end(tx, Ending::Abandoned).await
        }
        _ => Ok(()),
    }
}

pub async fn abandon_stale(app: &App) -> Result {
    let mut tx = app.begin().await?;
    let stale = sql("SELECT * FROM visits WHERE abandon_at <= $1 LIMIT 500").bind(tx.now);
    for mut visit in stale.map(&mut tx, StoredVisit::from_row).await? {
        visit.end(&mut tx, Ending::Abandoned).await?;
    }
    tx.commit().await
}

/// A desk has one open visit, so that a scanner's verdict has one place to go.
pub async fn make_room(tx: &mut Tx, visit: &StoredVisit) -> Result {
    match StoredVisit::open_at(tx, &visit.desk_id).await? {
        Some(mut other) if other.id != visit.id => other.end(tx, Ending::Abandoned).await,
        _ => Ok(()),
    }
}

/// E11: the evidence keeps its time, and stays with the person whom it has served.
fn carry_evidence(app: &App, earlier: StoredVisit, visit: &mut StoredVisit) -> Result {
    earlier.completed_at()?;
    let proof = earlier.dossier.proof.filter(|proof| !proof.is_remote());
    let mut proof = proof.ok_or(ErrorCode::MethodNotSufficient)?;
    proof.is_fresh(app, visit.started_at)?;
    proof.served_person_id.clone_from(&earlier.person_id);
    visit.person_id = earlier.person_id;
    visit.dossier.proof = Some(proof);
    Ok(())
}
