//! Ending a visit, whether it is completed, refused or abandoned.

use infodesk_api::events::{EventKind, FlagReason};
use infodesk_rules::visit::{
    evidence::Proof,
    record::VisitRecord,
    wire::{Ending, Refusal, RefusalReason},
};
use infodesk_store::{self as store, Tx, events::Event};
use serde_json::json;

use super::attempts;
use crate::{context::Context, failure::Result, staff::Staff};

/// An event about the visit's account, if it has one yet.
pub(crate) fn event(visit: &VisitRecord, kind: EventKind) -> Event {
    Event::new(kind).about(visit.account_id.as_ref())
}

/// Logs the outcome, closes the visit's meeting or attempt, and saves the visit.
pub(crate) async fn end(tx: &mut Tx, visit: &mut VisitRecord, ending: Ending) -> Result {
    end_with_flags(tx, visit, ending, &[]).await
}

/// As [`end`], with reasons for a supervisor's second look.
pub(super) async fn end_with_flags(
    tx: &mut Tx,
    visit: &mut VisitRecord,
    ending: Ending,
    flags: &[FlagReason],
) -> Result {
    visit.ended = Some((ending, tx.now));
    visit.data.forget_other_people();
    // The visit may be another than the one that the transaction is about.
    let outer_visit = tx.origin.visit_id.replace(visit.id.clone());
    let event = (flags.iter().copied()).fold(outcome_event(visit, ending), Event::flag);
    event.log(tx).await?;
    tx.origin.visit_id = outer_visit;
    if let (Some(id), Ending::Completed | Ending::Refused) = (&visit.booking_id, ending) {
        store::bookings::mark_held(tx, id).await?;
    }
    if let (Some(id), Ending::Refused) = (visit.proof().and_then(Proof::attempt_id), ending) {
        attempts::decline(tx, id).await?;
    }
    Ok(store::visits::save(tx, visit).await?)
}

/// Ends the visit with a no.
pub(super) async fn refuse(
    tx: &mut Tx,
    visit: &mut VisitRecord,
    reason: RefusalReason,
    note: Option<String>,
) -> Result {
    visit.data.refusal = Some(Refusal { reason, note });
    let flag = (reason == RefusalReason::SuspectedForgery).then_some(FlagReason::SuspectedForgery);
    end_with_flags(tx, visit, Ending::Refused, flag.as_slice()).await
}

/// Abandons any other visit that is open at this one's desk, so that a scanner's verdict has one
/// place to go.
pub(super) async fn abandon_other_at_desk(tx: &mut Tx, visit: &VisitRecord) -> Result {
    match store::visits::open_at(tx, &visit.desk_id).await? {
        Some(mut other) if other.id != visit.id => end(tx, &mut other, Ending::Abandoned).await,
        _ => Ok(()),
    }
}

/// Abandons the operator's open visit at their desk.
pub(crate) async fn abandon_own(tx: &mut Tx, staff: &Staff) -> Result {
    match store::visits::open_at(tx, &staff.desk_id).await? {
        Some(mut visit) if &visit.operator_id == staff.id() => {
            end(tx, &mut visit, Ending::Abandoned).await
        }
        _ => Ok(()),
    }
}

/// Abandons the visits that no one has touched for too long.
pub(crate) async fn abandon_stale(context: &Context) -> Result {
    let mut tx = context.begin().await?;
    let now = tx.now;
    for mut visit in store::visits::due_to_be_abandoned(&mut tx, now).await? {
        end(&mut tx, &mut visit, Ending::Abandoned).await?;
    }
    Ok(tx.commit().await?)
}

fn outcome_event(visit: &VisitRecord, ending: Ending) -> Event {
    let (proof, refusal) = (visit.proof(), visit.data.refusal.as_ref());
    let reason = refusal.map(|refusal| refusal.reason);
    let kind = match ending {
        Ending::Completed => EventKind::VisitCompleted,
        Ending::Refused => EventKind::VisitRefused,
        Ending::Abandoned => EventKind::VisitAbandoned,
    };
    let mut event = event(visit, kind).facts(json!({
        "errand": visit.errand,
        "method": proof.map(Proof::method),
        "document_kind": proof.and_then(Proof::document).map(|document| document.kind),
        "reason": reason,
    }));
    if let Some(note) = refusal.and_then(|refusal| refusal.note.as_ref()) {
        event = event.details(json!({ "note": note }));
    }
    event
}
