//! Problems and answers as scripts get them.

use js_sys::{Array, Float64Array, Uint8Array};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::formats::schema::ProblemFile;
use crate::formats::table::Reading;
use crate::model::{Refinement, Relaxed, Trajectory};
use crate::problem::{Error, Problem, Rule, Solution};
use crate::rounding::TradeoffPoint;

pub type Reply = Result<JsValue, JsValue>;

/// A list of numbers that has crossed to JavaScript in one piece.
#[derive(Serialize)]
#[serde(transparent)]
pub struct List(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

impl List {
    /// An array, which `JSON.stringify` can save.
    fn plain(numbers: &[f64]) -> Self {
        Self(Array::from(&Float64Array::from(numbers)).into())
    }

    pub fn typed(numbers: &[f64]) -> Self {
        Self(Float64Array::from(numbers).into())
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PointReply {
    max_switches: u32,
    eta: Option<f64>,
    control_eta: Option<f64>,
    status: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SolutionReply {
    status: &'static str,
    objective: Option<f64>,
    eta: Option<f64>,
    lower_bound: Option<f64>,
    nodes: f64,
    controls: Vec<ControlReply>,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_closest: Option<bool>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    violations: Vec<&'static str>,
}

#[derive(Serialize)]
struct ControlReply {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    binary: Uint8Array,
    eta: f64,
    switches: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    violations: Vec<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RefinedReply {
    #[serde(flatten)]
    solution: SolutionReply,
    rounded_objective: Option<f64>,
    nodes_without_cutoff: Option<f64>,
}

#[derive(Serialize)]
pub struct ReadingReply {
    problem: ProblemFile<List>,
    notes: Vec<String>,
    questions: Vec<String>,
}

#[derive(Serialize)]
pub struct RelaxedReply {
    problem: ProblemFile<List>,
    objective: f64,
    converged: bool,
}

#[derive(Serialize)]
pub struct TrajectoryReply {
    objective: f64,
    time: List,
    states: Vec<List>,
}

/// `reply` as plain objects and arrays.
pub fn send(reply: &impl Serialize) -> Reply {
    Ok(reply.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

pub fn solution(problem: &Problem, solution: &Solution) -> SolutionReply {
    let names = |is_wanted: &dyn Fn(Rule) -> bool| {
        let mut names = Vec::new();
        for rule in solution.violations.iter().filter(|&&rule| is_wanted(rule)) {
            names.extend((!names.contains(&rule.field())).then_some(rule.field()));
        }
        names
    };
    let controls = solution.controls.iter().enumerate().map(|(k, rounded)| {
        let bytes: Vec<u8> = rounded.binary.iter().map(|&on| on.into()).collect();
        ControlReply {
            binary: bytes[..].into(),
            eta: rounded.eta,
            switches: rounded.switches,
            violations: names(&|rule| rule.control() == Some(k)),
        }
    });
    SolutionReply {
        status: solution.status.name(),
        objective: solution.objective,
        eta: solution.eta,
        lower_bound: Some(solution.lower_bound).filter(|&bound| bound < f64::INFINITY),
        nodes: solution.nodes as f64,
        controls: controls.collect(),
        is_closest: (problem.spec().tie_break.is_some() || solution.is_closest)
            .then_some(solution.is_closest),
        violations: names(&|_| true),
    }
}

pub fn refined(problem: &Problem, search: &Refinement) -> Result<RefinedReply, Error> {
    let standing = search.standing();
    let without_cutoff = standing
        .without_cutoff
        .filter(|&(_, is_complete)| is_complete);
    Ok(RefinedReply {
        solution: solution(problem, &search.solution()?),
        rounded_objective: standing.rounded.filter(|phi| phi.is_finite()),
        nodes_without_cutoff: without_cutoff.map(|(nodes, _)| nodes as f64),
    })
}

pub fn point(point: TradeoffPoint) -> PointReply {
    PointReply {
        max_switches: point.max_switches,
        eta: point.eta,
        control_eta: point.control_eta,
        status: point.status.name(),
    }
}

pub fn problem(problem: &Problem) -> ProblemFile<List> {
    ProblemFile::of(problem.spec(), |series| List::plain(series))
}

pub fn reading(reading: Reading) -> ReadingReply {
    ReadingReply {
        problem: problem(&reading.problem),
        notes: [&reading.questions[..], &reading.notes].concat(),
        questions: reading.questions,
    }
}

pub fn relaxed(relaxed: &Relaxed) -> RelaxedReply {
    RelaxedReply {
        problem: problem(&relaxed.problem),
        objective: relaxed.objective,
        converged: relaxed.is_converged,
    }
}

pub fn trajectory(trajectory: &Trajectory) -> TrajectoryReply {
    TrajectoryReply {
        objective: trajectory.objective,
        time: List::plain(&trajectory.time),
        states: trajectory
            .states
            .iter()
            .map(|values| List::plain(values))
            .collect(),
    }
}
