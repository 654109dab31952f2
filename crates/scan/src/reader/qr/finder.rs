//! Finder patterns: the nested squares in three corners of a QR code.

use super::binary::Binary;
use super::edges::{LOOSE, Window, align};
use super::layout;
use super::numeric::correlation;
use crate::geometry::{Point, Projection, point};
use crate::reader::plane::Plane;

/// Bounds the work on a picture that is tiled with look-alikes.
const MAX_CANDIDATES: usize = 4000;
const MIN_ROUGH_LIKENESS: f32 = 0.4;
const MIN_LIKENESS: f32 = 0.6;

/// A finder pattern's place, size and slant in the picture.
#[derive(Clone, Copy, Debug)]
pub struct Finder {
    pub centre: Point,
    /// One module along one side, and one along the next side clockwise.
    pub across: Point,
    pub down: Point,
    /// How well the greys match the pattern, up to 1.
    pub likeness: f32,
    /// Light on dark.
    pub inverted: bool,
}

impl Finder {
    /// Whether a point is within two modules of the centre.
    pub fn covers(&self, at: Point) -> bool {
        (at - self.centre)
            .in_steps_of(self.across, self.down)
            .length()
            < 2.0
    }

    /// The same pattern with its axes turned this many quarters clockwise.
    pub fn turned(self, quarters: usize) -> Self {
        let turn = |old: Self, _| Self {
            across: old.down,
            down: old.across * -1.0,
            ..old
        };
        (0..quarters).fold(self, turn)
    }

    /// The turn after which `across` points most nearly this way.
    pub fn quarter_toward(&self, way: Point) -> usize {
        let steps = way.in_steps_of(self.across, self.down);
        match steps.x.abs() > steps.y.abs() {
            true if steps.x > 0.0 => 0,
            true => 2,
            false if steps.y > 0.0 => 1,
            false => 3,
        }
    }

    fn shape(&self) -> Projection {
        Projection::affine(self.centre, self.across, self.down)
    }

    /// The distance from the camera, in an arbitrary unit. In perspective, an area shrinks with the
    /// cube of the distance.
    pub fn depth(&self) -> f32 {
        1.0 / self.across.cross(self.down).cbrt()
    }
}

/// Looks along every other row for runs of 1:1:3:1:1, and checks each hit more and more closely.
///
/// `plane_for` gives the picture in which to judge a finder whose modules have a given pitch.
pub fn find<'a>(plane: &Plane, plane_for: impl Fn(f32) -> &'a Plane<'a>) -> Vec<Finder> {
    let (binary, scale) = (&Binary::new(plane), plane.scale);
    let mut found: Vec<Finder> = Vec::new();
    let mut buffer = Vec::new();
    let mut candidates = 0;
    for y in (1..plane.height).step_by(2) {
        let starts = binary.run_starts(y, &mut buffer);
        let is_noisy = starts.len() > (plane.width / 6).max(100);
        for edges in starts.array_windows() {
            if !has_finder_ratios(edges) {
                continue;
            }
            let (x, y) = ((edges[2] + edges[3]) / 2, y as i32);
            if is_noisy && !binary.is_solid_around(x, y) {
                continue;
            }
            let Some(rough) = cross_check(binary, x, y, edges[5] - edges[0], scale) else {
                continue;
            };
            if found
                .iter()
                .rev()
                .take(32)
                .any(|finder| finder.covers(rough.centre))
            {
                continue;
            }
            found.extend(fit(rough, plane_for(rough.shape().pitch(Point::default()))));
            candidates += 1;
            if candidates == MAX_CANDIDATES {
                return found;
            }
        }
    }
    found
}

/// Judges runs in pairs, whose sums stay 2:4:4:2 when blur or glare makes dark runs thin.
fn has_finder_ratios(edges: &[i32; 6]) -> bool {
    let pairs = [0, 1, 2, 3].map(|i| edges[i + 2] - edges[i]);
    let twelve_modules: i32 = pairs.iter().sum();
    let slack = twelve_modules * 5 / 8 + 4;
    let fits =
        |pair: usize, modules: i32| (12 * pairs[pair] - modules * twelve_modules).abs() <= slack;
    let core = edges[3] - edges[2];
    fits(0, 2) & fits(1, 4) & fits(2, 4) & fits(3, 2) & (core >= 3) & (8 * core > twelve_modules)
}

/// A line through a finder: how far off its middle is, and the width of a module along it.
#[derive(Clone, Copy)]
struct Chord {
    middle: i32,
    module: f32,
}

fn chord(binary: &Binary, (x, y): (i32, i32), (dx, dy): (i32, i32), limit: i32) -> Option<Chord> {
    let core = binary.is_dark(x, y)?;
    let three_edges = |sign: i32| {
        let mut distance = 1;
        let mut edges = [0; 3];
        for (edge, colour) in edges.iter_mut().zip([core, !core, core]) {
            while binary.is_dark(x + sign * dx * distance, y + sign * dy * distance) == Some(colour)
            {
                distance += 1;
                if distance > limit {
                    return None;
                }
            }
            *edge = distance;
        }
        Some(edges)
    };
    let ([a, b, c], [d, e, f]) = (three_edges(-1)?, three_edges(1)?);
    has_finder_ratios(&[1 - c, 1 - b, 1 - a, d, e, f]).then(|| Chord {
        middle: d - a,
        module: (b + c + e + f - 2) as f32 / 12.0 * point(dx as f32, dy as f32).length(),
    })
}

/// Measures the pattern in four directions, which gives its centre, size and slant, but not its
/// rotation.
fn cross_check(binary: &Binary, x: i32, y: i32, width: i32, scale: f32) -> Option<Finder> {
    let limit = 2 * width;
    let upright = chord(binary, (x, y), (0, 1), limit)?;
    let middle_y = y + upright.middle / 2;
    let level = chord(binary, (x, middle_y), (1, 0), limit)?;
    let middle = (x + level.middle / 2, middle_y);
    let falling = chord(binary, middle, (1, 1), limit);
    let rising = chord(binary, middle, (1, -1), limit);
    let (falling, rising) = (falling.or(rising)?.module, rising.or(falling)?.module);

    // The chords' second moments are in proportion to the shape that they cross.
    let [level_2, upright_2, falling_2, rising_2] =
        [level.module, upright.module, falling, rising].map(|m| m * m);
    let sum = level_2 + upright_2 + falling_2 + rising_2;
    let (stretch, shear) = ((level_2 - upright_2) / sum, (falling_2 - rising_2) / sum);
    let squeeze = 1.0 - stretch * stretch - shear * shear;
    // A square's chords are on average 1.12 times its side.
    let module = (sum / 4.0 / squeeze).sqrt() / (1.12 * scale);
    let centre = point(
        (2 * x + level.middle + 1) as f32,
        (2 * y + upright.middle + 1) as f32,
    );
    Some(Finder {
        centre: centre * (0.5 / scale),
        across: point(1.0 + stretch, shear) * module,
        down: point(shear, 1.0 - stretch) * module,
        likeness: 0.0,
        inverted: !binary.is_dark(middle.0, middle.1)?,
    })
}

/// Rotates the rough shape to match the greys, and then aligns it with the pattern's edges.
fn fit(rough: Finder, plane: &Plane) -> Option<Finder> {
    const TURNS: usize = 5;
    let judge = |shape: Projection| {
        let likeness =
            correlation(layout::rings(3).map(|(module, is_dark)| {
                (is_dark == rough.inverted, plane.grey(shape.map(module)))
            }));
        (shape, likeness)
    };
    let turns = (0..TURNS).map(|turn| {
        let (sin, cos) = (turn as f32 * (90.0 / TURNS as f32)).to_radians().sin_cos();
        judge(
            rough
                .shape()
                .after([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]]),
        )
    });
    let turned = turns.max_by(|a, b| a.1.total_cmp(&b.1))?;
    if turned.1 < MIN_ROUGH_LIKENESS {
        return None;
    }
    let windows = [Window::around(0, 0, 4)];
    let aligned = judge((0..3).fold(turned.0, |shape, _| align(plane, shape, &windows, LOOSE)));
    // A crack or a neighbouring pattern can make the alignment worse, and it is then dropped.
    let (shape, likeness) = if aligned.1 > turned.1 - 0.05 {
        aligned
    } else {
        turned
    };
    let (centre, (across, down)) = (shape.map(Point::default()), shape.steps(Point::default()));
    let finder = Finder {
        centre,
        across,
        down,
        likeness,
        ..rough
    };
    (likeness >= MIN_LIKENESS && across.cross(down) > 0.0).then_some(finder)
}
