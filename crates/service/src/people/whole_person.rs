//! Getting all of a person's accounts, for what cannot be done to one alone.

use infodesk_api::ErrorCode;
use infodesk_rules::{record::Account, staff::Operator};
use infodesk_store::{self as store, Db};

use crate::{accounts::access, failure::Result};

/// The account, and all of its owner's. The operator must reach every one.
pub(super) async fn accounts_for(
    db: &mut Db,
    account_id: &str,
    operator: &Operator,
) -> Result<(Account, Vec<Account>)> {
    let account = access::account_for(db, account_id, operator).await?;
    if account.person.is_erased() {
        return Err(ErrorCode::PersonErased.into());
    }
    let accounts = store::accounts::of_person(db, &account.person.id).await?;
    for other in &accounts {
        other.check_access(operator)?;
    }
    Ok((account, accounts))
}
