//! The readers of rxing and rqrr. Both can panic on ordinary photos.

use rxing::common::HybridBinarizer;
use rxing::{
    BarcodeFormat, BinaryBitmap, DecodeHints, Luma8LuminanceSource, MultiFormatReader, Reader,
};

use super::Read;
use super::plane::{Cutout, Pyramid};
use crate::geometry::{Point, point};
use crate::worker::guarded;

/// Blinds and keyboards can pass for a short linear code, and a personnummer has ten digits.
const MIN_LINEAR_LENGTH: usize = 10;

pub fn rxing_qr(cutout: &Cutout) -> Option<Read> {
    rxing(cutout, &[BarcodeFormat::QR_CODE])
}

pub fn rqrr(cutout: &Cutout) -> Option<Read> {
    let plane = &cutout.plane;
    let grey = |x: usize, y| plane.row(y)[x];
    guarded(|| {
        let mut prepared =
            rqrr::PreparedImage::prepare_from_greyscale(plane.width, plane.height, grey);
        prepared.detect_grids().iter().find_map(|grid| {
            let (_, text) = grid.decode().ok()?;
            let outline = grid
                .bounds
                .map(|at| cutout.in_original(point(at.x as f32, at.y as f32)));
            Some(Read { text, outline })
        })
    })?
}

/// A Data Matrix or a linear code, as on a driving licence.
pub fn licence_code(pyramid: &Pyramid) -> Option<Read> {
    (0..TURNS).find_map(|turn| licence_code_in_turn(pyramid, turn))
}

const TURNS: usize = 3;

/// One of the ways to look for a licence's code, each of which fits in a video frame's time.
pub fn licence_code_in_turn(pyramid: &Pyramid, turn: usize) -> Option<Read> {
    use BarcodeFormat::{CODE_39, CODE_128, DATA_MATRIX, ITF};
    let within = |pixels| &pyramid.levels[pyramid.level_within(pixels)];
    match turn % TURNS {
        0 => rxing(&within(600_000).middle(1.0)?, &[DATA_MATRIX]),
        1 => rxing(&within(2_400_000).middle(0.5)?, &[DATA_MATRIX]),
        _ => rxing(&within(2_400_000).middle(1.0)?, &[CODE_39, CODE_128, ITF])
            .filter(|read| read.text.len() >= MIN_LINEAR_LENGTH),
    }
}

fn rxing(cutout: &Cutout, formats: &[BarcodeFormat]) -> Option<Read> {
    let hints = DecodeHints {
        PossibleFormats: Some(formats.iter().copied().collect()),
        // For linear codes, trying harder costs more than all other readers together. Without it,
        // they are read if they lie level in the middle half of the picture.
        TryHarder: Some(!formats.contains(&BarcodeFormat::ITF)),
        ..DecodeHints::default()
    };
    let plane = &cutout.plane;
    let found = guarded(|| {
        let (width, height) = (plane.width as u32, plane.height as u32);
        let source = Luma8LuminanceSource::new(plane.pixels.to_vec(), width, height).ok()?;
        let mut bitmap = BinaryBitmap::new(HybridBinarizer::new(source));
        MultiFormatReader::default()
            .decode_with_hints(&mut bitmap, &hints)
            .ok()
    })??;
    let corners = found
        .getPoints()
        .iter()
        .map(|at| cutout.in_original(point(at.x, at.y)));
    let outline = match corners.collect::<Vec<Point>>()[..] {
        [a, b, c, d, ..] => [a, b, c, d],
        [a, b, c] => [a, b, c, a + c - b],
        // A linear code is read along one line.
        [a, b] => {
            let up = point(b.y - a.y, a.x - b.x) * 0.08;
            [a + up, b + up, b - up, a - up]
        }
        _ => return None,
    };
    let text = found.getText().to_owned();
    Some(Read { text, outline })
}
