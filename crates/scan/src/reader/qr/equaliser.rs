//! An adaptive filter against blur, noise and stripes. The first guess is right for most modules,
//! so a filter is fitted to reproduce that guess, and it then corrects many of the others.

use super::grid::Grid;
use super::modules::Modules;
use super::numeric::{LeastSquares, local_means};
use crate::geometry::point;

/// Half-module steps from a module's centre to the greys that say something about it.
#[rustfmt::skip]
const TAPS: [(isize, isize); 21] = [
    (0, 0),
    (-1, 0), (1, 0), (0, -1), (0, 1),
    (-2, 0), (2, 0), (0, -2), (0, 2),
    (-4, 0), (4, 0), (0, -4), (0, 4),
    (-1, -1), (1, -1), (-1, 1), (1, 1),
    (-2, -2), (2, -2), (-2, 2), (2, 2),
];
const MARGIN: usize = 4;
/// The taps, the centre's square, and constants up to a length that suits vector instructions.
const INPUTS: usize = 24;
/// The filter needs no more than about this many modules to learn from.
const EXAMPLES: usize = 1000;

/// The greys around each module of a code, which are the filter's inputs.
pub struct Equaliser {
    size: usize,
    inputs: Vec<[f32; INPUTS]>,
}

impl Equaliser {
    /// Samples the grid at every half module.
    pub fn new(grid: &Grid) -> Self {
        let size = grid.size;
        let side = 2 * size - 1 + 2 * MARGIN;
        let place = |step: usize| (step as f32 - MARGIN as f32) / 2.0;
        let mut greys = Vec::with_capacity(side * side);
        for y in 0..side {
            greys.extend((0..side).map(|x| grid.grey(point(place(x), place(y)))));
        }
        let row = |y| (0..size).map(move |x| (2 * y + MARGIN) * side + 2 * x + MARGIN);
        let centres: Vec<usize> = (0..size).flat_map(row).collect();

        let curve = tone_curve(centres.iter().map(|&at| greys[at]));
        let sign = if grid.is_inverted() { 1.0 } else { -1.0 };
        let tones: Vec<f32> = greys
            .iter()
            .map(|&grey| sign * curve[(grey * 4.0) as usize])
            .collect();

        // Inputs are measured against the light and contrast nearby, so one filter fits everywhere.
        let around = |values: Vec<f32>| local_means(&values, size, 4);
        let means = around(centres.iter().map(|&at| tones[at]).collect());
        let swing = |(&at, mean): (&usize, &f32)| (tones[at] - mean).abs();
        let swings = around(centres.iter().zip(&means).map(swing).collect());
        let least_swing = 0.2 * swings.iter().sum::<f32>() / swings.len() as f32 + 1e-4;

        let inputs = centres.iter().enumerate().map(|(module, &centre)| {
            let gain = 1.0 / (swings[module] + least_swing);
            let mut inputs = [1.0; INPUTS];
            for (input, (x, y)) in inputs.iter_mut().zip(TAPS) {
                let tone = tones[centre.wrapping_add_signed(y * side as isize + x)];
                *input = (tone - means[module]) * gain;
            }
            inputs[TAPS.len()] = inputs[0] * inputs[0];
            inputs
        });
        Self {
            size,
            inputs: inputs.collect(),
        }
    }

    /// Judges the modules with fixed weights that assume some noise and some blur.
    pub fn first_guess(&self) -> Modules {
        let mut weights = [0.0; INPUTS];
        weights[0] = 1.0;
        weights[1..5].fill(0.25);
        weights[5..9].fill(-0.5);
        self.filter(weights)
    }

    /// Fits the filter to the previous guess, and judges the modules again with it.
    pub fn improve(&self, modules: &Modules) -> Modules {
        let values = modules.values();
        let typical = values.iter().map(|value| value.abs()).sum::<f32>() / values.len() as f32;
        let mut fit = LeastSquares::new();
        for (inputs, value) in self
            .inputs
            .iter()
            .zip(values)
            .step_by((values.len() / EXAMPLES).max(1))
        {
            fit.add(inputs, (2.0 * value / typical).clamp(-1.0, 1.0), 1.0);
        }
        self.filter(fit.solve([1.0; INPUTS]))
    }

    fn filter(&self, weights: [f32; INPUTS]) -> Modules {
        let apply = |inputs: &[f32; INPUTS]| inputs.iter().zip(&weights).map(|(a, b)| a * b).sum();
        Modules::levelled(self.size, self.inputs.iter().map(apply).collect())
    }
}

/// Maps each quarter step of grey to a tone. The tone mixes linear light, in which blur adds up,
/// with the grey's rank. Half of all modules are dark, so the middle rank separates dark from light
/// at any exposure.
fn tone_curve(greys: impl Iterator<Item = f32>) -> [f32; 1024] {
    const RANK_SHARE: f32 = 0.6;
    let mut counts = [0.0; 1024];
    for grey in greys {
        counts[(grey * 4.0) as usize] += 1.0;
    }
    let total: f32 = counts.iter().sum();
    let mut darker = 0.0;
    let ranks = counts.map(|count| {
        darker += count;
        (darker - count) / total
    });
    let light = |step: usize| (step * step) as f32;
    let light_at = |rank: f32| light(ranks.partition_point(|&other| other < rank));
    let range = light_at(0.95) - light_at(0.05) + 1.0;
    std::array::from_fn(|step| RANK_SHARE * ranks[step] + (1.0 - RANK_SHARE) * light(step) / range)
}
