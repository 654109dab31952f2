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
    store::{Db, Row, Tx, sql, word},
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
        Ok(Self::find_with(app, db, token, "").await?.0)
    }

    /// Also gives a row with more columns, as for [`Account::select_with`]. In them `$2` is the time.
    pub async fn find_with(
        app: &App,
        db: &mut Db,
        token: &str,
        columns: &str,
    ) -> Result<(Self, Row)> {
        let token_hash = hash(app, token);
        let query = Account::select_with(
            &format!("{columns} s.desk_id, s.level AS signed_in_at_level, s.expires_at,"),
            "JOIN sessions s ON s.account_id = a.id WHERE s.token_hash = $1",
        );
        let row = query.bind(&token_hash).bind(app.now()).optional(db).await?;
        let row = row.ok_or(ErrorCode::SignInRequired)?;
        let expires_at: Moment = row.get("expires_at")?;
        let started_at = expires_at - app.lifetimes.sign_in;
        if !app.now().is_within(started_at, expires_at) {
            return Err(ErrorCode::SignInExpired.into());
        }
        let account = Account::from_row(&row)?;
        account
            .standing
            .usable()
            .map_err(|_| ErrorCode::SignInRequired)?;
        let sign_in = Self {
            level: capped(row.word("signed_in_at_level")?, &account),
            account,
            desk_id: row.get("desk_id")?,
            expires_at,
            token_hash,
        };
        Ok((sign_in, row))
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
