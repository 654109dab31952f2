//! Grey pictures at several sizes.
//!
//! The filters' sums cannot overflow. They are written as wrapping since overflow checks would
//! keep debug builds, in which staff practise, from using vector instructions.

use std::borrow::Cow;

use image::GrayImage;

use crate::geometry::{Point, point};

/// No code fits in less: the smallest has 21 modules a side.
const MIN_SIDE: usize = 21;

/// A picture, and how it relates to the original.
pub struct Plane<'a> {
    pub pixels: Cow<'a, [u8]>,
    pub width: usize,
    pub height: usize,
    /// Pixels here for each pixel of the original.
    pub scale: f32,
}

impl Plane<'_> {
    /// The greys of one row of pixels.
    pub fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.width..][..self.width]
    }

    /// The grey at a point of the original, interpolated. The border continues outside.
    #[inline]
    pub fn grey(&self, at: Point) -> f32 {
        // `max` comes first, since it also turns NaN into 0.
        let inside = |at: f32, side| {
            (at * self.scale - 0.5)
                .max(0.0)
                .min(side as i32 as f32 - 1.01)
        };
        let (x, y) = (inside(at.x, self.width), inside(at.y, self.height));
        let (left, top) = (x as i32, y as i32);
        let four = &self.pixels[top as usize * self.width + left as usize..][..self.width + 2];
        let mix = |from: f32, to: f32, share: f32| from + (to - from) * share;
        let along = |i: usize| mix(four[i].into(), four[i + 1].into(), x - left as f32);
        mix(along(0), along(self.width), y - top as f32)
    }

    /// The part within `reach` of a point of the original. `None` if too little of it is inside.
    pub fn around(&self, centre: Point, reach: f32) -> Option<Cutout> {
        let reach = point(reach, reach);
        self.cut((centre - reach) * self.scale, (centre + reach) * self.scale)
    }

    /// The central part, with this share of the width and of the height.
    pub fn middle(&self, share: f32) -> Option<Cutout> {
        let half = point(self.width as f32, self.height as f32) * 0.5;
        self.cut(half * (1.0 - share), half * (1.0 + share))
    }

    fn cut(&self, from: Point, to: Point) -> Option<Cutout> {
        let columns = from.x as usize..(to.x as usize).min(self.width);
        let rows = from.y as usize..(to.y as usize).min(self.height);
        let (width, height) = (columns.len(), rows.len());
        if width.min(height) < MIN_SIDE {
            return None;
        }
        let corner = point(columns.start as f32, rows.start as f32);
        let rows: Vec<&[u8]> = rows.map(|y| &self.row(y)[columns.clone()]).collect();
        let plane = Plane {
            width,
            height,
            ..self.with_pixels(rows.concat())
        };
        Some(Cutout { plane, corner })
    }

    /// Blurred over 3×3 pixels.
    fn smoothed(&self) -> Plane<'static> {
        let mut pixels = Vec::with_capacity(self.pixels.len());
        let mut sums = Vec::new();
        for y in 0..self.height {
            let (above, below) = (y.saturating_sub(1), (y + 1).min(self.height - 1));
            let columns = self.row(above).iter().zip(self.row(y)).zip(self.row(below));
            sums.clear();
            sums.extend(columns.map(|((&a, &b), &c)| weigh(a.into(), b.into(), c.into())));
            let triples = sums.iter().zip(&sums[1..]).zip(&sums[2..]);
            pixels.push(self.row(y)[0]);
            pixels
                .extend(triples.map(|((&a, &b), &c)| (weigh(a, b, c).wrapping_add(8) / 16) as u8));
            pixels.push(self.row(y)[self.width - 1]);
        }
        self.with_pixels(pixels)
    }

    /// A copy with its fine detail strengthened, which counters blur.
    pub fn sharpened(&self) -> Plane<'static> {
        let fine = self.smoothed();
        let coarse = fine.smoothed().smoothed();
        let sharpen = |(&fine, &coarse): (&u8, &u8)| {
            let detail = i16::from(fine).wrapping_sub(coarse.into());
            detail
                .wrapping_mul(10)
                .wrapping_add(fine.into())
                .clamp(0, 255) as u8
        };
        self.with_pixels(
            fine.pixels
                .iter()
                .zip(&*coarse.pixels)
                .map(sharpen)
                .collect(),
        )
    }

    fn halved(&self) -> Plane<'static> {
        let (width, height) = (self.width / 2, self.height / 2);
        let mut pixels = Vec::with_capacity(width * height);
        let sum = |pair: &[u8; 2]| {
            let both = u16::from_le_bytes(*pair);
            (both & 0xFF) + (both >> 8)
        };
        for y in 0..height {
            let (upper, lower) = (
                self.row(2 * y).as_chunks().0,
                self.row(2 * y + 1).as_chunks().0,
            );
            pixels.extend(
                upper
                    .iter()
                    .zip(lower)
                    .map(|(a, b)| ((sum(a) + sum(b) + 2) / 4) as u8),
            );
        }
        Plane {
            pixels: pixels.into(),
            width,
            height,
            scale: self.scale / 2.0,
        }
    }

    fn with_pixels(&self, pixels: Vec<u8>) -> Plane<'static> {
        Plane {
            pixels: pixels.into(),
            ..*self
        }
    }
}

/// A copy of a part of a plane.
pub struct Cutout {
    pub plane: Plane<'static>,
    corner: Point,
}

impl Cutout {
    /// Where a point of the cutout lies in the original picture.
    pub fn in_original(&self, at: Point) -> Point {
        (at + self.corner) * (1.0 / self.plane.scale)
    }
}

fn weigh(side: u16, middle: u16, other_side: u16) -> u16 {
    side.wrapping_add(middle << 1).wrapping_add(other_side)
}

/// The original, and then copies of half the size of the one before.
pub struct Pyramid<'a> {
    pub levels: Vec<Plane<'a>>,
}

impl<'a> Pyramid<'a> {
    /// `None` if the picture is too small to hold a code.
    pub fn new(image: &'a GrayImage) -> Option<Self> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        let pixels = Cow::Borrowed(&image.as_raw()[..width * height]);
        let mut levels = vec![Plane {
            pixels,
            width,
            height,
            scale: 1.0,
        }];
        while let Some(last) = levels
            .last()
            .filter(|l| l.width.min(l.height) >= 4 * MIN_SIDE)
        {
            levels.push(last.halved());
        }
        (width.min(height) >= MIN_SIDE).then_some(Self { levels })
    }

    /// The smallest copy that still shows modules of this pitch well. Shrinking averages away
    /// noise and a screen's own pixels.
    pub fn for_pitch(&self, pitch: f32) -> &Plane<'a> {
        let fits = |level: &&Plane| pitch * level.scale >= 2.5;
        self.levels.iter().rfind(fits).unwrap_or(&self.levels[0])
    }

    /// The position of the largest copy with at most this many pixels.
    pub fn level_within(&self, pixels: usize) -> usize {
        let fits = |level: &Plane| level.pixels.len() <= pixels;
        self.levels
            .iter()
            .position(fits)
            .unwrap_or(self.levels.len() - 1)
    }
}
