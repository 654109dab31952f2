//! `grant`: the first roles, which no supervisor is there to give (O7).

use anyhow::Context;
use infodesk_rules::{
    account::AccountKind,
    staff::{Grant, Scope},
};
use serde::de::DeserializeOwned;
use serde_json::json;

use super::source::Source;
use crate::{accounts::Account, fields, staff, store::IfMissing, supervision::roster};

#[derive(clap::Args)]
pub struct Arguments {
    /// The account's username
    username: String,
    /// operator, account_administrator, security, supervisor, administrator_accounts,
    /// protected_identities or document_training
    #[arg(required = true, value_name = "GRANT", value_parser = from_word::<Grant>)]
    grants: Vec<Grant>,
    /// The last day on which they hold
    #[arg(long, value_name = "DATE")]
    until: Option<String>,
    /// Set the scope to this kind of account: student, employee or affiliate (repeatable)
    #[arg(long = "kind", value_name = "KIND", value_parser = from_word::<AccountKind>)]
    kinds: Vec<AccountKind>,
    /// Set the scope to this organisational unit (repeatable)
    #[arg(long = "unit", value_name = "UNIT")]
    units: Vec<String>,
    /// Who decided this, for the log
    #[arg(long, value_name = "TEXT", default_value = "")]
    note: String,
    #[command(flatten)]
    source: Source,
}

/// Without a kind or a unit, an earlier scope stays, and a first one is every account.
pub async fn run(given: Arguments) -> anyhow::Result<()> {
    let app = given.source.open(IfMissing::Fail).await?;
    let expires_at = roster::expiry(&app, "--until", given.until.as_deref())?;
    let note = fields::optional("--note", &given.note, fields::LONG)?;
    let mut tx = app.begin().await?;
    let account = Account::by_username(&mut tx, given.username.trim()).await?;
    let account = account.with_context(|| format!("there is no account {:?}", given.username))?;
    if let Some(note) = note {
        roster::explain(&mut tx, &account, &note).await?;
    }
    for &grant in &given.grants {
        staff::grant(&mut tx, &account.id, grant, expires_at).await?;
    }
    let mut scope = roster::member(&app, &mut tx, &account, None).await?.scope;
    if scope == Scope::default() || !given.kinds.is_empty() || !given.units.is_empty() {
        let kinds = Some(given.kinds).filter(|kinds| !kinds.is_empty());
        scope = roster::tidy(&Scope {
            kinds: kinds.unwrap_or_else(|| AccountKind::ALL.into()),
            units: Some(given.units).filter(|units| !units.is_empty()),
        })?;
        staff::set_scope(&mut tx, &account.id, &scope).await?;
    }
    tx.commit().await?;
    let done = json!({ "username": account.username, "given": given.grants, "scope": scope });
    println!("{done}");
    Ok(())
}

fn from_word<T: DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    serde_json::from_value(json!(text.replace('-', "_")))
}
