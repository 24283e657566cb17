//! Linear systems of a few unknowns.

/// Overwrites `sides`, which has a row of any length for each of the `size` unknowns, with the
/// solution. `matrix` is destroyed. If it `is_definite`, rows are not swapped, and the answer is
/// whether it really is positive definite. Otherwise it is whether it is regular.
pub fn solve(matrix: &mut [f64], size: usize, sides: &mut [f64], is_definite: bool) -> bool {
    let width = sides.len() / size.max(1);
    for i in 0..size {
        let larger = |&a: &usize, &b: &usize| {
            matrix[a * size + i]
                .abs()
                .total_cmp(&matrix[b * size + i].abs())
        };
        let best = (i..size)
            .max_by(larger)
            .filter(|_| !is_definite)
            .unwrap_or(i);
        (0..size).for_each(|j| matrix.swap(i * size + j, best * size + j));
        (0..width).for_each(|j| sides.swap(i * width + j, best * width + j));
        let pivot = matrix[i * size + i];
        if !pivot.is_normal() || is_definite && pivot < 0.0 {
            return false;
        }
        (0..size).for_each(|j| matrix[i * size + j] /= pivot);
        (0..width).for_each(|j| sides[i * width + j] /= pivot);
        for row in (0..size).filter(|&row| row != i) {
            let factor = matrix[row * size + i];
            (0..size).for_each(|j| matrix[row * size + j] -= factor * matrix[i * size + j]);
            (0..width).for_each(|j| sides[row * width + j] -= factor * sides[i * width + j]);
        }
    }
    true
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
