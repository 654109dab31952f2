//! Taking codes out of text (R3).

use infodesk_rules::{
    code::{Code, CodeKind},
    redaction::{without_anything_like_codes, without_codes},
};
use rand::{SeedableRng, rngs::StdRng};

#[test]
fn a_code_goes_in_any_spelling_and_the_rest_of_the_text_stays() {
    let mut random = StdRng::seed_from_u64(1);
    for kind in CodeKind::ALL {
        let code = Code::generate(kind, &mut random).expose();
        for separator in ["-", "", " ", "\n", " \u{2013} "] {
            let typed = code.to_lowercase().replace('-', separator);
            let text = format!("Nyckel på lappen: {typed}, och ({code}).");
            assert_eq!(without_codes(&text), "Nyckel på lappen: […], och ([…]).");
        }
    }
}

#[test]
fn a_mistyped_code_goes_from_a_note_but_not_from_a_short_field() {
    for mistyped in ["A2BC-DEFG-HJK0", "a2bcdefghjk0", "A2BC DEFG HJK"] {
        assert_eq!(without_anything_like_codes(mistyped), "[…]");
        assert_eq!(without_codes(mistyped), mistyped);
    }
}

#[test]
fn ordinary_text_stays() {
    for text in [
        "",
        "Sara Svensson, 19900101-2385",
        "An A4 size paper copy of passport A12345678901",
        "RR000000005SE",
    ] {
        assert_eq!(without_anything_like_codes(text), text);
    }
}
