//! Divides a picture into dark and light, by the greys around each pixel.

use super::numeric::local_means;
use crate::reader::plane::Plane;

const BLOCK: usize = 8;
/// A block's threshold is the mean of this many blocks on each side of it.
const REACH: usize = 2;
/// The threshold is lowered by this much, so that noise on an even surface counts as light.
const MARGIN: f32 = 2.0;

/// A picture in which each pixel is either dark or light.
pub struct Binary {
    dark: Vec<bool>,
    width: usize,
    height: usize,
}

impl Binary {
    /// Compares each pixel with the mean grey of the blocks around it.
    pub fn new(plane: &Plane) -> Self {
        let (width, height) = (plane.width, plane.height);
        let (columns, rows) = (width / BLOCK, height / BLOCK);
        let thresholds = local_means(&block_means(plane), columns, REACH);
        let mut dark = Vec::with_capacity(width * height);
        let mut limits = Vec::new();
        for y in 0..height {
            if y % BLOCK == 0 && y / BLOCK < rows {
                let blocks = &thresholds[y / BLOCK * columns..][..columns];
                limits.clear();
                limits.extend(
                    blocks
                        .iter()
                        .flat_map(|mean| [(mean - MARGIN) as u8; BLOCK]),
                );
                limits.resize(width, limits[limits.len() - 1]);
            }
            dark.extend(
                plane
                    .row(y)
                    .iter()
                    .zip(&limits)
                    .map(|(grey, limit)| grey < limit),
            );
        }
        Self {
            dark,
            width,
            height,
        }
    }

    /// Whether the pixel is dark, or `None` outside the picture.
    pub fn is_dark(&self, x: i32, y: i32) -> Option<bool> {
        let (x, y) = (x as usize, y as usize);
        (x < self.width && y < self.height).then(|| self.dark[y * self.width + x])
    }

    /// Whether the three pixels here look the same a row up and down, as in the core of a finder.
    /// It is a cheap way to pass over most noise.
    pub fn is_solid_around(&self, x: i32, y: i32) -> bool {
        let three = |y: i32| {
            let first = usize::try_from(y * self.width as i32 + x - 1).ok()?;
            self.dark.get(first..)?.first_chunk::<3>()
        };
        three(y - 1) == three(y) && three(y) == three(y + 1)
    }

    /// The columns where each run of one colour starts, and then the width.
    pub fn run_starts<'a>(&self, y: usize, buffer: &'a mut Vec<i32>) -> &'a [i32] {
        let row = &self.dark[y * self.width..][..self.width];
        buffer.resize(self.width + 1, 0);
        let mut count = 1;
        // No branch, since in noise it could not be predicted.
        for (x, (before, here)) in (1..).zip(row.iter().zip(&row[1..])) {
            buffer[count] = x;
            count += usize::from(before != here);
        }
        buffer[count] = self.width as i32;
        &buffer[..=count]
    }
}

/// The mean of each whole block, from every other row.
fn block_means(plane: &Plane) -> Vec<f32> {
    let mut means = Vec::new();
    let mut sums = vec![0u16; plane.width];
    for top in (0..=plane.height - BLOCK).step_by(BLOCK) {
        sums.fill(0);
        for y in (top..top + BLOCK).step_by(2) {
            for (sum, &grey) in sums.iter_mut().zip(plane.row(y)) {
                *sum = sum.wrapping_add(grey.into());
            }
        }
        let mean =
            |block: &[u16]| f32::from(block.iter().sum::<u16>()) / (BLOCK * BLOCK / 2) as f32;
        means.extend(sums.chunks_exact(BLOCK).map(mean));
    }
    means
}
