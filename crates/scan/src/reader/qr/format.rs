//! Reads a code's format: its error correction level and its mask.

use super::layout::{self, Module};
use super::numeric::correlation;

/// One possible format of a code, and how well it fits the picture.
pub struct Format {
    pub bits: u8,
    is_mirrored: bool,
    /// How well the picture shows it, up to 1. By chance, the likeliest gets about 0.45.
    pub likeness: f32,
}

impl Format {
    /// Where a module lies in the picture's grid, which differs if the code is mirrored.
    pub fn place(&self, (x, y): Module) -> Module {
        if self.is_mirrored { (y, x) } else { (x, y) }
    }
}

/// Every format, mirrored or not, with the likeliest first.
pub fn formats(size: usize, darkness: impl Fn(Module) -> f32) -> Vec<Format> {
    let mut formats = Vec::new();
    for is_mirrored in [false, true] {
        let blank = Format {
            bits: 0,
            is_mirrored,
            likeness: 0.0,
        };
        let seen: Vec<f32> = layout::format_bits(size, 0)
            .map(|(at, _)| darkness(blank.place(at)))
            .collect();
        formats.extend((0..32).map(|bits| {
            let expected = layout::format_bits(size, bits).map(|(_, is_dark)| is_dark);
            let likeness = correlation(expected.zip(seen.iter().copied()));
            Format {
                bits,
                likeness,
                ..blank
            }
        }));
    }
    formats.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    formats
}
