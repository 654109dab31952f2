//! The fixed parts of a QR code, as ISO/IEC 18004 lays them out.

use crate::geometry::{Point, point};

/// Column and row.
pub type Module = (usize, usize);

/// The number of modules on each side of a version 1 code.
pub const SMALLEST: usize = 21;
const LARGEST: usize = 177;

/// The sizes that a code may have, if its finders seem to be `span` modules apart.
pub fn sizes_near(span: f32) -> impl Iterator<Item = usize> {
    let is_near = move |size: &usize| (*size as f32 - 7.0 - span).abs() <= 2.5 + 0.08 * span;
    (SMALLEST..=LARGEST).step_by(4).filter(is_near)
}

/// The version of a code with this many modules on each side.
pub fn version(size: usize) -> u32 {
    (size as u32 - 17) / 4
}

/// The centre of every module, row by row.
pub fn centres(size: usize) -> impl Iterator<Item = Point> {
    (0..size).flat_map(move |y| (0..size).map(move |x| point(x as f32, y as f32)))
}

/// The modules around the centre of a finder (radius 3) or an alignment pattern (radius 2), and
/// which of them are dark.
pub fn rings(radius: i32) -> impl Iterator<Item = (Point, bool)> {
    (-radius..=radius).flat_map(move |y: i32| {
        let module = move |x: i32| {
            (
                point(x as f32, y as f32),
                x.abs().max(y.abs()) != radius - 1,
            )
        };
        (-radius..=radius).map(module)
    })
}

/// The level timing line, and which of its modules are dark. The upright one is its mirror image.
pub fn timing(size: usize) -> impl Iterator<Item = (Module, bool)> {
    (7..size - 7).map(|x| ((x, 6), x % 2 == 0))
}

/// Both copies of the version, which codes from version 7 have.
pub fn version_bits(size: usize) -> impl Iterator<Item = (Module, bool)> {
    let word = with_check_bits(version(size), 0x1F25);
    let count = if version(size) >= 7 { 18 } else { 0 };
    (0..count).flat_map(move |bit| {
        let (x, y, is_dark) = (size - 11 + bit % 3, bit / 3, word >> bit & 1 == 1);
        [((x, y), is_dark), ((y, x), is_dark)]
    })
}

/// Both copies of a format: two bits of error level, then three of mask.
pub fn format_bits(size: usize, format: u8) -> impl Iterator<Item = (Module, bool)> {
    let word = with_check_bits(format.into(), 0x537) ^ 0x5412;
    (0..15).flat_map(move |bit| {
        let places = match bit {
            0..=5 => [(8, bit), (size - 1 - bit, 8)],
            6..=7 => [(8, bit + 1), (size - 1 - bit, 8)],
            8 => [(7, 8), (8, size - 7)],
            _ => [(14 - bit, 8), (8, size - 15 + bit)],
        };
        places.map(|place| (place, word >> bit & 1 == 1))
    })
}

/// Every module outside the upright timing line, in the zigzag order of the data.
pub fn zigzag(size: usize) -> impl Iterator<Item = Module> {
    let right_columns = (8..size).rev().step_by(2).chain([5, 3, 1]);
    right_columns.enumerate().flat_map(move |(lane, right)| {
        let rows = (0..size).map(move |step| if lane % 2 == 0 { size - 1 - step } else { step });
        rows.flat_map(move |y| [(right, y), (right - 1, y)])
    })
}

/// Whether the format's mask flips this module.
pub fn is_masked(format: u8, (x, y): Module) -> bool {
    let remainder = match format & 7 {
        0 => (x + y) % 2,
        1 => y % 2,
        2 => x % 3,
        3 => (x + y) % 3,
        4 => (x / 3 + y / 2) % 2,
        5 => x * y % 2 + x * y % 3,
        6 => (x * y + x * y % 3) % 2,
        _ => (x + y + x * y % 3) % 2,
    };
    remainder == 0
}

/// Appends the remainder after dividing by a BCH code's polynomial.
fn with_check_bits(value: u32, polynomial: u32) -> u32 {
    let degree = polynomial.ilog2();
    let mut remainder = value << degree;
    while remainder >> degree != 0 {
        remainder ^= polynomial << (remainder.ilog2() - degree);
    }
    value << degree | remainder
}
