//! Redeeming an activation key: a first activation or a password reset (A2, A4 to A6, A8).

use infodesk_api::{ErrorCode, accounts::LevelCause, events::EventKind};
use infodesk_rules::{
    account::Lifecycle, assurance::Level, code::CodeKind, number::IdentityNumber,
};
use jiff::civil::Date;
use secrecy::SecretString;
use serde_json::json;

use super::{Account, change_level, passwords, redemption::Claim};
use crate::{
    app::App,
    codes::{self, StoredCode},
    failure::Result,
    log::Event,
    outbox::{self, Effect, Service},
    people::terms,
    rate_limit::Attempt,
    sessions,
    store::Tx,
};

/// A key, together with the number or birth date of its owner.
pub struct ProvenKey {
    code: StoredCode,
    pub account: Account,
}

/// The ways in which the text beside a key can be read.
pub struct Claimed {
    pub number: Option<IdentityNumber>,
    pub birth_date: Option<Date>,
}

pub struct Activated {
    pub level: Level,
    /// Whether the directory has enabled the account yet.
    pub confirmed: bool,
}

impl ProvenKey {
    /// A wrong number reads as an unknown key, so that a found slip tells nothing.
    pub async fn prove(app: &App, code: StoredCode, identity: &Claimed) -> Result<Self> {
        let attempt = Attempt::take(app, &code.id, app.rate_limits.per_code.get()).await?;
        let account = Account::get(&mut app.read(), &code.account_id).await?;
        let source = &account.person.source;
        let is_owner = match &source.number {
            Some(_) => {
                let numbers = account.person.numbers(&mut app.read()).await?;
                identity
                    .number
                    .as_ref()
                    .is_some_and(|number| numbers.contains(number))
            }
            None => identity.birth_date.is_some() && identity.birth_date == source.birth_date,
        };
        if !is_owner {
            return Err(ErrorCode::CodeUnknown.into());
        }
        attempt.was_right(app).await?;
        code.redeemable(&account.standing, app.now())?;
        Ok(Self { code, account })
    }

    pub fn level(&self) -> Level {
        self.code.basis.grade.given_by_key()
    }

    /// The caller has seen the terms accepted and found no flaw in the password.
    pub async fn redeem(&self, app: &App, password: &SecretString) -> Result<Activated> {
        // Whoever forgot their password has often tried many, and A6 needs one try more.
        if self.account.standing.usable().is_ok() {
            app.directory.unlock(&self.account.username).await?;
        }
        passwords::refuse_unfit(app, &self.account, password).await?;
        outbox::settle(app, &self.account.id, Service::Directory).await?;
        let (claim, account) = Claim::take(app, &self.code).await?;
        let mut undo = vec![Effect::SetLevel];
        let redeemed: Result = async {
            claim
                .confirm_level(&account, self.level(), LevelCause::Activation)
                .await?;
            app.directory
                .set_password(&account.username, password)
                .await?;
            // If a block or a cancellation comes in between, the password must not stay.
            undo.push(Effect::ScramblePassword);
            let (mut tx, mut account) = claim.spend().await?;
            activate(app, &mut tx, &mut account, self.level()).await?;
            tx.commit().await
        }
        .await;
        if let Err(failure) = redeemed {
            claim.release(&undo).await?;
            return Err(failure);
        }
        let confirmed = outbox::settle(app, &account.id, Service::Directory)
            .await
            .is_ok();
        Ok(Activated {
            level: self.level(),
            confirmed,
        })
    }
}

async fn activate(app: &App, tx: &mut Tx, account: &mut Account, level: Level) -> Result {
    terms::accept(app, tx, account).await?;
    Event::new(EventKind::PasswordSet)
        .about(&account.id)
        .log(tx)
        .await?;
    let facts = json!({ "level": level, "reset": account.ever_activated });
    Event::new(EventKind::AccountActivated)
        .about(&account.id)
        .facts(facts)
        .log(tx)
        .await?;

    if account.ever_activated
        && account.standing.lifecycle != Lifecycle::Active
        && !account.standing.multi_factor_blocked
    {
        // The block or closing in between may have cancelled this while it waited.
        outbox::queue(tx, &account.id, &[Effect::RemoveDummyFactor]).await?;
    }
    account.standing.lifecycle = Lifecycle::Active;
    account.ever_activated = true;
    change_level(tx, account, Some(level), LevelCause::Activation).await?;
    // Whoever had the old password may have asked for one of these.
    codes::cancel_open(tx, &account.id, &[CodeKind::VerificationCode]).await?;
    sessions::revoke_all(tx, &account.id).await?;
    outbox::queue(tx, &account.id, &[Effect::Enable, Effect::RevokeSignIns]).await
}
