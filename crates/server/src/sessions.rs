//! Sign-ins, at a desk or in the portal. The account is checked at every request (O5).

use infodesk_api::{ErrorCode, events::EventKind};
use infodesk_rules::{assurance::Level, time::Moment};
use serde_json::json;

use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    keys::random_token,
    log::Event,
    store::{Db, Tx, sql, word},
};

#[derive(Debug, Clone)]
pub struct SignIn {
    pub account: Account,
    /// `None` in the portal.
    pub desk_id: Option<String>,
    /// Never more than the account has now.
    pub level: Level,
    pub expires_at: Moment,
    token_hash: String,
}

impl SignIn {
    /// Gives the token, of which only a hash is kept. The desk is that of the transaction.
    pub async fn start(
        app: &App,
        tx: &mut Tx,
        account: Account,
        level: Level,
    ) -> Result<(Self, String)> {
        account
            .standing
            .usable()
            .map_err(|_| ErrorCode::SignInRefused)?;
        let token = random_token();
        let sign_in = Self {
            level: capped(level, &account),
            account,
            desk_id: tx.origin.desk_id.clone(),
            expires_at: tx.now + app.lifetimes.sign_in,
            token_hash: hash(app, &token),
        };
        sql(
            "INSERT INTO sessions (token_hash, account_id, desk_id, level, expires_at)
             VALUES ($1, $2, $3, $4, $5)",
        )
        .bind(&sign_in.token_hash)
        .bind(&sign_in.account.id)
        .bind(&sign_in.desk_id)
        .bind(word(&sign_in.level))
        .bind(sign_in.expires_at)
        .run(tx)
        .await?;
        tx.origin.actor_id = Some(sign_in.account.id.clone());
        let event = Event::new(EventKind::SignedIn).about(&sign_in.account.id);
        event
            .facts(json!({ "level": sign_in.level }))
            .log(tx)
            .await?;
        Ok((sign_in, token))
    }

    pub async fn find(app: &App, db: &mut Db, token: &str) -> Result<Self> {
        let token_hash = hash(app, token);
        let row = sql("SELECT * FROM sessions WHERE token_hash = $1").bind(&token_hash);
        let row = row.optional(db).await?.ok_or(ErrorCode::SignInRequired)?;
        let expires_at: Moment = row.get("expires_at")?;
        let started_at = expires_at - app.lifetimes.sign_in;
        if !app.now().is_within(started_at, expires_at) {
            return Err(ErrorCode::SignInExpired.into());
        }
        let account = Account::get(db, &row.get::<String>("account_id")?).await?;
        account
            .standing
            .usable()
            .map_err(|_| ErrorCode::SignInRequired)?;
        Ok(Self {
            level: capped(row.word("level")?, &account),
            account,
            desk_id: row.get("desk_id")?,
            expires_at,
            token_hash,
        })
    }

    /// Ends the account's other sign-ins. False if this one has been ended meanwhile.
    pub async fn end_others(&self, tx: &mut Tx) -> Result<bool> {
        let own = sql("SELECT account_id FROM sessions WHERE token_hash = $1");
        if own.bind(&self.token_hash).optional(tx).await?.is_none() {
            return Ok(false);
        }
        sql("DELETE FROM sessions WHERE account_id = $1 AND token_hash <> $2")
            .bind(&self.account.id)
            .bind(&self.token_hash)
            .run(tx)
            .await?;
        Ok(true)
    }

    pub async fn end(&self, tx: &mut Tx) -> Result {
        sql("DELETE FROM sessions WHERE token_hash = $1")
            .bind(&self.token_hash)
            .run(tx)
            .await?;
        Event::new(EventKind::SignedOut)
            .about(&self.account.id)
            .log(tx)
            .await
            .map(drop)
    }
}

/// Ends the account's sign-ins to Infodesk itself.
pub async fn revoke_all(tx: &mut Tx, account_id: &str) -> Result {
    sql("DELETE FROM sessions WHERE account_id = $1")
        .bind(account_id)
        .run(tx)
        .await
        .map(drop)
}

/// A desk holds one token, so an earlier one there could only serve someone who had copied it.
pub async fn end_earlier_at_desk(app: &App, desk_id: &str, token: &str) -> Result {
    let mut tx = app.begin().await?;
    sql("DELETE FROM sessions WHERE desk_id = $1 AND token_hash <> $2")
        .bind(desk_id)
        .bind(hash(app, token))
        .run(&mut tx)
        .await?;
    tx.commit().await
}

fn capped(level: Level, account: &Account) -> Level {
    level.min(account.standing.level.unwrap_or(Level::Al1))
}

fn hash(app: &App, token: &str) -> String {
    app.key.hash("session", token)
}
