//! External sign-ins that wait for an operator's assessment (A3, E5).
//!
//! The attempt is the evidence of an ordinary visit. Its activation key is shown to no one, but
//! held for the same external identity, so whatever cancels a key also cancels the approval.

use infodesk_api::{ErrorCode, external::ExternalAttempts};
use infodesk_rules::{federation::Guest, staff::Duty, time::Moment};
use infodesk_store::{self as store, Tx, external_attempts::AttemptState};
use jiff::SignedDuration;

use crate::{context::Context, failure::Result, keys::new_id, staff::Staff};

const KEPT_FOR: SignedDuration = SignedDuration::from_hours(14 * 24);

/// Whether an operator has tied a guest's sign-in to an account yet.
pub enum AttemptProgress {
    Waiting,
    Approved { account_id: String },
}

/// The attempts that wait for an operator.
pub async fn list(context: &Context, staff: &Staff) -> Result<ExternalAttempts> {
    staff.may(Duty::ServeVisitors)?;
    let attempts = store::external_attempts::waiting(&mut context.read(), context.now()).await?;
    Ok(ExternalAttempts { attempts })
}

/// How far the guest's attempt has come. One is made if there is none, or its approval has lapsed.
pub async fn find_or_make(
    context: &Context,
    tx: &mut Tx,
    guest: &Guest,
) -> Result<AttemptProgress> {
    // Without these there is nothing to assess, and no way to know them again.
    if guest.identity.name.is_none() || guest.identity.reference.is_none() {
        return Err(ErrorCode::SignInIncomplete.into());
    }
    let (hash, now) = (subject_hash(context, guest), tx.now);
    match store::external_attempts::state(tx, &hash, now).await? {
        Some(AttemptState::Waiting) => return Ok(AttemptProgress::Waiting),
        Some(AttemptState::Declined) => return Err(ErrorCode::AttemptDeclined.into()),
        Some(AttemptState::Approved { code_id }) => {
            let code = store::codes::get(tx, &code_id).await?;
            if code.ensure_open(now).is_ok() {
                // What follows rests on that visit's assessment, and is undone with it.
                tx.origin.visit_id = code.visit_id;
                return Ok(AttemptProgress::Approved {
                    account_id: code.account_id,
                });
            }
        }
        None => {}
    }
    forget(context, tx, guest).await?;
    store::external_attempts::insert(tx, &new_id(), &hash, guest, now + KEPT_FOR).await?;
    Ok(AttemptProgress::Waiting)
}

/// Deletes the guest's attempt, which also uses up its approval.
pub async fn forget(context: &Context, tx: &mut Tx, guest: &Guest) -> Result {
    Ok(store::external_attempts::delete(tx, &subject_hash(context, guest)).await?)
}

pub(super) async fn approve(tx: &mut Tx, id: &str, code_id: &str, expires_at: Moment) -> Result {
    if !store::external_attempts::approve(tx, id, code_id, expires_at).await? {
        return Err(ErrorCode::AttemptDecided.into());
    }
    Ok(())
}

pub(super) async fn decline(tx: &mut Tx, id: &str) -> Result {
    let remembered_until = tx.now + KEPT_FOR;
    Ok(store::external_attempts::decline(tx, id, remembered_until).await?)
}

/// The number is part of it: one that turns up later has not been assessed (E4).
fn subject_hash(context: &Context, guest: &Guest) -> String {
    let identity = &guest.identity;
    let subject = serde_json::json!([guest.entity_id, identity.reference, identity.number]);
    context.key.hash("external subject", &subject.to_string())
}
