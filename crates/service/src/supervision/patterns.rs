//! The reasons for a second look that show only beside other visits, the clock or an earlier level.

use infodesk_api::events::{EventKind, FlagReason};
use infodesk_rules::{
    assurance::{Errand, Level},
    number::IdentityNumber,
    time::Moment,
    visit::{evidence::Proof, record::VisitRecord, wire::Ending},
};
use infodesk_store::{self as store, Db, Tx, chain::ChainLink};
use jiff::SignedDuration;
use serde::Deserialize;
use serde_json::json;

use crate::{context::Context, failure::Result, visits::document_memory};

const AFTER_REFUSAL: SignedDuration = SignedDuration::from_hours(7 * 24);
const RESET_WINDOW: SignedDuration = SignedDuration::from_hours(30 * 24);
/// So many resets within the window are flagged.
const MANY_RESETS: usize = 3;
/// Work outside a visit is flagged once in this time for each member of staff.
const SHIFT: SignedDuration = SignedDuration::from_hours(8);

#[derive(Deserialize)]
struct LevelChange {
    from: Option<Level>,
    to: Option<Level>,
}

/// Flags the event that ended a visit.
pub(super) async fn flag_visit(
    context: &Context,
    tx: &mut Tx,
    event: &ChainLink,
    visit: &VisitRecord,
) -> Result {
    let Some((ending, ended_at)) = visit.ended else {
        return Ok(());
    };
    let mut flags = Vec::new();
    let document = (visit.proof())
        .and_then(|proof| document_memory::document_hash(context, proof))
        .or_else(|| visit.data.anothers_document.clone());
    if let Some(document) = &document {
        let other = note_document(context, tx, visit, document).await?;
        flags.extend(other.map(|id| (FlagReason::DocumentOnTwoPeople, Some(id))));
    }
    if ending == Ending::Completed {
        // The refusal may never have been tied to the person, and is then known by its document.
        let (document, since) = (document.as_deref(), ended_at - AFTER_REFUSAL);
        let refused =
            store::visit_patterns::refusal_at_another_desk(tx, visit, document, since, ended_at)
                .await?;
        flags.extend(refused.map(|id| (FlagReason::ServedAfterRefusal, Some(id))));
        let reset = earlier_reset(tx, visit, ended_at).await?;
        flags.extend(reset.map(|id| (FlagReason::RepeatedResets, Some(id))));
    }
    // The server abandons a forgotten visit by itself, at any hour.
    let was_decided_late = ending != Ending::Abandoned && is_closed(context, ended_at);
    if is_closed(context, visit.started_at) || was_decided_late {
        flags.push((FlagReason::OutsideOpeningHours, None));
    }
    for (reason, related_visit_id) in flags {
        store::flags::add(tx, event, reason, related_visit_id).await?;
    }
    Ok(())
}

/// Flags any other event.
pub(super) async fn flag_event(context: &Context, tx: &mut Tx, event: &ChainLink) -> Result {
    // A kind that this version does not know tells it nothing.
    let Ok(kind) = serde_json::from_value(json!(event.kind)) else {
        return Ok(());
    };
    let reason = if kind == EventKind::LevelChanged && is_lowering(tx, event).await? {
        FlagReason::LevelLowered
    } else if is_account_work(kind) && begins_late_shift(context, tx, event).await? {
        FlagReason::OutsideOpeningHours
    } else {
        return Ok(());
    };
    Ok(store::flags::add(tx, event, reason, None).await?)
}

/// Closing an account does not count as a lowering, and nor does a supervisor's own undoing.
async fn is_lowering(db: &mut Db, event: &ChainLink) -> Result<bool> {
    let change = serde_json::from_str(&event.facts);
    if !change.is_ok_and(|LevelChange { from, to }| to.is_some() && to < from) {
        return Ok(false);
    }
    match &event.visit_id {
        Some(visit_id) => Ok(!store::visits::is_undone(db, visit_id).await?),
        None => Ok(true),
    }
}

fn is_account_work(kind: EventKind) -> bool {
    matches!(
        kind,
        EventKind::AccountsSearched
            | EventKind::AccountViewed
            | EventKind::AccountCreated
            | EventKind::AccountBlocked
            | EventKind::BlockLifted
            | EventKind::MultiFactorBlocked
            | EventKind::CodeCancelled
            | EventKind::MeetingBooked
            | EventKind::GrantGiven
            | EventKind::ScopeSet
    )
}

async fn begins_late_shift(context: &Context, db: &mut Db, event: &ChainLink) -> Result<bool> {
    if event.desk_id.is_none() || event.visit_id.is_some() || !is_closed(context, event.at) {
        return Ok(false);
    }
    Ok(!store::flags::has_late_work_since(db, event, event.at - SHIFT).await?)
}

fn is_closed(context: &Context, at: Moment) -> bool {
    !context
        .log_settings
        .is_open(context.site.zone.to_datetime(at.0))
}

/// Gives the latest visit at which the same document was shown for someone else.
async fn note_document(
    context: &Context,
    tx: &mut Tx,
    visit: &VisitRecord,
    document: &str,
) -> Result<Option<String>> {
    let number = visit.proof().and_then(Proof::proven_number);
    let number = number.map(IdentityNumber::as_str);
    let hash = |holder: &str| context.key.hash("holder", holder);
    let holder = visit.person_id.as_deref().or(number).map(hash);
    store::visit_patterns::note_document(tx, &visit.id, document, holder.as_deref()).await?;
    let Some(holder) = holder else {
        return Ok(None);
    };
    // Someone who had no account at the earlier visit is known there by their number.
    let alias = hash(number.unwrap_or_default());
    Ok(store::visit_patterns::document_shown_for_another(tx, document, &holder, &alias).await?)
}

/// The reset before this one, if they are now too many.
async fn earlier_reset(db: &mut Db, visit: &VisitRecord, at: Moment) -> Result<Option<String>> {
    if !matches!(visit.errand, Errand::ActivationKey | Errand::SessionCode) {
        return Ok(None);
    }
    let mut earlier = store::visit_patterns::earlier_resets(db, visit, at - RESET_WINDOW).await?;
    let are_many = earlier.len() + 1 >= MANY_RESETS;
    Ok(earlier.pop().filter(|_| are_many))
}
