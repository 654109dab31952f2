//! External sign-ins that wait for an operator's assessment (A3, E5).
//!
//! The attempt is the evidence of an ordinary visit. Its activation key is shown to no one, but
//! held for the same external identity, so whatever cancels a key also cancels the approval.

use infodesk_api::{
    ErrorCode, Nothing,
    external::{ExternalAttempt, ExternalAttempts},
};
use infodesk_rules::{federation::Guest, staff::Duty, time::Moment};
use jiff::SignedDuration;

use super::{
    draft::Draft,
    evidence::{Proof, Source},
};
use crate::{
    app::App,
    codes::StoredCode,
    failure::Result,
    http::Call,
    keys::new_id,
    store::{Tx, json, sql},
};

const KEPT_FOR: SignedDuration = SignedDuration::from_hours(14 * 24);

pub enum Progress {
    Waiting,
    Approved { account_id: String },
}

pub async fn list(call: Call, _: Nothing) -> Result<ExternalAttempts> {
    call.may(Duty::ServeVisitors)?;
    let attempts = sql(
        "SELECT a.* FROM external_attempts a LEFT JOIN visits v ON v.id = a.visit_id
         WHERE a.guest IS NOT NULL AND a.expires_at > $1 AND v.abandon_at IS NULL
         ORDER BY a.made_at, a.id LIMIT 100",
    )
    .bind(call.app.now())
    .map(&mut call.app.read(), |row| {
        let guest: Guest = row.json("guest")?;
        Ok(ExternalAttempt {
            id: row.get("id")?,
            provider: guest.provider,
            identity: guest.identity,
            made_at: row.get("made_at")?,
        })
    })
    .await?;
    Ok(ExternalAttempts { attempts })
}

/// How far the guest's attempt has come. One is made if there is none, or its approval has lapsed.
pub async fn make(app: &App, tx: &mut Tx, guest: &Guest) -> Result<Progress> {
    // Without these there is nothing to assess, and no way to know them again.
    if guest.identity.name.is_none() || guest.identity.reference.is_none() {
        return Err(ErrorCode::SignInIncomplete.into());
    }
    let earlier =
        sql("SELECT * FROM external_attempts WHERE subject_hash = $1 AND expires_at > $2")
            .bind(subject_hash(app, guest))
            .bind(tx.now);
    if let Some(row) = earlier.optional(tx).await? {
        if row.json::<Option<Guest>>("guest")?.is_some() {
            return Ok(Progress::Waiting);
        }
        let code_id: Option<String> = row.get("code_id")?;
        let code = StoredCode::get(tx, &code_id.ok_or(ErrorCode::AttemptDeclined)?).await?;
        if code.is_open(tx.now).is_ok() {
            // What follows rests on that visit's assessment, and is undone with it.
            tx.origin.visit_id = code.visit_id;
            let account_id = code.account_id;
            return Ok(Progress::Approved { account_id });
        }
    }
    forget(app, tx, guest).await?;
    sql(
        "INSERT INTO external_attempts (id, subject_hash, made_at, expires_at, guest)
         VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(new_id())
    .bind(subject_hash(app, guest))
    .bind(tx.now)
    .bind(tx.now + KEPT_FOR)
    .bind(json(guest))
    .run(tx)
    .await?;
    Ok(Progress::Waiting)
}

pub async fn forget(app: &App, tx: &mut Tx, guest: &Guest) -> Result {
    let attempt = sql("DELETE FROM external_attempts WHERE subject_hash = $1");
    let attempt = attempt.bind(subject_hash(app, guest));
    attempt.run(tx).await
}

pub(super) async fn take_up(draft: &mut Draft<'_>, attempt_id: String) -> Result {
    let guest: Guest = sql("UPDATE external_attempts SET visit_id = $1
         WHERE id = $2 AND guest IS NOT NULL AND expires_at > $3 RETURNING guest")
    .bind(&draft.visit.id)
    .bind(&attempt_id)
    .bind(draft.tx.now)
    .optional(&mut draft.tx)
    .await?
    .ok_or(ErrorCode::AttemptDecided)?
    .json("guest")?;
    let source = Source::External {
        attempt_id,
        entity_id: guest.entity_id,
        context: guest.context,
    };
    let proof = Proof::new(source, guest.identity, draft.tx.now);
    draft.take_evidence(proof).await
}

pub(super) async fn approve(tx: &mut Tx, id: &str, code_id: &str, expires_at: Moment) -> Result {
    sql(
        "UPDATE external_attempts SET guest = NULL, code_id = $1, expires_at = $2
         WHERE id = $3 AND guest IS NOT NULL AND expires_at > $4 RETURNING id",
    )
    .bind(code_id)
    .bind(expires_at)
    .bind(id)
    .bind(tx.now)
    .optional(tx)
    .await?
    .ok_or(ErrorCode::AttemptDecided)?;
    Ok(())
}

pub(super) async fn decline(tx: &mut Tx, id: &str) -> Result {
    sql("UPDATE external_attempts SET guest = NULL, expires_at = $1
         WHERE id = $2 AND guest IS NOT NULL")
    .bind(tx.now + KEPT_FOR)
    .bind(id)
    .run(tx)
    .await
}

/// The number is part of it: one that turns up later has not been assessed (E4).
fn subject_hash(app: &App, guest: &Guest) -> String {
    let identity = &guest.identity;
    let subject = serde_json::json!([guest.entity_id, identity.reference, identity.number]);
    app.key.hash("external subject", &subject.to_string())
}
