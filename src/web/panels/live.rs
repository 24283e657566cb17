//! The live values in a page's text: every element with a `data-value`. `docs/teaching.md` lists
//! the names.

use web_sys::HtmlElement;

use super::model;
use crate::problem::{Rounded, grouped};
use crate::web::answers::{Answers, Path, Shown};
use crate::web::{dom, words};

pub(super) fn show(elements: &[HtmlElement], answers: &Answers) {
    for element in elements {
        let text = value(
            &element.get_attribute("data-value").unwrap_or_default(),
            answers,
        );
        dom::set_text(element, text.as_deref().unwrap_or("…"));
        if let Some(holds @ ("holds" | "fails")) = text.as_deref() {
            dom::set_attribute(element, "data-claim", holds);
        }
    }
}

fn value(name: &str, answers: &Answers) -> Option<String> {
    let (grid, k) = (answers.problem.grid(), answers.wanted.selected);
    let own =
        |shown: Option<&'_ Shown>| -> Option<Rounded> { shown?.solution.controls.get(k).cloned() };
    let (best, sum_up, limit) = (
        own(Some(&answers.best)),
        own(answers.sum_up.as_ref()),
        answers.problem.controls()[k].max_switches,
    );
    let figure = |value: f64| words::figure(if value < grid.tie() { 0.0 } else { value }, 3);
    let claim = |holds: bool| if holds { "holds" } else { "fails" }.to_owned();
    let (owner, quantity) = name.split_once(':').unwrap_or(("", name));
    let (rounded, path) = match owner {
        "best" => (best.clone(), Path::Best),
        "sum-up" => (sum_up.clone(), Path::SumUp),
        "rival" => (own(answers.rival.as_ref()), Path::Rival),
        _ => (None, Path::Relaxed),
    };
    Some(match quantity {
        "eta" => figure(rounded?.eta),
        "eta-in-cells" => figure(rounded?.eta / grid.largest_cell()),
        "switches" => grouped(rounded?.switches as usize),
        "phi" => model::phi(answers, path)?,
        "cells" => grouped(grid.cells()),
        "half-largest-cell" => figure(grid.largest_cell() / 2.0),
        "half-smallest-cell" => figure(grid.smallest_cell() / 2.0),
        "limit" => limit.map_or("∞".into(), |limit| limit.to_string()),
        "nodes" => grouped(answers.trace.as_ref()?.order.len()),
        "runs" => grouped(answers.best.solution.nodes as usize),
        "theorem-3a" => claim(best?.eta < grid.smallest_cell() / 2.0 - grid.tie()),
        "theorem-3b" => claim(best?.binary == sum_up?.binary),
        "theorem-3c" => claim(limit.unwrap_or(u32::MAX) >= sum_up?.switches),
        "theorem-3d" => claim(best?.eta <= grid.largest_cell() / 2.0 + grid.tie()),
        "rival-is-optimal" => {
            claim(own(answers.rival.as_ref())?.eta <= best?.eta + 2.0 * grid.tie())
        }
        _ => return None,
    })
}
