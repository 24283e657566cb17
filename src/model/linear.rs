//! Linear systems of a few unknowns. Matrices are stored row by row.

use super::expression::Number;

/// Overwrites `sides`, which has a row of any length for each of the `size` unknowns, with the
/// solution, in each lane by itself. `matrix` is destroyed. A singular one gives no finite solution.
pub fn solve<N: Number>(matrix: &mut [N], size: usize, sides: &mut [N]) {
    let width = sides.len() / size;
    for i in 0..size {
        for lane in 0..matrix[0].lanes().len() {
            let entry = |row: usize| matrix[row * size + i].lanes()[lane].abs();
            let best = (i + 1..size).fold(
                i,
                |best, row| if entry(row) > entry(best) { row } else { best },
            );
            if best != i {
                swap_rows(matrix, size, [i, best], lane);
                swap_rows(sides, width, [i, best], lane);
            }
        }
        let inverse = N::all(1.0) / matrix[i * size + i];
        for row in (0..size).filter(|&row| row != i) {
            let factor = N::all(0.0) - matrix[row * size + i] * inverse;
            add_row(matrix, size, [row, i], &factor, i + 1);
            add_row(sides, width, [row, i], &factor, 0);
        }
    }
    for (i, row) in sides.chunks_mut(width).enumerate() {
        row.iter_mut()
            .for_each(|side| *side = *side / matrix[i * size + i]);
    }
}

fn swap_rows<N: Number>(matrix: &mut [N], width: usize, [upper, lower]: [usize; 2], lane: usize) {
    let (above, below) = matrix.split_at_mut(lower * width);
    for (a, b) in above[upper * width..][..width].iter_mut().zip(below) {
        std::mem::swap(&mut a.lanes_mut()[lane], &mut b.lanes_mut()[lane]);
    }
}

/// Adds a multiple of one row to another, from the column `first` on.
fn add_row<N: Number>(
    matrix: &mut [N],
    width: usize,
    [to, from]: [usize; 2],
    factor: &N,
    first: usize,
) {
    let rows = [to, from].map(|row| row * width + first..(row + 1) * width);
    if let Ok([to, from]) = matrix.get_disjoint_mut(rows) {
        add(to, factor, from);
    }
}

/// Adds a multiple of `terms` to `sums`.
pub fn add<N: Number>(sums: &mut [N], factor: &N, terms: &[N]) {
    for i in 0..sums.len().min(terms.len()) {
        sums[i] += *factor * terms[i];
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
