//! Each call. Bad input throws at once; long work gives a promise, and takes turns.

use js_sys::{Array, Object, Reflect};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

use super::limit::Limit;
use super::pace::{self, pause};
use super::replies::{self, Reply, send};
use super::{files, values};
use crate::formats::numbers::Numbers;
use crate::formats::schema::ModelFile;
use crate::formats::table::{Choices, Preview};
use crate::formats::{self, deserializer, json};
use crate::model::relax::{self, Start};
use crate::model::{Refinement, accuracy};
use crate::problem::{Error, Problem, Rounded};
use crate::rounding::textbook::facets;
use crate::rounding::{self, Method, Search, Tradeoff};
use crate::work::{Progress, Task};

/// With more values than this, even reading, preparing and reporting each get a task of their own.
const LARGE: usize = 1_000_000;

type Call = fn([JsValue; 3]) -> Reply;

/// An object with a function for each call that needs no page.
pub fn interface() -> Object {
    let calls: [(&str, Call); 8] = [
        ("solve", solve),
        ("tradeoff", tradeoff),
        ("readTable", read_table),
        ("toLp", to_lp),
        ("relax", relax),
        ("simulate", simulate),
        ("refine", refine),
        ("countFacets", count_facets),
    ];
    let interface = Object::new();
    for (name, call) in calls {
        _ = Reflect::set(&interface, &name.into(), &function(call));
    }
    interface
}

pub fn function(call: Call) -> JsValue {
    Closure::<dyn Fn(JsValue, JsValue, JsValue) -> Reply>::new(move |a, b, c| call([a, b, c]))
        .into_js_value()
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct SolveOptions {
    method: Option<MethodName>,
    budget_ms: Option<f64>,
    node_limit: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum MethodName {
    Exact,
    Sur,
    BestFirst,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct TradeoffOptions {
    control: Option<u32>,
    up_to: Option<u32>,
    budget_ms: Option<f64>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct BudgetOptions {
    budget_ms: Option<f64>,
}

fn solve([problem, options, _]: [JsValue; 3]) -> Reply {
    let (options, signal): (SolveOptions, _) = read_options(&options)?;
    let limit = Limit::new(options.budget_ms, signal)?;
    let method = match options.method {
        None | Some(MethodName::Exact) => Method::Exact,
        Some(MethodName::Sur) => Method::SumUp,
        Some(MethodName::BestFirst) => Method::BestFirst {
            node_limit: options.node_limit.map_or(usize::MAX, |most| most as usize),
        },
    };
    let problem = read_problem(&problem)?;
    promise(async move {
        pause_if_large(&problem).await;
        let search = limit
            .run(Search::new(&problem, method), Search::advance)
            .await?;
        pause_if_large(&problem).await;
        send(&replies::solution(&problem, &search.solution()))
    })
}

fn tradeoff([problem, options, _]: [JsValue; 3]) -> Reply {
    let (options, signal): (TradeoffOptions, _) = read_options(&options)?;
    let limit = Limit::new(options.budget_ms, signal)?;
    let (problem, control) = (
        read_problem(&problem)?,
        options.control.unwrap_or(0) as usize,
    );
    let up_to = options.up_to.unwrap_or_else(|| {
        let sum_up = rounding::solve(&problem, Method::SumUp);
        sum_up
            .controls
            .get(control)
            .map_or(0, |rounded| rounded.switches)
    });
    let curve = Tradeoff::new(&problem, control, 0..=up_to)?;
    promise(async move {
        let (curve, list) = (limit.run(curve, Tradeoff::advance).await?, Array::new());
        for (i, point) in curve.points().into_iter().enumerate() {
            list.push(&send(&replies::point(point))?);
            if i % 5000 == 4999 {
                pause().await;
            }
        }
        Ok(list.into())
    })
}

fn read_table([bytes, choices, _]: [JsValue; 3]) -> Reply {
    let (bytes, choices) = (
        values::bytes(&bytes)?,
        read::<Option<Choices>>("choices", &choices)?,
    );
    promise(async move {
        let Preview { outcome, outline } =
            files::read(&bytes, &choices.unwrap_or_default(), drop).await;
        match outcome {
            Ok(reading) => {
                pause_if_large(&reading.problem).await;
                send(&replies::reading(reading, outline))
            }
            // What the preview would offer is on the error.
            Err(error) => {
                let (error, offers) = (JsValue::from(error), send(&replies::offers(outline))?);
                Err(Object::assign(error.unchecked_ref::<Object>(), offers.unchecked_ref()).into())
            }
        }
    })
}

fn to_lp([problem, ..]: [JsValue; 3]) -> Reply {
    Ok(formats::to_lp(&read_problem(&problem)?)?.into())
}

fn relax([model, cells, options]: [JsValue; 3]) -> Reply {
    let (BudgetOptions { budget_ms }, signal) = read_options(&options)?;
    let limit = Limit::new(budget_ms.or(Some(f64::INFINITY)), signal)?;
    let model = read::<ModelFile<Numbers>>("model", &model)?.into();
    let blank = relax::blank_problem(&model, read::<u32>("cells", &cells)? as usize)?;
    let progress = Progress::default();
    let task = relax::start(&blank, Start::Cold, progress.clone())?;
    promise(async move {
        let relaxed = relax::outcome(limit.run(task, Task::advance).await?, &progress)?;
        let values = relaxed.problem.curves();
        let assessed = pace::finish(accuracy::start(&relaxed.problem, values)?).await?;
        send(&replies::relaxed(&relaxed, &assessed))
    })
}

fn simulate([problem, values, _]: [JsValue; 3]) -> Reply {
    let (problem, values) = (
        read_problem(&problem)?,
        read::<Vec<Numbers>>("values", &values)?,
    );
    let task = accuracy::start(&problem, values.into_iter().map(|list| list.0).collect())?;
    promise(async { send(&replies::trajectory(&pace::finish(task).await?)) })
}

fn refine([problem, options, _]: [JsValue; 3]) -> Reply {
    let (BudgetOptions { budget_ms }, signal) = read_options(&options)?;
    let limit = Limit::new(budget_ms, signal)?;
    let problem = read_problem(&problem)?;
    let search = Refinement::new(&problem)?;
    promise(async move {
        let search = limit.run(search, Refinement::advance).await?;
        let (solution, mut assessed) = (search.solution()?, None);
        if let Some(refined) = &solution.refined {
            let values = solution.controls.iter().map(Rounded::values);
            assessed =
                Some(pace::finish(accuracy::start(&refined.problem, values.collect())?).await?);
        }
        send(&replies::refined(
            &problem,
            &search,
            &solution,
            assessed.as_ref(),
        ))
    })
}

fn count_facets([cells, q, _]: [JsValue; 3]) -> Reply {
    let task = facets::count(read::<u32>("cells", &cells)? as usize, read("q", &q)?)?;
    promise(async { Ok((pace::finish(task).await as f64).into()) })
}

fn promise(future: impl Future<Output = Reply> + 'static) -> Reply {
    Ok(future_to_promise(future).into())
}

async fn pause_if_large(problem: &Problem) {
    if problem.grid().cells() * problem.controls().len() >= LARGE {
        pause().await;
    }
}

pub fn read_problem(value: &JsValue) -> Result<Problem, Error> {
    json::read_problem(values::read(value, "The problem")?)
}

fn read<T: DeserializeOwned>(name: &str, value: &JsValue) -> Result<T, Error> {
    deserializer::read(name, values::read(value, name)?)
}

/// The options that are data, and the `signal` among them.
fn read_options<T: DeserializeOwned + Default>(value: &JsValue) -> Result<(T, JsValue), Error> {
    let (mut data, mut signal) = (value.clone(), JsValue::UNDEFINED);
    if let Some(options) = value
        .dyn_ref::<Object>()
        .filter(|_| !Array::is_array(value))
    {
        let copy = Object::assign(&Object::new(), options);
        signal = Reflect::get(&copy, &"signal".into()).unwrap_or_default();
        _ = Reflect::delete_property(&copy, &"signal".into());
        data = copy.into();
    }
    Ok((
        read::<Option<T>>("options", &data)?.unwrap_or_default(),
        signal,
    ))
}
