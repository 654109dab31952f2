//! The readers of rxing and rqrr. Both can panic on ordinary photos.

use image::GrayImage;
use rxing::{BarcodeFormat, DecodeHints};

use super::Read;
use crate::geometry::point;
use crate::worker::guarded;

pub fn rxing_qr(image: &GrayImage) -> Option<Read> {
    rxing(image, &[BarcodeFormat::QR_CODE])
}

pub fn data_matrix(image: &GrayImage) -> Option<Read> {
    rxing(image, &[BarcodeFormat::DATA_MATRIX])
}

pub fn linear(image: &GrayImage) -> Option<Read> {
    use BarcodeFormat::{CODE_39, CODE_128, ITF};
    // Blinds and keyboards can pass for a short code, and a personnummer has ten digits.
    rxing(image, &[CODE_39, CODE_128, ITF]).filter(|read| read.text.len() >= 10)
}

pub fn rqrr(image: &GrayImage) -> Option<Read> {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let pixels = image.as_raw();
    guarded(|| {
        let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(width, height, |x, y| {
            pixels[y * width + x]
        });
        prepared.detect_grids().iter().find_map(|grid| {
            let (_, text) = grid.decode().ok()?;
            let outline = grid.bounds.map(|at| point(at.x as f32, at.y as f32));
            Some(Read { text, outline })
        })
    })?
}

fn rxing(image: &GrayImage, formats: &[BarcodeFormat]) -> Option<Read> {
    let mut hints = DecodeHints {
        PossibleFormats: Some(formats.iter().copied().collect()),
        AlsoInverted: Some(formats == [BarcodeFormat::QR_CODE]),
        ..DecodeHints::default()
    };
    let (pixels, width, height) = (image.to_vec(), image.width(), image.height());
    let found = guarded(|| {
        rxing::helpers::detect_in_luma_with_hints(pixels, width, height, None, &mut hints).ok()
    })??;
    let corners: Vec<_> = found
        .getPoints()
        .iter()
        .map(|at| point(at.x, at.y))
        .collect();
    let outline = match corners[..] {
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
