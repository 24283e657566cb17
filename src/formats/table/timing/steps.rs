//! The rhythm of a log's times.

use crate::problem::{Grid, Series};

/// The step that most of `times` are apart, and whether three in four are.
pub fn usual_step(times: &[f64]) -> (f64, bool) {
    let mut steps: Vec<f64> = times
        .windows(2)
        .take(1000)
        .map(|pair| pair[1] - pair[0])
        .collect();
    steps.sort_unstable_by(f64::total_cmp);
    let step = steps
        .get(steps.len().saturating_sub(1) / 2)
        .copied()
        .unwrap_or(0.0);
    let alike = steps
        .iter()
        .filter(|&other| (other - step).abs() <= 0.1 * step)
        .count();
    (step, 4 * alike >= 3 * steps.len())
}

/// Times that are filled down a spreadsheet drift by a fraction of a microsecond a row, in seconds.
const DRIFT: f64 = 1e-6;

/// An even `grid` of seconds from 0, with cells of whole milliseconds if it has only drifted from those.
pub fn steadied(grid: &Grid) -> Series {
    let cells = grid.cells() as f64;
    let step = (grid.horizon() / cells * 1e3).round() / 1e3;
    match (step * cells - grid.horizon()).abs() {
        off if grid.is_even()
            && off > 1e-9
            && step >= 1.0
            && off <= grid.slack().max(cells * DRIFT) =>
        {
            Grid::even_points(0.0, step * cells, grid.cells())
        }
        _ => grid.series(),
    }
}
