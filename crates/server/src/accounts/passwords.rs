//! The checks of a new password that need the outside world (A6), and changing one (A7).

use infodesk_api::{ErrorCode, events::EventKind};
use infodesk_rules::password::{self, Flaw, MAX_CHARACTERS, Owner};
use secrecy::{ExposeSecret, SecretString};

use super::Account;
use crate::{
    app::App,
    failure::{Failure, Result},
    log::Event,
    outbox::{
        self, Effect, Service,
        notice::{self, News},
    },
    rate_limit::Attempt,
    sessions::SignIn,
};

pub fn flaws(account: &Account, password: &SecretString) -> Vec<Flaw> {
    let owner = Owner {
        username: &account.username,
        full_name: &account.person.full_name(),
        administrator: account.administrator,
    };
    password::flaws(password.expose_secret(), owner)
}

/// Refuses a leaked password, and one that is valid on any of the person's accounts. That check
/// is the last, so a miss sets the password: it is no way to guess another account's.
pub async fn refuse_unfit(app: &App, account: &Account, password: &SecretString) -> Result {
    if let Some(leaks) = &app.people.leaks {
        let is_leaked = leaks.holds(password).await.map_err(|error| {
            tracing::warn!(%error, "the list of leaked passwords failed");
            ErrorCode::LeakListUnavailable
        })?;
        if is_leaked {
            return Err(ErrorCode::PasswordLeaked.into());
        }
    }
    for account in Account::of_person(&mut app.read(), &account.person.id).await? {
        let (directory, is_usable) = (&app.directory, account.standing.usable().is_ok());
        if is_usable && directory.has_password(&account.username, password).await? {
            return Err(ErrorCode::PasswordInUse.into());
        }
    }
    Ok(())
}

/// The caller has found no flaw in `new`. The level stays, and every other sign-in ends.
pub async fn change(
    app: &App,
    user: &SignIn,
    current: &SecretString,
    new: &SecretString,
) -> Result {
    let Account { id, username, .. } = &user.account;
    let wrong = || Failure::in_field(ErrorCode::PasswordWrong, "current");
    // An empty password would be an anonymous bind to a directory, and succeed.
    if !(1..=MAX_CHARACTERS).contains(&current.expose_secret().chars().count()) {
        return Err(wrong());
    }
    outbox::settle(app, id, Service::Directory).await?;
    let limit = app.rate_limits.per_code.get();
    let attempt = Attempt::take(app, &format!("password {id}"), limit).await?;
    if !app.directory.has_password(username, current).await? {
        return Err(wrong());
    }
    attempt.was_right(app).await?;
    refuse_unfit(app, &user.account, new).await?;
    app.directory.set_password(username, new).await?;

    let mut tx = app.begin().await?;
    tx.origin.actor_id = Some(id.clone());
    let account = Account::get(&mut tx, id).await?;
    // A block or a reset that came in between has ended the sign-in, and must not be undone.
    if !user.end_others(&mut tx).await? {
        outbox::queue(&mut tx, id, &[Effect::ScramblePassword]).await?;
        tx.commit().await?;
        return Err(ErrorCode::SignInExpired.into());
    }
    let seq = Event::new(EventKind::PasswordChanged)
        .about(id)
        .log(&mut tx)
        .await?;
    outbox::queue(&mut tx, id, &[Effect::RevokeSignIns]).await?;
    notice::tell_owner(&mut tx, &account, seq, News::PasswordChanged).await?;
    tx.commit().await
}
