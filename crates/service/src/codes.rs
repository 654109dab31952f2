//! Issuing, finding and spending one-time codes. Only a keyed hash of each is stored (R3).

use infodesk_api::{ErrorCode, events::EventKind};
use infodesk_rules::{
    code::{Code, CodeKind},
    fields,
    issued_code::{self, CodeBasis, CodeState, IssuedCode},
    record::Account,
    time::Moment,
};
use infodesk_store::{self as store, Db, Tx, effect::NoticeKind, events::Event};
use jiff::SignedDuration;
use serde_json::json;

use crate::{
    context::Context,
    failure::{Failure, Result},
    keys::new_id,
    outbox::owner_mail,
    rate_limit::Attempt,
};

/// A code that has just been issued. This is the only time that the code itself is known.
pub struct NewCode {
    pub id: String,
    pub code: Code,
    pub expires_at: Moment,
}

/// Issues a code if the account allows it (B7). Cancels the account's earlier code of the kind,
/// except when each of several factors needs one.
pub async fn issue(
    context: &Context,
    tx: &mut Tx,
    account: &Account,
    kind: CodeKind,
    basis: CodeBasis,
    lifetime: SignedDuration,
) -> Result<NewCode> {
    account.standing.allows(issued_code::errand_of(kind))?;
    if !basis.factors.are_several() {
        cancel_open(tx, &account.id, &[kind]).await?;
    }
    let code = Code::generate(kind, &mut rand::rng());
    let (id, expires_at) = (new_id(), tx.now + lifetime);
    let record = IssuedCode {
        id: id.clone(),
        account_id: account.id.clone(),
        visit_id: tx.origin.visit_id.clone(),
        kind,
        basis,
        state: CodeState::Open,
        issued_at: tx.now,
        expires_at,
    };
    store::codes::insert(tx, &record, &hash(context, &code)).await?;
    let facts = json!({ "code_id": id, "kind": kind, "grade": record.basis.grade, "expires_at": expires_at });
    let seq = Event::new(EventKind::CodeIssued)
        .about(&account.id)
        .facts(facts)
        .log(tx)
        .await?;
    match kind {
        CodeKind::ActivationKey => {
            owner_mail::notify(tx, account, seq, NoticeKind::KeyIssued).await?
        }
        CodeKind::SessionCode => {
            owner_mail::notify(tx, account, seq, NoticeKind::SessionCodeIssued).await?;
        }
        CodeKind::VerificationCode => {}
    }
    Ok(NewCode {
        id,
        code,
        expires_at,
    })
}

/// Reads typed text as a code of the expected kind, without looking it up.
pub fn parse(text: &str, expected: CodeKind) -> Result<Code> {
    let code = Code::parse(&fields::required_verbatim("code", text, fields::SHORT)?)?;
    if code.kind() != expected {
        return Err(Failure::in_field(ErrorCode::CodeWrongKind, "code"));
    }
    Ok(code)
}

/// Cancels the account's open codes of these kinds.
pub async fn cancel_open(tx: &mut Tx, account_id: &str, kinds: &[CodeKind]) -> Result {
    let now = tx.now;
    for code in store::codes::open_of_account(tx, account_id, now).await? {
        if kinds.contains(&code.kind) {
            cancel(tx, &code).await?;
        }
    }
    Ok(())
}

/// The record of a code that staff have entered.
pub async fn find(context: &Context, db: &mut Db, code: &Code) -> Result<IssuedCode> {
    let found = store::codes::by_hash(db, &hash(context, code)).await?;
    found.ok_or_else(|| Failure::in_field(ErrorCode::CodeUnknown, "code"))
}

/// The record of a code that a stranger may have guessed. Unknown ones count against their network.
pub async fn find_guessed(context: &Context, network: &str, code: &Code) -> Result<IssuedCode> {
    let attempt = Attempt::take(context, network, context.rate_limits.per_address.get()).await?;
    let found = find(context, &mut context.read(), code).await?;
    attempt.was_right(context).await?;
    Ok(found)
}

/// Marks an open code as used, and logs that.
pub async fn spend(tx: &mut Tx, code: &IssuedCode) -> Result {
    close(tx, code, CodeState::Used, EventKind::CodeRedeemed).await
}

/// Marks an open code as cancelled, and logs that.
pub async fn cancel(tx: &mut Tx, code: &IssuedCode) -> Result {
    close(tx, code, CodeState::Cancelled, EventKind::CodeCancelled).await
}

/// An event about the code and its account.
pub(crate) fn event(code: &IssuedCode, kind: EventKind) -> Event {
    let facts = json!({ "code_id": code.id, "kind": code.kind });
    Event::new(kind).about(&code.account_id).facts(facts)
}

async fn close(tx: &mut Tx, code: &IssuedCode, state: CodeState, kind: EventKind) -> Result {
    if !store::codes::close(tx, &code.id, state).await? {
        return Err(ErrorCode::CodeUsed.into());
    }
    event(code, kind).log(tx).await?;
    Ok(())
}

fn hash(context: &Context, code: &Code) -> String {
    context.key.hash("code", &code.expose())
}
