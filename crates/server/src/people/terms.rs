//! The terms of use: who has accepted which version, and telling users of a new one (A4).

use infodesk_api::events::EventKind;
use serde_json::json;

use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    log::Event,
    outbox::announcement::Announcement,
    store::{Db, Tx, sql},
};

/// An account that a site brought along counts as having accepted the site's first version.
pub async fn are_due(app: &App, db: &mut Db, account_id: &str) -> Result<bool> {
    let due = sql(
        "SELECT version FROM terms_versions WHERE version <> $1 AND NOT EXISTS (
            SELECT 1 FROM terms_acceptances WHERE account_id = $2 AND version = $1)",
    )
    .bind(&app.site.settings.terms_version)
    .bind(account_id);
    Ok(due.optional(db).await?.is_some())
}

pub async fn accept(app: &App, tx: &mut Tx, account: &Account) -> Result {
    let version = &app.site.settings.terms_version;
    let event = Event::new(EventKind::TermsAccepted).about(&account.id);
    let seq = event.facts(json!({ "version": version })).log(tx).await?;
    sql(
        "INSERT INTO terms_acceptances (event_seq, account_id, version, at)
         VALUES ($1, $2, $3, $4)",
    )
    .bind(seq)
    .bind(&account.id)
    .bind(version)
    .bind(tx.now)
    .run(tx)
    .await
}

/// Mails each active account once about a new version, however many servers and restarts.
pub async fn announce(app: &App) -> Result {
    while position(app, &mut app.read()).await? != Some(None) {
        let mut tx = app.begin().await?;
        tx.is_background = true;
        match position(app, &mut tx).await? {
            None => register(app, &mut tx).await?,
            Some(Some(after)) => announce_after(app, &mut tx, &after).await?,
            Some(None) => {}
        }
        tx.commit().await?;
    }
    Ok(())
}

/// `None` for an unknown version. Otherwise the last account told, until all have been.
async fn position(app: &App, db: &mut Db) -> Result<Option<Option<String>>> {
    let query = sql("SELECT announced_up_to FROM terms_versions WHERE version = $1");
    let row = query
        .bind(&app.site.settings.terms_version)
        .optional(db)
        .await?;
    row.map(|row| row.get("announced_up_to")).transpose()
}

async fn register(app: &App, tx: &mut Tx) -> Result {
    let version = &app.site.settings.terms_version;
    let is_change = sql("SELECT version FROM terms_versions")
        .optional(tx)
        .await?
        .is_some();
    if is_change {
        let event = Event::new(EventKind::TermsAnnounced).facts(json!({ "version": version }));
        event.log(tx).await?;
    }
    sql("INSERT INTO terms_versions (version, announced_up_to) VALUES ($1, $2)")
        .bind(version)
        .bind(is_change.then(String::new))
        .run(tx)
        .await
}

async fn announce_after(app: &App, tx: &mut Tx, after: &str) -> Result {
    let version = &app.site.settings.terms_version;
    let accounts = Account::select(
        "WHERE a.id > $1 AND a.lifecycle = 'active' AND NOT EXISTS (
            SELECT 1 FROM terms_acceptances t WHERE t.account_id = a.id AND t.version = $2)
         ORDER BY a.id LIMIT 200",
    );
    let accounts = accounts
        .bind(after)
        .bind(version)
        .map(tx, Account::from_row)
        .await?;
    for account in &accounts {
        Announcement::NewTerms.queue(tx, account).await?;
    }
    sql("UPDATE terms_versions SET announced_up_to = $1 WHERE version = $2")
        .bind(accounts.last().map(|account| account.id.clone()))
        .bind(version)
        .run(tx)
        .await
}
