use infodesk_rules::number::{IdentityNumber, NumberError, NumberKind};
use jiff::civil::{Date, date};
use proptest::prelude::*;

use crate::{TODAY, days, seeded};

fn parse(text: &str) -> Result<String, NumberError> {
    IdentityNumber::parse(text, TODAY).map(|number| number.as_str().to_owned())
}

/// Finds the check digit by trying, and shows that exactly one fits.
pub fn completed(start: &str) -> IdentityNumber {
    let mut fitting = (0..10).filter_map(|digit| format!("{start}{digit}").parse().ok());
    let number = fitting.next().unwrap();
    assert!(fitting.next().is_none());
    number
}

pub fn born(day: Date, serial: u16) -> IdentityNumber {
    completed(&format!("{}{serial:03}", day.strftime("%Y%m%d")))
}

#[test]
fn a_number_is_read_as_people_type_and_paste_it() {
    for text in [
        "199908072391",
        "19990807-2391",
        "19990807+2391",
        "9908072391",
        " 990807-2391\r\n",
        "990807 2391",
        "990807 - 2391",
        "1999-08-07-2391",
        "990807\u{2013}2391",
        "\u{feff}990807\u{2212}2391\u{a0}",
        "\u{202a}９９０８０７－２３９１\u{202c}",
    ] {
        assert_eq!(parse(text).as_deref(), Ok("199908072391"), "{text}");
    }
}

#[test]
fn each_fault_in_a_number_has_its_own_error() {
    for (text, error) in [
        ("", NumberError::Format),
        ("99080723911", NumberError::Format),
        ("070-123 45 67", NumberError::Format),
        ("+9908072391", NumberError::Format),
        ("20000101E221", NumberError::Format),
        ("219908072391", NumberError::Date),
        ("209908072391", NumberError::Date),
        ("190002292399", NumberError::Date),
        ("990918-0003", NumberError::Serial),
        ("990807-2392", NumberError::CheckDigit),
        ("1.99908E+11", NumberError::Rounded),
    ] {
        assert_eq!(parse(text), Err(error), "{text}");
    }
}

#[test]
fn the_plus_applies_from_new_year_of_the_hundredth_birthday() {
    let number = completed("19261231123");
    let (day, serial) = number.as_str()[2..].split_at(6);
    let read = |sign, today| IdentityNumber::parse(&format!("{day}{sign}{serial}"), today);
    assert_eq!(read('-', date(2025, 12, 31)).as_ref(), Ok(&number));
    assert_eq!(read('+', date(2026, 1, 1)).as_ref(), Ok(&number));
}

#[test]
fn coordination_and_interim_numbers_know_their_kind_and_date() {
    for (start, kind, birth_date) in [
        ("19990807239", NumberKind::Personal, Some(date(1999, 8, 7))),
        (
            "19990867239",
            NumberKind::Coordination,
            Some(date(1999, 8, 7)),
        ),
        ("19990060239", NumberKind::Coordination, None),
        ("19990291239", NumberKind::Coordination, None),
        ("20000101T22", NumberKind::Interim, Some(date(2000, 1, 1))),
    ] {
        let number = completed(start);
        assert_eq!((number.kind(), number.birth_date()), (kind, birth_date));
    }
    assert_eq!(parse("000101-t220").as_deref(), Ok("20000101T220"));
}

#[test]
fn the_wire_takes_only_valid_twelve_character_numbers_and_logs_show_none() {
    let read = |json| serde_json::from_str::<IdentityNumber>(json);
    let number = read(r#""199908072391""#).unwrap();
    assert_eq!(serde_json::to_value(&number).unwrap(), "199908072391");
    assert_eq!(format!("{number:?}"), "IdentityNumber(Personal)");
    assert!(read(r#""199908072392""#).is_err());
    assert!(read(r#""9908072391""#).is_err());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_short_form_means_the_same_number(day in days(1927..2026), serial in 1..1000u16) {
        let number = born(day, serial);
        prop_assert_eq!(number.birth_date(), Some(day));
        prop_assert_eq!(IdentityNumber::parse(&number.as_str()[2..], TODAY), Ok(number));
    }

    #[test]
    fn any_one_wrong_digit_is_refused(day in days(1927..2026), at in 2..12usize, by in 1..10u8) {
        let mut digits = born(day, 123).as_str().as_bytes().to_vec();
        digits[at] = b'0' + (digits[at] - b'0' + by) % 10;
        prop_assert!(parse(&String::from_utf8(digits).unwrap()).is_err());
    }

    #[test]
    fn what_parses_is_canonical(text in "[0-2]{6}[-+ å]?[0-9T]{4}|[-+ 0-9å]{8,14}|\\PC{0,14}") {
        if let Ok(number) = parse(&text) {
            prop_assert!(number.parse::<IdentityNumber>().is_ok());
        }
    }
}
