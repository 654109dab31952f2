//! Small numerical tools.

/// The mean within `reach` cells of each cell, in a table with rows of `width`.
pub fn local_means(values: &[f32], width: usize, reach: usize) -> Vec<f32> {
    let height = values.len() / width;
    let window = |at: usize, side: usize| at.saturating_sub(reach)..(at + reach + 1).min(side);
    let mut means = Vec::with_capacity(values.len());
    let mut columns = vec![0.0; width];
    for y in 0..height {
        let rows = window(y, height);
        columns.fill(0.0);
        for row in values[rows.start * width..rows.end * width].chunks_exact(width) {
            for (sum, value) in columns.iter_mut().zip(row) {
                *sum += value;
            }
        }
        means.extend((0..width).map(|x| {
            let columns = &columns[window(x, width)];
            columns.iter().sum::<f32>() / (columns.len() * rows.len()) as f32
        }));
    }
    means
}

/// How well values follow a pattern, from -1 to 1. At 1, the `true` ones are all equally higher.
pub fn correlation(pairs: impl Iterator<Item = (bool, f32)>) -> f32 {
    let [mut count, mut signs, mut values, mut squares, mut products] = [0.0f64; 5];
    // Unlike a loop, this compiles well for nested iterators.
    pairs.for_each(|(is_set, value)| {
        let (sign, value) = (if is_set { 1.0 } else { -1.0 }, f64::from(value));
        count += 1.0;
        signs += sign;
        values += value;
        squares += value * value;
        products += sign * value;
    });
    let spread = (count * count - signs * signs) * (count * squares - values * values);
    ((count * products - signs * values) / (spread.max(0.0).sqrt() + 1e-3)) as f32
}

/// Finds the weights of `N` inputs that best predict a target.
pub struct LeastSquares<const N: usize> {
    /// A row for each input: its summed products with every input.
    products: [[f32; N]; N],
    targets: [f32; N],
}

impl<const N: usize> LeastSquares<N> {
    /// Starts a fit that has no examples.
    pub fn new() -> Self {
        Self {
            products: [[0.0; N]; N],
            targets: [0.0; N],
        }
    }

    /// Adds one example, which counts as much as `weight`.
    pub fn add(&mut self, inputs: &[f32; N], target: f32, weight: f32) {
        for ((row, sum), input) in self.products.iter_mut().zip(&mut self.targets).zip(inputs) {
            let weighted = input * weight;
            *sum += weighted * target;
            for (product, other) in row.iter_mut().zip(inputs) {
                *product += weighted * other;
            }
        }
    }

    /// Returns the best weights. `damping` pulls each weight toward zero, and so settles those that
    /// the data leave open.
    pub fn solve(mut self, damping: [f32; N]) -> [f32; N] {
        for (i, damping) in damping.into_iter().enumerate() {
            self.products[i][i] += damping + f32::EPSILON;
        }
        // Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
        for pivot in 0..N {
            let (row, target) = (self.products[pivot], self.targets[pivot]);
            for other in (0..N).filter(|&other| other != pivot) {
                let factor = self.products[other][pivot] / row[pivot];
                self.targets[other] -= factor * target;
                for (product, above) in self.products[other].iter_mut().zip(row) {
                    *product -= factor * above;
                }
            }
        }
        std::array::from_fn(|i| self.targets[i] / self.products[i][i])
    }
}
