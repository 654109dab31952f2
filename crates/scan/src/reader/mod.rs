//! Finds and decodes codes in grey pictures.

mod library;

use image::GrayImage;

use crate::camera::Sighting;
use crate::geometry::Point;

/// Reads a QR code, or else a Data Matrix or a linear code, from a single picture.
pub fn read_still(image: &GrayImage) -> Option<String> {
    let read = library::rxing_qr(image)
        .or_else(|| library::rqrr(image))
        .or_else(|| library::data_matrix(image))
        .or_else(|| library::linear(image));
    read.map(|read| read.text)
}

/// What one video frame showed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub text: Option<String>,
    pub sighting: Option<Sighting>,
}

/// Reads the frames of one video, and spreads the costly attempts over them.
#[derive(Debug, Default)]
pub struct VideoReader {
    turn: usize,
}

impl VideoReader {
    pub fn look(&mut self, image: &GrayImage) -> Look {
        let retries = [library::data_matrix, library::rqrr, library::linear];
        self.turn = (self.turn + 1) % retries.len();
        let Some(read) = library::rxing_qr(image).or_else(|| retries[self.turn](image)) else {
            return Look::default();
        };
        let (width, height) = (image.width() as f32, image.height() as f32);
        let outline = read.outline.map(|at| [at.x / width, at.y / height]);
        Look {
            text: Some(read.text),
            sighting: Some(Sighting {
                outline,
                hint: None,
            }),
        }
    }
}

struct Read {
    text: String,
    outline: [Point; 4],
}
