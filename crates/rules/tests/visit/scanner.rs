//! When a scanner's verdict counts (E2).

use infodesk_rules::{
    document::DocumentKind,
    error::ErrorCode::*,
    visit::{scanner::Scan, wire::DocumentFields},
};
use jiff::SignedDuration;

use crate::situation::{OTHER_NUMBER, Situation, identity, start};

fn scan_of_the_passport(situation: &mut Situation) -> Scan {
    Scan {
        scanner: "Scanner".to_owned(),
        at: start(),
        fields: situation.document().to_fields(&identity()),
    }
}

#[test]
fn a_verdict_counts_only_for_the_document_that_it_is_about() {
    type Change = fn(&mut DocumentFields);
    let other = Err(VerdictOtherDocument);
    let rows: [(&str, Change, _); 8] = [
        ("the same", |_| (), Ok(())),
        (
            "its kind is not read",
            |it| it.kind = DocumentKind::Other,
            Ok(()),
        ),
        (
            "nothing is readable",
            |it| it.document_number.clear(),
            Ok(()),
        ),
        (
            "another reference",
            |it| it.document_number = "XA0000002".to_owned(),
            other,
        ),
        (
            "another kind",
            |it| it.kind = DocumentKind::NationalIdCard,
            other,
        ),
        ("another issuer", |it| it.issuer = "NOR".to_owned(), other),
        (
            "another number",
            |it| it.number = OTHER_NUMBER.to_owned(),
            other,
        ),
        (
            "another birth date",
            |it| it.birth_date = "2000-01-03".to_owned(),
            other,
        ),
    ];
    for (name, change, expected) in rows {
        let mut it = Situation::after(|_| ());
        let mut scan = scan_of_the_passport(&mut it);
        change(&mut scan.fields);
        let counts = scan.ensure_counts(it.policy(), start(), &it.operator, it.visit.proof());
        assert_eq!(counts, expected, "{name}");
    }
}

#[test]
fn a_verdict_counts_within_two_minutes_of_the_scanners_clock() {
    let mut it = Situation::after(|_| ());
    let scan = scan_of_the_passport(&mut it);
    for (age_in_milliseconds, expected) in [
        (119_999, Ok(())),
        (120_000, Err(VerdictStale)),
        (-120_000, Ok(())),
        (-120_001, Err(VerdictStale)),
    ] {
        let scanned_at = start() - SignedDuration::from_millis(age_in_milliseconds);
        let counts = scan.ensure_counts(it.policy(), scanned_at, &it.operator, it.visit.proof());
        assert_eq!(counts, expected, "{age_in_milliseconds}");
    }
}

#[test]
fn entering_a_scanned_document_again_neither_drops_its_number_nor_prolongs_its_verdict() {
    let mut it = Situation::after(|it| it.document().verdict = None);
    let scan = scan_of_the_passport(&mut it);
    for (minutes, has_verdict) in [(14, true), (15, false)] {
        let now = start() + SignedDuration::from_mins(minutes);
        let mut typed = it.proof().clone();
        (typed.taken_at, typed.identity.number) = (now, None);

        scan.apply_verdict_to(it.policy(), &mut typed, now);

        assert_eq!(typed.document().unwrap().verdict.is_some(), has_verdict);
        assert_eq!(typed.identity.number.is_some(), has_verdict);
        assert_eq!(typed.taken_at, if has_verdict { start() } else { now });
    }
}
