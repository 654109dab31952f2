//! Guesses at which finders belong to one code.

use super::finder::Finder;
use crate::geometry::{Point, Projection};

/// Modules between the centres of two finders, in the smallest and the largest code, with slack.
const SPANS: std::ops::Range<f32> = 11.0..190.0;
/// In a larger code, two finders on a diagonal say too little about where the third is.
const MAX_DIAGONAL_SPAN: f32 = 64.0;
/// How far off a finder's own axis its neighbour may lie, as a slope.
const MAX_SLOPE: f32 = 0.35;

/// Where a code may be.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// Top left, top right and bottom left.
    pub finders: [Finder; 3],
    /// Their positions in the list of finders. `None` is one that was not seen but inferred.
    pub seen: [Option<usize>; 3],
    /// Modules between the centres of two finders.
    pub span: f32,
    rank: f32,
}

impl Placement {
    /// From modules, with whole numbers at their centres, to pixels.
    pub fn projection(&self, size: usize, depths: [f32; 3]) -> Projection {
        let centres = self.finders.map(|finder| finder.centre);
        let from_corner = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-3.0, -3.0, 1.0]];
        Projection::through(centres, depths, size as f32 - 7.0).after(from_corner)
    }

    /// The depths that the finders' sizes suggest.
    pub fn depths(&self) -> [f32; 3] {
        self.finders.map(|finder| finder.depth())
    }
}

/// The placements made of three finders in an L, the likeliest first.
pub fn from_triples(finders: &[(usize, Finder)]) -> Vec<Placement> {
    let mut placements = Vec::new();
    for &(id, corner) in finders {
        let arms: Vec<_> = finders
            .iter()
            .filter_map(|other| Some((*other, arm(corner, other.1)?)))
            .collect();
        for &((right_id, right), across) in &arms {
            for &((below_id, below), down) in &arms {
                let mismatch = (across.span / down.span).ln().abs();
                if down.quarter != (across.quarter + 1) % 4 || mismatch > 0.3 {
                    continue;
                }
                let span = (across.span + down.span) / 2.0;
                let likeness = corner.likeness + right.likeness + below.likeness;
                placements.push(Placement {
                    finders: [corner, right, below],
                    seen: [id, right_id, below_id].map(Some),
                    span,
                    // Among many codes, finders far apart are seldom from the same one.
                    rank: likeness - 2.0 * mismatch - across.slope - down.slope - span / 200.0,
                });
            }
        }
    }
    ranked(placements)
}

/// The placements made of two finders and an inferred third, which glare, a crack or a thumb may
/// hide.
pub fn from_pairs(finders: &[(usize, Finder)]) -> Vec<Placement> {
    let mut placements = Vec::new();
    for &(first_id, first) in finders {
        for &(second_id, second) in finders {
            let (a, b) = (Some(first_id), Some(second_id));
            let likeness = first.likeness + second.likeness;
            let mut add = |finders, seen, span: f32, slope: f32| {
                let rank = likeness - slope - span / 200.0;
                placements.push(Placement {
                    finders,
                    seen,
                    span,
                    rank,
                });
            };
            let moved = |step: Point| Finder {
                centre: first.centre + step,
                ..first
            };
            if let Some(Arm {
                quarter,
                span,
                slope,
            }) = arm(first, second)
            {
                let sideways = first.turned(quarter).down * span;
                add([first, second, moved(sideways)], [a, b, None], span, slope);
                add(
                    [first, moved(sideways * -1.0), second],
                    [a, None, b],
                    span,
                    slope,
                );
            } else if let Some(Arm {
                quarter,
                span,
                slope,
            }) =
                arm(diagonal(first), diagonal(second)).filter(|arm| arm.span < MAX_DIAGONAL_SPAN)
            {
                let corner = moved(first.turned(quarter).down * span);
                add([corner, first, second], [None, a, b], span, slope);
            }
        }
    }
    ranked(placements)
}

fn ranked(mut placements: Vec<Placement>) -> Vec<Placement> {
    placements.sort_by(|a, b| b.rank.total_cmp(&a.rank));
    placements
}

/// The way from one finder to another that lies along one of its axes.
#[derive(Clone, Copy)]
struct Arm {
    /// Which axis, in quarter turns from `across`.
    quarter: usize,
    span: f32,
    slope: f32,
}

fn arm(from: Finder, to: Finder) -> Option<Arm> {
    let way = to.centre - from.centre;
    let [near, far] = [from, to].map(|finder| {
        let facing = finder.turned(finder.quarter_toward(way));
        way.in_steps_of(facing.across, facing.down)
    });
    // In perspective, the true count is the geometric mean of the counts from each end.
    let span = (near.x * far.x).sqrt();
    let slope = (near.y.abs() / near.x + far.y.abs() / far.x) / 2.0;
    let quarter = from.quarter_toward(way);
    let is_alike = from.inverted == to.inverted && (0.4..2.5).contains(&(near.x / far.x));
    (is_alike && SPANS.contains(&span) && slope < MAX_SLOPE).then_some(Arm {
        quarter,
        span,
        slope,
    })
}

/// The finder with its diagonals as axes.
fn diagonal(finder: Finder) -> Finder {
    Finder {
        across: finder.across + finder.down,
        down: finder.down - finder.across,
        ..finder
    }
}
