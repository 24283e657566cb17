//! The states and the true objective under given controls.

use super::dynamics::Dynamics;
use super::integrate::Stepper;
use super::tape::Numbers;
use crate::problem::{Error, Grid, Problem, Series, checked_values};
use crate::work::{Meter, Task};

/// How many schedules are integrated side by side.
pub const LANES: usize = 64;

/// What a model does under given controls.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trajectory {
    /// The paper's Φ.
    pub objective: f64,
    /// The points of the grid.
    pub time: Vec<f64>,
    /// For each state, its value at each time.
    pub states: Vec<Vec<f64>>,
}

/// Integrates the model of `problem` under `values`: for each control, one in [0, 1] for each cell.
///
/// # Errors
/// If the problem has no valid model, if the values do not fit it, or if the model blows up or
/// leaves the domain of a function, in which case the error gives the time.
pub fn simulate(problem: &Problem, values: &[impl AsRef<[f64]>]) -> Result<Trajectory, Error> {
    start(
        problem,
        values
            .iter()
            .map(|values| values.as_ref().to_vec().into())
            .collect(),
    )?
    .finish()
}

pub fn start(
    problem: &Problem,
    mut values: Vec<Series>,
) -> Result<Task<Result<Trajectory, Error>>, Error> {
    let (dynamics, grid) = (Dynamics::of(problem)?, problem.grid().clone());
    if values.len() != dynamics.controls {
        let how = format!(
            "has {} sequences, but must have one for each of {} controls",
            values.len(),
            dynamics.controls
        );
        return Err(Error::malformed("values", how));
    } else if let Some(k) = values
        .iter()
        .position(|values| values.len() != grid.cells())
    {
        return Err(Error::malformed(
            format!("values[{k}]"),
            format!("has {} cells in place of {}", values[k].len(), grid.cells()),
        ));
    }
    let place = |k: Option<usize>, i: usize| match k {
        Some(k) => format!("values[{k}][{i}]"),
        None => format!("the sum of cell {i} over the controls"),
    };
    let mut curves: Vec<_> = values.iter_mut().collect();
    checked_values(&mut curves, problem.spec().coupling, place)?;
    Ok(Task::new(|meter| async move {
        trajectory(&dynamics, &grid, |k, i| values[k][i], Detail::Grid, &meter).await
    }))
}

/// At which times a trajectory has its states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    Grid,
    /// Enough for a smooth plot, however many or few the cells.
    Plot,
}

/// The trajectory when control k has `value(k, i)` in cell i.
pub async fn trajectory(
    dynamics: &Dynamics,
    grid: &Grid,
    value: impl Fn(usize, usize) -> f64,
    detail: Detail,
    meter: &Meter,
) -> Result<Trajectory, Error> {
    let mut stepper = Stepper::new(dynamics, grid, Numbers::PLAIN);
    let mut point = stepper.point(&dynamics.initial);
    let (mut time, mut states) = (
        vec![grid.start()],
        dynamics
            .initial
            .iter()
            .map(|&first| vec![first])
            .collect::<Vec<_>>(),
    );
    for cell in 0..grid.cells() {
        (0..dynamics.controls).for_each(|k| stepper.control(k)[0] = value(k, cell));
        let mut pieces = stepper.pieces(cell).peekable();
        while let Some(piece) = pieces.next() {
            meter.spend(stepper.advance(piece, &mut point)).await;
            stepper.fault.take().map_or(Ok(()), Err)?;
            let now = if pieces.peek().is_some() {
                piece.end()
            } else {
                grid.points()[cell + 1]
            };
            let is_due = match detail {
                Detail::Grid => pieces.peek().is_none(),
                Detail::Plot => {
                    now - time[time.len() - 1] >= grid.horizon() / 4000.0 || now == grid.end()
                }
            };
            if is_due {
                time.push(now);
                states
                    .iter_mut()
                    .zip(&point)
                    .for_each(|(values, &value)| values.push(value));
            }
        }
    }
    let objective = stepper.objective(&point)[0];
    stepper.fault.map_or(
        Ok(Trajectory {
            objective,
            time,
            states,
        }),
        Err,
    )
}

/// Φ of at most [`LANES`] schedules, each given as the bits of its cells. It is infinite where the
/// model fails.
pub async fn objectives(
    dynamics: &Dynamics,
    grid: &Grid,
    schedules: &[Vec<u32>],
    meter: &Meter,
) -> Vec<f64> {
    if schedules.is_empty() {
        return Vec::new();
    }
    let mut stepper = Stepper::new(dynamics, grid, Numbers::Lanes(schedules.len()));
    let mut point = stepper.point(&dynamics.initial);
    for cell in 0..grid.cells() {
        schedules
            .iter()
            .enumerate()
            .for_each(|(lane, values)| stepper.set_controls(lane, values[cell]));
        stepper.cross(cell, &mut point, meter).await;
    }
    stepper
        .objective(&point)
        .into_iter()
        .map(or_infinite)
        .collect()
}

/// Makes a failure the worst of all values.
pub fn or_infinite(objective: f64) -> f64 {
    if objective.abs() < 1e100 {
        objective
    } else {
        f64::INFINITY
    }
}
