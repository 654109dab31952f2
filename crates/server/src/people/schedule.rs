//! Wind-down, closing and reopening, as the days pass (B4). None of them touches a block (B7).

use infodesk_api::{accounts::LevelCause, events::EventKind};
use infodesk_rules::{
    account::{AccountKind, Lifecycle},
    code::CodeKind,
};
use jiff::ToSpan;
use serde_json::json;

use super::{
    revise,
    tenure::{Phase, Tenure},
};
use crate::{
    accounts::{Account, change_level},
    app::App,
    codes,
    failure::Result,
    log::Event,
    outbox::{self, Effect, announcement::Announcement},
    sessions,
    store::{Db, Tx, sql, word},
};

/// A few accounts to a transaction, so that the desks get their turns at the end of a term.
pub async fn run(app: &App) -> Result {
    while !due(app, &mut app.read()).await?.is_empty() {
        let mut tx = app.begin().await?;
        tx.is_background = true;
        revise(&mut tx).await?;
        for id in due(app, &mut tx).await? {
            let mut account = Account::get(&mut tx, &id).await?;
            let mut tenure = Tenure::of(&mut tx, &id).await?;
            advance(app, &mut tx, &mut account, &mut tenure).await?;
        }
        tx.commit().await?;
    }
    Ok(())
}

/// Takes the account to where its dates say that it is today, and saves the tenure.
pub async fn advance(app: &App, tx: &mut Tx, account: &mut Account, tenure: &mut Tenure) -> Result {
    let today = app.today();
    let is_back = tenure.reopens_on.take_if(|day| *day <= today).is_some();
    if is_back && account.standing.lifecycle == Lifecycle::Closed {
        account.standing.lifecycle = Lifecycle::Inactive;
        account.save(tx).await?;
        log(tx, account, EventKind::AccountReopened).await?;
    }
    let closes_on = tenure.closes_on(app, account.kind);
    tenure.phase = match closes_on.filter(|_| tenure.has_ended(today)) {
        _ if account.standing.lifecycle == Lifecycle::Closed => Phase::Over,
        Some(day) if day <= today => {
            close(tx, account).await?;
            close_administrator_accounts(tx, account).await?;
            tell(tx, account, Announcement::Closed).await?;
            Phase::Over
        }
        Some(day) => {
            if tenure.phase != Phase::WindingDown {
                log(tx, account, EventKind::WindDownStarted).await?;
                tell(tx, account, Announcement::ClosesOn(day)).await?;
            }
            Phase::WindingDown
        }
        None => {
            if tenure.phase == Phase::WindingDown {
                log(tx, account, EventKind::WindDownStopped).await?;
                tell(tx, account, Announcement::StaysOpen).await?;
            }
            Phase::Current
        }
    };
    tenure.save(tx, &account.id).await
}

/// The account loses its password, sign-ins, codes, factors, level and roles.
pub async fn close(tx: &mut Tx, account: &mut Account) -> Result {
    let revoked: Vec<String> = sql("DELETE FROM grants WHERE account_id = $1 RETURNING name")
        .bind(&account.id)
        .map(tx, |row| row.get("name"))
        .await?;
    let scope = sql("DELETE FROM scopes WHERE account_id = $1");
    scope.bind(&account.id).run(tx).await?;
    Event::new(EventKind::AccountClosed)
        .about(&account.id)
        .facts(json!({ "revoked_grants": revoked }))
        .log(tx)
        .await?;
    codes::cancel_open(tx, &account.id, &CodeKind::ALL).await?;
    sessions::revoke_all(tx, &account.id).await?;
    outbox::shut_out(tx, &account.id).await?;
    if account.ever_activated {
        outbox::queue(
            tx,
            &account.id,
            &[Effect::RemoveFactors, Effect::RevokeSignIns],
        )
        .await?;
    }
    if account.standing.level.is_none() {
        // A change that was just cancelled may have been a lowering.
        outbox::queue(tx, &account.id, &[Effect::SetLevel]).await?;
    }
    account.standing.lifecycle = Lifecycle::Closed;
    account.pass_expires_at = None;
    account.reconcile_at = None;
    change_level(tx, account, None, LevelCause::Closed).await
}

/// No source lists them, so they go with the person's last ordinary account of their kind.
async fn close_administrator_accounts(tx: &mut Tx, closed: &Account) -> Result {
    let mut open = Account::of_person(tx, &closed.person.id).await?;
    open.retain(|it| it.kind == closed.kind && it.standing.lifecycle != Lifecycle::Closed);
    if open.iter().all(|it| it.administrator) {
        for account in &mut open {
            close(tx, account).await?;
        }
    }
    Ok(())
}

async fn due(app: &App, db: &mut Db) -> Result<Vec<String>> {
    let today = app.today();
    let closed_if_before = |kind| -> Option<String> {
        let days = app.people.settings.wind_down_days(kind);
        word(&today.saturating_sub(days.days()))
    };
    sql(
        "SELECT account_id FROM tenures WHERE phase = 'current' AND ends_on < $1
         UNION ALL SELECT account_id FROM tenures WHERE reopens_on <= $1
         UNION ALL SELECT account_id FROM tenures t JOIN accounts a ON a.id = t.account_id
            WHERE phase = 'winding_down' AND (ends_on IS NULL OR ends_on >= $1
                OR ends_on < CASE a.kind WHEN 'student' THEN $2 WHEN 'employee' THEN $3 ELSE $4 END)
         LIMIT 50",
    )
    .bind(word(&today))
    .bind(closed_if_before(AccountKind::Student))
    .bind(closed_if_before(AccountKind::Employee))
    .bind(closed_if_before(AccountKind::Affiliate))
    .map(db, |row| row.get("account_id"))
    .await
}

async fn log(tx: &mut Tx, account: &Account, kind: EventKind) -> Result {
    Event::new(kind).about(&account.id).log(tx).await.map(drop)
}

/// Someone who never used the account has no use for the news.
async fn tell(tx: &mut Tx, account: &Account, news: Announcement) -> Result {
    match account.ever_activated {
        true => news.queue(tx, account).await,
        false => Ok(()),
    }
}
