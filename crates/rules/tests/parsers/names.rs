use infodesk_rules::name::{FullName, Likeness, compare, fold, transliterate};
use proptest::prelude::*;

use crate::seeded;

/// From "Surname, Given names".
fn name(text: &str) -> FullName {
    let (surname, given_names) = text.split_once(", ").unwrap_or((text, ""));
    FullName {
        given_names: given_names.into(),
        surname: surname.into(),
    }
}

fn assert_all(likeness: Likeness, pairs: &[(&str, &str)]) {
    for (document, record) in pairs {
        let found = compare(&name(document), &name(record));
        assert_eq!(found, likeness, "{document} / {record}");
    }
}

#[test]
fn folding_drops_case_accents_and_punctuation() {
    assert_eq!(
        fold("  Åsa-Märta \t SJO\u{308}STRÖM "),
        "asa marta sjostrom"
    );
    assert_eq!(
        fold("Łukasz O’Søren Weiß İpek Nguyễn"),
        "lukasz osoren weiss ipek nguyen"
    );
    assert_eq!(fold("王 Иван"), "王 иван");
}

#[test]
fn transliteration_follows_icao() {
    assert_eq!(
        transliterate("Åsa-Märta Sjöström"),
        "AASA MAERTA SJOESTROEM"
    );
    assert_eq!(
        transliterate("Þór D'Ærø Ĳssel Peña"),
        "THOR DAEROE IJSSEL PENA"
    );
    assert_eq!(transliterate("Юлия Щукина"), "IULIIA SHCHUKINA");
}

#[test]
fn a_name_is_the_same_in_every_transliteration() {
    assert_all(
        Likeness::Same,
        &[
            ("SJOESTROEM, AASA", "Sjöström, Åsa"),
            ("SJOSTROM, ASA", "Sjöström, Åsa"),
            ("Sjöström, Åsa", "SJOESTROEM, AASA"),
            ("Sjøstrøm, Åsa", "Sjöström, Åsa"),
            ("MUXXLLER PENXXA, JOSE", "Müller-Peña, José"),
            ("OCONNOR, ANNAKARIN", "O'Connor, Anna-Karin"),
            ("SATRIYA SUDARPA", "Sudarpa, Satriya"),
            ("HRYTSENKO, OLHA", "Гриценко, Ольга"),
            ("PAPADOPOULOU, ELENI", "Παπαδοπούλου, Ελένη"),
        ],
    );
}

#[test]
fn a_name_that_fills_the_zone_may_have_been_cut_and_no_other() {
    let record = "Sjöström Lindqvist, Margareta Elisabet Åsa";
    assert_all(
        Likeness::Same,
        &[
            ("SJOESTROEM LINDQVIST, MARGARET", record),
            ("SJOESTROEM LINDQVIST, MARGARETA ELISABE", record),
            ("SJOESTROEM LINDQ, MARGARETA E A", record),
        ],
    );
    assert_all(
        Likeness::Partly,
        &[
            ("SJOESTROEM LINDQVIST, MARGA", record),
            ("SJOESTROEM LINDQVIST, MARIANNE", record),
        ],
    );
}

#[test]
fn a_name_with_something_in_common_is_left_to_a_human() {
    assert_all(
        Likeness::Partly,
        &[
            ("BERG, ANNA", "Berg, Anna Maria"),
            ("LI, WEI", "Wei, Li"),
            ("LUND, ANNA", "Berg, Anna"),
            ("SJOESTROEM, AASA", "Sjostrom, Asa"),
            ("HUSSEIN, MOHAMMED", "Husein, Mohamed"),
            ("MUELLER, JAN", "Möller, Jan"),
            ("WANG, WEI", "王, 伟"),
            ("王, 芳", "王, 伟"),
        ],
    );
}

#[test]
fn a_wholly_different_name_is_different() {
    assert_all(
        Likeness::Different,
        &[
            ("LUND, ERIK", "Berg, Anna"),
            ("VAN DER BERG, JAN A", "van der Meer, Piet A"),
            ("Lund, Erik Å", "Berg, Anna Å"),
            ("LI, JAN", "Lu, Jon"),
            ("王, 伟", "Berg, Anna"),
            ("", ""),
        ],
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_name_is_the_same_as_its_transliteration(text in "[a-zåäöüñøæßéł]{1,12}, [a-zÅÖÞİ]{1,12}") {
        let record = name(&text);
        let document = FullName {
            given_names: transliterate(&record.given_names),
            surname: transliterate(&record.surname),
        };
        prop_assert_eq!(compare(&document, &record), Likeness::Same);
    }

    #[test]
    fn folding_twice_changes_nothing(text in "[ -ɏΑ-ώА-џ]{0,20}") {
        prop_assert_eq!(fold(&fold(&text)), fold(&text));
    }

    #[test]
    fn any_text_transliterates_to_capitals(text in "\\PC{0,20}") {
        prop_assert!(transliterate(&text).bytes().all(|b| b.is_ascii_uppercase() || b == b' '));
    }
}
