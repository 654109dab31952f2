//! Where in the picture each module of a code lies.

use super::edges::{LOOSE, Window, align};
use super::finder::Finder;
use super::format::formats;
use super::layout;
use super::mesh::Mesh;
use super::numeric::{correlation, local_means};
use super::placement::Placement;
use crate::geometry::{Point, Projection, point};
use crate::reader::plane::{Plane, Pyramid};
use crate::sighting::Hint;

/// Maps the modules of one possible code to points in the picture.
#[derive(Clone)]
pub struct Grid<'a> {
    /// Modules on each side.
    pub size: usize,
    plane: &'a Plane<'a>,
    placement: Placement,
    projection: Projection,
    /// Takes the projection's place for a code that is not flat.
    mesh: Option<Mesh>,
}

impl<'a> Grid<'a> {
    /// A first estimate, from the finders alone.
    pub fn new(pyramid: &'a Pyramid, placement: Placement, size: usize) -> Self {
        let projection = placement.projection(size, placement.depths());
        let plane = pyramid.for_pitch(projection.pitch(middle(size)));
        let grid = Self {
            size,
            plane,
            placement,
            projection,
            mesh: None,
        };
        // If the corner finder was only inferred, both timing lines depend on a guess, so the grid
        // is refined first.
        if placement.seen[0].is_none() {
            grid.fit_outward(9)
        } else {
            grid
        }
    }

    /// How dark the picture is at a place in the code, from 0 to 255, with inversion undone.
    pub fn darkness(&self, module: Point) -> f32 {
        let grey = self.grey(module);
        if self.is_inverted() {
            grey
        } else {
            255.0 - grey
        }
    }

    /// The picture's grey at a place in the code.
    pub fn grey(&self, module: Point) -> f32 {
        self.plane.grey(match &self.mesh {
            Some(mesh) => mesh.map(module),
            None => self.projection.map(module),
        })
    }

    /// Whether the code is light on dark.
    pub fn is_inverted(&self) -> bool {
        self.placement.finders[0].inverted
    }

    /// The middle of the code, in pixels of the original picture.
    pub fn centre(&self) -> Point {
        self.projection.map(middle(self.size))
    }

    /// The code's four corners, in pixels of the original picture.
    pub fn outline(&self) -> [Point; 4] {
        let (near, far) = (-0.5, self.size as f32 - 0.5);
        let corners = [(near, near), (far, near), (far, far), (near, far)];
        corners.map(|(x, y)| self.projection.map(point(x, y)))
    }

    /// What would most likely make this code readable.
    pub fn hint(&self) -> Hint {
        const SMALL_PITCH: f32 = 2.5;
        const WASHED_OUT: f32 = 225.0;
        if self.projection.pitch(middle(self.size)) < SMALL_PITCH {
            return Hint::Closer;
        }
        let greys: Vec<f32> = layout::centres(self.size)
            .map(|centre| self.grey(centre))
            .collect();
        let means = local_means(&greys, self.size, 2);
        let washed_out = means.iter().filter(|&&mean| mean > WASHED_OUT).count();
        // The lowest error correction level fails when about a twentieth of the code is lost.
        if washed_out > greys.len() / 25 {
            Hint::LessGlare
        } else {
            Hint::HoldStill
        }
    }

    /// Measures how well the picture shows a code's fixed patterns on this grid.
    pub fn scores(&self) -> PatternScores {
        let darkness = |(x, y): layout::Module| self.darkness(point(x as f32, y as f32));
        let timing = |flip: fn(layout::Module) -> layout::Module| {
            let line = layout::timing(self.size);
            correlation(line.map(|(module, is_dark)| (is_dark, darkness(flip(module)))))
        };
        let (level, upright) = (timing(|module| module), timing(|(x, y)| (y, x)));
        let timing = match self.placement.seen {
            [_, None, _] => upright,
            [_, _, None] => level,
            _ => (level + upright) / 2.0,
        };
        // A small error makes the grid miss a large code's timing lines, but its version bits lie
        // next to the finders.
        let version = layout::version_bits(self.size).map(|(at, is_dark)| (is_dark, darkness(at)));
        PatternScores {
            size: timing.max(correlation(version) - 0.2),
            format: formats(self.size, darkness)[0].likeness,
        }
    }

    /// Refits the grid as a flat surface, to the edges all over the code.
    pub fn fit_flat(&self) -> Self {
        let mut grid = self.clone().fit_outward(self.size * 2 / 3);
        let all = [Window::around(0, 0, self.size as i32).within(self.size)];
        for _ in 0..2 {
            grid.projection = align(self.plane, grid.projection, &all, LOOSE);
        }
        grid
    }

    /// Refits the grid to the finders and to the alignment pattern in the fourth corner. These
    /// survive more blur than the edges do.
    pub fn fit_to_alignment_pattern(&self) -> Option<Self> {
        if self.size == layout::SMALLEST || self.placement.seen.contains(&None) {
            return None;
        }
        let expected = point(1.0, 1.0) * (self.size as f32 - 7.0);
        let likeness = |centre: Point| {
            let rings = layout::rings(2).map(|(at, is_dark)| (is_dark, self.darkness(centre + at)));
            // Data can look like the pattern, so the nearer of two matches is preferred.
            correlation(rings) - 0.02 * (centre - expected).length()
        };
        let best_near = |centre: Point, steps: i32, step: f32| {
            let offsets = (-steps..=steps).flat_map(|y| (-steps..=steps).map(move |x| (x, y)));
            let places = offsets.map(|(x, y)| centre + point(x as f32, y as f32) * step);
            let judged = places.map(|place| (place, likeness(place)));
            judged
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(place, _)| place)
        };
        let found = self
            .projection
            .map(best_near(best_near(expected, 8, 0.5)?, 2, 0.15)?);

        // The pattern's share of each finder, in the picture and in the code, gives their depths.
        let [corner, right, below] = self.placement.finders.map(|finder| finder.centre);
        let seen = (found - corner).in_steps_of(right - corner, below - corner);
        let share = (self.size as f32 - 10.0) / (self.size as f32 - 7.0);
        let depths = [
            (1.0 - seen.x - seen.y) / (1.0 - 2.0 * share),
            seen.x / share,
            seen.y / share,
        ];
        let projection = self.placement.projection(self.size, depths);
        Some(Self {
            projection,
            ..self.clone()
        })
    }

    /// Refits the grid as a mesh that follows a curved or creased surface.
    pub fn fit_curved(&self) -> Self {
        let seed = |(centre, finder): ((i32, i32), Finder)| {
            let (across, _) = self
                .projection
                .steps(point(centre.0 as f32, centre.1 as f32));
            (centre, finder.turned(finder.quarter_toward(across)))
        };
        let seeds: Vec<_> = self.anchors().map(seed).collect();
        let mesh = Some(Mesh::grow(self.plane, self.size, &seeds));
        Self {
            mesh,
            ..self.clone()
        }
    }

    /// Refits the grid to edges ever further from the finders. Each fit makes the next ring of
    /// edges reliable.
    fn fit_outward(mut self, limit: usize) -> Self {
        let mut reach = 4;
        while reach <= limit {
            let window = |((x, y), _)| Window::around(x, y, reach as i32).within(self.size);
            let windows: Vec<_> = self.anchors().map(window).collect();
            self.projection = align(self.plane, self.projection, &windows, LOOSE);
            reach += reach * 3 / 5;
        }
        self
    }

    /// The finders that were seen, and the modules at their centres.
    fn anchors(&self) -> impl Iterator<Item = ((i32, i32), Finder)> + use<> {
        let far = self.size as i32 - 4;
        let all = [(3, 3), (far, 3), (3, far)]
            .into_iter()
            .zip(self.placement.finders);
        all.zip(self.placement.seen)
            .filter_map(|(anchor, seen)| seen.and(Some(anchor)))
    }
}

/// How well the picture shows the fixed patterns of a code. Each figure is at most 1.
#[derive(Clone, Copy)]
pub struct PatternScores {
    /// The timing lines or the version, which show only if the grid has the right size.
    pub size: f32,
    format: f32,
}

impl PatternScores {
    /// Whether the patterns are clear enough to spend time on decoding.
    pub fn is_worth_a_try(self) -> bool {
        self.size >= 0.4 || self.format >= 0.58
    }

    /// Whether the patterns are clear enough to tell the operator that a code is there.
    pub fn is_convincing(self) -> bool {
        self.size >= 0.3 && self.format >= 0.68
    }
}

fn middle(size: usize) -> Point {
    point(0.5, 0.5) * size as f32
}
