//! When a scanner's verdict counts, and what it does to the evidence (E2, E13, E14).

use infodesk_rules::{
    document::DocumentKind,
    error::ErrorCode::*,
    visit::{
        scanner::{Scan, ScanEffect},
        wire::{DocumentFields, FactSource},
    },
};
use jiff::SignedDuration;

use crate::situation::{OTHER_NUMBER, Situation, identity, start};

type Change = fn(&mut DocumentFields);

fn scan_of_the_passport(situation: &mut Situation) -> Scan {
    Scan {
        scanner: "Scanner".to_owned(),
        at: start(),
        log_position: 0,
        fields: situation.document().to_fields(&identity()),
    }
}

fn other_reference(fields: &mut DocumentFields) {
    fields.document_number = "XA0000002".to_owned();
}

#[test]
fn an_approval_is_about_the_document_with_its_number_unless_that_was_typed() {
    let (read, typed) = (FactSource::Reader, FactSource::Typing);
    let rows: [(&str, FactSource, Change, _); 5] = [
        ("the same", read, |_| (), Ok(())),
        (
            "its kind is not read",
            read,
            |it| it.kind = DocumentKind::Other,
            Ok(()),
        ),
        (
            "another reference",
            read,
            other_reference,
            Err(VerdictOtherDocument),
        ),
        ("a mistyped reference", typed, other_reference, Ok(())),
        (
            "someone else's passport",
            typed,
            |it| {
                other_reference(it);
                it.birth_date = "2000-01-03".to_owned();
            },
            Err(VerdictOtherDocument),
        ),
    ];
    for (name, source, change, expected) in rows {
        let mut it = Situation::after(|_| ());
        it.document().sources.document_number = Some(source);
        let mut scan = scan_of_the_passport(&mut it);
        change(&mut scan.fields);
        let counts =
            scan.ensure_approval_counts(it.policy(), start(), &it.operator, it.visit.proof());
        assert_eq!(counts, expected, "{name}");
    }
}

#[test]
fn a_scan_that_reads_something_else_starts_the_check_anew_with_what_it_read() {
    let rows: [(&str, Change, bool); 6] = [
        ("the same", |_| (), false),
        (
            "another spelling",
            |it| it.surname = "PAAHITTAD".to_owned(),
            false,
        ),
        (
            "another kind",
            |it| it.kind = DocumentKind::NationalIdCard,
            true,
        ),
        (
            "another number",
            |it| it.number = OTHER_NUMBER.to_owned(),
            true,
        ),
        (
            "another birth date",
            |it| it.birth_date = "2000-01-03".to_owned(),
            true,
        ),
        (
            "another expiry",
            |it| it.expiry_date = "2020-01-01".to_owned(),
            true,
        ),
    ];
    for (name, change, starts_anew) in rows {
        let mut it = Situation::after(|_| ());
        let mut scan = scan_of_the_passport(&mut it);
        change(&mut scan.fields);

        let (ScanEffect::Confirms(proof) | ScanEffect::Replaces(proof)) =
            scan.effect_on(it.policy(), it.visit.proof())
        else {
            panic!("{name} did nothing");
        };

        let document = proof.document().unwrap();
        assert_eq!(document.to_fields(&proof.identity), scan.fields, "{name}");
        assert_eq!(document.sources.number, Some(FactSource::Scanner), "{name}");
        assert_eq!(proof.confirmed.is_empty(), starts_anew, "{name}");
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
        let counts =
            scan.ensure_approval_counts(it.policy(), scanned_at, &it.operator, it.visit.proof());
        assert_eq!(counts, expected, "{age_in_milliseconds}");
    }
}

#[test]
fn a_rejection_counts_unless_it_is_both_stale_and_about_another_document() {
    let (fresh, stale) = (start(), start() - SignedDuration::from_mins(2));
    let rows: [(Change, _, _); 4] = [
        (|_| (), stale, Ok(())),
        (other_reference, fresh, Ok(())),
        (|it| it.document_number.clear(), fresh, Ok(())),
        (other_reference, stale, Err(VerdictStale)),
    ];
    for (row, (change, scanned_at, expected)) in rows.into_iter().enumerate() {
        let mut it = Situation::after(|_| ());
        it.document().sources.document_number = Some(FactSource::Reader);
        let mut scan = scan_of_the_passport(&mut it);
        change(&mut scan.fields);
        let counts = scan.ensure_rejection_counts(it.policy(), scanned_at, it.visit.proof());
        assert_eq!(counts, expected, "row {row}");
    }
}

#[test]
fn entering_a_scanned_document_again_does_not_prolong_its_verdict() {
    let mut it = Situation::after(|it| it.document().verdict = None);
    let scan = scan_of_the_passport(&mut it);
    for (minutes, has_verdict) in [(14, true), (15, false)] {
        let now = start() + SignedDuration::from_mins(minutes);
        let mut typed = it.proof().clone();
        (typed.taken_at, typed.log_position) = (now, 9);

        scan.apply_verdict_to(it.policy(), &mut typed, now);

        assert_eq!(typed.document().unwrap().verdict.is_some(), has_verdict);
        let expected = if has_verdict { (start(), 0) } else { (now, 9) };
        assert_eq!((typed.taken_at, typed.log_position), expected);
    }
}
