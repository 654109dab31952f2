//! What the store knows of the people in a file, looked up a batch at a time.

use std::collections::HashMap;

use infodesk_roster::Entry;
use infodesk_rules::{
    import::{ImportCause, ImportFaults},
    matching,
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
    /// The present number, and the earlier ones that count.
    pub numbers: Vec<IdentityNumber>,
    /// The earlier numbers that do not count (E4).
    pub unattested: Vec<IdentityNumber>,
    pub accounts: Vec<(Account, Tenure)>,
}

/// The ids of the stored people that a row points to.
pub struct Owners {
    of_source_id: Option<String>,
    of_number: Option<String>,
    of_earlier_number: Option<String>,
    of_username: Option<String>,
}

impl Known {
    /// Whether the number is stored for the person, whether it counts or not.
    pub fn has_had(&self, number: &IdentityNumber) -> bool {
        self.numbers.contains(number) || self.unattested.contains(number)
    }
}

/// Looks up whom each entry points to.
pub async fn look_up(db: &mut Db, entries: &[Entry]) -> Result<Vec<Owners>> {
    let given =
        |key: fn(&Entry) -> Option<&str>| entries.iter().filter_map(key).collect::<Vec<_>>();
    let source_ids = given(|entry| entry.source_id.as_deref());
    let mut numbers = given(|entry| Some(entry.number.as_ref()?.as_str()));
    numbers.extend(given(|entry| Some(entry.earlier_number.as_ref()?.as_str())));
    let usernames = given(Entry::username);

    let by_source = store::tenures::people_by_source_id(db, &source_ids).await?;
    let by_number = store::numbers::owners(db, &numbers).await?;
    let by_username = store::accounts::owners_by_username(db, &usernames).await?;

    let owner = |number: &Option<IdentityNumber>| by_number.get(number.as_ref()?.as_str()).cloned();
    let owners = entries.iter().map(|entry| Owners {
        of_source_id: (entry.source_id.clone())
            .and_then(|id| by_source.get(&(entry.kind, id)).cloned()),
        of_number: owner(&entry.number),
        of_earlier_number: owner(&entry.earlier_number),
        of_username: entry.username().and_then(|it| by_username.get(it).cloned()),
    });
    Ok(owners.collect())
}

/// The id of each entry's person: by source id, which outlasts a number, or else by number.
pub fn identify(
    entries: &[Entry],
    mut owners: Vec<Owners>,
    faults: &mut ImportFaults,
) -> Vec<Option<String>> {
    release_corrected_numbers(entries, &mut owners);
    let mut ids = Vec::with_capacity(entries.len());
    for (entry, owners) in entries.iter().zip(owners) {
        let id = owners.of_source_id.or_else(|| owners.of_number.clone());
        let id = id.or_else(|| owners.of_earlier_number.clone());
        for (owner, number) in [
            (owners.of_number, &entry.number),
            (owners.of_earlier_number, &entry.earlier_number),
        ] {
            if owner.is_some() && owner != id {
                let fault = ImportCause::NumberOfAnother.in_row(entry.row);
                faults.push(fault.with_value(number.as_ref().map_or("", IdentityNumber::as_str)));
            }
        }
        if owners.of_username.is_some() && owners.of_username != id {
            let fault = ImportCause::UsernameTaken.in_row(entry.row);
            faults.push(fault.with_value(entry.username().unwrap_or_default()));
        }
        ids.push(id);
    }
    ids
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
    for stored in store::numbers::of_people(db, ids).await? {
        let known = people.entry(stored.person_id).or_default();
        match stored.counts {
            true => known.numbers.push(stored.number),
            false => known.unattested.push(stored.number),
        }
    }
    Ok(people)
}

/// A file can both correct someone's personnummer and list the real holder of the wrong one. That
/// row, with a wholly different name, is then not about the person who was corrected.
fn release_corrected_numbers(entries: &[Entry], owners: &mut [Owners]) {
    let is_personal = |entry: &Entry| {
        entry
            .number
            .as_ref()
            .is_some_and(|it| !it.counts_once_replaced())
    };
    let mut corrected = HashMap::new();
    for (entry, owners) in entries.iter().zip(owners.iter()) {
        if let Some(id) = &owners.of_source_id
            && owners.of_number != owners.of_source_id
            && is_personal(entry)
        {
            corrected.insert(id.clone(), &entry.name);
        }
    }
    // Another source that still gives the person their old number keeps it theirs.
    for owners in owners.iter().filter(|it| it.of_number == it.of_source_id) {
        corrected.remove(owners.of_number.as_deref().unwrap_or_default());
    }
    for (entry, owners) in entries.iter().zip(owners) {
        owners.of_number.take_if(|id| {
            let name = corrected.get(id).copied();
            is_personal(entry) && matching::names_differ(Some(&entry.name), name)
        });
    }
}
