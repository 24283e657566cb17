//! The integrators. They move a *point*: a number for each state, and one for the cost so far.

use std::sync::Arc;

use super::expression::{Graph, Id, Machine, Number, Tape};
use super::linear::{self, add};
use crate::problem::Integrator;

/// A rate this large has blown up.
const HUGE: f64 = 1e100;

/// One evaluation of the rates within a step, as the derivatives of [`Stepping`] need to know it.
#[derive(Clone, Copy)]
pub struct Stage {
    /// Its time, as a share of the step. Its states have gone as far along the rates of the stage
    /// before, or along its own if it `is_implicit`.
    pub reach: f64,
    pub is_implicit: bool,
    /// Of its rates in the new states.
    pub weight: f64,
    pub weight_of_cost: f64,
}

const fn stage(reach: f64, weight: f64, weight_of_cost: f64, is_implicit: bool) -> Stage {
    Stage {
        reach,
        is_implicit,
        weight,
        weight_of_cost,
    }
}

pub fn stages(method: Integrator) -> &'static [Stage] {
    const SIXTH: f64 = 1.0 / 6.0;
    const THIRD: f64 = 1.0 / 3.0;
    match method {
        Integrator::Rk4 => {
            &const {
                [
                    stage(0.0, SIXTH, SIXTH, false),
                    stage(0.5, THIRD, THIRD, false),
                    stage(0.5, THIRD, THIRD, false),
                    stage(1.0, SIXTH, SIXTH, false),
                ]
            }
        }
        Integrator::ExplicitEuler => {
            &const { [stage(0.0, 1.0, 0.5, false), stage(1.0, 0.0, 0.5, false)] }
        }
        Integrator::ImplicitEuler => {
            &const { [stage(0.0, 0.0, 0.5, false), stage(1.0, 1.0, 0.5, true)] }
        }
    }
}

/// Differential equations, with the method that integrates them.
#[derive(Clone, Debug)]
pub struct Equations {
    pub method: Integrator,
    /// The rate of each state, and then the cost.
    pub rates: Arc<Tape>,
    /// For an implicit method: the rates of the states, and then their Jacobian, column by column.
    jacobian: Option<Arc<Tape>>,
}

impl Equations {
    pub fn new(graph: &mut Graph, rates: &[Id], method: Integrator) -> Self {
        let of_states = &rates[..rates.len() - 1];
        let jacobian = (method == Integrator::ImplicitEuler).then(|| {
            let columns = (0..of_states.len()).flat_map(|state| graph.slopes(of_states, state));
            let outputs = Vec::from_iter(of_states.iter().copied().chain(columns));
            Tape::new(graph, &outputs).into()
        });
        let rates = Tape::new(graph, rates).into();
        Self {
            method,
            rates,
            jacobian,
        }
    }
}

/// When something first went wrong, and what, unless the states have simply blown up.
pub type Failure = (f64, Option<&'static str>);

#[derive(Debug)]
pub struct Stepping<N> {
    method: Integrator,
    /// Its inputs after the states and the time are for the caller to set.
    pub rates: Machine<N>,
    jacobian: Option<Machine<N>>,
    inputs: usize,
    /// Room for the rates and the states of a stage, and for the change over a step.
    room: [Vec<N>; 3],
    /// If it is there, the states of each stage are added to it. Steps must then be taken one by one.
    pub record: Option<Vec<N>>,
    /// It is kept up on single numbers only. In a pack, a lane that fails is not finite.
    pub failure: Option<Failure>,
}

impl<N: Number> Stepping<N> {
    pub fn new(equations: &Equations) -> Self {
        Self {
            method: equations.method,
            rates: Machine::new(&equations.rates),
            jacobian: equations.jacobian.as_ref().map(Machine::new),
            inputs: equations.rates.inputs,
            room: [(); 3].map(|()| vec![N::all(0.0); equations.rates.outputs.len()]),
            record: None,
            failure: None,
        }
    }

    /// Takes `steps` steps from `start`, and returns the work done, in steps of a meter.
    pub fn advance(&mut self, start: N, step: N, steps: usize, point: &mut [N]) -> usize {
        let mut room = std::mem::take(&mut self.room);
        let work = match self.method {
            Integrator::Rk4 => self.runge_kutta(start, step, steps, point, &mut room),
            _ => self.euler(start, step, steps, point, &mut room),
        };
        self.room = room;
        1 + work / 16
    }

    fn runge_kutta(
        &mut self,
        start: N,
        step: N,
        steps: usize,
        point: &mut [N],
        [rates, states, sum]: &mut [Vec<N>; 3],
    ) -> usize {
        let (count, half, sixth) = (point.len() - 1, step * N::all(0.5), step / N::all(6.0));
        for i in 0..steps {
            let time = start + step * N::all(i as f64);
            self.stage(time, &point[..count], sum);
            for (index, reach) in [&half, &half, &step].into_iter().enumerate() {
                let before = if index == 0 { &*sum } else { &*rates };
                for k in 0..count {
                    states[k] = point[k] + *reach * before[k];
                }
                self.stage(time + *reach, &states[..count], rates);
                add(sum, &N::all(if index < 2 { 2.0 } else { 1.0 }), rates);
            }
            add(point, &sixth, sum);
        }
        4 * steps * self.rates.cost()
    }

    /// The last stage of one step is the first of the next.
    fn euler(
        &mut self,
        start: N,
        step: N,
        steps: usize,
        point: &mut [N],
        [rates, before, _]: &mut [Vec<N>; 3],
    ) -> usize {
        let (count, half, mut work) = (
            point.len() - 1,
            step * N::all(0.5),
            (steps + 1) * self.rates.cost(),
        );
        let (states, cost) = point.split_at_mut(count);
        self.stage(start, states, rates);
        for i in 1..=steps {
            let time = start + step * N::all(i as f64);
            cost[0] += half * rates[count];
            if self.jacobian.is_some() {
                before[..count].copy_from_slice(states);
                work += self.settle(time, step, &before[..count], states);
            } else {
                add(states, &step, rates);
            }
            self.stage(time, states, rates);
            cost[0] += half * rates[count];
        }
        work
    }

    fn stage(&mut self, time: N, states: &[N], rates: &mut [N]) {
        if let Some(record) = &mut self.record {
            record.extend(states.iter().map(|state| state.copied()));
        }
        self.evaluate(time, states, rates);
    }

    /// Sets `rates` to those at `states`.
    pub fn evaluate(&mut self, time: N, states: &[N], rates: &mut [N]) {
        self.rates.run(time, states);
        let mut size = 0.0;
        for (i, rate) in rates.iter_mut().enumerate() {
            *rate = self.rates.output(i).copied();
            size += rate.lanes()[0].abs();
        }
        if let [time] = *time.lanes()
            && (size.is_nan() || size > HUGE)
        {
            let is_moderate = states.iter().all(|state| state.lanes()[0].abs() < 1e20);
            let operation = self.rates.first_failure().filter(|_| is_moderate);
            (self.failure)
                .get_or_insert((time, operation.and_then(|operation| operation.complaint())));
        }
    }

    /// Solves x = `from` + step · f(x) by Newton's method, from the guess in `states`, and returns
    /// the work of that.
    fn settle(&mut self, time: N, step: N, from: &[N], states: &mut [N]) -> usize {
        let Some(jacobian) = &mut self.jacobian else {
            return 0;
        };
        let (count, lanes) = (states.len(), 0..time.lanes().len());
        jacobian.registers[..self.inputs].copy_from_slice(&self.rates.registers[..self.inputs]);
        let (mut matrix, mut change) = (vec![time; count * count], vec![time; count]);
        let is_open = |states: &[N], change: &[N], lane: usize, tolerance: f64| {
            let largest = |values: &[N]| {
                (values.iter()).fold(0.0, |most: f64, value| most.max(value.lanes()[lane].abs()))
            };
            largest(change) > tolerance * largest(states).max(largest(from))
        };
        let mut rounds = 0;
        while rounds == 0
            || rounds < 50
                && lanes
                    .clone()
                    .any(|lane| is_open(states, &change, lane, 1e-12))
        {
            jacobian.run(time, states);
            for i in 0..count {
                change[i] = from[i] + step * jacobian.output(i) - states[i];
                for j in 0..count {
                    let slope = jacobian.output(count * (1 + j) + i).finite();
                    matrix[i * count + j] = N::all(f64::from(i == j)) - step * slope;
                }
            }
            linear::solve(&mut matrix, count, &mut change);
            add(states, &N::all(1.0), &change);
            rounds += 1;
        }
        for lane in lanes {
            let is_finite = states.iter().all(|state| state.lanes()[lane].is_finite());
            if !is_finite || is_open(states, &change, lane, 1e-9) {
                states[0].lanes_mut()[lane] = f64::NAN;
                let complaint =
                    "has an implicit step with no solution; it may blow up, or need more steps";
                self.failure
                    .get_or_insert((time.lanes()[lane], Some(complaint)));
            }
        }
        rounds * (jacobian.cost() + 4 * count.pow(3) + 60)
    }
}
