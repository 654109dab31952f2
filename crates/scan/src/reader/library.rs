//! The readers of rxing and rqrr. Both can panic on ordinary photos.

use rxing::common::HybridBinarizer;
use rxing::{
    BarcodeFormat, BinaryBitmap, DecodeHints, Luma8LuminanceSource, MultiFormatReader, RXingResult,
    Reader,
};

use super::decoded::Decoded;
use super::plane::{Cutout, Plane, Pyramid};
use crate::geometry::{Point, point};
use crate::worker::catch_panic;

/// Blinds and keyboards can pass for a short linear code, and a personnummer has ten digits.
const MIN_LINEAR_LENGTH: usize = 10;
const LINEAR_ROWS: usize = 32;
const TURNS: usize = 3;

/// Reads a QR code with rxing.
pub fn rxing_qr(cutout: &Cutout) -> Option<Decoded> {
    rxing_square(cutout, BarcodeFormat::QR_CODE)
}

/// Reads a QR code with rqrr.
pub fn rqrr(cutout: &Cutout) -> Option<Decoded> {
    let plane = &cutout.plane;
    let grey = |x: usize, y| plane.row(y)[x];
    catch_panic(|| {
        let mut prepared =
            rqrr::PreparedImage::prepare_from_greyscale(plane.width, plane.height, grey);
        prepared.detect_grids().iter().find_map(|grid| {
            let (_, text) = grid.decode().ok()?;
            let outline = grid
                .bounds
                .map(|at| cutout.in_original(point(at.x as f32, at.y as f32)));
            Some(Decoded { text, outline })
        })
    })?
}

/// A Data Matrix or a linear code, as on a driving licence.
pub fn licence_code(pyramid: &Pyramid) -> Option<Decoded> {
    (0..TURNS).find_map(|turn| licence_code_in_turn(pyramid, turn))
}

/// Tries one of the ways to find a licence's code, chosen by `turn`. Each way fits in the time of
/// one video frame.
pub fn licence_code_in_turn(pyramid: &Pyramid, turn: usize) -> Option<Decoded> {
    let within = |pixels| &pyramid.levels[pyramid.level_within(pixels)];
    match turn % TURNS {
        0 => rxing_square(&within(600_000).middle(1.0)?, BarcodeFormat::DATA_MATRIX),
        1 => rxing_square(&within(2_400_000).middle(0.5)?, BarcodeFormat::DATA_MATRIX),
        _ => linear(within(2_400_000)),
    }
}

/// Reads a linear code that lies roughly level.
///
/// rxing uses one threshold for a whole row, which fails in a room, so it gets rows that are
/// already black and white.
fn linear(plane: &Plane) -> Option<Decoded> {
    use BarcodeFormat::{CODE_39, CODE_128, ITF};
    let gap = plane.height.div_ceil(LINEAR_ROWS);
    (gap / 2..plane.height).step_by(gap).find_map(|y| {
        let found = rxing(
            black_and_white(plane.row(y)),
            plane.width,
            &[CODE_39, CODE_128, ITF],
        )?;
        let [start, end] = found.getPoints().first_chunk()?.map(|at| at.x);
        let (top, bottom) = (y as f32 - gap as f32, (y + gap) as f32);
        let corners = [(start, top), (end, top), (end, bottom), (start, bottom)];
        let outline = corners.map(|(x, y)| point(x, y) * (1.0 / plane.scale));
        let text = found.getText().to_owned();
        (text.len() >= MIN_LINEAR_LENGTH).then_some(Decoded { text, outline })
    })
}

/// Makes a row black and white. Each stretch is divided halfway between the darkest and the
/// lightest grey near it.
fn black_and_white(row: &[u8]) -> Vec<u8> {
    const STRETCH: usize = 16;
    const MIN_CONTRAST: u8 = 32;
    let mut divided = Vec::with_capacity(row.len());
    for (number, stretch) in row.chunks(STRETCH).enumerate() {
        let near = &row[number.saturating_sub(1) * STRETCH..row.len().min((number + 2) * STRETCH)];
        let darkest = near.iter().copied().fold(u8::MAX, u8::min);
        let contrast = near.iter().copied().fold(0, u8::max) - darkest;
        let is_dark = |grey: u8| contrast >= MIN_CONTRAST && grey - darkest < contrast / 2;
        divided.extend(
            stretch
                .iter()
                .map(|&grey| if is_dark(grey) { 0 } else { 255 }),
        );
    }
    divided
}

fn rxing_square(cutout: &Cutout, format: BarcodeFormat) -> Option<Decoded> {
    let found = rxing(cutout.plane.pixels.to_vec(), cutout.plane.width, &[format])?;
    let corners = found
        .getPoints()
        .iter()
        .map(|at| cutout.in_original(point(at.x, at.y)));
    let outline = match corners.collect::<Vec<Point>>()[..] {
        [a, b, c, d, ..] => [a, b, c, d],
        [a, b, c] => [a, b, c, a + c - b],
        _ => return None,
    };
    let text = found.getText().to_owned();
    Some(Decoded { text, outline })
}

fn rxing(pixels: Vec<u8>, width: usize, formats: &[BarcodeFormat]) -> Option<RXingResult> {
    let height = pixels.len() / width;
    let hints = DecodeHints {
        PossibleFormats: Some(formats.iter().copied().collect()),
        TryHarder: Some(height > 1),
        ..DecodeHints::default()
    };
    catch_panic(|| {
        let source = Luma8LuminanceSource::new(pixels, width as u32, height as u32).ok()?;
        let mut bitmap = BinaryBitmap::new(HybridBinarizer::new(source));
        MultiFormatReader::default()
            .decode_with_hints(&mut bitmap, &hints)
            .ok()
    })?
}
