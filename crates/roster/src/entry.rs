//! One row, checked and typed.

use std::collections::{BTreeSet, HashMap};

use infodesk_rules::{
    account::AccountKind,
    assurance::Level,
    country::Country,
    date,
    import::{ImportCause, ImportFaults, is_email_address},
    name::{self, FullName},
    number::{IdentityNumber, NumberError},
    username,
};
use jiff::civil::Date;
use unicode_normalization::UnicodeNormalization;

use crate::{
    dates::DateReader,
    encoding,
    header::{self, Column},
    options::Options,
};

const MAX_CHARACTERS: usize = 100;
const MAX_LONG_CHARACTERS: usize = 500;
/// What databases and people write in a cell that has no value.
const BLANKS: [&str; 8] = ["-", "–", "NULL", "null", "\\N", "N/A", "n/a", "saknas"];

/// One account of one person, as the source has it.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub row: u32,
    pub kind: AccountKind,
    /// The id in the source system. A person with neither an id nor a number gets an id made from
    /// their name and birth date.
    pub source_id: Option<String>,
    pub number: Option<IdentityNumber>,
    /// A number that the source attests that the person has had (E4).
    pub earlier_number: Option<IdentityNumber>,
    pub name: FullName,
    /// From its own column, or else from the number.
    pub birth_date: Option<Date>,
    pub nationality: Option<Country>,
    pub unit: String,
    pub email: Option<String>,
    pub address: Option<String>,
    pub start_date: Option<Date>,
    pub end_date: Option<Date>,
    pub protected: bool,
    pub approved_by: Option<String>,
    pub existing: Option<Box<Existing>>,
}

/// An account that the site had before Infodesk.
#[derive(Debug, Clone, PartialEq)]
pub struct Existing {
    pub username: String,
    pub level: Option<Level>,
    pub administrator: bool,
    pub blocked: bool,
    pub multi_factor_blocked: bool,
    /// The ids of the factors that its AL3 is bound to (L10).
    pub verified_factors: BTreeSet<String>,
    /// Where the identity check behind its AL3 is on record.
    pub evidence: Option<String>,
}

/// Remembers the countries that have been looked up. A file has few different spellings, and a
/// look-up is slow.
#[derive(Default)]
pub(crate) struct CountryCache {
    countries: HashMap<String, Option<Country>>,
}

pub(crate) struct RowReader<'a> {
    pub row: u32,
    pub columns: &'a [Option<Column>],
    pub cells: &'a [&'a str],
    pub dates: &'a DateReader,
    pub faults: &'a mut ImportFaults,
}

impl Entry {
    /// The username, if the row describes an account that already exists.
    pub fn username(&self) -> Option<&str> {
        Some(&self.existing.as_ref()?.username)
    }

    pub(crate) fn is_same_account_as(&self, other: &Self) -> bool {
        (self.kind, &self.number, &self.name, self.birth_date)
            == (other.kind, &other.number, &other.name, other.birth_date)
            && self.existing == other.existing
    }
}

impl RowReader<'_> {
    /// Checks the row and records every fault in it. It gives `None` if there was one.
    pub fn into_entry(
        mut self,
        options: Options<'_>,
        country_cache: &mut CountryCache,
    ) -> Option<Entry> {
        let (faults_before, today) = (self.faults.count, options.today);
        let earlier_number = self.read(Column::EarlierNumber, |text| number(text, today));
        let number = self.read(Column::Number, |text| number(text, today));
        let (dates, in_number) = (
            self.dates,
            number.as_ref().and_then(IdentityNumber::birth_date),
        );
        let birth_date = self.read(Column::BirthDate, |text| {
            dates.read(text, in_number, |text| date::parse_birth_date(text, today))
        });
        if self.faults.count == faults_before && number.is_none() && birth_date.is_none() {
            self.refuse(ImportCause::IdentityMissing, "");
        }
        let name = self.name();
        let kind = match self.raw(Column::Kind).is_empty() {
            true if options.kind.is_none() => self.refuse_without_value(ImportCause::KindUnknown),
            true => options.kind,
            false => self.read(Column::Kind, kind),
        };
        let source_id = self.read(Column::SourceId, source_id).or_else(|| {
            let birth_date = birth_date.filter(|_| number.is_none())?;
            let name = name::fold(&format!("{} {}", name.given_names, name.surname));
            Some(format!("{name} {birth_date}"))
        });
        let entry = Entry {
            row: self.row,
            source_id,
            birth_date: birth_date.or(in_number),
            number,
            earlier_number,
            name,
            nationality: self.read(Column::Nationality, |text| {
                let known = country_cache.countries.entry(text.to_owned());
                let country = known.or_insert_with(|| Country::parse(text));
                country.clone().ok_or(ImportCause::CountryUnknown)
            }),
            unit: self.text(Column::Unit).unwrap_or_default(),
            email: self.read(Column::Email, |text| match is_email_address(text) {
                true => Ok(text.to_owned()),
                false => Err(ImportCause::EmailInvalid),
            }),
            address: self.address(),
            start_date: self.start_or_end_date(Column::StartDate, today),
            end_date: self.start_or_end_date(Column::EndDate, today),
            // Ladok names the kind of protection, so anything but a plain no is a yes.
            protected: (self.text(Column::Protected)).is_some_and(|text| flag(&text) != Ok(false)),
            approved_by: self.text(Column::ApprovedBy),
            existing: self.existing(),
            kind: kind?,
        };
        (self.faults.count == faults_before).then_some(entry)
    }

    fn name(&mut self) -> FullName {
        let faults_before = self.faults.count;
        let [given_names, middle_name, surname] =
            [Column::GivenName, Column::MiddleName, Column::Surname].map(|column| {
                // A program that lacks a letter writes a question mark.
                let check = |text: &str| match text.contains('?') || text.starts_with('#') {
                    true => Err(ImportCause::TextDamaged),
                    false => Ok(text.to_owned()),
                };
                self.read(column, check)
            });
        let name = FullName {
            given_names: given_names.unwrap_or_default(),
            // A Swedish middle name is a surname, and documents print it as one.
            surname: joined([middle_name, surname], " ").unwrap_or_default(),
        };
        let mut letters = name.given_names.chars().chain(name.surname.chars());
        if self.faults.count == faults_before && !letters.any(char::is_alphabetic) {
            self.refuse(ImportCause::NameMissing, "");
        }
        name
    }

    fn address(&mut self) -> Option<String> {
        let town = joined([self.text(Column::Postcode), self.text(Column::Town)], " ");
        let street = self.text(Column::Address)?;
        joined([Some(street), town], "\n")
    }

    fn start_or_end_date(&mut self, column: Column, today: Date) -> Option<Date> {
        let dates = self.dates;
        let date = self.read(column, |text| match header::key(text).as_str() {
            "tillsvidare" | "tv" | "permanent" => Ok(None),
            // HR systems write a distant year for an employment without end.
            _ if date::is_distant(text, today) => Ok(None),
            _ => dates
                .read(text, None, |text| date::parse_expiry_date(text, today))
                .map(Some),
        });
        date.flatten()
    }

    fn existing(&mut self) -> Option<Box<Existing>> {
        let level = self.read(Column::Level, |text| match header::key(text).as_str() {
            "al1" | "1" => Ok(Level::Al1),
            "al2" | "2" => Ok(Level::Al2),
            "al3" | "3" => Ok(Level::Al3),
            _ => Err(ImportCause::LevelInvalid),
        });
        if level.is_some() && self.raw(Column::Username).is_empty() {
            return self.refuse_without_value(ImportCause::LevelInvalid);
        }
        let mut is_set = |column| self.read(column, flag) == Some(true);
        let blocked = is_set(Column::Blocked);
        let multi_factor_blocked = is_set(Column::MultiFactorBlocked);
        // Without a username a new account would be created, and it would lack the block (B7).
        if (blocked || multi_factor_blocked) && self.raw(Column::Username).is_empty() {
            return self.refuse_without_value(ImportCause::UsernameInvalid);
        }
        let username = self.read(Column::Username, |text| {
            let username = Some(text.to_lowercase()).filter(|name| username::is_valid(name));
            username.ok_or(ImportCause::UsernameInvalid)
        })?;
        let ids = self.text(Column::VerifiedFactors).unwrap_or_default();
        let ids = ids.split([' ', '\n', ',', ';']).filter(|id| !id.is_empty());
        let existing = Existing {
            username,
            level,
            administrator: self.read(Column::Administrator, flag) == Some(true),
            blocked,
            multi_factor_blocked,
            verified_factors: ids.map(str::to_owned).collect(),
            evidence: self.text(Column::Evidence),
        };
        let is_supported = existing.evidence.is_some() && !existing.verified_factors.is_empty();
        if level == Some(Level::Al3) && !is_supported {
            self.refuse(ImportCause::Al3Unsupported, &existing.username);
        }
        Some(Box::new(existing))
    }

    fn raw(&self, column: Column) -> &str {
        let place = self.columns.iter().position(|&other| other == Some(column));
        let cell = place.and_then(|place| self.cells.get(place));
        let cell = cell.map_or("", |cell| unquoted(cell));
        if BLANKS.contains(&cell) { "" } else { cell }
    }

    fn text(&mut self, column: Column) -> Option<String> {
        self.read(column, |text| Ok(text.to_owned()))
    }

    /// `None` for a blank cell, and for one with a fault.
    fn read<T>(
        &mut self,
        column: Column,
        parse: impl FnOnce(&str) -> Result<T, ImportCause>,
    ) -> Option<T> {
        let raw = self.raw(column);
        if raw.is_empty() {
            return None;
        }
        let is_long = matches!(column, Column::Address | Column::VerifiedFactors);
        let parsed = tidy(raw, is_long).and_then(|text| match text.is_empty() {
            true => Ok(None),
            false => parse(&text).map(Some),
        });
        match parsed {
            Ok(value) => value,
            Err(cause) => {
                let fault = cause.in_row(self.row).with_value(raw);
                self.faults.push(fault);
                None
            }
        }
    }

    fn refuse(&mut self, cause: ImportCause, value: &str) {
        self.faults.push(cause.in_row(self.row).with_value(value));
    }

    fn refuse_without_value<T>(&mut self, cause: ImportCause) -> Option<T> {
        self.refuse(cause, "");
        None
    }
}

/// Takes off `="…"` and quotes that follow a space, which exports use to keep a cell as text.
fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    let quoted = cell.strip_prefix('=').unwrap_or(cell);
    let inner = quoted
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.contains('"'))
        .map_or(cell, str::trim)
}

/// Composes the Unicode, collapses spaces and drops invisible characters. Only long cells keep
/// their line breaks.
fn tidy(raw: &str, is_long: bool) -> Result<String, ImportCause> {
    let is_invisible = |c: &char| {
        matches!(
            c,
            '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
        ) || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    let limit = if is_long {
        MAX_LONG_CHARACTERS
    } else {
        MAX_CHARACTERS
    };
    let text: String = (raw.chars().filter(|c| !is_invisible(c)).nfc())
        .take(limit + 1)
        .collect();
    if text.chars().count() > limit {
        return Err(ImportCause::TooLong);
    }
    let is_control = |c: char| c.is_control() && !matches!(c, '\t' | '\r' | '\n');
    if text.contains(is_control) || encoding::is_garbled(&text) {
        return Err(ImportCause::TextDamaged);
    }
    let lines: Vec<String> = (text.split(['\r', '\n']))
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .filter(|line| !line.is_empty())
        .collect();
    Ok(lines.join(if is_long { "\n" } else { " " }))
}

fn joined(parts: [Option<String>; 2], separator: &str) -> Option<String> {
    let parts = parts.into_iter().flatten();
    parts.reduce(|first, second| format!("{first}{separator}{second}"))
}

fn number(text: &str, today: Date) -> Result<IdentityNumber, ImportCause> {
    // A number format can group the digits in thousands, which loses none.
    let groups: Vec<&str> = text.split([',', '.', ' ']).collect();
    let is_grouped = groups.len() == 4 && groups[1..].iter().all(|group| group.len() == 3);
    let ungrouped = groups.concat();
    let text = if is_grouped {
        &ungrouped
    } else {
        without_formatting(text)
    };
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    IdentityNumber::parse(text, today).map_err(|error| match error {
        NumberError::Rounded => ImportCause::NumberRounded,
        _ if is_scientific(text) => ImportCause::NumberRounded,
        // What 1,99908E+11 is once the workbook has been saved again.
        _ if is_digits && text.ends_with("00000") => ImportCause::NumberRounded,
        _ if is_digits && (7..=9).contains(&text.len()) => ImportCause::NumberLostZeros,
        NumberError::CheckDigit => ImportCause::NumberCheckDigit,
        _ => ImportCause::NumberInvalid,
    })
}

fn source_id(text: &str) -> Result<String, ImportCause> {
    match is_scientific(text) {
        true => Err(ImportCause::NumberRounded),
        false => Ok(without_formatting(text).to_lowercase()),
    }
}

/// Removes the apostrophe that marks a cell as text, and the zero decimals of a number format.
fn without_formatting(text: &str) -> &str {
    let text = text.trim_start_matches('\'');
    match text.split_once(['.', ',']) {
        Some((whole, "0" | "00")) => whole,
        _ => text,
    }
}

fn is_scientific(text: &str) -> bool {
    let number = text.replace(',', ".").to_ascii_lowercase();
    (number.contains("e+") || (number.contains('.') && number.contains('e')))
        && number.parse::<f64>().is_ok()
}

fn kind(text: &str) -> Result<AccountKind, ImportCause> {
    match header::key(text).as_str() {
        "student" | "studerande" | "studenter" | "students" => Ok(AccountKind::Student),
        "employee" | "anstalld" | "anstallda" | "personal" | "staff" | "medarbetare" => {
            Ok(AccountKind::Employee)
        }
        "affiliate" | "affiliated" | "anknuten" | "anknutna" | "affilierad" => {
            Ok(AccountKind::Affiliate)
        }
        _ => Err(ImportCause::KindUnknown),
    }
}

fn flag(text: &str) -> Result<bool, ImportCause> {
    match header::key(text).as_str() {
        "yes" | "y" | "ja" | "j" | "true" | "sant" | "1" | "x" => Ok(true),
        "no" | "n" | "nej" | "false" | "falskt" | "0" | "ingen" | "none" => Ok(false),
        _ => Err(ImportCause::FlagInvalid),
    }
}
