//! Follows up what happens in the factor store, where users act without Infodesk (L10, F2).

use infodesk_api::{accounts::LevelCause, events::EventKind};
use infodesk_rules::{
    assurance::Level,
    factor::{Binding, Factors},
    record::Account,
};
use infodesk_store::{self as store, Tx, effect::Effect, events::Event};
use jiff::SignedDuration;
use serde_json::json;

use super::levels;
use crate::{context::Context, failure::Result};

/// While a recovery pass is out, and after a failure.
const SOON: SignedDuration = SignedDuration::from_secs(30);

/// Compares the factors of every account that is due for it.
pub async fn all_due(context: &Context) -> Result {
    // A fixed time, or a slow factor store would keep accounts coming due for ever.
    let now = context.now();
    loop {
        let due = store::accounts::due_for_reconciliation(&mut context.read(), now).await?;
        if due.is_empty() {
            return Ok(());
        }
        for account in due {
            reconcile(context, &account).await?;
        }
    }
}

/// Compares one account's factors with the verified ones. `seen` is the account as it was before
/// its factors were asked for.
pub async fn reconcile(context: &Context, seen: &Account) -> Result {
    let factors = context.factors_of(seen).await;
    let mut tx = context.begin().await?;
    let mut account = store::accounts::get(&mut tx, &seen.id).await?;
    let is_unchanged = account.standing == seen.standing
        && account.verified_factors == seen.verified_factors
        && account.pass_expires_at == seen.pass_expires_at;
    let mut pause = Some(SOON);
    // If an errand came in between, the list may be from before it.
    if let (Ok(factors), true) = (factors, is_unchanged) {
        apply(&mut tx, &mut account, &factors).await?;
        if account.pass_expires_at.is_none() {
            let is_al3 = account.standing.level == Some(Level::Al3);
            pause = is_al3.then_some(context.lifetimes.reconciliation);
        }
    }
    account.reconcile_at = pause.map(|pause| tx.now + pause);
    store::accounts::save(&mut tx, &account).await?;
    Ok(tx.commit().await?)
}

async fn apply(tx: &mut Tx, account: &mut Account, factors: &Factors) -> Result {
    if account.standing.level == Some(Level::Al3) {
        match factors.binding(&account.verified_factors, account.pass_expires_at) {
            Binding::Holds => {}
            Binding::Recovered => {
                account.verified_factors = factors.ids();
                let event = Event::new(EventKind::FactorRecovered).about(&account.id);
                event
                    .facts(json!({ "factor_ids": factors.ids() }))
                    .log(tx)
                    .await?;
            }
            Binding::Broken => {
                levels::change_level(tx, account, Some(Level::Al2), LevelCause::UnverifiedFactor)
                    .await?;
            }
        }
    }
    let Some(pass_expiry) = account.pass_expires_at else {
        return Ok(());
    };
    if !factors.is_empty() {
        account.standing.multi_factor_blocked = false;
        Event::new(EventKind::MultiFactorRestored)
            .about(&account.id)
            .log(tx)
            .await?;
        store::outbox::queue(tx, &account.id, &[Effect::RemoveDummyFactor]).await?;
    }
    if !factors.is_empty() || tx.now.has_reached(pass_expiry) {
        account.pass_expires_at = None;
    }
    Ok(())
}
