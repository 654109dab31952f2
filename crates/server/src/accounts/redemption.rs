//! Redeeming a code whose errand handles a secret, and so cannot go through the outbox.
//!
//! The code is claimed, the outside services are called, and only then is it spent. Whatever
//! fails on the way leaves the code open, and the account no stronger than it was.

use infodesk_api::{ErrorCode, accounts::LevelCause, events::EventKind};
use infodesk_rules::assurance::Level;
use jiff::SignedDuration;

use super::{Account, change_level};
use crate::{
    app::App,
    codes::StoredCode,
    failure::Result,
    outbox::{self, Effect},
    store::{Tx, sql},
};

/// Longer than the outside calls can take. After a crash the code works again once it has passed.
const CLAIM: SignedDuration = SignedDuration::from_mins(3);

pub struct Claim<'a> {
    app: &'a App,
    code: &'a StoredCode,
}

impl<'a> Claim<'a> {
    /// One redemption at a time for an account, so that level and secret come from the same code.
    pub async fn take(app: &'a App, code: &'a StoredCode) -> Result<(Self, Account)> {
        let claim = Self { app, code };
        let (mut tx, account) = claim.check().await?;
        let rival = sql("SELECT id FROM codes
             WHERE account_id = $1 AND claimed_until > $2 AND state <> 'used'")
        .bind(&account.id)
        .bind(tx.now)
        .optional(&mut tx)
        .await?;
        if rival.is_some() {
            return Err(ErrorCode::AccountBusy.into());
        }
        sql("UPDATE codes SET claimed_until = $1 WHERE id = $2")
            .bind(tx.now + CLAIM)
            .bind(&code.id)
            .run(&mut tx)
            .await?;
        code.event(EventKind::RedemptionStarted)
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
        self.app
            .directory
            .set_level(&account.username, Some(level))
            .await?;
        let (mut tx, mut account) = self.check().await?;
        if account.standing.level > Some(level) {
            change_level(&mut tx, &mut account, Some(level), cause).await?;
        }
        tx.commit().await
    }

    /// Checks the rules again and spends the code. The caller changes the account and commits.
    pub async fn spend(&self) -> Result<(Tx, Account)> {
        let (mut tx, account) = self.check().await?;
        self.code.spend(&mut tx).await?;
        Ok((tx, account))
    }

    /// Frees the code after a failure, and queues what takes back the outside changes.
    pub async fn release(self, undo: &[Effect]) -> Result {
        let mut tx = self.app.begin().await?;
        sql("UPDATE codes SET claimed_until = NULL WHERE id = $1")
            .bind(&self.code.id)
            .run(&mut tx)
            .await?;
        outbox::queue(&mut tx, &self.code.account_id, undo).await?;
        tx.commit().await
    }

    async fn check(&self) -> Result<(Tx, Account)> {
        let mut tx = self.app.begin().await?;
        tx.origin.actor_id = Some(self.code.account_id.clone());
        tx.origin.visit_id.clone_from(&self.code.visit_id);
        let code = StoredCode::get(&mut tx, &self.code.id).await?;
        let account = Account::get(&mut tx, &code.account_id).await?;
        code.redeemable(&account.standing, tx.now)?;
        Ok((tx, account))
    }
}
