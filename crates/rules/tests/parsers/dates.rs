use infodesk_rules::date::{DateError, parse_birth_date, parse_expiry_date};
use jiff::civil::date;
use proptest::prelude::*;

use crate::{TODAY, days, seeded};

#[test]
fn a_date_is_read_in_the_usual_spellings() {
    for text in [
        "2030-12-24",
        "2030/12/24",
        "20301224",
        "24122030",
        "24.12.2030",
        "24.12.30",
        "24 12 2030",
        "24/12/2030",
        "12/24/2030",
        "24-12-2030",
        "24 DEC/DEC 30",
        "24 DEC / DÉC 2030",
        "24 PRO/DEC 30",
        "24DEC30",
        "den 24 december 2030",
        "December 24th, 2030",
        "2030 dec 24",
        "2030\u{2013}12\u{2013}24",
        "2030-12-24 00:00:00",
        "2030-12-24T00:00:00Z",
    ] {
        assert_eq!(
            parse_expiry_date(text, TODAY),
            Ok(date(2030, 12, 24)),
            "{text}"
        );
    }
    assert_eq!(
        parse_birth_date("3 MAJ/MAY 99", TODAY),
        Ok(date(1999, 5, 3))
    );
    assert_eq!(parse_birth_date("990503", TODAY), Ok(date(1999, 5, 3)));
}

#[test]
fn a_date_with_two_readings_is_never_guessed() {
    for text in [
        "01/02/2030",
        "01-02-2030",
        "30-12-24",
        "241230",
        "1 JUN/JUL 30",
    ] {
        assert_eq!(
            parse_expiry_date(text, TODAY),
            Err(DateError::Ambiguous),
            "{text}"
        );
    }
    assert_eq!(parse_expiry_date("02/02/2030", TODAY), Ok(date(2030, 2, 2)));
}

#[test]
fn an_impossible_date_is_invalid() {
    for text in [
        "",
        "2030",
        "2030-02-30",
        "2203-01-01",
        "24 foo 2030",
        "dec 2030",
        "1.2.203",
    ] {
        assert_eq!(
            parse_expiry_date(text, TODAY),
            Err(DateError::Invalid),
            "{text}"
        );
    }
}

#[test]
fn a_birth_is_never_after_today_but_an_expiry_may_be_before() {
    assert_eq!(parse_birth_date("15.06.26", TODAY), Ok(TODAY));
    assert_eq!(parse_birth_date("16.06.26", TODAY), Ok(date(1926, 6, 16)));
    assert_eq!(
        parse_birth_date("2026-06-16", TODAY),
        Err(DateError::Invalid)
    );
    assert_eq!(parse_expiry_date("1.2.95", TODAY), Ok(date(1995, 2, 1)));
    assert_eq!(parse_expiry_date("01 01 9999", TODAY), Ok(date(9999, 1, 1)));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_written_date_is_read_back_or_called_ambiguous(day in days(1930..2026)) {
        let read = |format| parse_birth_date(&day.strftime(format).to_string(), TODAY);
        for format in ["%F", "%Y%m%d", "%d.%m.%Y", "%d %b %y", "%B %-d, %Y"] {
            prop_assert_eq!(read(format), Ok(day));
        }
        for format in ["%d/%m/%Y", "%m/%d/%y", "%y%m%d", "%d%m%y", "%y-%m-%d", "%m%d%Y"] {
            prop_assert!([Ok(day), Err(DateError::Ambiguous)].contains(&read(format)));
        }
    }

    #[test]
    fn no_text_gives_a_future_birth(text in "[-0-9./ :T]{0,12}|[0-3]{6}|\\PC{0,20}") {
        prop_assert!(parse_birth_date(&text, TODAY).unwrap_or(TODAY) <= TODAY);
    }
}
