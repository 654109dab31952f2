//! A user who has another second factor removes just the lost one (B3).

use infodesk_api::{ErrorCode, events::EventKind};
use serde_json::json;

use super::{Account, blocks};
use crate::{
    app::App,
    failure::Result,
    log::Event,
    outbox::{
        self, Effect,
        notice::{self, News},
    },
    sessions::SignIn,
};

/// The caller has seen a fresh multi-factor sign-in (A7).
pub async fn remove(app: &App, user: &SignIn, factor_id: &str) -> Result {
    let Account { id, username, .. } = &user.account;
    let factors = app.factors_of(&user.account).await?;
    if !factors.ids().contains(factor_id) {
        return Err(ErrorCode::NotFound.into());
    }
    if !factors.are_several() {
        return Err(ErrorCode::LastFactor.into());
    }
    app.factor_store.remove_factor(username, factor_id).await?;
    let left = app.factors_of(&user.account).await;

    let mut tx = app.begin().await?;
    tx.origin.actor_id = Some(id.clone());
    let mut account = Account::get(&mut tx, id).await?;
    if account.verified_factors.remove(factor_id) {
        account.reconcile_at = Some(tx.now);
        account.save(&mut tx).await?;
    }
    let event = Event::new(EventKind::FactorRemoved).about(id);
    let seq = event
        .facts(json!({ "factor_id": factor_id }))
        .log(&mut tx)
        .await?;
    notice::tell_owner(&mut tx, &account, seq, News::FactorRemoved).await?;
    // Whoever has the lost factor may be signed in with it.
    user.end_others(&mut tx).await?;
    outbox::queue(&mut tx, id, &[Effect::RevokeSignIns]).await?;
    // Two removals at once can leave none, and then a password alone could enrol a new one.
    if left.is_ok_and(|left| left.is_empty()) {
        blocks::block_multi_factor(&mut tx, &mut account, json!({})).await?;
    }
    tx.commit().await
}
