//! `window.switchback`. Bad input throws at once; a search gives a promise and runs in slices.

mod replies;

use std::pin::Pin;

use js_sys::Reflect;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

use super::pace::{self, Deadline, pause};
use super::state::{ALGORITHM_1, Document};
use super::{dom, frame, values};
use crate::formats::data::{Data, Field, Fields};
use crate::formats::{self, json, table};
use crate::model::{self, Refinement};
use crate::problem::{Error, Problem};
use crate::rounding::{Method, Progress, Search, Tradeoff, facets, solve as solve_at_once};
use replies::{write_point, write_problem, write_solution};

const DEFAULT_BUDGET_MS: f64 = 10_000.0;
/// With more values than this, even reading, preparing and reporting each get a task of their own.
const LARGE: usize = 1_000_000;

type Reply = Result<JsValue, JsValue>;
type Call = fn(JsValue, JsValue) -> Reply;

pub fn install() {
    let calls: [(&str, Call); 10] = [
        ("solve", solve),
        ("tradeoff", tradeoff),
        ("load", load),
        ("current", current),
        ("readTable", read_table),
        ("toLp", to_lp),
        ("relax", relax),
        ("simulate", simulate),
        ("refine", refine),
        ("countFacets", count_facets),
    ];
    let function =
        |call: Call| Closure::<dyn Fn(JsValue, JsValue) -> Reply>::new(call).into_js_value();
    let interface = values::object(calls.map(|(name, call)| (name, function(call))));
    _ = Reflect::set(&dom::window(), &"switchback".into(), &interface);
}

fn solve(problem: JsValue, options: JsValue) -> Reply {
    let mut options = read_options(&options, &["method", "budgetMs", "nodeLimit"])?;
    let deadline = read_deadline(&mut options)?;
    let methods = [
        ("exact", Method::Exact),
        ("sur", Method::SumUp),
        ("bestFirst", ALGORITHM_1),
    ];
    let mut method = options
        .optional("method", |f| f.choice(&methods))?
        .unwrap_or_default();
    let limit = options.optional("nodeLimit", Field::count)?;
    if let (Method::BestFirst { node_limit }, Some(limit)) = (&mut method, limit) {
        *node_limit = limit as usize;
    }
    let problem = read_problem(&problem)?;
    Ok(promise(async move {
        pause_if_large(&problem).await;
        let mut search = Search::new(&problem, method);
        deadline.run_in_slices(|steps| search.advance(steps)).await;
        pause_if_large(&problem).await;
        write_solution(&search.solution())
    }))
}

fn tradeoff(problem: JsValue, options: JsValue) -> Reply {
    let mut options = read_options(&options, &["control", "upTo", "budgetMs"])?;
    let deadline = read_deadline(&mut options)?;
    let problem = read_problem(&problem)?;
    let control = options.optional("control", Field::count)?.unwrap_or(0) as usize;
    let up_to = options.optional("upTo", Field::count)?.unwrap_or_else(|| {
        let sum_up = solve_at_once(&problem, Method::SumUp);
        sum_up
            .controls
            .get(control)
            .map_or(0, |rounded| rounded.switches)
    });
    let mut curve = Tradeoff::new(&problem, control, 0..=up_to)?;
    Ok(promise(async move {
        deadline.run_in_slices(|steps| curve.advance(steps)).await;
        let list = js_sys::Array::new();
        for (i, point) in curve.points().into_iter().enumerate() {
            list.push(&write_point(point)?);
            if i % 5000 == 4999 {
                pause().await;
            }
        }
        Ok(list.into())
    }))
}

fn load(problem: JsValue, _: JsValue) -> Reply {
    let document = Document::new(read_problem(&problem)?);
    frame::update(|app| app.explore(document));
    Ok(promise(async {
        // The first frame of a large problem leaves its figures to the second.
        for _ in 0..2 {
            pause().await;
            frame::draw_now();
        }
        Ok(JsValue::UNDEFINED)
    }))
}

fn current(_: JsValue, _: JsValue) -> Reply {
    frame::draw_now();
    let reply = frame::read(|app| {
        let problem = write_problem(&app.answers.problem);
        let solution = write_solution(&app.answers.best.solution)?;
        Ok(values::object([
            ("problem", problem),
            ("solution", solution),
        ]))
    });
    reply.unwrap_or_else(|| Err(Error::malformed("The page", "is busy").into()))
}

fn read_table(bytes: JsValue, _: JsValue) -> Reply {
    let task = table::open(
        values::bytes(&bytes)?,
        table::Layout::default(),
        Progress::default(),
    );
    Ok(promise(async move {
        let reading = pace::finish(task).await?.reading()?;
        model::check(&reading.problem)?;
        pause_if_large(&reading.problem).await;
        let texts = |texts: &[String]| {
            texts
                .iter()
                .map(JsValue::from)
                .collect::<js_sys::Array>()
                .into()
        };
        Ok(values::object([
            ("problem", write_problem(&reading.problem)),
            (
                "notes",
                texts(&[&reading.questions[..], &reading.notes].concat()),
            ),
            ("questions", texts(&reading.questions)),
        ]))
    }))
}

fn to_lp(problem: JsValue, _: JsValue) -> Reply {
    Ok(formats::to_lp(&read_problem(&problem)?)?.into())
}

fn relax(model: JsValue, cells: JsValue) -> Reply {
    let model = formats::model::read(read_argument(&model, "model")?)?;
    let cells = read_argument(&cells, "cells")?.count()? as usize;
    let task = model::relax::start(
        &model::relax::blank_problem(&model, cells)?,
        Progress::default(),
    )?;
    Ok(promise(async move {
        let relaxed = pace::finish(task).await?;
        Ok(values::object([
            ("problem", write_problem(&relaxed.problem)),
            ("objective", relaxed.objective.into()),
            ("converged", relaxed.is_converged.into()),
        ]))
    }))
}

fn simulate(problem: JsValue, values: JsValue) -> Reply {
    let problem = read_problem(&problem)?;
    let values = read_argument(&values, "values")?
        .items()?
        .map(Field::series)
        .collect::<Result<_, _>>()?;
    let task = model::simulate::start(&problem, values)?;
    Ok(promise(async move {
        let trajectory = pace::finish(task).await?;
        let series = |values: Vec<f64>| Data::Numbers(values.into());
        let reply = Data::record([
            ("objective", Data::Number(trajectory.objective)),
            ("time", series(trajectory.time)),
            (
                "states",
                Data::list(trajectory.states.into_iter().map(series)),
            ),
        ]);
        Ok(values::write(&reply, false))
    }))
}

fn refine(problem: JsValue, options: JsValue) -> Reply {
    let deadline = read_deadline(&mut read_options(&options, &["budgetMs"])?)?;
    let mut search = Refinement::new(&read_problem(&problem)?)?;
    Ok(promise(async move {
        deadline.run_in_slices(|steps| search.advance(steps)).await;
        let (reply, standing) = (write_solution(&search.solution()?)?, search.standing());
        let without_cutoff = standing
            .without_cutoff
            .filter(|&(_, is_complete)| is_complete)
            .map(|(nodes, _)| nodes as f64);
        for (name, value) in [
            (
                "roundedObjective",
                standing.rounded.filter(|phi| phi.is_finite()),
            ),
            ("nodesWithoutCutoff", without_cutoff),
        ] {
            Reflect::set(
                &reply,
                &name.into(),
                &value.map_or(JsValue::NULL, JsValue::from),
            )?;
        }
        Ok(reply)
    }))
}

fn count_facets(cells: JsValue, q: JsValue) -> Reply {
    let task = facets::count(
        read_argument(&cells, "cells")?.count()? as usize,
        read_argument(&q, "q")?.number()?,
    )?;
    Ok(promise(async {
        Ok((pace::finish(task).await as f64).into())
    }))
}

fn promise(future: impl Future<Output = Reply> + 'static) -> JsValue {
    // Boxed, so that the page holds one copy of the machinery and not one for each call.
    let future: Pin<Box<dyn Future<Output = Reply>>> = Box::pin(future);
    future_to_promise(future).into()
}

async fn pause_if_large(problem: &Problem) {
    if problem.grid().cells() * problem.controls().len() >= LARGE {
        pause().await;
    }
}

fn read_problem(value: &JsValue) -> Result<Problem, Error> {
    let problem = json::read_problem(values::read(value, "The problem")?)?;
    model::check(&problem).map(|()| problem)
}

fn read_argument(value: &JsValue, name: &str) -> Result<Field, Error> {
    Ok(Field::new(name, values::read(value, name)?))
}

fn read_options(value: &JsValue, known: &[&str]) -> Result<Fields, Error> {
    let data = match values::read(value, "options")? {
        Data::Null => Data::Record(Vec::new()),
        data => data,
    };
    Field::new("options", data).fields(known)
}

fn read_deadline(options: &mut Fields) -> Result<Deadline, Error> {
    let budget = options.optional("budgetMs", |field| {
        let invalid = field.invalid("a number, 0 or more");
        field.number().ok().filter(|&ms| ms >= 0.0).ok_or(invalid)
    })?;
    Ok(Deadline::after(budget.unwrap_or(DEFAULT_BUDGET_MS)))
}
