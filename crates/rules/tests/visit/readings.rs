//! What typing may do to what a device has read (E13).

use infodesk_rules::{
    document::DocumentKind,
    error::ErrorCode,
    visit::{
        document_input,
        facts::{DocumentFacts, value},
        readings::Readings,
        wire::{DocumentFields, FactSource},
    },
};
use jiff::civil::{Date, date};

use crate::situation::{NUMBER, OTHER_NUMBER};

const TODAY: Date = date(2026, 6, 1);

type Change = fn(&mut DocumentFields);

fn passport(change: Change) -> DocumentFields {
    let mut fields = DocumentFields {
        kind: DocumentKind::Passport,
        issuer: "SWE".to_owned(),
        document_number: "XA0000001".to_owned(),
        expiry_date: "2030-01-01".to_owned(),
        surname: "PAAHITTAD".to_owned(),
        given_names: "ALVA".to_owned(),
        number: NUMBER.to_owned(),
        birth_date: "1988-02-07".to_owned(),
        nationality: "SWE".to_owned(),
    };
    change(&mut fields);
    fields
}

/// The facts once the passport has been read and then typed, or the field that is refused.
fn read_and_type(read: Change, typed: Change) -> Result<DocumentFacts, String> {
    let mut readings = Readings::default();
    let read = document_input::from_scanner(&passport(read), TODAY);
    readings.add(read).unwrap();
    let typed = document_input::from_typing(&passport(typed), TODAY).unwrap();
    readings.with_typed(typed).map_err(|refusal| {
        assert_eq!(refusal.code, ErrorCode::FactWasRead);
        refusal.field
    })
}

fn as_licence(fields: &mut DocumentFields) {
    (fields.kind, fields.document_number) = (DocumentKind::DrivingLicence, "9".to_owned());
}

#[test]
fn typing_replaces_nothing_that_was_read_but_the_name() {
    let rows: [(&str, Change); 7] = [
        ("kind", |it| it.kind = DocumentKind::NationalIdCard),
        ("issuer", |it| it.issuer = "NOR".to_owned()),
        ("document_number", |it| {
            it.document_number = "XA0000002".to_owned()
        }),
        ("expiry_date", |it| it.expiry_date = "2031-01-01".to_owned()),
        ("number", |it| it.number = OTHER_NUMBER.to_owned()),
        ("birth_date", |it| it.birth_date = "1988-02-08".to_owned()),
        ("nationality", |it| it.nationality = "NOR".to_owned()),
    ];
    for (field, change) in rows {
        assert_eq!(read_and_type(|_| (), change), Err(field.to_owned()));
    }

    let mended = read_and_type(|_| (), |it| it.surname = "Påhittad".to_owned()).unwrap();
    let name = mended.name.unwrap();
    assert_eq!(
        (&*name.value.surname, name.source),
        ("Påhittad", FactSource::Typing)
    );
    assert_eq!(mended.number.unwrap().source, FactSource::Scanner);
}

#[test]
fn a_blank_or_another_spelling_changes_nothing() {
    let untouched = read_and_type(|_| (), |_| ());
    let changes: [Change; 5] = [
        |it| it.number.clear(),
        |it| it.birth_date.clear(),
        |it| it.nationality.clear(),
        |it| it.document_number = "xa 000-0001".to_owned(),
        |it| it.expiry_date = "1 jan 2030".to_owned(),
    ];
    for change in changes {
        assert_eq!(read_and_type(|_| (), change), untouched);
    }
}

#[test]
fn typing_adds_a_number_that_fits_the_birth_date_that_was_read() {
    let added = read_and_type(|it| it.number.clear(), |_| ()).unwrap();
    assert_eq!(added.number.unwrap().source, FactSource::Typing);

    let anothers = read_and_type(
        |it| it.number.clear(),
        |it| it.number = OTHER_NUMBER.to_owned(),
    );
    assert_eq!(anothers, Err("number".to_owned()));
}

#[test]
fn another_document_of_the_same_visitor_is_typed_with_the_number_that_was_read() {
    let licence = read_and_type(|_| (), as_licence).unwrap();
    assert_eq!(licence.expiry_date.unwrap().source, FactSource::Typing);

    let without_number = read_and_type(
        |_| (),
        |it| {
            as_licence(it);
            it.number.clear();
        },
    );
    assert_eq!(value(&without_number.unwrap().number), NUMBER.parse().ok());

    let with_other_number = read_and_type(
        |_| (),
        |it| {
            as_licence(it);
            it.number = OTHER_NUMBER.to_owned();
        },
    );
    assert_eq!(with_other_number, Err("number".to_owned()));
}
