//! Finding accounts by number, username or name.

use std::fmt::Write;

use infodesk_api::{
    accounts::{Search, SearchResults},
    events::EventKind,
};
use infodesk_rules::{
    number::IdentityNumber,
    staff::{Duty, Operator},
};
use serde_json::json;

use super::{Account, Person, person::search_words};
use crate::{failure::Result, fields, http::Call, log::Event, store::Db};

const PAGE: usize = 20;
const BATCH: usize = 200;
const MAX_WORDS: usize = 6;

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
    mut after: Option<String>,
) -> Result<Vec<Account>> {
    let words: Vec<String> = search_words(text).into_iter().take(MAX_WORDS).collect();
    if words.is_empty() {
        return Ok(Vec::new());
    }
    let mut clauses = String::from(
        "WHERE p.protected = 0 AND ($1 = '' OR (p.sort_name, a.username) > (
            SELECT q.sort_name, b.username FROM accounts b JOIN people q ON q.id = b.person_id
            WHERE b.id = $1))",
    );
    for first in (2..).step_by(2).take(words.len()) {
        let _ = write!(
            clauses,
            " AND p.id IN (SELECT person_id FROM name_words WHERE word >= ${first} AND word < ${})",
            first + 1
        );
    }
    let _ = write!(clauses, " ORDER BY p.sort_name, a.username LIMIT {BATCH}");

    let mut found = Vec::new();
    loop {
        let mut query = Account::select(&clauses).bind(after.unwrap_or_default());
        for word in &words {
            // No UTF-8 text holds 0xFF, so this is above every word with that beginning.
            query = query
                .bind(word.as_bytes().to_vec())
                .bind([word.as_bytes(), &[0xFF]].concat());
        }
        let batch = query.map(db, Account::from_row).await?;
        let is_last = batch.len() < BATCH;
        after = batch.last().map(|account| account.id.clone());
        found.extend(
            batch
                .into_iter()
                .filter(|account| account.reached_by(operator).is_ok()),
        );
        if is_last || found.len() > PAGE {
            return Ok(found);
        }
    }
}
