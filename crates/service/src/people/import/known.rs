//! What the store knows of the people in a file, looked up a batch at a time.

use std::collections::HashMap;

use infodesk_roster::Entry;
use infodesk_rules::{
    import::{ImportCause, ImportFaults},
    number::IdentityNumber,
    record::Account,
};
use infodesk_store::{self as store, Db, tenures::Tenure};

use crate::failure::Result;

/// How many people are looked up, or written, at a time.
pub const BATCH: usize = 200;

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

    let by_source = store::tenures::people_by_source_id(db, &source_ids).await?;
    let by_number = store::people::ids_by_number(db, &numbers).await?;
    let by_username = store::accounts::owners_by_username(db, &usernames).await?;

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

/// The people with these ids, by id.
pub async fn load(db: &mut Db, ids: &[&str]) -> Result<HashMap<String, Known>> {
    let mut people: HashMap<String, Known> = HashMap::new();
    if ids.is_empty() {
        return Ok(people);
    }
    for (account, tenure) in store::tenures::accounts_of_people(db, ids).await? {
        let known = people.entry(account.person.id.clone()).or_default();
        known.accounts.push((account, tenure));
    }
    for (person_id, number) in store::people::numbers_of_all(db, ids).await? {
        people.entry(person_id).or_default().numbers.push(number);
    }
    Ok(people)
}
