//! Trading a session code for a recovery pass (F2, F3).

use infodesk_api::{ErrorCode, accounts::LevelCause, events::EventKind};
use infodesk_rules::{assurance::Level, code::CodeKind, time::Moment};
use secrecy::SecretString;
use serde_json::json;

use super::{Account, redemption::Claim};
use crate::{
    app::App,
    codes::{self, StoredCode},
    failure::{Failure, Result},
    log::Event,
    outbox::{self, Effect, Service},
    rate_limit::Attempt,
    sessions,
    store::Tx,
};

pub struct Recovery {
    pub username: String,
    pub pass: SecretString,
    pub expires_at: Moment,
    pub lost_al3: bool,
}

/// It takes the password too, so that a found slip opens nothing.
pub async fn redeem(app: &App, code: &StoredCode, password: &SecretString) -> Result<Recovery> {
    let account = Account::get(&mut app.read(), &code.account_id).await?;
    code.redeemable(&account.standing, app.now())?;
    outbox::settle(app, &account.id, Service::Directory).await?;
    outbox::settle(app, &account.id, Service::FactorStore).await?;
    let attempt = Attempt::take(app, &code.id, app.rate_limits.per_code.get()).await?;
    if !app
        .directory
        .has_password(&account.username, password)
        .await?
    {
        return Err(Failure::in_field(ErrorCode::PasswordWrong, "password"));
    }
    attempt.was_right(app).await?;

    let (claim, account) = Claim::take(app, code).await?;
    let level = account.standing.level.unwrap_or(Level::Al1);
    let level_after = level.after_recovery(code.basis.grade);
    let mut undo = vec![Effect::SetLevel];
    let recovery: Result<Recovery> = async {
        let (store, username) = (&app.factor_store, account.username.as_str());
        // The dummy keeps a password alone from enrolling a factor while there is none.
        store.set_dummy(username, true).await?;
        if level_after < level {
            claim
                .confirm_level(&account, level_after, LevelCause::FactorReset)
                .await?;
        }
        undo.push(Effect::RemoveFactors);
        store.remove_factors(username).await?;
        store.revoke_sign_ins(username).await?;
        let pass = store
            .issue_recovery_pass(username, app.lifetimes.recovery_pass)
            .await?;
        let (mut tx, mut account) = claim.spend().await?;
        let expires_at = tx.now + app.lifetimes.recovery_pass;
        await_new_factor(&mut tx, &mut account, expires_at).await?;
        tx.commit().await?;
        Ok(Recovery {
            username: account.username,
            pass,
            expires_at,
            lost_al3: level_after < level,
        })
    }
    .await;
    if recovery.is_err() {
        claim.release(&undo).await?;
    }
    recovery
}

async fn await_new_factor(tx: &mut Tx, account: &mut Account, expires_at: Moment) -> Result {
    account.standing.multi_factor_blocked = true;
    account.verified_factors.clear();
    account.pass_expires_at = Some(expires_at);
    account.reconcile_at = Some(tx.now);
    account.save(tx).await?;
    codes::cancel_open(tx, &account.id, &[CodeKind::VerificationCode]).await?;
    sessions::revoke_all(tx, &account.id).await?;
    let event = Event::new(EventKind::RecoveryPassIssued).about(&account.id);
    event
        .facts(json!({ "expires_at": expires_at }))
        .log(tx)
        .await
        .map(drop)
}
