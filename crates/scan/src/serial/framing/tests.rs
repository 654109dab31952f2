use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const PASSPORT: &str = "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<\r\
                        L898902C36UTO7408122F1204159ZE184226B<<<<<10";
const CARD: &str = "I<UTOD231458907<<<<<<<<<<<<<<<\r\n\
                    7408122F1204159UTO<<<<<<<<<<<6\r\n\
                    ERIKSSON<<ANNA<MARIA<<<<<<<<<<";

fn texts(texts: &[&str]) -> Vec<ScannerEvent> {
    let event = |text: &&str| ScannerEvent::Text(text.to_string());
    texts.iter().map(event).collect()
}

fn after_one_pause(bytes: impl AsRef<[u8]>) -> Vec<ScannerEvent> {
    let mut framer = Framer::default();
    assert_eq!(framer.push(bytes.as_ref()), None);
    framer.tick()
}

#[test]
fn any_suffix_or_none_ends_a_scan() {
    for suffix in ["", "\r", "\n", "\r\n", "\t", "\x03", "\0"] {
        assert_eq!(
            after_one_pause(format!("]Q1abc{suffix}")),
            texts(&["]Q1abc"])
        );
    }
}

#[test]
fn documents_and_barcodes_back_to_back_are_separate_scans() {
    let burst = format!("{PASSPORT}\r{CARD}\r\n111\r222\r{PASSPORT}");
    let expected = [PASSPORT, CARD, "111", "222", PASSPORT];
    assert_eq!(after_one_pause(burst), texts(&expected));
}

#[test]
fn a_pause_between_mrz_lines_does_not_split_them() {
    let mut framer = Framer::default();
    framer.push(&PASSPORT.as_bytes()[..45]);
    for _ in 1..MAX_PAUSE_TICKS {
        assert_eq!(framer.tick(), []);
    }
    framer.push(&PASSPORT.as_bytes()[45..]);
    assert_eq!(framer.tick(), texts(&[PASSPORT]));
}

#[test]
fn a_lone_mrz_line_is_handed_over_in_the_end() {
    let mut framer = Framer::default();
    framer.push(&PASSPORT.as_bytes()[..45]);
    let events: Vec<_> = (0..MAX_PAUSE_TICKS).flat_map(|_| framer.tick()).collect();
    assert_eq!(events, texts(&[&PASSPORT[..44]]));
}

#[test]
fn a_3m_frame_stays_whole_even_if_its_length_and_check_look_like_suffixes() {
    let frame = format!("\x01\x03OU\x02\x03\r{PASSPORT}\r\x03\r");
    assert_eq!(after_one_pause(frame.repeat(2)), texts(&[&frame, &frame]));
}

#[test]
fn labelled_lines_from_start_to_end_are_one_scan() {
    let scan = "START\r\nOCR Line 1: P<UTO\r\nOCR Line 2: L8989\r\nEND";
    assert_eq!(after_one_pause(format!("{scan}\r\n1")), texts(&[scan, "1"]));
}

#[test]
fn latin_1_and_utf_8_both_give_the_right_letters() {
    assert_eq!(
        after_one_pause(b"Sj\xF6\rSj\xC3\xB6"),
        texts(&["Sjö", "Sjö"])
    );
}

#[test]
fn a_burst_over_the_limit_is_reported_once_and_dropped_to_its_end() {
    assert_eq!(after_one_pause([b'1'; MAX_BURST]).len(), 1);
    let mut framer = Framer::default();
    assert_eq!(
        framer.push(&[b'1'; MAX_BURST + 1]),
        Some(ScannerEvent::TooLong)
    );
    assert_eq!(framer.push(b"tail\r"), None);
    assert_eq!(framer.tick(), []);
    framer.push(b"next\r");
    assert_eq!(framer.tick(), texts(&["next"]));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn no_printable_byte_is_lost_or_left_waiting(
        burst in "(START|END|\x01.OU\x02|[A<]{30}|[\r\n\x01\x03]|[a-z]){0,20}",
    ) {
        let mut framer = Framer::default();
        framer.push(burst.as_bytes());
        let mut handed_over = String::new();
        for event in (0..MAX_PAUSE_TICKS).flat_map(|_| framer.tick()) {
            if let ScannerEvent::Text(text) = event {
                handed_over += &text;
            }
        }
        let printable = |text: &str| text.replace(|c: char| !c.is_ascii_graphic(), "");
        prop_assert_eq!(printable(&handed_over), printable(&burst));
    }
}
