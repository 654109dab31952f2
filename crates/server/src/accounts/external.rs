//! Tying an external sign-in to an account (A3, L4): by number, or by an operator's assessment.

use infodesk_api::{ErrorCode, events::EventKind};
use infodesk_rules::{assurance::Errand, factor::Factors, federation::Guest};
use serde_json::json;

use super::{Account, Person, levels};
use crate::{
    app::App,
    failure::Result,
    log::Event,
    store::Tx,
    visits::attempts::{self, Progress},
};

pub enum Standing {
    Known(Vec<Account>),
    /// For an operator's assessment.
    Waiting,
}

/// Whose accounts the guest has. An activation that matches no one is set to wait.
pub async fn standing(app: &App, tx: &mut Tx, guest: &Guest, errand: Errand) -> Result<Standing> {
    if let Some(person_id) = person_id(tx, guest).await? {
        let accounts = Account::of_person(tx, &person_id).await?;
        if accounts.is_empty() {
            return Err(ErrorCode::NoAccount.into());
        }
        return Ok(Standing::Known(accounts));
    }
    if errand != Errand::ActivationKey {
        return Err(unmatched(guest, ErrorCode::NoAccount).into());
    }
    Ok(match attempts::make(app, tx, guest).await? {
        Progress::Waiting => Standing::Waiting,
        Progress::Approved { account_id } => {
            Standing::Known(vec![Account::get(tx, &account_id).await?])
        }
    })
}

/// The chosen account, if it is the guest's and allows the errand. An approval is used up.
pub async fn claim(
    app: &App,
    tx: &mut Tx,
    guest: &Guest,
    errand: Errand,
    account_id: &str,
) -> Result<Account> {
    let Standing::Known(accounts) = standing(app, tx, guest, errand).await? else {
        return Err(ErrorCode::NoAccount.into());
    };
    let account = accounts.into_iter().find(|it| it.id == account_id);
    let account = account.ok_or(ErrorCode::NoAccount)?;
    account.standing.allows(errand)?;
    attempts::forget(app, tx, guest).await?;
    log(tx, &account, guest, errand).await?;
    Ok(account)
}

/// L4. The caller has seen the owner sign in afresh with the one factor.
pub async fn raise_to_al3(
    app: &App,
    tx: &mut Tx,
    account: &mut Account,
    guest: &Guest,
    factors: &Factors,
) -> Result {
    if person_id(tx, guest).await?.as_ref() != Some(&account.person.id) {
        return Err(unmatched(guest, ErrorCode::NumberMismatch).into());
    }
    account.standing.allows(Errand::Al3)?;
    log(tx, account, guest, Errand::Al3).await?;
    let facts = json!({ "method": "external", "factor_ids": factors.ids() });
    let approval = Event::new(EventKind::Al3Approved).facts(facts);
    levels::bind_al3(app, tx, account, factors, approval).await
}

async fn person_id(tx: &mut Tx, guest: &Guest) -> Result<Option<String>> {
    match &guest.identity.number {
        Some(number) => Person::id_by_number(tx, number).await,
        None => Ok(None),
    }
}

fn unmatched(guest: &Guest, with_number: ErrorCode) -> ErrorCode {
    match guest.identity.number {
        Some(_) => with_number,
        None => ErrorCode::NumberMissing,
    }
}

async fn log(tx: &mut Tx, account: &Account, guest: &Guest, errand: Errand) -> Result {
    tx.origin.actor_id = Some(account.id.clone());
    let facts = json!({
        "errand": errand,
        "provider": guest.entity_id,
        "context": guest.context,
        "grade": guest.grade,
    });
    let event = Event::new(EventKind::SignedInExternally).about(&account.id);
    let details = json!({ "identity": guest.identity });
    event.facts(facts).details(details).log(tx).await.map(drop)
}
