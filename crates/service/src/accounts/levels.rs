//! The one way an account's level changes (L8, L9).

use infodesk_api::accounts::LevelCause;
use infodesk_rules::{assurance::Level, code::CodeKind, factor::Factors, record::Account};
use infodesk_store::{
    self as store, Tx,
    effect::{Effect, NoticeKind},
    events::Event,
    level_changes::NewLevel,
};

use crate::{codes, context::Context, failure::Result, outbox::owner_mail};

/// Saves the account. If the level is new: records it, queues the groups and tells the owner.
pub async fn change_level(
    tx: &mut Tx,
    account: &mut Account,
    to: Option<Level>,
    cause: LevelCause,
) -> Result {
    let from = std::mem::replace(&mut account.standing.level, to);
    if to != Some(Level::Al3) {
        account.verified_factors.clear();
    }
    store::accounts::save(tx, account).await?;
    if from == to {
        return Ok(());
    }
    store::level_changes::record(
        tx,
        &[NewLevel {
            account,
            from,
            cause,
        }],
    )
    .await?;
    let seq = tx.last_event_seq();
    store::outbox::queue(tx, &account.id, &[Effect::SetLevel]).await?;
    let kind = match cause {
        // The owner is told of the closing itself.
        LevelCause::Closed => return Ok(()),
        LevelCause::UnverifiedFactor => NoticeKind::UnverifiedFactor,
        _ => NoticeKind::LevelChanged(to),
    };
    owner_mail::notify(tx, account, seq, kind).await
}

/// Logs the approval, and binds AL3 to the factors that were verified (L8, L10).
pub async fn bind_al3(
    context: &Context,
    tx: &mut Tx,
    account: &mut Account,
    factors: &Factors,
    approval: Event,
) -> Result {
    codes::cancel_open(tx, &account.id, &[CodeKind::VerificationCode]).await?;
    approval.about(&account.id).log(tx).await?;
    account.verified_factors = factors.ids();
    account.reconcile_at = Some(tx.now + context.lifetimes.reconciliation);
    change_level(tx, account, Some(Level::Al3), LevelCause::Al3Approval).await
}
