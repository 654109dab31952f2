//! Points in a picture, and the perspective of a flat thing.

use std::ops::{Add, Mul, Sub};

/// A position or a step. The pixel at column `x` and row `y` has its centre at `x + 0.5, y + 0.5`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

pub(crate) const fn point(x: f32, y: f32) -> Point {
    Point { x, y }
}

impl Point {
    /// The length of this step, in the units of its coordinates.
    pub fn length(self) -> f32 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The signed area between two steps: positive if `other` is clockwise on the screen.
    pub fn cross(self, other: Self) -> f32 {
        self.x * other.y - self.y * other.x
    }

    /// How many steps of `across` and `down` make up this one.
    pub fn in_steps_of(self, across: Self, down: Self) -> Self {
        point(self.cross(down), across.cross(self)) * (1.0 / across.cross(down))
    }

    /// The point that lies `share` of the way from this one to `other`.
    pub fn toward(self, other: Self, share: f32) -> Self {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// Maps a flat surface into the picture: a homography, kept as its three columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection([[f32; 3]; 3]);

impl Projection {
    /// A projection without perspective, from its origin and its two unit steps.
    pub fn affine(origin: Point, across: Point, down: Point) -> Self {
        let column = |at: Point, depth| [at.x, at.y, depth];
        Self([column(across, 0.0), column(down, 0.0), column(origin, 1.0)])
    }

    /// Takes `(0, 0)`, `(span, 0)` and `(0, span)` to `corners`, which lie at these relative
    /// depths.
    pub fn through(corners: [Point; 3], depths: [f32; 3], span: f32) -> Self {
        let [origin, right, below] =
            [0, 1, 2].map(|i| [corners[i].x, corners[i].y, 1.0].map(|part| part * depths[i]));
        let step = |to: [f32; 3]| [0, 1, 2].map(|i| (to[i] - origin[i]) / span);
        Self([step(right), step(below), origin])
    }

    /// Where a point of the surface lies in the picture.
    pub fn map(&self, at: Point) -> Point {
        let [x, y, depth] = self.apply([at.x, at.y, 1.0]);
        point(x, y) * (1.0 / depth)
    }

    /// The projection that first applies the one with these columns, and then this one.
    pub fn after(&self, columns: [[f32; 3]; 3]) -> Self {
        Self(columns.map(|column| self.apply(column)))
    }

    /// The steps in the picture for one step across and one step down at `at`.
    pub fn steps(&self, at: Point) -> (Point, Point) {
        let step = |half: Point| self.map(at + half) - self.map(at - half);
        (step(point(0.5, 0.0)), step(point(0.0, 0.5)))
    }

    /// The narrowest width in pixels of a unit square at `at`.
    pub fn pitch(&self, at: Point) -> f32 {
        let (across, down) = self.steps(at);
        across.cross(down).abs() / across.length().max(down.length())
    }

    fn apply(&self, [x, y, depth]: [f32; 3]) -> [f32; 3] {
        let [a, b, c] = &self.0;
        let row = |i: usize| a[i] * x + b[i] * y + c[i] * depth;
        [row(0), row(1), row(2)]
    }
}
