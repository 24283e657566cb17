//! Theorem 1: how far rounding moves the states, and the paper's bound (4f) on that.
//!
//! The rates are A(t, x) times the controls, with a last column of A for what is left when all are
//! off. The constants are the largest values seen along the two trajectories, in the maximum norm.
//! They are estimates: the theorem asks for bounds that hold between the samples too.

use super::dynamics::Dynamics;
use super::expression::{Number, Pack};
use super::integrate::{Piece, Stepper};
use super::simulate::{Detail, trajectory};
use crate::problem::{Control, Error, Grid, Problem, Spec, average};
use crate::rounding::{Method, solve};
use crate::work::Meter;

/// The grids on which sum-up rounding is compared.
pub const GRIDS: [usize; 8] = [10, 20, 40, 80, 160, 320, 640, 1280];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StateError {
    pub cells: usize,
    pub eta: f64,
    /// The largest distance of any state from its relaxed trajectory.
    pub error: f64,
    /// The paper's M, which bounds A.
    pub size: f64,
    /// The paper's C, which bounds the change of A with time.
    pub drift: f64,
    /// The paper's L, the Lipschitz constant of A.
    pub lipschitz: f64,
}

impl StateError {
    /// The decimal logarithm of (M + C t) η exp(L t) at the `horizon`. The number may overflow.
    pub fn log_bound(&self, horizon: f64) -> f64 {
        ((self.size + self.drift * horizon) * self.eta).log10()
            + self.lipschitz * horizon * std::f64::consts::LOG10_E
    }
}

/// Gives all `points` the largest constants of any, since the constants belong to the system.
pub fn share_constants(points: &mut [StateError]) {
    let largest =
        |constant: fn(&StateError) -> f64| points.iter().map(constant).fold(0.0, f64::max);
    let constants = (
        largest(|p| p.size),
        largest(|p| p.drift),
        largest(|p| p.lipschitz),
    );
    points
        .iter_mut()
        .for_each(|p| (p.size, p.drift, p.lipschitz) = constants);
}

/// The error of sum-up rounding, with the relaxed controls averaged onto `cells` even cells.
pub async fn on_grid(
    problem: &Problem,
    dynamics: &Dynamics,
    cells: usize,
    meter: &Meter,
) -> Result<StateError, Error> {
    if !dynamics.is_affine {
        return Err(Error::malformed(
            "Theorem 1",
            "does not cover this model, whose rates multiply controls with each other",
        ));
    }
    let (own, time) = (
        problem.grid().points(),
        Grid::even_points(problem.grid().start(), problem.grid().end(), cells),
    );
    let controls: Vec<Control> = problem
        .controls()
        .iter()
        .map(|c| Control::new(average(own, &c.relaxed, &time)))
        .collect();
    let coarse = Problem::new(Spec {
        time: Some(time),
        coupling: problem.spec().coupling,
        ..Spec::new(controls)
    })?;
    meter
        .spend((own.len() + cells) * dynamics.controls / 4)
        .await;
    let (grid, rounded) = (coarse.grid(), solve(&coarse, Method::SumUp));
    let continuous = dynamics.continuous.iter();
    let continuous = Vec::from_iter(continuous.map(|values| average(own, values, grid.points())));
    let dynamics = &dynamics.holding(&continuous);
    let relaxed = trajectory(
        dynamics,
        grid,
        &|k, i| coarse.controls()[k].relaxed[i],
        Detail::Plot,
        meter,
    )
    .await?;
    let binary = trajectory(
        dynamics,
        grid,
        &|k, i| rounded.controls[k].binary[i].into(),
        Detail::Plot,
        meter,
    )
    .await?;

    let mut matrices = Matrices::new(dynamics, grid, problem.is_sos1());
    let (mut error, mut size, mut drift, mut lipschitz) = (0.0_f64, 0.0_f64, 0.0_f64, 0.0_f64);
    let mut earlier: Option<(f64, Vec<f64>)> = None;
    for (i, &time) in relaxed.time.iter().enumerate() {
        let [x, y] = [&relaxed, &binary].map(|path| {
            path.states
                .iter()
                .map(|values| values[i])
                .collect::<Vec<f64>>()
        });
        let distance = x
            .iter()
            .zip(&y)
            .map(|(x, y)| (x - y).abs())
            .fold(0.0, f64::max);
        let (at_x, at_y) = (matrices.at(time, &x), matrices.at(time, &y));
        error = error.max(distance);
        size = size.max(matrices.distance(&at_x, &vec![0.0; at_x.len()]));
        if distance > 1e-9 * x.iter().map(|x| x.abs()).sum::<f64>() {
            lipschitz = lipschitz.max(matrices.distance(&at_x, &at_y) / distance);
        }
        if let Some((then, before)) = &earlier {
            drift = drift.max(matrices.distance(&at_x, before) / (time - then));
        }
        earlier = Some((time, at_x));
        meter
            .spend(20 + dynamics.equations.rates.instructions.len())
            .await;
    }
    Ok(StateError {
        cells,
        eta: rounded.eta.unwrap_or(0.0),
        error,
        size,
        drift,
        lipschitz,
    })
}

/// Works out A, with a lane for each of its columns.
struct Matrices {
    stepper: Stepper<Pack>,
    grid: Grid,
    columns: usize,
    is_sos1: bool,
}

impl Matrices {
    fn new(dynamics: &Dynamics, grid: &Grid, is_sos1: bool) -> Self {
        let columns = dynamics.controls + usize::from(!is_sos1);
        let mut stepper = Stepper::new(dynamics, grid);
        (0..columns).for_each(|lane| stepper.set_controls(lane, 1 << lane));
        Self {
            stepper,
            grid: grid.clone(),
            columns,
            is_sos1,
        }
    }

    /// Row by row.
    fn at(&mut self, time: f64, states: &[f64]) -> Vec<f64> {
        let point = Vec::from_iter(states.iter().map(|&state| Pack::all(state)));
        let (mut packs, cell) = (point.clone(), self.grid.cell_at(time));
        self.stepper.enter(Piece {
            cell,
            start: time,
            step: 0.0,
            steps: 0,
        });
        (self.stepper.stepping).evaluate(Pack::all(time), &point, &mut packs);
        let mut rates = Vec::from_iter(
            packs
                .iter()
                .flat_map(|pack| &pack.0[..self.columns])
                .copied(),
        );
        for row in rates.chunks_mut(self.columns).filter(|_| !self.is_sos1) {
            let (own, all_off) = row.split_at_mut(self.columns - 1);
            own.iter_mut().for_each(|rate| *rate -= all_off[0]);
        }
        rates
    }

    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let rows = a.chunks(self.columns).zip(b.chunks(self.columns));
        rows.map(|(a, b)| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum())
            .fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::gallery::MODELS;
    use crate::model::relax;
    use crate::problem::{Model, State};
    use crate::work::Task;

    fn errors(problem: Problem) -> Vec<StateError> {
        let on = |cells| {
            let (problem, dynamics) = (problem.clone(), Dynamics::of(&problem).unwrap());
            Task::new(|meter| async move { on_grid(&problem, &dynamics, cells, &meter).await })
                .finish()
                .unwrap()
        };
        GRIDS.map(on).into()
    }

    #[test]
    fn the_error_stays_under_its_bound_and_falls_with_eta() {
        for entry in MODELS
            .iter()
            .filter(|entry| entry.id.contains("fishing") || entry.id.contains("tank"))
        {
            let errors = errors(relax(&entry.model, 40).unwrap().problem);
            assert!(
                errors
                    .iter()
                    .all(|point| point.error.log10() <= point.log_bound(entry.model.horizon)),
                "{}",
                entry.id
            );
            assert!(errors[7].error < errors[2].error / 10.0, "{}", entry.id);
        }
    }

    #[test]
    fn the_constants_of_a_linear_model_are_its_coefficients() {
        // A = (3, −2x), and under q = 0.5 the state rests at 0.75.
        let model = Model::new([State::new("x", 0.75, "3*w - 2*x")], &["w"], "0", 1.0);
        let point = errors(crate::model::relax::blank_problem(&model, 4).unwrap())[0];
        let rounded = [point.eta, point.size, point.drift, point.lipschitz]
            .map(|value| (value * 1e6).round() / 1e6);
        assert_eq!(rounded, [0.05, 4.5, 0.0, 2.0]);
        assert!((10_f64.powf(point.log_bound(1.0)) - 4.5 * 0.05 * 2_f64.exp()).abs() < 1e-6);
    }
}
