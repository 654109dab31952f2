use std::fs;
use std::path::PathBuf;

use image::{GrayAlphaImage, GrayImage};
use infodesk_scan::{ScanError, scan_files};
use rxing::BarcodeFormat::{CODE_39, CODE_128, DATA_MATRIX, ITF, QR_CODE};
use serde_json::Value;
use tempfile::tempdir;

use crate::picture;

pub fn scan(paths: &[PathBuf]) -> (Vec<Value>, Result<(), ScanError>) {
    let mut printed = Vec::new();
    let result = scan_files(paths, &mut printed);
    let printed = String::from_utf8(printed).unwrap();
    let parse = |line| serde_json::from_str(line).unwrap();
    (printed.lines().map(parse).collect(), result)
}

#[test]
fn each_image_gets_a_line_and_one_without_a_code_is_no_error() {
    let folder = tempdir().unwrap();
    let paths = ["kod å.jpg", "blank.png", "dot.png"].map(|name| folder.path().join(name));
    picture("BANKIDF.1", QR_CODE).save(&paths[0]).unwrap();
    GrayImage::new(64, 48).save(&paths[1]).unwrap();
    GrayImage::new(1, 1).save(&paths[2]).unwrap();

    let (lines, result) = scan(&paths);

    result.unwrap();
    assert_eq!(lines[0]["file"], paths[0].to_str().unwrap());
    assert_eq!(lines[0]["text"], "BANKIDF.1");
    assert!(lines[0]["ms"].as_f64().unwrap() > 0.0);
    for line in &lines[1..] {
        assert_eq!(
            (line.get("text"), line.get("error")),
            (Some(&Value::Null), None)
        );
    }
}

#[test]
fn the_codes_of_driving_licences_are_read() {
    let folder = tempdir().unwrap();
    let paths = [folder.path().join("licence.png")];
    for format in [DATA_MATRIX, CODE_39, CODE_128, ITF] {
        picture("9001012385", format).save(&paths[0]).unwrap();
        assert_eq!(scan(&paths).0[0]["text"], "9001012385", "{format}");
    }
}

#[test]
fn a_code_on_a_transparent_background_is_read_whatever_the_file_is_called() {
    let folder = tempdir().unwrap();
    let paths = [folder.path().join("code.jpg")];
    let grey = picture("clear", QR_CODE);
    GrayAlphaImage::from_fn(640, 360, |x, y| [0, 255 - grey[(x, y)][0]].into())
        .save_with_format(&paths[0], image::ImageFormat::Png)
        .unwrap();
    assert_eq!(scan(&paths).0[0]["text"], "clear");
}

#[test]
fn each_bad_file_names_its_cause_and_the_good_one_after_them_is_still_read() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    picture("good", QR_CODE).save(path("good.png")).unwrap();
    picture("good", QR_CODE).save(path("good.jpg")).unwrap();
    fs::write(path("cut.png"), &fs::read(path("good.png")).unwrap()[..200]).unwrap();
    fs::write(path("empty.png"), "").unwrap();
    fs::write(path("words.png"), "no picture").unwrap();
    fs::File::create(path("heavy.png"))
        .unwrap()
        .set_len(64_000_001)
        .unwrap();
    let mut jpeg = fs::read(path("good.jpg")).unwrap();
    fs::write(path("cut.jpg"), &jpeg[..jpeg.len() / 2]).unwrap();
    let header = jpeg.windows(2).position(|two| two == b"\xFF\xC0").unwrap();
    jpeg[header + 5..header + 9].copy_from_slice(b"\x75\x30\x75\x30");
    fs::write(path("huge.jpg"), jpeg).unwrap();
    let causes = [
        ("missing.png", "cannot read the file"),
        ("", "a folder"),
        ("cut.png", "damaged"),
        ("cut.jpg", "ends too soon"),
        ("empty.png", "not a JPEG or PNG"),
        ("words.png", "not a JPEG or PNG"),
        ("heavy.png", "larger than 64 MB"),
        ("huge.jpg", "30000×30000 pixels"),
    ];
    let mut paths = causes.map(|(name, _)| path(name)).to_vec();
    paths.push(path("good.png"));

    let (lines, result) = scan(&paths);

    for (line, (_, cause)) in lines.iter().zip(causes) {
        assert!(line["error"].as_str().unwrap().contains(cause), "{line}");
        assert_eq!(line["text"], Value::Null);
    }
    assert_eq!(lines[8]["text"], "good");
    assert!(matches!(
        result,
        Err(ScanError::BadFiles {
            failed: 8,
            total: 9
        })
    ));
}
