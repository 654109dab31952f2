//! What the store knows of the people in a file, looked up a batch at a time.

use std::collections::HashMap;

use infodesk_roster::Entry;
use infodesk_rules::{
    account::AccountKind,
    import::{ImportCause, ImportFaults},
    number::IdentityNumber,
};

use crate::{
    accounts::Account,
    failure::Result,
    people::tenure::Tenure,
    store::{Db, any_of, placeholders},
};

/// A stored person.
#[derive(Default)]
pub struct Known {
    /// The present number and every earlier one.
    pub numbers: Vec<IdentityNumber>,
    pub accounts: Vec<(Account, Tenure)>,
}

/// The id of each entry's person: by source id, which outlasts a number, or else by number.
pub async fn identify(
    db: &mut Db,
    entries: &[Entry],
    faults: &mut ImportFaults,
) -> Result<Vec<Option<String>>> {
    let given =
        |key: fn(&Entry) -> Option<&str>| entries.iter().filter_map(key).collect::<Vec<_>>();
    let source_ids = given(|entry| entry.source_id.as_deref());
    let numbers = given(|entry| Some(entry.number.as_ref()?.as_str()));
    let usernames = given(Entry::username);

    let by_source: Vec<((AccountKind, String), String)> = any_of(
        "SELECT a.kind, t.source_id, a.person_id
         FROM tenures t JOIN accounts a ON a.id = t.account_id WHERE t.source_id",
        &source_ids,
    )
    .map(db, |row| {
        Ok((
            (row.word("kind")?, row.get("source_id")?),
            row.get("person_id")?,
        ))
    })
    .await?;
    let by_source: HashMap<_, _> = by_source.into_iter().collect();
    let query = "SELECT number AS name, person_id FROM person_numbers WHERE number";
    let by_number = owners(db, query, &numbers).await?;
    let query = "SELECT username AS name, person_id FROM accounts WHERE username";
    let by_username = owners(db, query, &usernames).await?;

    let mut ids = Vec::new();
    for entry in entries {
        let number = entry.number.as_ref().map_or("", IdentityNumber::as_str);
        let sourced = (entry.source_id.clone()).and_then(|id| by_source.get(&(entry.kind, id)));
        let numbered = by_number.get(number);
        let id = sourced.or(numbered);
        if numbered.is_some() && numbered != id {
            faults.push(
                ImportCause::NumberOfAnother
                    .in_row(entry.row)
                    .with_value(number),
            );
        }
        let username = entry.username().unwrap_or_default();
        if by_username
            .get(username)
            .is_some_and(|owner| Some(owner) != id)
        {
            faults.push(
                ImportCause::UsernameTaken
                    .in_row(entry.row)
                    .with_value(username),
            );
        }
        ids.push(id.cloned());
    }
    Ok(ids)
}

pub async fn load(db: &mut Db, ids: &[&str]) -> Result<HashMap<String, Known>> {
    let mut people: HashMap<String, Known> = HashMap::new();
    if ids.is_empty() {
        return Ok(people);
    }
    let clauses = format!(
        "LEFT JOIN tenures t ON t.account_id = a.id WHERE a.person_id IN ({}) ORDER BY a.id",
        placeholders(ids.len())
    );
    let query = Account::select_with("t.*,", &clauses).bind_all(ids);
    for row in query.all(db).await? {
        let account = Account::from_row(&row)?;
        let tenure = match row.get::<Option<String>>("phase")? {
            Some(_) => Tenure::from_row(&row)?,
            None => Tenure::default(),
        };
        let known = people.entry(account.person.id.clone()).or_default();
        known.accounts.push((account, tenure));
    }
    for row in any_of("SELECT * FROM person_numbers WHERE person_id", ids)
        .all(db)
        .await?
    {
        let known = people.entry(row.get("person_id")?).or_default();
        known.numbers.push(row.word("number")?);
    }
    Ok(people)
}

async fn owners(db: &mut Db, query: &str, names: &[&str]) -> Result<HashMap<String, String>> {
    let pairs = any_of(query, names).map(db, |row| Ok((row.get("name")?, row.get("person_id")?)));
    Ok(pairs.await?.into_iter().collect())
}
