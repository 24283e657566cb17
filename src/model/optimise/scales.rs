//! The sizes of things, which free the method from the model's units.

use crate::model::dynamics::Dynamics;
use crate::model::expression::{Id, Machine, Tape};
use crate::model::simulate::Trajectory;
use crate::problem::{Grid, State, sort_by_number, span};

#[derive(Clone, Debug)]
pub struct Scales {
    /// How much Φ varies.
    pub objective: f64,
    /// How far each state moves.
    pub states: Vec<f64>,
}

impl Scales {
    /// From the trajectories of some guesses, of which there may be none.
    pub fn new(dynamics: &Dynamics, paths: &[&Trajectory]) -> Self {
        let of_state = |(i, state): (usize, &State)| {
            let ranges = paths.iter().map(|path| span(&path.states[i]));
            let mut ranges = Vec::from_iter(ranges.map(|(least, most)| most - least));
            sort_by_number(&mut ranges, |&range| range);
            // The median heeds neither a guess that runs away nor one that rests.
            let usual = ranges.get(ranges.len().saturating_sub(1) / 2).copied();
            let allowed = (state.lower.zip(state.upper))
                .map_or(f64::INFINITY, |(lower, upper)| upper - lower);
            let needed = (state.final_value).map_or(0.0, |value| (value - state.initial).abs());
            let sizes = [
                usual.unwrap_or(0.0).min(allowed).max(needed),
                ranges.last().copied().unwrap_or(0.0),
                state.initial.abs(),
            ];
            let least = 1e-6 * state.initial.abs() + 1e-100;
            sizes.into_iter().find(|&size| size > least).unwrap_or(1.0)
        };
        let first = paths.first().map_or(0.0, |path| path.objective);
        let spreads = paths
            .iter()
            .flat_map(|path| [path.objective - first, path.objective])
            .map(f64::abs);
        let largest = spreads.clone().fold(0.0, f64::max).min(first.abs());
        Self {
            objective: (spreads.filter(|&spread| spread > 1e-9 * largest))
                .reduce(f64::min)
                .unwrap_or(1.0),
            states: dynamics
                .model
                .states
                .iter()
                .enumerate()
                .map(of_state)
                .collect(),
        }
    }

    /// How much each of `roots` in the graph of `dynamics` changes as the states and the controls move.
    pub fn of_nodes(&self, dynamics: &Dynamics, grid: &Grid, roots: &[Id]) -> Vec<f64> {
        let mut machine = Machine::<f64>::new(&Tape::new(&dynamics.graph, roots).into());
        let mut inputs = Vec::from_iter(
            dynamics
                .initial
                .iter()
                .copied()
                .zip(self.states.iter().copied()),
        );
        inputs.push((grid.start(), grid.horizon()));
        inputs.extend(vec![(0.0, 1.0); dynamics.controls]);
        inputs.extend(
            (dynamics.model.continuous.iter()).map(|own| (own.lower, own.upper - own.lower)),
        );
        inputs.extend(dynamics.series_at(grid, 0).map(|value| (value, 0.0)));
        let mut at = |moved: Option<usize>| {
            let values = inputs
                .iter()
                .enumerate()
                .map(|(i, &(value, size))| value + f64::from(moved == Some(i)) * size);
            let values = Vec::from_iter(values);
            machine.registers[..values.len()].copy_from_slice(&values);
            machine.run(values[dynamics.states()], &values[..dynamics.states()]);
            Vec::from_iter((0..roots.len()).map(|i| machine.output(i)))
        };
        let (first, mut sizes) = (at(None), vec![0.0; roots.len()]);
        for input in 0..dynamics.first_series() {
            for ((size, first), value) in sizes.iter_mut().zip(&first).zip(at(Some(input))) {
                *size = (value - first).abs().max(*size);
            }
        }
        let usable = |(size, first): (f64, f64)| {
            [size, first.abs()]
                .into_iter()
                .find(|size| size.is_normal())
        };
        sizes
            .into_iter()
            .zip(first)
            .map(|pair| usable(pair).unwrap_or(1.0))
            .collect()
    }
}
