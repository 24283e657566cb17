//! Problems and answers as scripts get them.

use js_sys::Uint8Array;
use serde::Serialize;
use wasm_bindgen::JsValue;

use super::Reply;
use crate::formats::json;
use crate::problem::{Problem, Rule, Solution};
use crate::rounding::TradeoffPoint;
use crate::web::values;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PointReply {
    max_switches: u32,
    eta: Option<f64>,
    control_eta: Option<f64>,
    status: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SolutionReply {
    status: &'static str,
    objective: Option<f64>,
    eta: Option<f64>,
    lower_bound: Option<f64>,
    nodes: f64,
    controls: Vec<ControlReply>,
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

pub fn write_solution(solution: &Solution) -> Reply {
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
    plain(&SolutionReply {
        status: solution.status.name(),
        objective: solution.objective,
        eta: solution.eta,
        lower_bound: Some(solution.lower_bound).filter(|&bound| bound < f64::INFINITY),
        nodes: solution.nodes as f64,
        controls: controls.collect(),
        violations: names(&|_| true),
    })
}

fn plain(reply: &impl Serialize) -> Reply {
    Ok(reply.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

pub fn write_point(point: TradeoffPoint) -> Reply {
    plain(&PointReply {
        max_switches: point.max_switches,
        eta: point.eta,
        control_eta: point.control_eta,
        status: point.status.name(),
    })
}

/// With plain arrays, which `JSON.stringify` can save.
pub fn write_problem(problem: &Problem) -> JsValue {
    values::write(&json::write_problem(problem), false)
}
