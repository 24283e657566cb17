//! Two tempting ways to round, which the lessons hold up against the optimum.

use crate::problem::{Control, Grid};

/// Each cell by itself, to the nearer value.
pub fn nearest(control: &Control) -> Vec<bool> {
    control.relaxed.iter().map(|&q| q >= 0.5).collect()
}

/// The schedule that always switches as late as it can, in the narrowest corridor in which that
/// keeps the switch limit. No corridor narrower than `least` is tried.
pub fn latest(grid: &Grid, control: &Control, least: f64) -> Vec<bool> {
    let mut width = least;
    for tries in 0.. {
        let attempts = [false, true].map(|first| follow(grid, control, first, width + grid.tie()));
        let wider = attempts
            .iter()
            .filter_map(|attempt| attempt.as_ref().err())
            .fold(f64::INFINITY, |a, &b| a.min(b));
        if let Some(schedule) = attempts.into_iter().flatten().next() {
            return schedule;
        }
        // On a fine grid, trying every width at which something changes would take too long.
        width = wider.max(if tries * grid.cells() > 500_000 {
            1.02 * width
        } else {
            0.0
        });
    }
    unreachable!("a corridor as wide as the horizon holds any schedule")
}

/// The schedule from a first value, or else the least width at which it would be another.
fn follow(grid: &Grid, control: &Control, mut on: bool, width: f64) -> Result<Vec<bool>, f64> {
    let (mut schedule, mut deviation, mut wider) = (Vec::new(), control.carried(), f64::INFINITY);
    let mut left = control.max_switches.unwrap_or(u32::MAX);
    for (q, cell) in control.relaxed.iter().zip(grid.points().windows(2)) {
        let after = |on: bool| deviation + (q - f64::from(on)) * (cell[1] - cell[0]);
        if after(on).abs() > width {
            wider = wider.min(after(on).abs());
            left = left.checked_sub(1).ok_or(wider)?;
            on = !on;
            if after(on).abs() > width {
                return Err(wider.min(after(on).abs()));
            }
        }
        deviation = after(on);
        schedule.push(on);
    }
    Ok(schedule)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::problem::{Problem, Spec, check};
    use crate::rounding::{Method, solve};

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(2011), failure_persistence: None, ..Config::default() })]

        #[test]
        fn switching_late_is_optimal_on_an_even_grid(relaxed in prop::collection::vec(0.0..=1.0, 1..30), limit in 0..10_u32) {
            let problem = Problem::new(Spec::new([Control { max_switches: Some(limit), ..Control::new(relaxed) }])).unwrap();
            let report = check(&problem, &[latest(problem.grid(), &problem.controls()[0], 0.0)]).unwrap();
            prop_assert!(report.violations.is_empty());
            prop_assert!((report.eta - solve(&problem, Method::Exact).eta.unwrap()).abs() < 1e-8);
        }
    }
}
