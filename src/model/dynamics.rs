//! A model, compiled.

use std::sync::Arc;

use super::graph::{Graph, Id};
use super::interval::{self, EVERYTHING};
use super::operation::Operation::{Add, Multiply, Subtract};
use super::parse::{is_name, parse};
use super::tape::Tape;
use crate::problem::{Cause, Error, Integrator, Model, Problem, number, quoted, within};

const MOST_STATES: usize = 16;
const MOST_CONTROLS: usize = 8;
const MOST_OPERATIONS: usize = 5000;
const USUAL_STEPS: u32 = 600;
const MOST_STEPS: u32 = 1_000_000;

#[derive(Clone, Debug)]
pub struct Dynamics {
    /// From the states, the controls and the time to the rates of the states, and then the cost.
    pub rates: Arc<Tape>,
    pub final_cost: Arc<Tape>,
    pub initial: Vec<f64>,
    pub controls: usize,
    pub integrator: Integrator,
    pub steps: usize,
    /// Whether the rates are affine in the controls, as Theorem 1 needs.
    pub is_affine: bool,
}

impl Dynamics {
    /// The dynamics of a problem's model, under the problem's coupling.
    pub fn of(problem: &Problem) -> Result<Self, Error> {
        let model = problem.spec().model.as_ref();
        Self::new(
            model.ok_or_else(|| Error::new("model", Cause::Missing))?,
            problem.is_sos1(),
        )
    }

    pub fn new(model: &Model, is_sos1: bool) -> Result<Self, Error> {
        let mut names = checked_names(model)?;
        let steps = model.steps.unwrap_or(USUAL_STEPS);
        if !(1..=MOST_STEPS).contains(&steps) {
            return Err(Error::invalid(
                "model.integrator.steps",
                steps.to_string(),
                "from 1 to 1,000,000",
            ));
        }
        let controls: Vec<Id> = (model.states.len()..names.len() - 1).collect();
        let mut graph = Graph::new(names.len());
        let rates = model
            .states
            .iter()
            .enumerate()
            .map(|(i, state)| (format!("model.states[{i}].rate"), &state.rate));
        let mut outputs = Vec::new();
        for (place, text) in rates.chain([("model.cost".into(), &model.cost)]) {
            let root = parse(text, &place, &names, &mut graph)?;
            outputs.push(convexified(&mut graph, root, &controls, is_sos1, &place)?);
        }
        controls.iter().for_each(|&control| names[control] = "");
        let final_cost = parse(
            model.final_cost.as_deref().unwrap_or("0"),
            "model.finalCost",
            &names,
            &mut graph,
        )?;
        let rates = Tape::new(&graph, &outputs);
        within(
            "model",
            rates.instructions.len(),
            MOST_OPERATIONS,
            "operations",
        )?;
        Ok(Self {
            is_affine: outputs[..model.states.len()]
                .iter()
                .all(|&rate| graph.is_affine(rate, &controls)),
            rates: rates.into(),
            final_cost: Tape::new(&graph, &[final_cost]).into(),
            initial: model.states.iter().map(|state| state.initial).collect(),
            controls: controls.len(),
            integrator: model.integrator,
            steps: steps as usize,
        })
    }

    pub fn states(&self) -> usize {
        self.initial.len()
    }

    /// A function of the time that no trajectory's remaining cost from then to `end` is below. It
    /// holds for the integrators too, whose sums of the cost have positive weights.
    pub fn cost_floor(&self, start: f64, end: f64) -> impl Fn(f64) -> f64 + use<> {
        let inputs = [
            vec![EVERYTHING; self.states()],
            vec![(0.0, 1.0); self.controls],
            vec![(start, end)],
        ]
        .concat();
        let (rate, last) = (
            interval::floor(&self.rates, self.states(), &inputs),
            interval::floor(&self.final_cost, 0, &inputs),
        );
        move |time| {
            if time < end {
                last + rate * (end - time)
            } else {
                last
            }
        }
    }
}

/// The names of the states, the controls and the time.
fn checked_names(model: &Model) -> Result<Vec<&str>, Error> {
    within("model.states", model.states.len(), MOST_STATES, "states")?;
    within(
        "model.controls",
        model.controls.len(),
        MOST_CONTROLS,
        "controls",
    )?;
    for (list, is_empty) in [
        ("model.states", model.states.is_empty()),
        ("model.controls", model.controls.is_empty()),
    ] {
        if is_empty {
            return Err(Error::invalid(list, "empty", "a list of at least one"));
        }
    }
    if !(1e-100..=1e100).contains(&model.horizon) {
        return Err(Error::invalid(
            "model.horizon",
            number(model.horizon),
            "a number above 0",
        ));
    } else if let Some(i) = model
        .states
        .iter()
        .position(|state| !state.initial.is_finite())
    {
        return Err(Error::invalid(
            format!("model.states[{i}].initial"),
            number(model.states[i].initial),
            "a finite number",
        ));
    }
    let states = model
        .states
        .iter()
        .enumerate()
        .map(|(i, state)| (format!("model.states[{i}].name"), &state.name));
    let controls = model
        .controls
        .iter()
        .enumerate()
        .map(|(k, name)| (format!("model.controls[{k}]"), name));
    let mut names = Vec::new();
    for (place, name) in states.chain(controls) {
        if !is_name(name) {
            return Err(Error::invalid(
                place,
                quoted(name),
                "a letter followed by letters, digits or _",
            ));
        } else if name == "t" || names.contains(&name.as_str()) {
            return Err(Error::invalid(
                place,
                quoted(name),
                "a name that nothing else has; t is the time",
            ));
        }
        names.push(name);
    }
    Ok([&names[..], &["t"]].concat())
}

/// The weighted mean of `root` over the binary values of the controls. Where they enter linearly,
/// that is `root` itself.
fn convexified(
    graph: &mut Graph,
    mut root: Id,
    controls: &[Id],
    is_sos1: bool,
    place: &str,
) -> Result<Id, Error> {
    let mean = |root: Id, weighted: &[(Id, Vec<(Id, f64)>)], graph: &mut Graph| {
        let mut sum = graph.constant(0.0);
        for (weight, values) in weighted {
            let at_values = graph.with_values(root, values);
            let term = graph.apply(Multiply, *weight, at_values);
            sum = graph.apply(Add, sum, term);
        }
        within(place, graph.nodes.len(), 10 * MOST_OPERATIONS, "operations").map(|()| sum)
    };
    if is_sos1 && !graph.is_affine(root, controls) {
        let alone = |mode: Id| {
            controls
                .iter()
                .map(|&control| (control, f64::from(control == mode)))
                .collect()
        };
        return mean(
            root,
            &controls
                .iter()
                .map(|&mode| (mode, alone(mode)))
                .collect::<Vec<_>>(),
            graph,
        );
    }
    for &control in controls {
        if !graph.is_affine(root, &[control]) {
            let one = graph.constant(1.0);
            let off = graph.apply(Subtract, one, control);
            root = mean(
                root,
                &[(off, vec![(control, 0.0)]), (control, vec![(control, 1.0)])],
                graph,
            )?;
        }
    }
    Ok(root)
}
