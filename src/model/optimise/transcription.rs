//! A model as the functions of a nonlinear programme.
//!
//! A free horizon is one more state, the *stretch*: it is constant, its first value is free, and it
//! multiplies the time and every rate. The *directions* of a cell are its first states and then its
//! variables.

use std::ops::Range;

use super::function::Function;
use super::scales::Scales;
use super::smoothing::{self, Widths};
use super::variables::{Slack, Variables};
use crate::model::dynamics::Dynamics;
use crate::model::expression::Operation::{Add, Multiply};
use crate::model::expression::{Graph, Id};
use crate::model::stepping::Equations;
use crate::problem::{Error, Grid};
use crate::work::Meter;

/// The inputs of the tapes, after the states and the time.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub variables: Range<usize>,
    pub held: Range<usize>,
    pub series: Range<usize>,
    /// That of kinks, and that of jumps.
    pub widths: Range<usize>,
    pub weights: Range<usize>,
}

#[derive(Debug)]
pub struct Transcription {
    pub dynamics: Dynamics,
    pub variables: Variables,
    pub slacks: Vec<Slack>,
    /// The least and the most stretch, if it is free.
    pub stretch: Option<(f64, f64)>,
    /// The stretch included.
    pub states: usize,
    pub inputs: Inputs,
    pub equations: Equations,
    pub rates: Function,
    /// The excess of each condition that holds at every point.
    pub along: Function,
    /// The final cost, and then the excess of each other condition.
    pub at_end: Function,
    pub scales: Scales,
    pub scales_of_conditions: Vec<f64>,
    /// Whether anything is smoothed.
    pub is_rough: bool,
}

impl Transcription {
    /// For any grid with the ends of `grid`. `free_horizon` stands in for that of the model.
    pub async fn new(
        dynamics: &Dynamics,
        grid: &Grid,
        is_held: bool,
        free_horizon: Option<(f64, f64)>,
        mut scales: Scales,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let (model, horizon, own) = (&dynamics.model, grid.horizon(), dynamics.states());
        let ranges = Vec::from_iter(model.continuous.iter().map(|own| (own.lower, own.upper)));
        let variables = Variables::new(dynamics.controls, is_held, dynamics.is_sos1, ranges);
        let stretch = free_horizon.filter(|(lower, upper)| lower < upper);
        let states = own + usize::from(stretch.is_some());
        let mut count = states + 1;
        let mut take = |more: usize| {
            count += more;
            count - more..count
        };
        let inputs = Inputs {
            variables: take(variables.count()),
            held: take(if is_held { dynamics.controls } else { 0 }),
            series: take(model.inputs.len()),
            widths: take(2),
            weights: take(states.max(dynamics.conditions.len()) + 1),
        };
        let (mut graph, ids) = (Graph::new(count), |range: &Range<usize>| {
            Vec::from_iter(range.clone())
        });

        let (mut time, mut factor) = (states, graph.constant(1.0));
        if stretch.is_some() {
            let (elapsed, start) = (
                graph.scaled(time, 1.0, -grid.start()),
                graph.constant(grid.start()),
            );
            let stretched = graph.apply(Multiply, own, elapsed);
            (time, factor) = (graph.apply(Add, start, stretched), own);
        }
        let controls = variables.nodes(&mut graph, &ids(&inputs.variables), &ids(&inputs.held));
        let nodes = [ids(&(0..own)), vec![time], controls, ids(&inputs.series)].concat();
        let free = (0..own)
            .chain(stretch.map(|_| own))
            .chain(dynamics.first_continuous()..dynamics.first_series());
        let widths = Widths {
            of_kinks: inputs.widths.start,
            of_jumps: inputs.widths.start + 1,
        };
        let copies = smoothing::copy(
            dynamics,
            grid,
            &scales,
            (&nodes, &Vec::from_iter(free)),
            widths,
            &mut graph,
        );

        let mut rates = Vec::from_iter(
            dynamics
                .rates
                .iter()
                .map(|&rate| graph.apply(Multiply, factor, copies[rate])),
        );
        rates.splice(own..own, stretch.map(|_| graph.constant(0.0)));
        let excesses = Vec::from_iter(dynamics.conditions.iter().map(|condition| condition.excess));
        let scales_of_conditions = scales.of_nodes(dynamics, grid, &excesses);
        let mut along = Vec::from_iter(excesses.iter().map(|&excess| copies[excess]));
        let at_end: Vec<Id> = [
            vec![copies[dynamics.final_cost]],
            along.split_off(dynamics.along.outputs.len()),
        ]
        .concat();
        let is_needed = graph.needed_by(&[&rates[..], &along, &at_end].concat());
        let (directions, weights) = (
            [ids(&(0..states)), ids(&inputs.variables)].concat(),
            ids(&inputs.weights),
        );
        scales.states.extend(stretch.map(|_| 1.0));
        Ok(Self {
            dynamics: dynamics.clone(),
            slacks: variables.slacks(),
            variables,
            stretch: stretch.map(|(lower, upper)| (lower / horizon, upper / horizon)),
            states,
            is_rough: inputs.widths.clone().any(|width| is_needed[width]),
            inputs,
            equations: Equations::new(&mut graph, &rates, dynamics.equations.method),
            rates: Function::new(&mut graph, &rates, &directions, &weights, meter).await?,
            along: Function::new(&mut graph, &along, &directions[..states], &weights, meter)
                .await?,
            at_end: Function::new(&mut graph, &at_end, &directions[..states], &weights, meter)
                .await?,
            scales,
            scales_of_conditions,
        })
    }

    pub fn directions(&self) -> usize {
        self.states + self.inputs.variables.len()
    }

    /// How many conditions hold at every point.
    pub fn conditions_along(&self) -> usize {
        self.along.values.outputs.len()
    }
}
