//! QR codes as SVG paths, for slips and portal pages.

use infodesk_api::visits::QrImage;
use qrcode::{Color, QrCode};

use crate::failure::{Failure, Result};

const QUIET_ZONE: usize = 4;

/// Draws the text as a QR code.
pub fn image(text: &str) -> Result<QrImage> {
    let code = QrCode::new(text).map_err(Failure::internal)?;
    let width = code.width();
    let path = (code.to_colors().into_iter().enumerate())
        .filter(|&(_, color)| color == Color::Dark)
        .map(|(index, _)| {
            format!(
                "M{} {}h1v1h-1z",
                index % width + QUIET_ZONE,
                index / width + QUIET_ZONE
            )
        })
        .collect();
    let size = u32::try_from(width + 2 * QUIET_ZONE).map_err(Failure::internal)?;
    Ok(QrImage { size, path })
}
