//! Judges each module as dark or light, and keeps how sure that is.

use super::grid::Grid;
use super::layout::{self, Module};
use super::numeric::local_means;

/// A value for each module: positive for dark, and near zero when in doubt.
pub struct Modules {
    pub size: usize,
    values: Vec<f32>,
}

impl Modules {
    /// From the grey at each module's centre.
    pub fn sample(grid: &Grid) -> Self {
        let values = layout::centres(grid.size).map(|centre| grid.darkness(centre));
        Self::levelled(grid.size, values.collect())
    }

    /// The value of every module, row by row.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The value of one module.
    pub fn get(&self, (x, y): Module) -> f32 {
        self.values[y * self.size + x]
    }

    /// Evens out the light: each value is measured from halfway between the dark and the light
    /// modules near it. Where glare or a thumb leaves no difference, the values end up near zero.
    pub fn levelled(size: usize, mut values: Vec<f32>) -> Self {
        let around = |values: &[f32]| local_means(values, size, 3);
        let means = around(&values);
        for (value, mean) in values.iter_mut().zip(&means) {
            *value -= mean;
        }
        let each = |of: fn(f32) -> f32| around(&values.iter().copied().map(of).collect::<Vec<_>>());
        let dark_shares = each(|value| f32::from(value > 0.0));
        let (above, below) = (each(|value| value.max(0.0)), each(|value| value.min(0.0)));
        for (i, value) in values.iter_mut().enumerate() {
            let share = dark_shares[i].clamp(0.1, 0.9);
            *value -= (above[i] / share + below[i] / (1.0 - share)) / 2.0;
        }
        Self { size, values }
    }
}
