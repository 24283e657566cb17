//! Values on one grid, averaged onto another.

use super::series::{Series, span};

/// Points closer than this share of the horizon are the same point.
pub const SAME_POINT: f64 = 1e-11;

/// The mean of `values`, which are constant between the points `from`, over each cell of `onto`.
pub fn average(from: &[f64], values: &[f64], onto: &[f64]) -> Series {
    let near = SAME_POINT * (from[from.len() - 1] - from[0]);
    let (mut first, (least, most)) = (0, span(values));
    let mean = |cell: &[f64]| {
        while first + 1 < values.len() && from[first + 1] <= cell[0] + near {
            first += 1;
        }
        // Summing differences from the first value keeps a constant stretch exact.
        let pieces = (first + 1..values.len()).take_while(|&i| from[i] < cell[1] - near);
        let excess: f64 = pieces
            .map(|i| (values[i] - values[first]) * (from[i + 1].min(cell[1]) - from[i]))
            .sum();
        (values[first] + excess / (cell[1] - cell[0])).clamp(least, most)
    };
    onto.windows(2).map(mean).collect()
}
