//! Redeeming a code whose errand handles a secret, and so cannot go through the outbox.
//!
//! The code is claimed, the outside services are called, and only then is it spent. Whatever
//! fails on the way leaves the code open, and the account no stronger than it was.

use infodesk_api::{ErrorCode, accounts::LevelCause, events::EventKind};
use infodesk_rules::{assurance::Level, issued_code::IssuedCode, record::Account};
use infodesk_store::{self as store, Tx, effect::Effect};
use jiff::SignedDuration;

use super::levels;
use crate::{codes, context::Context, failure::Result};

/// Longer than the outside calls can take. After a crash the code works again once it has passed.
const CLAIM: SignedDuration = SignedDuration::from_mins(3);

/// A code that is being redeemed.
pub struct Claim<'a> {
    context: &'a Context,
    code: &'a IssuedCode,
}

impl<'a> Claim<'a> {
    /// Claims the code. One redemption at a time for an account, so that level and secret come from
    /// the same code.
    pub async fn take(context: &'a Context, code: &'a IssuedCode) -> Result<(Self, Account)> {
        let claim = Self { context, code };
        let (mut tx, account) = claim.check().await?;
        let now = tx.now;
        if store::codes::is_any_claimed(&mut tx, &account.id, now).await? {
            return Err(ErrorCode::AccountBusy.into());
        }
        store::codes::set_claim(&mut tx, &code.id, Some(now + CLAIM)).await?;
        codes::event(code, EventKind::RedemptionStarted)
            .log(&mut tx)
            .await?;
        tx.commit().await?;
        Ok((claim, account))
    }

    /// Confirms the level in the directory before the secret exists (A8). A lowering is stored at
    /// once, since a secret whose answer was lost may work all the same.
    pub async fn confirm_level(
        &self,
        account: &Account,
        level: Level,
        cause: LevelCause,
    ) -> Result {
        self.context
            .directory
            .set_level(&account.username, Some(level))
            .await?;
        let (mut tx, mut account) = self.check().await?;
        if account.standing.level > Some(level) {
            levels::change_level(&mut tx, &mut account, Some(level), cause).await?;
        }
        Ok(tx.commit().await?)
    }

    /// Checks the rules again and spends the code. The caller changes the account and commits.
    pub async fn spend(&self) -> Result<(Tx, Account)> {
        let (mut tx, account) = self.check().await?;
        codes::spend(&mut tx, self.code).await?;
        Ok((tx, account))
    }

    /// Frees the code after a failure, and queues what takes back the outside changes.
    pub async fn release(self, undo: &[Effect]) -> Result {
        let mut tx = self.context.begin().await?;
        store::codes::set_claim(&mut tx, &self.code.id, None).await?;
        store::outbox::queue(&mut tx, &self.code.account_id, undo).await?;
        Ok(tx.commit().await?)
    }

    async fn check(&self) -> Result<(Tx, Account)> {
        let mut tx = self.context.begin_as(&self.code.account_id).await?;
        tx.origin.visit_id.clone_from(&self.code.visit_id);
        let code = store::codes::get(&mut tx, &self.code.id).await?;
        let account = store::accounts::get(&mut tx, &code.account_id).await?;
        code.ensure_redeemable(&account.standing, tx.now)?;
        Ok((tx, account))
    }
}
