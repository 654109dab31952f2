//! The order in which things are tried on one picture: the cheap and the likely first.

use std::f32::consts::SQRT_2;

use super::decode::decode;
use super::equaliser::Equaliser;
use super::finder::{self, Finder};
use super::grid::{Grid, PatternScores};
use super::layout;
use super::modules::Modules;
use super::placement::{self, Placement};
use crate::geometry::Point;
use crate::reader::decoded::{Decoded, Outline};
use crate::reader::library;
use crate::reader::plane::Pyramid;
use crate::sighting::Hint;

/// Copies of the picture up to this size are coarse. Most codes show in them.
const COARSE_PIXELS: usize = 600_000;
const MAX_FINDERS: usize = 64;
/// Only the likeliest finders are trusted to show a code in pairs.
const MAX_PAIRED_FINDERS: usize = 8;
const MAX_PLACEMENTS_AT_A_TIME: usize = 16;
const EQUALISER_ROUNDS: usize = 3;

/// One way to look for finders.
#[derive(Clone, Copy)]
pub enum Pass {
    Coarse(Filter),
    /// The copies between the coarse ones and the original, which only large pictures have.
    Middle(Filter),
    Original(Filter),
}

/// Whether a picture is sharpened before the search for finders.
#[derive(Clone, Copy)]
pub enum Filter {
    Plain,
    Sharpened,
}

/// When to stop. Work is counted and not timed, so a picture always gives the same answer.
#[derive(Clone, Copy)]
pub struct Effort {
    codes: usize,
    /// No thorough attempt starts once those before it have covered this many modules.
    modules: usize,
    /// What a thorough attempt tries.
    refits: &'static [Refit],
}

type Refit = for<'a> fn(&Grid<'a>) -> Option<Grid<'a>>;
static REFITS: [Refit; 3] = [
    |grid| Some(grid.fit_flat()),
    |grid| grid.fit_to_alignment_pattern(),
    |grid| Some(grid.fit_curved()),
];

impl Effort {
    /// The effort for a single picture: one code, and every way of refitting its grid.
    pub fn still() -> Self {
        Self {
            codes: 1,
            modules: 8000,
            refits: &REFITS,
        }
    }

    /// About one thorough attempt, of a kind that changes from frame to frame.
    pub fn video(frame: usize) -> Self {
        Self {
            codes: 4,
            modules: 1000,
            refits: &REFITS[frame % REFITS.len()..][..1],
        }
    }
}

/// A code that is surely there, but could not be read.
pub struct Unread {
    pub outline: Outline,
    pub hint: Hint,
}

/// The state of the search for QR codes in one picture.
pub struct Search<'a> {
    pyramid: &'a Pyramid<'a>,
    /// The effort that remains.
    effort: Effort,
    /// The finders from all passes so far, each with its number, and the likeliest first.
    finders: Vec<(usize, Finder)>,
    finders_found: usize,
    tried: Vec<[Option<usize>; 3]>,
    reads: Vec<Decoded>,
    unread: Option<Grid<'a>>,
}

impl<'a> Search<'a> {
    /// Starts a search that has found nothing.
    pub fn new(pyramid: &'a Pyramid, effort: Effort) -> Self {
        Self {
            pyramid,
            effort,
            finders: Vec::new(),
            finders_found: 0,
            tried: Vec::new(),
            reads: Vec::new(),
            unread: None,
        }
    }

    /// Looks for finders in one way, and tries to decode the codes that they form. Does nothing
    /// once enough codes have been read.
    pub fn run(&mut self, pass: Pass) {
        let levels = &self.pyramid.levels;
        let (fine, coarse) = levels.split_at(self.pyramid.level_within(COARSE_PIXELS));
        let (planes, filter): (Vec<_>, _) = match pass {
            Pass::Coarse(filter) => (coarse.iter().collect(), filter),
            Pass::Middle(filter) => (fine.iter().skip(1).rev().collect(), filter),
            Pass::Original(filter) => (fine.iter().take(1).collect(), filter),
        };
        for plane in planes {
            if self.is_done() {
                return;
            }
            // After sharpening, finders are judged in the sharpened picture. Otherwise each is
            // judged in the copy whose size suits it.
            self.add(match filter {
                Filter::Plain => finder::find(plane, |pitch| self.pyramid.for_pitch(pitch)),
                Filter::Sharpened => {
                    let sharp = plane.sharpened();
                    finder::find(&sharp, |_| &sharp)
                }
            });
            self.attempt_all(placement::from_triples(&self.finders));
        }
        if !self.is_done() {
            let likeliest = &self.finders[..self.finders.len().min(MAX_PAIRED_FINDERS)];
            self.attempt_all(placement::from_pairs(likeliest));
        }
    }

    /// Tries rxing and rqrr on the likeliest part of the picture, since they work differently from
    /// this reader.
    pub fn ask_libraries(&mut self) {
        if self.is_done() {
            return;
        }
        let around = |centre: Point, pitch: f32, modules: f32| {
            self.pyramid
                .for_pitch(pitch)
                .around(centre, pitch * modules)
        };
        let read = if let Some(grid) = &self.unread {
            let [a, _, c, _] = grid.outline();
            let pitch = (c - a).length() / (SQRT_2 * grid.size as f32);
            let cutout = around(a.toward(c, 0.5), pitch, 1.1 * grid.size as f32);
            cutout.and_then(|cutout| library::rxing_qr(&cutout).or_else(|| library::rqrr(&cutout)))
        } else {
            let cutout = match self.finders.first() {
                Some((_, finder)) => around(finder.centre, finder.across.length(), 50.0),
                None => self.pyramid.levels[self.pyramid.level_within(COARSE_PIXELS)].middle(1.0),
            };
            cutout.and_then(|cutout| library::rxing_qr(&cutout))
        };
        self.reads.extend(read);
    }

    /// How many codes have been read, plus one if a code was seen but not read.
    pub fn codes_seen(&self) -> usize {
        self.reads.len() + usize::from(self.unread.is_some())
    }

    /// Returns the codes that were read, and any code that was seen but not read.
    pub fn finish(self) -> (Vec<Decoded>, Option<Unread>) {
        let unread = self
            .unread
            .as_ref()
            .filter(|grid| !self.is_read(grid.centre()));
        let unread = unread.map(|grid| Unread {
            outline: grid.outline(),
            hint: grid.hint(),
        });
        (self.reads, unread)
    }

    fn is_done(&self) -> bool {
        self.reads.len() >= self.effort.codes
    }

    /// Whether this point lies in a code that has been read.
    fn is_read(&self, at: Point) -> bool {
        self.reads.iter().any(|Decoded { outline, .. }| {
            (0..4).all(|i| (outline[(i + 1) % 4] - outline[i]).cross(at - outline[i]) > 0.0)
        })
    }

    /// A finder that is found again replaces the old one only if it fits clearly better.
    fn add(&mut self, mut found: Vec<Finder>) {
        found.retain(|finder| !self.is_read(finder.centre));
        found.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
        for new in found.into_iter().take(MAX_FINDERS) {
            let is_same = |(_, old): &(_, Finder)| old.covers(new.centre) && new.covers(old.centre);
            match self.finders.iter().position(is_same) {
                Some(old) if new.likeness < self.finders[old].1.likeness + 0.03 => continue,
                Some(old) => drop(self.finders.remove(old)),
                None => {}
            }
            self.finders.push((self.finders_found, new));
            self.finders_found += 1;
        }
        self.finders
            .sort_by(|a, b| b.1.likeness.total_cmp(&a.1.likeness));
        self.finders.truncate(MAX_FINDERS);
    }

    fn attempt_all(&mut self, mut placements: Vec<Placement>) {
        placements.retain(|placement| !self.tried.contains(&placement.seen));
        for placement in placements.into_iter().take(MAX_PLACEMENTS_AT_A_TIME) {
            if self.is_done()
                || placement
                    .finders
                    .iter()
                    .any(|finder| self.is_read(finder.centre))
            {
                continue;
            }
            self.tried.push(placement.seen);
            let grids = likely_grids(self.pyramid, placement);
            let read = grids
                .into_iter()
                .find_map(|(grid, scores)| self.attempt(grid, scores));
            self.reads.extend(read);
        }
    }

    fn attempt(&mut self, grid: Grid<'a>, scores: PatternScores) -> Option<Decoded> {
        let quick = decode(&Modules::sample(&grid));
        if let Some(text) = quick {
            return Some(Decoded {
                text,
                outline: grid.outline(),
            });
        }
        if scores.is_convincing() && self.unread.is_none() {
            self.unread = Some(grid.clone());
        }
        if self.effort.modules == 0 {
            return None;
        }
        self.effort.modules = self.effort.modules.saturating_sub(grid.size * grid.size);
        self.effort.refits.iter().find_map(|refit| {
            let grid = refit(&grid)?;
            Some(Decoded {
                text: decode_thoroughly(&grid)?,
                outline: grid.outline(),
            })
        })
    }
}

/// The grids for the one or two code sizes that fit the picture best, the likelier first.
fn likely_grids<'a>(pyramid: &'a Pyramid, placement: Placement) -> Vec<(Grid<'a>, PatternScores)> {
    let judge = |size: usize| {
        let grid = Grid::new(pyramid, placement, size);
        let scores = grid.scores();
        let size_error = ((size as f32 - 7.0) / placement.span - 1.0).abs();
        (scores.size - 2.0 * size_error, grid, scores)
    };
    let mut grids: Vec<_> = layout::sizes_near(placement.span).map(judge).collect();
    grids.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = grids.first().map_or(0.0, |first| first.0);
    grids.truncate(2);
    grids.retain(|(score, _, scores)| *score > best - 0.3 && scores.is_worth_a_try());
    grids
        .into_iter()
        .map(|(_, grid, scores)| (grid, scores))
        .collect()
}

fn decode_thoroughly(grid: &Grid) -> Option<String> {
    if let Some(text) = decode(&Modules::sample(grid)) {
        return Some(text);
    }
    let equaliser = Equaliser::new(grid);
    let mut modules = equaliser.first_guess();
    (0..EQUALISER_ROUNDS).find_map(|_| {
        modules = equaliser.improve(&modules);
        decode(&modules)
    })
}
