//! Where the searches begin. The guesses are the same on every run, and none is symmetric, or it might
//! sit on a saddle.

use crate::model::dynamics::Dynamics;
use crate::model::optimise::Scales;
use crate::model::plan::Plan;
use crate::model::simulate::Trajectory;
use crate::model::stepping::stages;
use crate::problem::{Grid, Integrator, Series, State};
use crate::work::Meter;

/// So many guesses are constant: a middling one, a high one and a low one.
pub const CONSTANT: usize = 3;

/// A number from 0 to 1 that seems random, by the finaliser of SplitMix64.
fn draw(seeds: [usize; 3]) -> f64 {
    let mut bits = (seeds.iter()).fold(0_u64, |bits, &seed| (bits + seed as u64 + 1) << 16);
    for (shift, factor) in [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)] {
        bits = (bits ^ bits >> shift).wrapping_mul(factor);
    }
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

/// After the constant ones, each is near a bound of each control over each of a few stretches of time.
pub fn guess(dynamics: &Dynamics, grid: &Grid, index: usize) -> Plan {
    let count = dynamics.controls;
    let stretch_of = |k: usize, cell: usize| {
        let (share, own) = (
            (cell as f64 + 0.5) / grid.cells() as f64,
            if dynamics.is_sos1 { 0 } else { k },
        );
        (0..1 + index % 5)
            .filter(|&switch| draw([index, own, 100 + switch]) < share)
            .count()
    };
    let share = |k: usize, cell: usize| match index {
        0..CONSTANT if dynamics.is_sos1 && k < count => {
            1.0 + k as f64 / 50.0 + 10.0 * f64::from(index > 0 && k == [0, count - 1][index - 1])
        }
        0..CONSTANT => [0.4, 0.9, 0.1][index] + k as f64 / 500.0,
        _ if k >= count => draw([index, k, stretch_of(k, cell)]),
        _ if dynamics.is_sos1 => 0.01 + draw([index, k, stretch_of(k, cell)]).powi(4),
        _ => {
            let is_on = (stretch_of(k, cell) + usize::from(draw([index, k, 99]) < 0.5)) % 2 == 1;
            (f64::from(is_on) - 0.02 - 0.2 * draw([index, k, stretch_of(k, cell)])).abs()
        }
    };
    let series = |value: &dyn Fn(usize) -> f64| (0..grid.cells()).map(value).collect::<Series>();
    let sum = |cell: usize| {
        if dynamics.is_sos1 {
            (0..count).map(|k| share(k, cell)).sum()
        } else {
            1.0
        }
    };
    let continuous = (dynamics.model.continuous.iter().zip(count..))
        .map(|(own, k)| series(&|cell| own.lower + (own.upper - own.lower) * share(k, cell)));
    let horizon = dynamics
        .model
        .free_horizon
        .map_or(grid.horizon(), |(lower, upper)| {
            let factor = if index < CONSTANT {
                1.0
            } else {
                3_f64.powf(draw([index, 99, 99]) - 0.6)
            };
            (factor * grid.horizon()).clamp(lower, upper)
        });
    Plan {
        grid: grid.stretched(horizon),
        controls: Vec::from_iter((0..count).map(|k| series(&|cell| share(k, cell) / sum(cell)))),
        continuous: continuous.collect(),
    }
}

/// States that go straight to their final values, or else rest. No cell blows up from these that does not
/// at the start.
pub fn straight_states(dynamics: &Dynamics, cells: usize) -> Vec<Vec<f64>> {
    let line = |state: &State| {
        let end = state.final_value.unwrap_or(state.initial);
        Vec::from_iter(
            (0..=cells).map(|i| state.initial + (end - state.initial) * i as f64 / cells as f64),
        )
    };
    dynamics.model.states.iter().map(line).collect()
}

/// `dynamics` with as few steps as integrate the constant guesses to a percent or so.
pub async fn cheapest(
    dynamics: &Dynamics,
    grid: &Grid,
    scales: &Scales,
    meter: &Meter,
) -> Dynamics {
    let own = stages(dynamics.equations.method).len() * dynamics.steps;
    let mut cheap = dynamics.integrated_by(Integrator::Rk4, grid.cells().max(20));
    let mut coarser: Vec<Option<Trajectory>> = Vec::new();
    let is_near = |pair: (&Option<Trajectory>, &Option<Trajectory>)| match pair {
        (Some(a), Some(b)) => {
            let ends = a
                .states
                .iter()
                .zip(&b.states)
                .map(|(a, b)| a[grid.cells()] - b[grid.cells()]);
            let mut errors = ends
                .zip(&scales.states)
                .chain([(a.objective - b.objective, &scales.objective)]);
            errors.all(|(error, scale)| error.abs() <= 0.01 * scale)
        }
        (a, b) => a.is_none() && b.is_none(),
    };
    while 6 * cheap.steps <= own {
        let mut paths = Vec::new();
        for index in 0..CONSTANT {
            paths.push(
                guess(dynamics, grid, index)
                    .simulate(&cheap, meter)
                    .await
                    .ok(),
            );
        }
        if coarser.iter().any(Option::is_some) && coarser.iter().zip(&paths).all(is_near) {
            return cheap;
        }
        (coarser, cheap.steps) = (paths, 2 * cheap.steps);
    }
    dynamics.clone()
}
