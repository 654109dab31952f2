//! Follows a code over a curved or creased surface, or through a wide lens.
//!
//! Knots are placed outward from the finders. Each starts where its neighbours predict it, and is
//! then aligned with the edges around it.

use super::edges::{Window, align};
use super::finder::Finder;
use crate::geometry::{Point, Projection, point};
use crate::reader::plane::Plane;

/// Modules between knots.
const GAP: i32 = 4;
/// A patch has few edges, so it keeps much of its neighbours' size and slant.
const STIFFNESS: f32 = 1.0;

/// The picture positions of every fourth module. Positions between these knots are interpolated.
#[derive(Clone)]
pub struct Mesh {
    /// Knots on each side.
    side: usize,
    knots: Vec<Point>,
}

/// A flat piece of the code around one module.
#[derive(Clone, Copy)]
struct Patch {
    module: (i32, i32),
    centre: Point,
    across: Point,
    down: Point,
}

impl Mesh {
    /// Builds the mesh outward from `seeds`, which are the modules at the finders' centres and the
    /// finders turned as the code is.
    pub fn grow(plane: &Plane, size: usize, seeds: &[((i32, i32), Finder)]) -> Self {
        let side = size / GAP as usize + 1;
        let module = |knot: usize| ((knot % side) as i32 * GAP, (knot / side) as i32 * GAP);
        let distance = |a: (i32, i32), b: (i32, i32)| (a.0 - b.0).pow(2) + (a.1 - b.1).pow(2);
        let mut order: Vec<usize> = (0..side * side).collect();
        order.sort_by_cached_key(|&knot| {
            seeds
                .iter()
                .map(|seed| distance(seed.0, module(knot)))
                .min()
        });

        let mut patches: Vec<Option<Patch>> = vec![None; side * side];
        for knot in order {
            let near = |at: usize| at.saturating_sub(1)..(at + 2).min(side);
            let around =
                near(knot / side).flat_map(|y| near(knot % side).map(move |x| y * side + x));
            let close_seeds = seeds
                .iter()
                .filter(|seed| distance(seed.0, module(knot)) <= GAP * GAP);
            let mut known: Vec<Patch> = around.filter_map(|other| patches[other]).collect();
            known.extend(close_seeds.map(
                |&(
                    module,
                    Finder {
                        centre,
                        across,
                        down,
                        ..
                    },
                )| {
                    Patch {
                        module,
                        centre,
                        across,
                        down,
                    }
                },
            ));
            patches[knot] = Some(Patch::expected(module(knot), &known).aligned(plane, size));
        }
        let knots = patches.iter().flatten().map(|patch| patch.centre).collect();
        Self { side, knots }
    }

    /// Where a place in the code lies in the picture.
    pub fn map(&self, module: Point) -> Point {
        let split = |at: f32| {
            let knots = at / GAP as f32;
            let before = (knots as usize).min(self.side - 2);
            (before, knots - before as f32)
        };
        let ((left, across), (top, down)) = (split(module.x), split(module.y));
        let along = |row: usize| {
            let first = row * self.side + left;
            self.knots[first].toward(self.knots[first + 1], across)
        };
        along(top).toward(along(top + 1), down)
    }
}

impl Patch {
    fn expected(module: (i32, i32), neighbours: &[Self]) -> Self {
        let mean = |part: &dyn Fn(&Self) -> Point| {
            let sum = neighbours
                .iter()
                .fold(Point::default(), |sum, patch| sum + part(patch));
            sum * (1.0 / neighbours.len() as f32)
        };
        let centre = mean(&|patch| {
            let (x, y) = (module.0 - patch.module.0, module.1 - patch.module.1);
            patch.centre + patch.across * x as f32 + patch.down * y as f32
        });
        Self {
            module,
            centre,
            across: mean(&|patch| patch.across),
            down: mean(&|patch| patch.down),
        }
    }

    fn aligned(self, plane: &Plane, size: usize) -> Self {
        let (x, y) = self.module;
        let windows = [Window::around(x, y, GAP).within(size).moved(-x, -y)];
        let mut shape = Projection::affine(self.centre, self.across, self.down);
        for _ in 0..2 {
            shape = align(plane, shape, &windows, STIFFNESS);
        }
        let (across, down) = shape.steps(point(0.0, 0.0));
        Self {
            centre: shape.map(point(0.0, 0.0)),
            across,
            down,
            ..self
        }
    }
}
