//! `window.switchback`: the calls that need no page, and the two that do.

use js_sys::Reflect;
use serde::Serialize;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::future_to_promise;

use super::{dom, events, runtime};
use crate::app::Action;
use crate::app::update::navigation::Go;
use crate::formats::schema::ProblemFile;
use crate::script::replies::{self, List, Reply, SolutionReply};
use crate::script::{function, interface, pace, read_problem};

/// How often `load` looks whether large work has been stored.
const STORING_MS: f64 = 4.0;

#[derive(Serialize)]
struct Current {
    problem: ProblemFile<List>,
    solution: SolutionReply,
}

pub fn install() {
    let interface = interface();
    _ = Reflect::set(&interface, &"load".into(), &function(load));
    _ = Reflect::set(&interface, &"current".into(), &function(current));
    _ = Reflect::set(&dom::window(), &"switchback".into(), &interface);
}

fn load([problem, ..]: [JsValue; 3]) -> Reply {
    events::send(Action::Go(Go::Load(read_problem(&problem)?.into())));
    let drawn = future_to_promise(async {
        pace::pause().await;
        runtime::first_answer().await;
        while runtime::look(|scene| scene.state.keeper.is_storing()) {
            dom::sleep(STORING_MS).await;
        }
        Ok(JsValue::UNDEFINED)
    });
    Ok(drawn.into())
}

fn current(_: [JsValue; 3]) -> Reply {
    runtime::draw_now();
    runtime::look(|scene| {
        replies::send(&Current {
            problem: replies::problem(scene.problem()),
            solution: replies::solution(scene.problem(), &scene.answers.rounding.best.solution),
        })
    })
}
