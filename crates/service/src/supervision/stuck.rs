//! Flags outside effects that have waited too long. The flag goes by itself once they get through.

use infodesk_api::events::{EventKind, FlagReason};
use infodesk_store::{self as store, events::Event};
use jiff::SignedDuration;
use serde_json::json;

use crate::{context::Context, failure::Result};

const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(15);

/// Flags the effects that have become stuck, and unflags those that no longer are.
pub(crate) async fn update_flags(context: &Context) -> Result {
    // Looking first spares an idle server a write each round.
    let (db, queued_by) = (&mut context.read(), context.now() - LONGEST_WAIT);
    if store::stuck_effects::unreported(db, queued_by)
        .await?
        .is_empty()
        && store::stuck_effects::resolved_reports(db).await?.is_empty()
    {
        return Ok(());
    }
    let mut tx = context.begin().await?;
    for stuck in store::stuck_effects::unreported(&mut tx, queued_by).await? {
        tx.origin.visit_id.clone_from(&stuck.visit_id);
        let seq = Event::new(EventKind::EffectStuck)
            .about(&stuck.account_id)
            .facts(json!({ "service": stuck.service, "since": stuck.queued_at }))
            .flag(FlagReason::EffectStuck)
            .log(&mut tx)
            .await?;
        store::stuck_effects::mark_reported(&mut tx, &stuck, seq).await?;
    }
    for seq in store::stuck_effects::resolved_reports(&mut tx).await? {
        store::stuck_effects::withdraw_report(&mut tx, seq).await?;
    }
    Ok(tx.commit().await?)
}
