//! Storing new accounts.

use infodesk_api::{accounts::LevelCause, events::EventKind};
use infodesk_rules::record::Account;
use infodesk_store::{self as store, Tx, events::Event, level_changes::NewLevel};
use serde_json::json;

use crate::failure::Result;

/// Stores and logs the accounts, and records any level that one brings along (L9). Their people
/// must be stored already.
pub async fn insert(tx: &mut Tx, accounts: &[Account]) -> Result {
    store::accounts::insert(tx, accounts).await?;
    let created = |account: &Account| {
        let facts = json!({ "kind": account.kind, "standing": account.standing });
        Event::new(EventKind::AccountCreated)
            .about(&account.id)
            .facts(facts)
    };
    store::events::append(tx, accounts.iter().map(created).collect()).await?;
    let levels: Vec<NewLevel<'_>> = (accounts.iter())
        .filter(|account| account.standing.level.is_some())
        .map(|account| NewLevel {
            account,
            from: None,
            cause: LevelCause::Imported,
        })
        .collect();
    store::level_changes::record(tx, &levels).await?;
    Ok(())
}
