//! Gathers a file's rows into entries, and its faults into one list.

use std::collections::HashMap;

use infodesk_rules::{
    account::AccountKind,
    import::{ImportCause, ImportFault, ImportFaults},
    name::{self, Likeness},
    number::IdentityNumber,
};

use crate::{
    dates::DateReader,
    entry::{CountryCache, Entry, RowReader},
    header::{self, Column},
    limits::{MAX_COLUMNS, MAX_ROWS},
    options::Options,
};

const PROGRESS_ROWS: usize = 1000;
/// How far down a sheet's header can stand.
const HEADER_ROWS: u32 = 100;

/// The accounts in a file that has passed every check.
#[derive(Debug)]
pub struct Roster {
    /// One for each account, in the file's order. Never empty.
    pub entries: Vec<Entry>,
    /// `xlsx`, or the name of a text file's encoding.
    pub format: &'static str,
    /// The headings that were not recognised.
    pub ignored_columns: Vec<String>,
    /// False for a text file whose last line has no line end.
    pub ends_cleanly: bool,
    columns: Vec<Option<Column>>,
}

impl Roster {
    /// Whether the file has this column. A blank cell clears a stored value, while a missing column
    /// leaves it alone.
    pub fn has(&self, column: Column) -> bool {
        self.columns.contains(&Some(column))
    }
}

/// Collects the rows of one sheet or text file as they are read.
pub struct Table<'a> {
    options: Options<'a>,
    dates: &'a DateReader,
    progress: &'a dyn Fn(usize),
    /// Empty until the header has been seen.
    columns: Vec<Option<Column>>,
    headings: Vec<String>,
    country_cache: CountryCache,
    rows: usize,
    last_row: u32,
    entries: Vec<Entry>,
    faults: ImportFaults,
}

/// What two rows can have in common.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Person(&'a IdentityNumber),
    Number(AccountKind, &'a IdentityNumber, Option<&'a str>),
    Source(AccountKind, &'a str, Option<&'a str>),
    Username(&'a str),
}

impl<'a> Table<'a> {
    /// Starts an empty table that waits for its header.
    pub fn new(options: Options<'a>, dates: &'a DateReader, progress: &'a dyn Fn(usize)) -> Self {
        Self {
            options,
            dates,
            progress,
            columns: Vec::new(),
            headings: Vec::new(),
            country_cache: CountryCache::default(),
            rows: 0,
            last_row: 0,
            entries: Vec::new(),
            faults: ImportFaults::default(),
        }
    }

    /// Whether the header row has been found.
    pub fn has_header(&self) -> bool {
        !self.columns.is_empty()
    }

    /// Whether any row below the header lists a person.
    pub fn has_rows(&self) -> bool {
        self.rows > 0
    }

    /// The number of the latest row that listed a person.
    pub fn last_row(&self) -> u32 {
        self.last_row
    }

    /// Adds the next row. An ordinary fault is only recorded. An error means that reading must
    /// stop.
    pub fn add_row(&mut self, row: u32, cells: &[&str]) -> Result<(), ImportFault> {
        if !self.has_header() {
            let is_header = row <= HEADER_ROWS && header::is_header(cells.iter().copied());
            return if is_header {
                self.take_header(row, cells)
            } else {
                Ok(())
            };
        }
        if self.is_filler_row(cells) {
            return Ok(());
        }
        self.rows += 1;
        self.last_row = row;
        if self.rows > MAX_ROWS {
            return Err(ImportCause::TooLarge.of_file());
        }
        if self.rows.is_multiple_of(PROGRESS_ROWS) {
            (self.progress)(self.rows);
        }
        let mut beyond = cells.iter().skip(self.columns.len());
        if let Some(extra) = beyond.find(|cell| !cell.trim().is_empty()) {
            let fault = ImportCause::TooManyCells.in_row(row);
            self.faults.push(fault.with_value(extra));
            return Ok(());
        }
        let cells = RowReader {
            row,
            columns: &self.columns,
            cells,
            dates: self.dates,
            faults: &mut self.faults,
        };
        self.entries
            .extend(cells.into_entry(self.options, &mut self.country_cache));
        Ok(())
    }

    /// Merges repeated rows, and returns the roster or all the faults.
    pub fn finish(
        mut self,
        format: &'static str,
        ends_cleanly: bool,
    ) -> Result<Roster, ImportFaults> {
        if !self.has_header() {
            return Err(ImportCause::NoHeader.of_file().into());
        }
        if !self.has_rows() {
            return Err(ImportCause::Empty.of_file().into());
        }
        self.merge_repeats();
        if !self.faults.is_empty() {
            self.faults.listed.sort_by_key(|fault| fault.row);
            return Err(self.faults);
        }
        self.entries.shrink_to_fit();
        let headings = self.headings.into_iter().zip(&self.columns);
        Ok(Roster {
            entries: self.entries,
            format,
            ignored_columns: headings
                .filter(|(heading, column)| column.is_none() && !heading.is_empty())
                .map(|(heading, _)| heading)
                .collect(),
            ends_cleanly,
            columns: self.columns,
        })
    }

    fn take_header(&mut self, row: u32, cells: &[&str]) -> Result<(), ImportFault> {
        if cells.len() > MAX_COLUMNS {
            return Err(ImportCause::TooLarge.of_file());
        }
        let meanings: Vec<_> = cells.iter().map(|cell| header::meaning(cell)).collect();
        let known = || meanings.iter().flatten();
        let has = |wanted: Column| known().any(|(column, _)| *column == wanted);
        for (meaning, heading) in meanings.iter().zip(cells) {
            let meaning = meaning.filter(|&(column, rank)| {
                let is_outranked = known().any(|other| other.0 == column && other.1 < rank);
                !is_outranked && (!column.needs_username() || has(Column::Username))
            });
            let column = meaning.map(|(column, _)| column);
            if column.is_some() && self.columns.contains(&column) {
                return Err(ImportCause::ColumnTwice.in_row(row).with_value(heading));
            }
            self.columns.push(column);
            self.headings.push(heading.trim().to_owned());
        }
        let required = [
            (
                has(Column::Number) || has(Column::BirthDate),
                "Personnummer / number",
            ),
            (has(Column::GivenName), "Förnamn / given_name"),
            (has(Column::Surname), "Efternamn / surname"),
            (
                has(Column::Kind) || self.options.kind.is_some(),
                "Typ / kind",
            ),
        ];
        match required.into_iter().find(|(is_there, _)| !is_there) {
            Some((_, heading)) => Err(ImportCause::ColumnMissing.in_row(row).with_value(heading)),
            None => Ok(()),
        }
    }

    /// Whether the row is empty, repeats the header, or is a closing line such as "Totalt: 3".
    fn is_filler_row(&self, cells: &[&str]) -> bool {
        let trimmed = || cells.iter().map(|cell| cell.trim());
        let mut filled = trimmed().filter(|cell| !cell.is_empty());
        let Some(first) = filled.next() else {
            return true;
        };
        let is_count = |cell: &str| cell.len() <= 6 && cell.bytes().all(|b| b.is_ascii_digit());
        let is_total = || {
            let word = name::fold(first);
            let word = word.split(' ').next().unwrap_or_default();
            ["total", "totalt", "summa", "sum", "antal", "count"].contains(&word)
        };
        (filled.all(is_count) && is_total())
            || trimmed().eq(self.headings.iter().map(String::as_str))
    }

    /// Merges rows for the same account, such as two employments or two programmes. The row that
    /// ends last is kept, with the earliest start of any row that has not ended.
    fn merge_repeats(&mut self) {
        let mut first_with: HashMap<Key, usize> = HashMap::with_capacity(self.entries.len());
        let mut repeats = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            let username = entry.username();
            let number = entry.number.as_ref();
            let source_id = entry.source_id.as_deref();
            let keys = [
                number.map(|number| Key::Number(entry.kind, number, username)),
                source_id.map(|id| Key::Source(entry.kind, id, username)),
                username.map(Key::Username),
                number.map(Key::Person),
            ];
            let mut repeated = None;
            for key in keys.into_iter().flatten() {
                let is_same_account = !matches!(key, Key::Person(_));
                let first = *first_with.entry(key).or_insert(repeated.unwrap_or(index));
                let earlier = &self.entries[first];
                if first == index {
                    continue;
                }
                let agrees = match is_same_account {
                    true => earlier.is_same_account_as(entry),
                    false => name::compare(&earlier.name, &entry.name) != Likeness::Different,
                };
                if !agrees {
                    let shared = number.filter(|_| earlier.number == entry.number);
                    let shared = shared
                        .map(IdentityNumber::as_str)
                        .or(username)
                        .or(source_id);
                    let fault = ImportCause::Duplicate.in_row(entry.row);
                    self.faults
                        .push(fault.with_value(shared.unwrap_or_default()));
                    break;
                }
                repeated = repeated.or(is_same_account.then_some(first));
            }
            repeats.extend(repeated.map(|first| (first, index)));
        }
        let mut is_dropped = vec![false; self.entries.len()];
        for (first, index) in repeats {
            let lasts = |entry: &Entry| (entry.end_date.is_none(), entry.end_date);
            let protected = self.entries[first].protected || self.entries[index].protected;
            if lasts(&self.entries[index]) > lasts(&self.entries[first]) {
                self.entries.swap(first, index);
            }
            let (start, end) = (self.entries[index].start_date, self.entries[index].end_date);
            let kept = &mut self.entries[first];
            kept.protected = protected;
            if end.is_none_or(|end| end >= self.options.today) {
                kept.start_date = kept.start_date.min(start);
            }
            is_dropped[index] = true;
        }
        let mut is_dropped = is_dropped.into_iter();
        self.entries.retain(|_| is_dropped.next() == Some(false));
    }
}
