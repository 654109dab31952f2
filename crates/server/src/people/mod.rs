//! An account's life around the desk: how people come in, how they leave, and what they are told.

mod affiliates;
pub mod contact;
mod erasure;
pub mod export;
mod factor_gaps;
pub mod import;
mod schedule;
mod settings;
mod tenure;
pub mod terms;
mod usernames;

use infodesk_api::{
    ErrorCode,
    people::{CreateAffiliate, ErasePerson, ExportPerson, GetTenure, ListFactorGaps, SetEndDate},
};
use infodesk_connectors::leaks::Leaks;

pub use self::settings::{AccountSettings, PasswordSettings};
use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    http::{Call, Routes},
    store::{Db, Tx, sql},
};

/// This module's part of the server.
#[derive(Default)]
pub struct People {
    pub settings: AccountSettings,
    /// Have I Been Pwned, if the site has turned it on.
    pub leaks: Option<Leaks>,
    pub imports: import::Imports,
}

pub fn routes(routes: &mut Routes) {
    routes.add(CreateAffiliate, affiliates::create);
    routes.add(GetTenure, tenure::view);
    routes.add(SetEndDate, affiliates::set_end_date);
    routes.add(ExportPerson, export::for_staff);
    routes.add(ErasePerson, erasure::erase);
    routes.add(ListFactorGaps, factor_gaps::list);
    import::routes(routes);
}

pub async fn chores(app: &App) -> Result {
    schedule::run(app).await?;
    terms::announce(app).await?;
    factor_gaps::check_some(app).await
}

async fn revision(db: &mut Db) -> Result<u32> {
    let row = sql("SELECT revision FROM people_revision").one(db).await?;
    row.get("revision")
}

/// Outdates every import that has been planned but not written. Gives the revision before.
async fn revise(tx: &mut Tx) -> Result<u32> {
    let row = sql("UPDATE people_revision SET revision = revision + 1 RETURNING revision");
    Ok(row.one(tx).await?.get::<u32>("revision")? - 1)
}

/// The call's account, and all of its owner's. The operator must reach every one.
async fn whole_person(db: &mut Db, call: &Call) -> Result<(Account, Vec<Account>)> {
    let account = Account::reached(db, &call.id, &call.staff.operator).await?;
    if account.person.is_erased() {
        return Err(ErrorCode::PersonErased.into());
    }
    let accounts = Account::of_person(db, &account.person.id).await?;
    for other in &accounts {
        other.reached_by(&call.staff.operator)?;
    }
    Ok((account, accounts))
}
