//! How far the integrator can be trusted, from a second run with half its step.

use super::dynamics::Dynamics;
use super::integrate::{Stepper, roughly};
use super::simulate::{Detail, Trajectory, Values, checked, trajectory};
use crate::problem::{Error, Grid, Integrator, Problem, Series, span};
use crate::work::{Meter, Task};

/// An error of Φ matters from this share of it on, and one of a state from ten times this share of
/// its size.
const MATTERS: f64 = 1e-3;
/// What a failure's message may end in.
pub const STIFF: &str = "; it may be stiff, since with implicit Euler it does not";

/// An estimate of the integration error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// How far Φ may be from that of the exact equations. It is infinite if they fail with finer steps.
    pub error: f64,
    /// A sentence, if the error of Φ or of a state is large enough to matter.
    pub warning: Option<String>,
}

/// Estimates the integration error of [`simulate`](crate::simulate) with the same arguments. That
/// takes three times as long as it does.
///
/// # Errors
/// As for that call.
pub fn accuracy(problem: &Problem, values: &[impl AsRef<[f64]>]) -> Result<Accuracy, Error> {
    let values = values.iter().map(|values| values.as_ref().into());
    Ok(start(problem, values.collect())?.finish()?.1)
}

pub type Assessed = (Trajectory, Accuracy);

pub fn start(
    problem: &Problem,
    values: Vec<Series>,
) -> Result<Task<Result<Assessed, Error>>, Error> {
    let ((dynamics, values), grid) = (checked(problem, values)?, problem.grid().clone());
    Ok(Task::new(|meter| async move {
        assessed(&dynamics, &grid, &|k, i| values[k][i], &meter).await
    }))
}

/// The trajectory at the points of the grid, and its accuracy.
async fn assessed(
    dynamics: &Dynamics,
    grid: &Grid,
    value: Values<'_>,
    meter: &Meter,
) -> Result<Assessed, Error> {
    let path = match trajectory(dynamics, grid, value, Detail::Grid, meter).await {
        Ok(path) => path,
        Err(error) => return Err(explained(error, dynamics, grid, value, meter).await),
    };
    let halved = Dynamics {
        splits: 2,
        ..dynamics.clone()
    };
    let accuracy = match trajectory(&halved, grid, value, Detail::Grid, meter).await {
        Ok(finer) => compared(dynamics, &path, &finer),
        Err(error) => Accuracy {
            error: f64::INFINITY,
            warning: Some(format!(
                "Φ cannot be trusted: with twice the steps, the model {}.",
                error.cause
            )),
        },
    };
    Ok((path, accuracy))
}

fn compared(dynamics: &Dynamics, path: &Trajectory, finer: &Trajectory) -> Accuracy {
    let method = dynamics.equations.method;
    // Richardson's factor, for a method of order four or one.
    let factor = if method == Integrator::Rk4 {
        16.0 / 15.0
    } else {
        2.0
    };
    let error = factor * (path.objective - finer.objective).abs();
    let of_state = |(own, finer): (&Vec<f64>, &Vec<f64>)| {
        let (least, most) = span(finer);
        let errors = own.iter().zip(finer).map(|(a, b)| factor * (a - b).abs());
        let error = errors.fold(0.0, f64::max);
        (
            error,
            error / (most - least).max(MATTERS * most.abs()).max(1e-100),
        )
    };
    let errors = path
        .states
        .iter()
        .zip(&finer.states)
        .map(of_state)
        .enumerate();
    let worst = errors.max_by(|a, b| a.1.1.total_cmp(&b.1.1));
    let (state, (state_error, share)) = worst.unwrap_or_default();
    // A Φ that is all but 0 has no digits to lose.
    let is_off = error > MATTERS * path.objective.abs() && (error > 1e-9 || share > 1e-6);
    let what = match is_off {
        true => Some(("Φ", error)),
        false => {
            (share > 10.0 * MATTERS).then_some((&*dynamics.model.states[state].name, state_error))
        }
    };
    let advice = match method {
        Integrator::ImplicitEuler => "Take more steps",
        _ => "Take more steps, or implicit Euler if the model is stiff",
    };
    let warning = what.map(|(name, error)| {
        format!(
            "The integration error of {name} is about {}. {advice}.",
            roughly(error)
        )
    });
    Accuracy { error, warning }
}

/// The failure of an explicit method, with a hint if it seems to be the method's: it moves with the step,
/// and the implicit method gets through.
pub async fn explained(
    error: Error,
    dynamics: &Dynamics,
    grid: &Grid,
    value: Values<'_>,
    meter: &Meter,
) -> Error {
    let lasts = async |dynamics: &Dynamics| {
        let mut stepper = Stepper::<f64>::new(dynamics, grid);
        let mut point = stepper.start();
        for cell in 0..grid.cells() {
            (0..dynamics.controls).for_each(|k| *stepper.control(k) = value(k, cell));
            stepper.cross(cell, &mut point, meter).await;
            if let Some((time, _)) = stepper.stepping.failure {
                return time - grid.start();
            }
        }
        f64::INFINITY
    };
    let own = lasts(dynamics).await;
    let moves = async |splits: usize| {
        let finer = Dynamics {
            splits,
            ..dynamics.clone()
        };
        (lasts(&finer).await / own - 1.0).abs() > 0.1
    };
    // One finer step may fail at the same time by chance.
    let is_stiff = dynamics.equations.method != Integrator::ImplicitEuler
        && (moves(2).await || moves(8).await)
        && lasts(&dynamics.integrated_by(Integrator::ImplicitEuler, dynamics.steps))
            .await
            .is_infinite();
    match is_stiff {
        true => Error::malformed(error.place, format!("{}{STIFF}", error.cause)),
        false => error,
    }
}
