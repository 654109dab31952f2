//! With several factors, which code may go in which box (L7).

use infodesk_rules::{error::ErrorCode::*, issued_code::IssuedCode, visit::al3_codes::Al3Codes};
use jiff::SignedDuration;

use crate::situation::{Situation, start, verification_code};

const FACTORS: [&str; 2] = ["app", "token"];

fn entered() -> Al3Codes {
    Al3Codes {
        request: verification_code("request", &FACTORS),
        by_factor: Default::default(),
    }
}

#[test]
fn a_box_takes_a_new_code_that_was_made_with_its_factor() {
    type Change = fn(&mut IssuedCode);
    let rows: [(&str, Change, &str, _); 8] = [
        ("a new code", |_| (), "app", Ok(())),
        (
            "that factor",
            |it| it.basis.factor_used = Some("app".to_owned()),
            "app",
            Ok(()),
        ),
        (
            "the other factor",
            |it| it.basis.factor_used = Some("token".to_owned()),
            "app",
            Err(CodeWrongFactor),
        ),
        (
            "made before the visit",
            |it| it.issued_at = start() - SignedDuration::from_millis(1),
            "app",
            Err(CodeNotNew),
        ),
        (
            "the first code again",
            |it| it.id = "request".to_owned(),
            "app",
            Err(CodeAlreadyEntered),
        ),
        (
            "another account's",
            |it| it.account_id = "other".to_owned(),
            "app",
            Err(CodeOtherAccount),
        ),
        (
            "other factors",
            |it| *it = verification_code("new", &["app", "key"]),
            "app",
            Err(FactorsChanged),
        ),
        ("no such box", |_| (), "key", Err(StepNotApplicable)),
    ];
    let situation = Situation::after(|_| ());
    for (name, change, factor_id, expected) in rows {
        let mut code = verification_code("new", &FACTORS);
        change(&mut code);
        let admitted =
            entered().ensure_admits(&code, &situation.accounts[0], factor_id, &situation.visit);
        assert_eq!(admitted, expected, "{name}");
    }
}

#[test]
fn every_factor_needs_a_code_and_the_factors_must_not_have_changed() {
    let mut codes = entered();
    for factor_id in FACTORS {
        assert!(codes.lack_a_factor());
        codes
            .by_factor
            .insert(factor_id.to_owned(), verification_code(factor_id, &FACTORS));
    }
    assert!(!codes.lack_a_factor());

    for (present, expected) in [
        (&FACTORS[..], Ok(())),
        (&["app"], Err(FactorsChanged)),
        (&[], Err(NoFactor)),
    ] {
        let factors = verification_code("any", present).basis.factors;
        assert_eq!(codes.ensure_same_factors(&factors), expected, "{present:?}");
    }
}
