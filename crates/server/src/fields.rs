//! Typed text into checked values. Every failure names its field.

use infodesk_api::ErrorCode;
use infodesk_rules::{
    country::Country,
    date::{self, DateError},
    import::is_email_address,
    number::IdentityNumber,
};
use jiff::civil::Date;

use crate::failure::{Failure, Result};

/// The most characters in a name, a number or another short field.
pub const SHORT: usize = 100;
/// The most characters in a note, a reason or an address.
pub const LONG: usize = 500;

pub fn required(field: &str, text: &str, limit: usize) -> Result<String> {
    optional(field, text, limit)?.ok_or_else(|| Failure::in_field(ErrorCode::FieldRequired, field))
}

/// Trimmed, and `None` when empty. Only long fields may have several lines.
pub fn optional(field: &str, text: &str, limit: usize) -> Result<Option<String>> {
    let text = text.trim().replace("\r\n", "\n");
    if text.chars().count() > limit {
        return Err(Failure::in_field(ErrorCode::FieldTooLong, field).with_limit(limit));
    }
    let is_allowed = |c: char| !c.is_control() || c == '\t' || (c == '\n' && limit == LONG);
    if !text.chars().all(is_allowed) {
        return Err(invalid(field, "it holds a control character"));
    }
    Ok(Some(text).filter(|text| !text.is_empty()))
}

pub fn invalid(field: &str, why: impl std::fmt::Display) -> Failure {
    Failure::in_field(ErrorCode::FieldInvalid, field).with_detail(why)
}

/// Applies `parse` unless the text is blank.
pub fn if_given<T>(text: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
    (!text.trim().is_empty()).then(|| parse(text)).transpose()
}

pub fn number(field: &str, text: &str, today: Date) -> Result<IdentityNumber> {
    IdentityNumber::parse(&required(field, text, SHORT)?, today)
        .map_err(|error| Failure::in_field(ErrorCode::NumberInvalid, field).with_detail(error))
}

pub fn email(field: &str, text: &str) -> Result<Option<String>> {
    match optional(field, text, SHORT)? {
        Some(text) if !is_email_address(&text) => {
            Err(Failure::in_field(ErrorCode::EmailInvalid, field))
        }
        address => Ok(address),
    }
}

pub fn phone(field: &str, text: &str) -> Result<Option<String>> {
    let is_number = |text: &str| {
        let digits = text.chars().filter(char::is_ascii_digit).count();
        let is_allowed = |c: char| c.is_ascii_digit() || c.is_whitespace() || "-–().".contains(c);
        (5..=15).contains(&digits) && text.trim_start_matches('+').chars().all(is_allowed)
    };
    match optional(field, text, SHORT)? {
        Some(text) if !is_number(&text) => Err(Failure::in_field(ErrorCode::PhoneInvalid, field)),
        number => Ok(number),
    }
}

pub fn country(field: &str, text: &str) -> Result<Country> {
    Country::parse(&required(field, text, SHORT)?)
        .ok_or_else(|| Failure::in_field(ErrorCode::CountryUnknown, field))
}

pub fn birth_date(field: &str, text: &str, today: Date) -> Result<Date> {
    date::parse_birth_date(&required(field, text, SHORT)?, today).map_err(|e| bad_date(field, &e))
}

/// A date that usually lies ahead, which decides the century of a two-digit year.
pub fn coming_date(field: &str, text: &str, today: Date) -> Result<Date> {
    date::parse_expiry_date(&required(field, text, SHORT)?, today).map_err(|e| bad_date(field, &e))
}

fn bad_date(field: &str, error: &DateError) -> Failure {
    let code = match error {
        DateError::Ambiguous => ErrorCode::DateAmbiguous,
        _ => ErrorCode::DateInvalid,
    };
    Failure::in_field(code, field)
}
