//! A model, compiled.
//!
//! The inputs of its graph and of its tapes are the states, the time, the binary controls, the
//! continuous ones, and the given series, in that order.

use std::sync::Arc;

use super::condition::Condition;
use super::convexify::convexified;
use super::expression::interval::{self, EVERYTHING};
use super::expression::{Graph, Id, Tape};
use super::stepping::Equations;
use super::texts::Texts;
use crate::problem::{
    Cause, Error, Grid, Integrator, Model, Problem, Series, check_model, span, within,
};

const MOST_OPERATIONS: usize = 5000;
const USUAL_STEPS: u32 = 600;

#[derive(Clone, Debug)]
pub struct Dynamics {
    pub model: Arc<Model>,
    pub graph: Arc<Graph>,
    /// In the graph: the rate of each state, and then the cost.
    pub rates: Vec<Id>,
    pub final_cost: Id,
    /// Those that hold at every point come first.
    pub conditions: Arc<[Condition]>,
    pub equations: Equations,
    /// The excess of each condition that holds at every point.
    pub along: Arc<Tape>,
    /// The final cost, and then the excess of each other condition.
    pub at_end: Arc<Tape>,
    /// The values of the continuous controls in each cell.
    pub continuous: Vec<Series>,
    pub initial: Vec<f64>,
    pub controls: usize,
    pub is_sos1: bool,
    pub steps: usize,
    /// Into how many each of those is cut.
    pub splits: usize,
    /// Whether the rates are affine in the controls, as Theorem 1 needs.
    pub is_affine: bool,
}

impl Dynamics {
    /// The dynamics of a problem's model, under the problem's coupling. Continuous controls that the
    /// problem has no values for are at their first guess.
    pub fn of(problem: &Problem) -> Result<Self, Error> {
        let spec = problem.spec();
        let model = (spec.model.as_ref()).ok_or_else(|| Error::new("model", Cause::Missing))?;
        let mut dynamics = Self::new(model, problem.is_sos1())?;
        dynamics.continuous = match spec.continuous.is_empty() {
            true => Vec::from_iter(
                model
                    .continuous
                    .iter()
                    .map(|own| own.first_guess(problem.grid().cells())),
            ),
            false => spec.continuous.clone(),
        };
        Ok(dynamics)
    }

    pub fn new(model: &Model, is_sos1: bool) -> Result<Self, Error> {
        check_model(model)?;
        let texts = Texts::new(model)?;
        let (count, inputs) = (model.states.len(), texts.scope.first_parameter);
        let mut graph = Graph::new(inputs);
        let parameters = model
            .parameters
            .iter()
            .map(|&(_, value)| graph.constant(value));
        let names = Vec::from_iter((0..inputs).chain(parameters));
        let controls = Vec::from_iter(count + 1..=count + model.controls.len());
        let mut rates = Vec::new();
        for index in 0..=count {
            let root = graph.lower(&texts.rate(index)?, &names);
            let place = texts.place_of_rate(index);
            rates.push(convexified(
                &mut graph,
                root,
                &controls,
                is_sos1,
                &place,
                10 * MOST_OPERATIONS,
            )?);
        }
        let final_cost = graph.lower(&texts.final_cost()?, &names);
        let conditions = Condition::all(&texts, &mut graph, &names)?;
        let excesses = |is_final: bool| {
            let own = conditions
                .iter()
                .filter(|condition| condition.is_final == is_final);
            Vec::from_iter(own.map(|condition| condition.excess))
        };
        let (along, at_end) = (excesses(false), [vec![final_cost], excesses(true)].concat());
        let operations = Tape::new(&graph, &rates).instructions.len();
        within("model", operations, MOST_OPERATIONS, "operations")?;
        Ok(Self {
            model: model.clone().into(),
            is_affine: (rates[..count].iter()).all(|&rate| graph.is_affine(rate, &controls)),
            equations: Equations::new(&mut graph, &rates, model.integrator),
            along: Tape::new(&graph, &along).into(),
            at_end: Tape::new(&graph, &at_end).into(),
            graph: graph.into(),
            rates,
            final_cost,
            conditions: conditions.into(),
            continuous: Vec::new(),
            initial: model.states.iter().map(|state| state.initial).collect(),
            controls: controls.len(),
            steps: model.steps.unwrap_or(USUAL_STEPS) as usize,
            splits: 1,
            is_sos1,
        })
    }

    /// The same with other values for the continuous controls.
    pub fn holding(&self, continuous: &[Series]) -> Self {
        Self {
            continuous: continuous.to_vec(),
            ..self.clone()
        }
    }

    /// The same under another method.
    pub fn integrated_by(&self, method: Integrator, steps: usize) -> Self {
        let equations = Equations::new(&mut Graph::clone(&self.graph), &self.rates, method);
        Self {
            equations,
            steps,
            ..self.clone()
        }
    }

    /// The same with nearer bounds for each continuous control whose `values` use next to nothing of a
    /// vast range, if there is one. People write ±1e9 for no bound, and an optimiser that takes its scale
    /// from that cannot tell 0 from 1.
    pub fn narrowed(&self, values: &[Series]) -> Option<Self> {
        let mut model = Model::clone(&self.model);
        for (k, own) in model.continuous.iter_mut().enumerate() {
            let (centre, range) = (0_f64.clamp(own.lower, own.upper), own.upper - own.lower);
            let (least, most) = values.get(k).map_or((centre, centre), |own| span(own));
            let used = (most - centre).max(centre - least);
            if range >= 1e4 && used < 1e-4 * range {
                let reach = (100.0 * used).max((1e-6 * range).clamp(10.0, 1e3));
                own.lower = own.lower.max(centre - reach);
                own.upper = own.upper.min(centre + reach);
            }
        }
        (model != *self.model).then(|| Self {
            model: model.into(),
            ..self.clone()
        })
    }

    pub fn states(&self) -> usize {
        self.initial.len()
    }

    /// The input of the graph that is the first continuous control.
    pub fn first_continuous(&self) -> usize {
        self.states() + 1 + self.controls
    }

    /// The one that is the first given series.
    pub fn first_series(&self) -> usize {
        self.first_continuous() + self.model.continuous.len()
    }

    /// Whether there is more to optimise than the binary controls.
    pub fn has_freedom(&self) -> bool {
        !self.model.continuous.is_empty() || self.model.free_horizon.is_some()
    }

    /// The value of each given series at a point of the grid.
    pub fn series_at(&self, grid: &Grid, point: usize) -> impl Iterator<Item = f64> {
        let side = if point == grid.cells() { -1.0 } else { 1.0 };
        let time = grid.points()[point] + side * grid.slack();
        self.model.inputs.iter().map(move |input| input.after(time))
    }

    /// A function of the time that no trajectory's remaining cost from then to the end of `grid` is
    /// below. It holds for the integrators too, whose sums of the cost have positive weights.
    pub fn cost_floor(&self, grid: &Grid) -> impl Fn(f64) -> f64 + use<> {
        let (model, end) = (&self.model, grid.end());
        let mut inputs = vec![EVERYTHING; self.states()];
        inputs.push((grid.start(), end));
        inputs.extend(vec![(0.0, 1.0); self.controls]);
        inputs.extend(model.continuous.iter().map(|own| (own.lower, own.upper)));
        inputs.extend(model.inputs.iter().map(|input| span(&input.values)));
        let rate = interval::floor(&self.equations.rates, self.states(), &inputs);
        let last = interval::floor(&self.at_end, 0, &inputs);
        move |time| {
            if time < end {
                last + rate * (end - time)
            } else {
                last
            }
        }
    }
}
