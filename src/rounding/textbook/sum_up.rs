//! Sum-up rounding: equation (8) of the paper, and its form for SOS1. It ignores the rules.

use crate::problem::{Control, Grid, Problem};

/// The schedule of every control.
pub fn round(problem: &Problem) -> Vec<Vec<bool>> {
    if problem.is_sos1() {
        return round_modes(problem);
    }
    let controls = problem.controls().iter();
    controls.map(|c| round_alone(problem.grid(), c)).collect()
}

/// A cell is on if the deviation, with its own share added, is at least half of its width.
fn round_alone(grid: &Grid, control: &Control) -> Vec<bool> {
    let mut deviation = carried(grid, control);
    let decide = |(q, (width, tie)): (&f64, (f64, f64))| {
        deviation += q * width;
        let on = deviation >= 0.5 * width - tie;
        deviation -= if on { width } else { 0.0 };
        on
    };
    control
        .relaxed
        .iter()
        .zip(cells(grid))
        .map(decide)
        .collect()
}

/// The control with the largest deviation, its share of the cell added, is on; the first of equals.
fn round_modes(problem: &Problem) -> Vec<Vec<bool>> {
    let (controls, grid) = (problem.controls(), problem.grid());
    let mut schedule = vec![vec![false; grid.cells()]; controls.len()];
    let mut deviations = Vec::from_iter(controls.iter().map(|c| carried(grid, c)));
    for (i, (width, tie)) in cells(grid).enumerate() {
        let mut mode = 0;
        for (k, control) in controls.iter().enumerate() {
            deviations[k] += control.relaxed[i] * width;
            if deviations[k] > deviations[mode] + tie {
                mode = k;
            }
        }
        deviations[mode] -= width;
        schedule[mode][i] = true;
    }
    schedule
}

/// The deviation before the first cell, in the units of [`cells`].
fn carried(grid: &Grid, control: &Control) -> f64 {
    match grid.is_even() {
        true => control.carried() / (grid.horizon() / grid.cells() as f64),
        false => control.carried(),
    }
}

/// Each cell's width, and the round-off that a sum up to it can have gathered. Within that, two
/// numbers tie, so that 0.35 + 0.15 reaches one half as it does on paper.
fn cells(grid: &Grid) -> impl Iterator<Item = (f64, f64)> {
    let is_even = grid.is_even();
    let (per_cell, most) = match is_even {
        true => (4.0 * f64::EPSILON, grid.tie() / grid.largest_cell()),
        false => (grid.round_off(), grid.tie()),
    };
    let mut tie = 0.0;
    grid.points().windows(2).map(move |cell| {
        tie += if tie < most { per_cell } else { 0.0 };
        (if is_even { 1.0 } else { cell[1] - cell[0] }, tie)
    })
}
