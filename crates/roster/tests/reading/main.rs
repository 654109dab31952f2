//! Files as people save them, read right or refused with the cause.
#![cfg(test)]

mod rows;
mod spellings;
mod workbooks;

use infodesk_roster::{Options, Roster};
use infodesk_rules::import::{ImportCause, ImportFaults};

const SAMPLE: &str = include_str!("../../../../assets/practice/roster.csv");
const HEADER: &str = "Personnummer;Förnamn;Efternamn;Typ";
const OPTIONS: Options = Options {
    today: jiff::civil::date(2026, 9, 1),
    kind: None,
    encoding: None,
};

fn read(file: impl AsRef<[u8]>) -> Result<Roster, ImportFaults> {
    infodesk_roster::read(file.as_ref(), OPTIONS, &|_| ())
}

/// Everything but the row numbers.
fn people(file: impl AsRef<[u8]>) -> Vec<infodesk_roster::Entry> {
    let mut entries = read(file).unwrap().entries;
    entries.iter_mut().for_each(|entry| entry.row = 0);
    entries
}

fn faults(file: impl AsRef<[u8]>) -> Vec<(Option<u32>, ImportCause)> {
    let listed = read(file).unwrap_err().listed;
    listed.iter().map(|it| (it.row, it.cause)).collect()
}
