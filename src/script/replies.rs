//! Problems and answers as scripts get them.

use js_sys::{Array, Float64Array, Uint8Array};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::formats::schema::ProblemFile;
use crate::formats::table::{Alternative, Choices, Outline, Reading};
use crate::model::accuracy::Assessed;
use crate::model::{Breach, Refinement, Relaxed};
use crate::problem::{Problem, Rule, Solution};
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
    rounded_violation: Option<f64>,
    nodes_without_cutoff: Option<f64>,
    #[serde(flatten)]
    verdict: Verdict,
    time: List,
    continuous: Vec<List>,
}

/// How well some controls meet the model's constraints, and how far their Φ can be trusted.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Verdict {
    violation: Option<f64>,
    breaches: Vec<BreachReply>,
    integration_error: Option<f64>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct BreachReply {
    place: String,
    constraint: String,
    amount: f64,
    time: f64,
}

#[derive(Serialize)]
pub struct ReadingReply {
    problem: ProblemFile<List>,
    notes: Vec<String>,
    #[serde(flatten)]
    offers: Offers,
}

/// How a file was read, and how else it could be.
#[derive(Serialize)]
pub struct Offers {
    questions: Vec<String>,
    alternatives: Vec<Alternative>,
    choices: Choices,
    parts: Vec<String>,
}

#[derive(Serialize)]
pub struct RelaxedReply {
    problem: ProblemFile<List>,
    objective: f64,
    converged: bool,
    #[serde(flatten)]
    verdict: Verdict,
}

#[derive(Serialize)]
pub struct TrajectoryReply {
    objective: f64,
    time: List,
    states: Vec<List>,
    #[serde(flatten)]
    verdict: Verdict,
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

fn verdict((trajectory, accuracy): &Assessed) -> Verdict {
    let breach = |breach: &Breach| BreachReply {
        place: breach.place.clone(),
        constraint: breach.constraint.clone(),
        amount: breach.amount,
        time: breach.time,
    };
    Verdict {
        violation: Some(trajectory.violation),
        breaches: trajectory.breaches.iter().map(breach).collect(),
        integration_error: Some(accuracy.error).filter(|error| error.is_finite()),
        warnings: accuracy.warning.iter().cloned().collect(),
    }
}

pub fn refined(
    problem: &Problem,
    search: &Refinement,
    found: &Solution,
    assessed: Option<&Assessed>,
) -> RefinedReply {
    let standing = search.standing();
    let without_cutoff = standing
        .without_cutoff
        .filter(|&(_, is_complete)| is_complete);
    let rounded = standing.rounded.filter(|score| score.objective.is_finite());
    let setting = found.refined.as_ref().map_or(problem, |own| &own.problem);
    RefinedReply {
        solution: solution(problem, found),
        rounded_objective: rounded.map(|score| score.objective),
        rounded_violation: rounded.map(|score| score.violation),
        nodes_without_cutoff: without_cutoff.map(|(nodes, _)| nodes as f64),
        verdict: assessed.map(verdict).unwrap_or_default(),
        time: List::plain(setting.grid().points()),
        continuous: Vec::from_iter(
            setting
                .spec()
                .continuous
                .iter()
                .map(|values| List::plain(values)),
        ),
    }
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

pub fn offers(
    Outline {
        questions,
        alternatives,
        choices,
        parts,
        ..
    }: Outline,
) -> Offers {
    Offers {
        questions,
        alternatives,
        choices,
        parts: parts.into_iter().filter(|name| !name.is_empty()).collect(),
    }
}

pub fn reading(reading: Reading, outline: Outline) -> ReadingReply {
    ReadingReply {
        problem: problem(&reading.problem),
        notes: [&reading.questions[..], &reading.notes].concat(),
        offers: offers(outline),
    }
}

pub fn relaxed(relaxed: &Relaxed, assessed: &Assessed) -> RelaxedReply {
    RelaxedReply {
        problem: problem(&relaxed.problem),
        objective: relaxed.objective,
        converged: relaxed.is_converged,
        verdict: verdict(assessed),
    }
}

pub fn trajectory(assessed @ (trajectory, _): &Assessed) -> TrajectoryReply {
    TrajectoryReply {
        verdict: verdict(assessed),
        objective: trajectory.objective,
        time: List::plain(&trajectory.time),
        states: trajectory
            .states
            .iter()
            .map(|values| List::plain(values))
            .collect(),
    }
}
