//! The states and the true objective under given controls.

use super::condition::TOLERANCE;
use super::dynamics::Dynamics;
use super::integrate::{Stepper, roughly};
use crate::problem::{Error, Grid, Problem, Series, checked_values};
use crate::work::{Meter, Task};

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
    /// The largest breach of any bound, final value or constraint, in that one's own units.
    pub violation: f64,
    /// Those that are broken by more than 10⁻⁶, the worst first.
    pub breaches: Vec<Breach>,
}

/// Where a bound, a final value or a constraint is broken most. It displays as a phrase.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Breach {
    /// The field that states it, such as `model.states[0].lower`.
    pub place: String,
    /// What it asks for, such as `x ≥ 0.4`.
    pub constraint: String,
    /// By how much, in its own units.
    pub amount: f64,
    /// When.
    pub time: f64,
    /// Its index among the conditions of the dynamics.
    pub(crate) condition: usize,
}

impl std::fmt::Display for Breach {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (amount, time) = (roughly(self.amount), roughly(self.time));
        write!(formatter, "{} by {amount} at t = {time}", self.constraint)
    }
}

/// Integrates the model of `problem` under `values`: for each control, one in [0, 1] for each cell.
/// The continuous controls are those of the problem.
///
/// # Errors
/// If the problem has no valid model, if the values do not fit it, or if the model blows up or
/// leaves the domain of a function, in which case the error gives the time.
pub fn simulate(problem: &Problem, values: &[impl AsRef<[f64]>]) -> Result<Trajectory, Error> {
    let values = values.iter().map(|values| values.as_ref().into());
    let (dynamics, values) = checked(problem, values.collect())?;
    let grid = problem.grid().clone();
    Task::new(|meter| async move {
        trajectory(&dynamics, &grid, &|k, i| values[k][i], Detail::Grid, &meter).await
    })
    .finish()
}

/// The dynamics of `problem`, and `values` without their noise, if they fit it.
pub fn checked(
    problem: &Problem,
    mut values: Vec<Series>,
) -> Result<(Dynamics, Vec<Series>), Error> {
    let (dynamics, grid) = (Dynamics::of(problem)?, problem.grid());
    if dynamics.continuous.len() > problem.spec().continuous.len() {
        let how = "is missing: the model has continuous controls, whose values relax gives";
        return Err(Error::malformed("continuous", how));
    } else if values.len() != dynamics.controls {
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
    Ok((dynamics, values))
}

/// At which times a trajectory has its states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    Grid,
    /// Enough for a smooth plot, however many or few the cells.
    Plot,
}

/// The value of control k in cell i.
pub type Values<'a> = &'a (dyn Fn(usize, usize) -> f64 + Sync);

pub async fn trajectory(
    dynamics: &Dynamics,
    grid: &Grid,
    value: Values<'_>,
    detail: Detail,
    meter: &Meter,
) -> Result<Trajectory, Error> {
    let mut stepper = Stepper::<f64>::new(dynamics, grid);
    let (mut point, mut time) = (stepper.start(), vec![grid.start()]);
    let mut states = Vec::from_iter(dynamics.initial.iter().map(|&first| vec![first]));
    let (mut excesses, mut worst) = (Vec::new(), vec![(0.0, 0.0); dynamics.conditions.len()]);
    for cell in 0..grid.cells() {
        (0..dynamics.controls).for_each(|k| *stepper.control(k) = value(k, cell));
        let (mut pieces, end) = (stepper.pieces(cell).peekable(), grid.points()[cell + 1]);
        while let Some(piece) = pieces.next() {
            meter.spend(stepper.advance(piece, &mut point)).await;
            stepper.check()?;
            let now = pieces.peek().map_or(end, |_| piece.end());
            let is_due = match detail {
                Detail::Grid => pieces.peek().is_none(),
                Detail::Plot => {
                    now - time[time.len() - 1] >= grid.horizon() / 4000.0 || now == grid.end()
                }
            };
            if is_due {
                time.push(now);
                (states.iter_mut().zip(&point)).for_each(|(values, &value)| values.push(value));
            }
        }
        stepper.excesses(cell + 1, &point, &mut excesses);
        for ((condition, &excess), worst) in
            dynamics.conditions.iter().zip(&excesses).zip(&mut worst)
        {
            if condition.breach(excess) > worst.0 {
                *worst = (condition.breach(excess), end);
            }
        }
    }
    let objective = stepper.objective(&point);
    stepper.check()?;
    let mut breaches: Vec<Breach> = Vec::new();
    for (index, &(amount, time)) in worst
        .iter()
        .enumerate()
        .filter(|(_, worst)| worst.0 > TOLERANCE)
    {
        let condition = &dynamics.conditions[index];
        let breach = Breach {
            place: condition.place.clone(),
            constraint: condition.text.clone(),
            amount,
            time,
            condition: index,
        };
        breaches.insert(
            breaches.partition_point(|other| other.amount >= amount),
            breach,
        );
    }
    Ok(Trajectory {
        objective,
        time,
        states,
        violation: worst.iter().fold(0.0, |most, worst| worst.0.max(most)),
        breaches,
    })
}
