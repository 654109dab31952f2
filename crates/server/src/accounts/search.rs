//! Finding accounts by number, username or name.

use infodesk_api::{
    accounts::{Search, SearchResults},
    events::EventKind,
};
use infodesk_rules::{
    number::IdentityNumber,
    staff::{Duty, Operator},
};
use serde_json::json;

use super::{Account, Person, named_like};
use crate::{
    failure::Result,
    fields,
    http::Call,
    log::Event,
    store::{Db, Query, Sql},
};

const PAGE: usize = 20;
const BATCH: usize = 100;

pub async fn search(call: Call, search: Search) -> Result<SearchResults> {
    let operator = call.may(Duty::ViewAccounts)?;
    let text = fields::required("text", &search.text, fields::SHORT)?;
    let db = &mut call.app.read();
    let mut found = match IdentityNumber::parse(&text, call.app.today()) {
        Ok(number) => match Person::id_by_number(db, &number).await? {
            Some(person_id) => Account::of_person(db, &person_id).await?,
            None => Vec::new(),
        },
        Err(_) => Account::by_username(db, &text).await?.into_iter().collect(),
    };
    found.retain(|account| account.reached_by(operator).is_ok());
    if found.is_empty() {
        found = by_name(db, operator, &text, search.after).await?;
    }
    let has_more = found.len() > PAGE;
    found.truncate(PAGE);

    let mut tx = call.begin_aside().await?;
    let event = Event::new(EventKind::AccountsSearched).facts(json!({ "found": found.len() }));
    // A search that finds one person is a look at them.
    let only = (found.first()).filter(|first| found.iter().all(|a| a.person.id == first.person.id));
    let event = event.about(only.map(|account| &account.id));
    event.details(json!({ "text": text })).log(&mut tx).await?;
    tx.commit().await?;
    Ok(SearchResults {
        next: found
            .last()
            .filter(|_| has_more)
            .map(|account| account.id.clone()),
        accounts: found.iter().map(Account::summary).collect(),
    })
}

/// More than a page, if there is more. A protected person never shows here (O6).
async fn by_name(
    db: &mut Db,
    operator: &Operator,
    text: &str,
    after: Option<String>,
) -> Result<Vec<Account>> {
    let last_shown = match after {
        Some(id) => Some(Account::get(db, &id).await?),
        None => None,
    };
    let mut from = last_shown.as_ref().map(|last| last.person.id.clone());
    // The page before may have ended among one person's accounts.
    let mut comparison = ">=";
    let mut found = Vec::new();
    loop {
        let mut people = Query::default();
        let named = named_like(&mut people, text);
        people.require(named);
        if let Some(id) = from.map(|id| people.bind(id)) {
            people.require(format!(
                "(m.sort_name, m.person_id) {comparison}
                    (SELECT sort_name, id FROM people WHERE id = {id})"
            ));
        }
        let order = format!("ORDER BY m.sort_name, m.person_id LIMIT {BATCH}");
        let people = people.select("SELECT m.person_id FROM name_words m", &order);
        let mut people: Vec<String> = people.map(db, |row| row.get("person_id")).await?;

        let mut accounts = unprotected_accounts(db, &people).await?;
        if let Some(shown) = (accounts.iter()).position(|account| {
            last_shown
                .as_ref()
                .is_some_and(|last| last.id == account.id)
        }) {
            accounts.drain(..=shown);
        }
        accounts.retain(|account| account.reached_by(operator).is_ok());
        found.extend(accounts);
        if people.len() < BATCH || found.len() > PAGE {
            return Ok(found);
        }
        (from, comparison) = (people.pop(), ">");
    }
}

async fn unprotected_accounts(db: &mut Db, people: &[String]) -> Result<Vec<Account>> {
    let listed = Query::default().one_of("p.id", people);
    let query = Account::select(&format!(
        "WHERE p.protected = 0 AND {listed} ORDER BY p.sort_name, p.id, a.username"
    ));
    let query = people.iter().fold(query, Sql::bind);
    query.map(db, Account::from_row).await
}
