use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{iter, thread};

use image::GrayImage;
use infodesk_scan::camera::{
    Camera, CameraEvent, CameraStatus, Frame, FrameSource, Frames, PixelFormat, SourceError,
};
use infodesk_scan::practice::{PracticeCamera, Shown};
use rxing::BarcodeFormat::{CODE_39, CODE_128, DATA_MATRIX, ITF, QR_CODE};

use crate::{Events, PATIENCE, picture};

type Opening = Result<Box<dyn Iterator<Item = Result<Frame, SourceError>> + Send>, SourceError>;

/// A camera whose openings go as the test says, and which is missing after the last.
struct Script(Mutex<std::vec::IntoIter<Opening>>);

impl FrameSource for Script {
    fn open(&self) -> Result<Frames<'_>, SourceError> {
        let opening = self.0.lock().unwrap().next();
        Ok(opening.ok_or(SourceError::NoCamera)??)
    }
}

pub fn start(source: impl FrameSource) -> (Camera, Events<CameraEvent>) {
    let (events, collect) = Events::collect();
    (Camera::start(source, collect), events)
}

fn run(openings: Vec<Opening>) -> (Camera, Events<CameraEvent>) {
    start(Script(Mutex::new(openings.into_iter())))
}

fn film(frames: impl Iterator<Item = Frame> + Send + 'static) -> Opening {
    let paced = frames.inspect(|_| thread::sleep(Duration::from_millis(30)));
    Ok(Box::new(paced.map(Ok)))
}

/// A camera that gives the frames that the test sends, and blocks in between.
fn hand_fed() -> (Sender<Frame>, Opening) {
    let (sender, frames) = channel();
    (sender, Ok(Box::new(frames.into_iter().map(Ok))))
}

fn frame(format: PixelFormat, bytes: Vec<u8>) -> Frame {
    Frame {
        width: 640,
        height: 360,
        format,
        bytes,
    }
}

fn qr(text: &str) -> Frame {
    frame(PixelFormat::Grey, picture(text, QR_CODE).into_raw())
}

/// A JPEG as some cameras give it: no Huffman tables, no AVI1 mark, and old bytes after its end.
fn bare_jpeg(image: &GrayImage) -> Vec<u8> {
    let colour: Vec<u8> = image.iter().flat_map(|&light| [light, 128, 128]).collect();
    let mut jpeg = Vec::new();
    jpeg_encoder::Encoder::new(&mut jpeg, 80)
        .encode(&colour, 640, 360, jpeg_encoder::ColorType::Ycbcr)
        .unwrap();
    let whole = jpeg.len();
    while let Some(table) = jpeg.windows(2).position(|two| two == b"\xFF\xC4") {
        let length = u16::from_be_bytes([jpeg[table + 2], jpeg[table + 3]]);
        jpeg.drain(table..table + 2 + usize::from(length));
    }
    assert!(jpeg.len() < whole);
    jpeg.extend((0..=255).cycle().take(50_000));
    jpeg
}

impl Events<CameraEvent> {
    fn status(&self) -> CameraStatus {
        self.next(|event| match event {
            CameraEvent::Status(status) => Some(status),
            _ => None,
        })
    }

    fn text(&self) -> String {
        self.next(|event| match event {
            CameraEvent::Text(text) => Some(text),
            _ => None,
        })
    }

    pub fn preview(&self) -> image::RgbImage {
        self.next(|event| match event {
            CameraEvent::Preview(jpeg) => Some(image::load_from_memory(&jpeg).unwrap().into_rgb8()),
            _ => None,
        })
    }
}

#[test]
fn every_pixel_format_gives_a_true_preview_and_the_text() {
    let image = picture("BANKIDF.1", QR_CODE);
    let yuyv: Vec<u8> = image.iter().flat_map(|&light| [light, 128]).collect();
    let nv12 = [image.as_raw(), &[128; 640 * 180][..]].concat();
    let padded_nv12 = nv12.chunks(640).flat_map(|row| [row, &[0; 128]].concat());
    let mut page_long_yuyv = yuyv.clone();
    page_long_yuyv.resize(yuyv.len().next_multiple_of(4096), 0);
    for frame in [
        frame(PixelFormat::Mjpeg, bare_jpeg(&image)),
        frame(PixelFormat::Yuyv, yuyv),
        frame(PixelFormat::Yuyv, page_long_yuyv),
        frame(PixelFormat::Nv12, padded_nv12.collect()),
        frame(PixelFormat::Nv12, nv12.clone()),
        frame(PixelFormat::Mjpeg, nv12),
    ] {
        let (_camera, events) = run(vec![film(iter::repeat(frame))]);
        let corner = events.preview()[(630, 350)].0;
        assert!(
            corner.iter().all(|part| part.abs_diff(220) < 4),
            "{corner:?}"
        );
        assert_eq!(events.text(), "BANKIDF.1");
    }
}

#[test]
fn the_codes_of_driving_licences_are_read_from_video() {
    for format in [DATA_MATRIX, CODE_39, CODE_128, ITF] {
        let frame = frame(PixelFormat::Grey, picture("9001012385", format).into_raw());
        let (_camera, events) = run(vec![film(iter::repeat(frame))]);
        assert_eq!(events.text(), "9001012385");
    }
}

#[test]
fn a_corrupt_first_frame_is_passed_over() {
    let corrupt = frame(PixelFormat::Mjpeg, b"\xFF\xD8\xFF\xDB\x00".to_vec());
    let (_camera, events) = run(vec![film(iter::once(corrupt).chain(iter::repeat(qr("a"))))]);
    assert_eq!(events.status(), CameraStatus::Starting);
    assert_eq!(events.status(), CameraStatus::Live);
}

#[test]
fn frames_that_stay_broken_are_reported_with_the_cause() {
    let short = frame(PixelFormat::Yuyv, vec![0; 100]);
    let (_camera, events) = run(vec![film(iter::repeat(short))]);
    let cause = "the camera's frames are cut short".into();
    events.wait_for(CameraEvent::Status(CameraStatus::Failed { cause }));
}

#[test]
fn a_camera_that_is_missing_busy_or_crashing_is_opened_again_until_it_works() {
    let (_camera, events) = run(vec![
        Err(SourceError::NoCamera),
        Err(SourceError::Failed("busy".into())),
        film(iter::from_fn(|| panic!("a driver's bug"))),
        film(iter::repeat(qr("back"))),
    ]);
    let failed = |cause: &str| CameraStatus::Failed {
        cause: cause.into(),
    };
    assert_eq!(events.status(), CameraStatus::Starting);
    assert_eq!(events.status(), CameraStatus::NoCamera);
    assert_eq!(events.status(), failed("busy"));
    assert_eq!(events.status(), failed("the camera's driver crashed"));
    assert_eq!(events.text(), "back");
}

#[test]
#[ignore = "slow"]
fn survives_a_stalled_camera() {
    let ((hanging, first), (unplugged, second)) = (hand_fed(), hand_fed());
    let (_camera, events) = run(vec![first, second, film(iter::repeat(qr("third")))]);
    hanging.send(qr("first")).unwrap();
    assert_eq!(events.text(), "first");
    unplugged.send(qr("second")).unwrap();
    assert_eq!(events.status(), CameraStatus::Stalled);
    assert_eq!(events.text(), "second");
    drop(unplugged);
    events.wait_for(CameraEvent::Status(CameraStatus::NoCamera));
    assert_eq!(events.text(), "third");
}

#[test]
fn frames_that_come_while_the_reader_is_busy_are_dropped_for_the_newest() {
    let (all_given, busy) = channel::<()>();
    let mut all_given = Some(all_given);
    let rest = iter::repeat(qr("newest")).inspect(move |_| drop(all_given.take()));
    let frames = [qr("stale"), qr("stale too"), qr("newest")]
        .into_iter()
        .chain(rest);
    let source = Script(Mutex::new(vec![film(frames)].into_iter()));
    let (events, mut collect) = Events::collect();
    let _camera = Camera::start(source, move |event| {
        if event == CameraEvent::Status(CameraStatus::Live) {
            busy.recv().unwrap_err();
        }
        collect(event);
    });
    // The first frame taken keeps the reader busy. Whichever it was, no other old one follows.
    if events.text() != "newest" {
        assert_eq!(events.text(), "newest");
    }
}

#[test]
fn dropping_the_handle_closes_the_camera() {
    let (open, closed) = channel::<()>();
    let frames = iter::repeat(qr("a")).inspect(move |_| drop(open.clone()));
    let (camera, events) = run(vec![film(frames)]);
    events.text();
    drop(camera);
    assert_eq!(
        closed.recv_timeout(PATIENCE),
        Err(RecvTimeoutError::Disconnected)
    );
}

#[test]
fn the_practice_phone_and_licence_are_outlined_and_read_once_each() {
    let shown = Arc::new(Mutex::new(None));
    let asked = Arc::clone(&shown);
    let (_camera, events) = start(PracticeCamera::new(move || asked.lock().unwrap().clone()));
    let show = |thing| *shown.lock().unwrap() = thing;
    assert!(events.preview().width() <= 640);

    for second in 0..3 {
        let text = format!("BANKIDF.{}.{second}.{}", "a1".repeat(18), "b2".repeat(32));
        show(Some(Shown::Phone(text.clone())));
        assert_eq!(events.text(), text);
        let outline = events.next(|event| match event {
            CameraEvent::Sighting(sighting) => Some(sighting?.outline),
            _ => None,
        });
        let is_on_phone = |[x, y]: &[f32; 2]| (0.35..0.65).contains(x) && (0.3..0.85).contains(y);
        assert!(outline.iter().all(is_on_phone), "{outline:?}");
    }
    show(Some(Shown::Licence("199001012385".into())));
    assert_eq!(events.text(), "199001012385");
    show(None);
    events.wait_for(CameraEvent::Sighting(None));
}
