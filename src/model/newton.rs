//! The Newton step of the relaxed problem, by a Riccati recursion: linear in the number of cells.
//!
//! Each cell has a few free *variables*, and *slacks* that must stay positive. Independent controls
//! are their own variables, with the slacks q and 1 − q. Under SOS1 the last mode is 1 less the
//! others, and the modes are the slacks. Either way, the controls are the first slacks.

use super::dynamics::Dynamics;
use super::expansion::{self, Quadratic};
use super::integrate::Stepper;
use super::linear::{self, dot};
use super::simulate::Trajectory;
use super::tape::Numbers;
use crate::problem::Grid;
use crate::work::Meter;

/// How each slack of a cell changes with each variable.
pub fn slack_slopes(controls: usize, is_sos1: bool) -> Vec<Vec<f64>> {
    let variables = controls - usize::from(is_sos1);
    let unit = |sign: f64| {
        (0..variables).map(move |k| {
            (0..variables)
                .map(|j| if j == k { sign } else { 0.0 })
                .collect()
        })
    };
    match is_sos1 {
        true => unit(1.0).chain([vec![-1.0; variables]]).collect(),
        false => unit(1.0).chain(unit(-1.0)).collect(),
    }
}

/// Where the interior point method stands.
#[derive(Clone, Debug)]
pub struct Iterate {
    /// Cell by cell.
    pub slacks: Vec<f64>,
    /// The multiplier of each slack, per unit of time.
    pub duals: Vec<f64>,
    pub trajectory: Trajectory,
}

pub enum Step {
    /// The change of each slack, and the slope of the barrier function along it.
    Found(Vec<f64>, f64),
    NotConvex,
    /// A derivative is not finite in the cell that begins at this time.
    NotSmooth(f64),
}

/// The step for a `barrier` weight, with `damping` added to the curvature of every variable.
pub async fn step(
    dynamics: &Dynamics,
    grid: &Grid,
    slopes: &[Vec<f64>],
    iterate: &Iterate,
    [barrier, damping]: [f64; 2],
    meter: &Meter,
) -> Step {
    let (count, variables) = (dynamics.states(), slopes[0].len());
    let directions = count + variables;
    let mut stepper = Stepper::new(dynamics, grid, Numbers::Jets(directions));
    let states_at = |point: usize| {
        iterate
            .trajectory
            .states
            .iter()
            .map(|values| values[point])
            .collect::<Vec<f64>>()
    };
    let mut to_go = expansion::at_end(&mut stepper, &states_at(grid.cells()), directions);
    let (mut stages, mut slope) = (Vec::with_capacity(grid.cells()), 0.0);
    for cell in (0..grid.cells()).rev() {
        let width = grid.points()[cell + 1] - grid.points()[cell];
        let (slacks, duals) = (
            &iterate.slacks[cell * slopes.len()..],
            &iterate.duals[cell * slopes.len()..],
        );
        for k in 0..dynamics.controls {
            stepper.control(k)[0] = slacks[k];
            stepper.control(k)[1 + count..=directions].copy_from_slice(&slopes[k]);
        }
        let (mut local, jacobian) = expansion::before(
            &mut stepper,
            cell,
            &states_at(cell),
            directions,
            &to_go,
            meter,
        )
        .await;
        if !jacobian
            .iter()
            .chain(&local.gradient)
            .chain(&local.hessian)
            .all(|entry| entry.is_finite())
        {
            return Step::NotSmooth(grid.points()[cell]);
        }
        for i in 0..variables {
            local.hessian[(count + i) * (directions + 1)] += damping * width;
            for ((along, slack), dual) in slopes.iter().zip(slacks).zip(duals) {
                local.gradient[count + i] -= barrier * width * along[i] / slack;
                (0..variables).for_each(|j| {
                    local.hessian[(count + i) * directions + count + j] +=
                        width * dual / slack * along[i] * along[j]
                });
            }
        }
        let Some((gains, rest)) = minimised(&local, count) else {
            return Step::NotConvex;
        };
        slope += gains
            .chunks(count + 1)
            .zip(&local.gradient[count..])
            .map(|(gain, gradient)| gain[count] * gradient)
            .sum::<f64>();
        stages.push((gains, jacobian));
        to_go = rest;
    }

    let (mut changes, mut moved) = (Vec::with_capacity(iterate.slacks.len()), vec![0.0; count]);
    for (gains, jacobian) in stages.iter().rev() {
        let own: Vec<f64> = gains
            .chunks(count + 1)
            .map(|gain| dot(gain, &moved) + gain[count])
            .collect();
        changes.extend(slopes.iter().map(|along| dot(along, &own)));
        moved = jacobian
            .chunks(directions)
            .map(|row| dot(row, &moved) + dot(&row[count..], &own))
            .collect();
        meter.spend(4 + count).await;
    }
    Step::Found(changes, slope)
}

/// Minimises over all but the first `count` directions. Returns each of the others as a row of
/// factors on those and a constant, and the function that remains.
fn minimised(local: &Quadratic, count: usize) -> Option<(Vec<f64>, Quadratic)> {
    let free = count..local.size();
    let mut matrix: Vec<f64> = free
        .clone()
        .flat_map(|i| &local.row(i)[count..])
        .copied()
        .collect();
    let mut gains: Vec<f64> = free
        .clone()
        .flat_map(|i| local.row(i)[..count].iter().chain([&local.gradient[i]]))
        .map(|entry| -entry)
        .collect();
    linear::solve(&mut matrix, free.len(), &mut gains, true).then_some(())?;
    let through = |i: usize, j: usize| {
        local.row(i)[count..]
            .iter()
            .zip(gains.chunks(count + 1))
            .map(|(entry, gain)| entry * gain[j])
            .sum::<f64>()
    };
    let entry = |i: usize, j: usize| local.row(i)[j] + through(i, j);
    let rest = Quadratic {
        gradient: (0..count)
            .map(|i| local.gradient[i] + through(i, count))
            .collect(),
        hessian: (0..count * count)
            .map(|at| entry(at / count, at % count).midpoint(entry(at % count, at / count)))
            .collect(),
    };
    Some((gains, rest))
}
