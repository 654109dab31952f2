//! Fits a grid to the picture by the edges between modules, without knowing what they say.
//!
//! Between a dark and a light module the grey is halfway if the grid is right. Any other grey
//! tells which way the grid is off, as long as that is less than half a module.

use std::ops::RangeInclusive;

use super::numeric::LeastSquares;
use crate::geometry::{Point, Projection, point};
use crate::reader::plane::Plane;

/// A rectangle of modules.
pub struct Window {
    columns: RangeInclusive<i32>,
    rows: RangeInclusive<i32>,
}

impl Window {
    /// The modules within `reach` of the one at `x` and `y`.
    pub fn around(x: i32, y: i32, reach: i32) -> Self {
        Self {
            columns: x - reach..=x + reach,
            rows: y - reach..=y + reach,
        }
    }

    /// The same window, shifted by this many modules.
    pub fn moved(self, x: i32, y: i32) -> Self {
        let shift = |all: RangeInclusive<i32>, by| all.start() + by..=all.end() + by;
        Self {
            columns: shift(self.columns, x),
            rows: shift(self.rows, y),
        }
    }

    /// The part within a code of this size and one module of its margin.
    pub fn within(self, size: usize) -> Self {
        let cut = |all: RangeInclusive<i32>| (*all.start()).max(-1)..=(*all.end()).min(size as i32);
        Self {
            columns: cut(self.columns),
            rows: cut(self.rows),
        }
    }
}

/// A stiffness that lets the edges alone decide.
pub const LOOSE: f32 = 0.01;

/// One step toward the projection that best fits the edges in `windows`.
///
/// `stiffness` resists changes of size and slant. It weighs as much as that number of edges would,
/// ten modules from the origin.
pub fn align(
    plane: &Plane,
    projection: Projection,
    windows: &[Window],
    stiffness: f32,
) -> Projection {
    // Coordinates count in tens of modules, to keep the sums well scaled.
    const UNIT: f32 = 10.0;
    let mut fit = LeastSquares::new();
    let (mut total, mut count) = (0.0, 0.0);
    for window in windows {
        measure(plane, projection, window, |edge| {
            let Point { x, y } = edge.at * (1.0 / UNIT);
            let inputs = match edge.is_upright {
                true => [1.0, x, y, 0.0, 0.0, 0.0, x * x, x * y],
                false => [0.0, 0.0, 0.0, 1.0, x, y, x * y, y * y],
            };
            fit.add(&inputs, edge.offset, edge.weight);
            total += edge.weight;
            count += 1.0;
        });
    }
    // Perspective cannot be told from a small patch, so it is held back the most.
    let damping = [
        0.1, stiffness, stiffness, 0.1, stiffness, stiffness, 10.0, 10.0,
    ]
    .map(|edges| edges * total / f32::max(count, 1.0));
    let [x, xx, xy, y, yx, yy, lean_x, lean_y] = fit.solve(damping);
    projection.after([
        [1.0 + xx / UNIT, yx / UNIT, -lean_x / (UNIT * UNIT)],
        [xy / UNIT, 1.0 + yy / UNIT, -lean_y / (UNIT * UNIT)],
        [x, y, 1.0],
    ])
}

struct Edge {
    at: Point,
    /// Between a module and the one to its left, as opposed to the one above.
    is_upright: bool,
    /// In modules, to the right or down.
    offset: f32,
    weight: f32,
}

fn measure(plane: &Plane, projection: Projection, window: &Window, mut visit: impl FnMut(Edge)) {
    /// Sharp edges overstate their offset, and a full step would overshoot.
    const GAIN: f32 = 0.8;
    /// Greys closer than this have no edge between them.
    const MIN_STEP: f32 = 4.0;
    let mut above: Vec<(Point, f32)> = Vec::new();
    let mut row = Vec::new();
    for y in window.rows.clone() {
        for (column, x) in window.columns.clone().enumerate() {
            let module = point(x as f32, y as f32);
            let to = projection.map(module);
            let grey = plane.grey(to);
            let neighbours = [
                (row.last(), true, point(0.5, 0.0)),
                (above.get(column), false, point(0.0, 0.5)),
            ];
            for (neighbour, is_upright, half) in neighbours {
                let Some(&(from, before)) = neighbour else {
                    continue;
                };
                let step = before - grey;
                if step.abs() < MIN_STEP {
                    continue;
                }
                let between = plane.grey(from.toward(to, 0.33)) + plane.grey(from.toward(to, 0.67));
                let offset = (GAIN * (between - before - grey) / (2.0 * step)).clamp(-1.0, 1.0);
                visit(Edge {
                    at: module - half,
                    is_upright,
                    offset,
                    weight: step * step,
                });
            }
            row.push((to, grey));
        }
        std::mem::swap(&mut above, &mut row);
        row.clear();
    }
}
