//! Getting an account that an operator may handle, and what they are shown of it.

use infodesk_api::accounts::AccountSummary;
use infodesk_rules::{record::Account, staff::Operator};
use infodesk_store::{self as store, Db};

use crate::failure::Result;

/// The account, unless it is outside the operator's scope or their own (O1, O3).
pub async fn account_for(db: &mut Db, id: &str, operator: &Operator) -> Result<Account> {
    let account = store::accounts::get(db, id).await?;
    account.check_access(operator)?;
    Ok(account)
}

/// The account as the API shows it.
pub fn summary(account: &Account) -> AccountSummary {
    AccountSummary {
        id: account.id.clone(),
        person_id: account.person.id.clone(),
        username: account.username.clone(),
        kind: account.kind,
        unit: account.unit.clone(),
        administrator: account.administrator,
        protected: account.person.protected,
        standing: account.standing,
        identity: account.person.source.clone(),
    }
}
