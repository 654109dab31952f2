use image::{GrayImage, imageops};
use infodesk_scan::camera::Hint;
use infodesk_scan::{Look, VideoReader, read_still};
use qrcode::{Color, EcLevel, QrCode, Version};
use rand::rngs::Xoshiro256PlusPlus as Dice;
use rand::{RngExt, SeedableRng};
use rxing::BarcodeFormat::QR_CODE;

use crate::picture;
use crate::scenes::{Scene, TROUBLES, Trouble};

/// The code with a margin, where `grey` gives each module's grey from its place and colour.
fn drawn(code: &QrCode, pitch: f32, grey: impl Fn(usize, usize, u8) -> u8) -> GrayImage {
    let side = ((code.width() + 8) as f32 * pitch) as u32;
    GrayImage::from_fn(side, side, |x, y| {
        let [x, y] = [x, y].map(|at| (((at as f32 + 0.5) / pitch) as usize).wrapping_sub(4));
        let is_dark = x.max(y) < code.width() && code[(x, y)] == Color::Dark;
        [grey(x, y, if is_dark { 40 } else { 200 })].into()
    })
}

/// The video reader asks no library about QR codes, so this tests the crate's own reader.
fn watch(image: &GrayImage, frames: usize) -> Vec<Look> {
    let mut reader = VideoReader::default();
    (0..frames).map(|_| reader.look(image)).collect()
}

#[test]
fn every_version_and_error_level_is_read() {
    let levels = [EcLevel::L, EcLevel::M, EcLevel::Q, EcLevel::H];
    for version in 1..=40 {
        for level in levels {
            let text = format!("{version}ö{level:?}").repeat(version as usize);
            let code = QrCode::with_version(&text, Version::Normal(version), level).unwrap();
            let image = drawn(&code, 3.0, |_, _, grey| grey);
            assert_eq!(watch(&image, 1)[0].texts, [text], "{version} {level:?}");
        }
    }
}

#[test]
fn every_trouble_is_overcome_at_half_its_worst_and_an_empty_room_gives_nothing() {
    for trouble in TROUBLES {
        let scene = Scene::new(1, trouble, 0.5);
        assert_eq!(read_still(&scene.frame(0)), scene.text, "{trouble:?}");
    }
}

#[test]
fn an_empty_room_gets_no_outline() {
    for seed in 0..4 {
        let looks = watch(&Scene::new(seed, Trouble::Empty, 0.0).frame(0), 12);
        assert!(
            looks.iter().all(|look| *look == Look::default()),
            "{looks:?}"
        );
    }
}

#[test]
fn a_code_is_read_with_any_one_finder_hidden() {
    let code = QrCode::with_version("hidden", Version::Normal(5), EcLevel::M).unwrap();
    for (left, top) in [(0, 0), (30, 0), (0, 30)] {
        let is_hidden = |x, y| (left..left + 7).contains(&x) && (top..top + 7).contains(&y);
        let image = drawn(
            &code,
            5.0,
            |x, y, grey| if is_hidden(x, y) { 255 } else { grey },
        );
        assert_eq!(watch(&image, 1)[0].texts, ["hidden"], "{left} {top}");
    }
}

#[test]
fn a_poster_in_view_does_not_hide_the_phone() {
    let mut image = GrayImage::new(1280, 360);
    imageops::replace(
        &mut image,
        &picture("https://example.org/poster", QR_CODE),
        0,
        0,
    );
    imageops::replace(&mut image, &picture("BANKIDF.1", QR_CODE), 640, 0);
    let mut texts = watch(&image, 1).remove(0).texts;
    texts.sort();
    assert_eq!(texts, ["BANKIDF.1", "https://example.org/poster"]);
}

#[test]
fn an_unreadable_code_is_outlined_at_once_and_gets_advice_after_a_while() {
    let code = QrCode::with_version("advice", Version::Normal(6), EcLevel::L).unwrap();
    let cases = [
        (2.0, 120, Hint::Closer),
        (5.0, 120, Hint::HoldStill),
        (5.0, 255, Hint::LessGlare),
    ];
    for (pitch, blot, hint) in cases {
        let is_blotted = |x: usize, y: usize| (10..34).contains(&x) && (10..34).contains(&y);
        let image = drawn(
            &code,
            pitch,
            |x, y, grey| if is_blotted(x, y) { blot } else { grey },
        );
        let looks = watch(&image, 8);
        assert!(looks.iter().all(|look| look.texts.is_empty()));
        let [top_left, ..] = looks[0].sighting.unwrap().outline;
        assert!(
            top_left.iter().all(|at| (at - 4.0 / 49.0).abs() < 0.02),
            "{top_left:?}"
        );
        assert_eq!(looks[6].sighting.unwrap().hint, None);
        assert_eq!(looks[7].sighting.unwrap().hint, Some(hint));
    }
}

#[test]
fn a_damaged_code_gives_its_text_or_nothing() {
    let mut dice = Dice::seed_from_u64(1);
    let mut outcomes = [0; 2];
    for round in 0..120 {
        let version = Version::Normal(1 + round % 6);
        let code = QrCode::with_version("BANKIDF.1", version, EcLevel::L).unwrap();
        let damage: Vec<Option<u8>> = (0..41 * 41)
            .map(|_| {
                dice.random_bool(f64::from(round) / 800.0)
                    .then(|| dice.random())
            })
            .collect();
        let image = drawn(&code, 3.0, |x, y, grey| {
            match x.max(y) < code.width() && x.min(y) > 8 {
                true => damage[y * 41 + x].unwrap_or(grey),
                false => grey,
            }
        });
        let text = read_still(&image);
        assert!(
            text.as_ref().is_none_or(|text| text == "BANKIDF.1"),
            "{text:?}"
        );
        outcomes[usize::from(text.is_some())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}
