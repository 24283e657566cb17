//! A sentence for each step of Algorithm 1 and of sum-up rounding.

use crate::app::jobs::Answers;
use crate::app::words;
use crate::problem::grouped;
use crate::rounding::textbook::moment::Moment;
use crate::rounding::textbook::trace::Trace;

pub fn narration(answers: &Answers, step: usize) -> String {
    match &answers.trace {
        Some(trace) => taken(answers, trace, step),
        None => decided(answers, step),
    }
}

/// A node's values, with the middle of a long one left out.
pub fn name(trace: &Trace, id: usize) -> String {
    let mut digits: Vec<char> = trace
        .lineage(id)
        .filter(|&id| id > 0)
        .map(|id| if trace.nodes[id].on { '1' } else { '0' })
        .collect();
    digits.reverse();
    if digits.len() > 16 {
        digits.splice(5..digits.len() - 9, ['…']);
    }
    if id == 0 {
        "the empty schedule".into()
    } else {
        digits.into_iter().collect()
    }
}

/// The same where room is short.
pub fn short_name(trace: &Trace, id: usize) -> String {
    if id == 0 {
        "root".into()
    } else {
        name(trace, id)
    }
}

/// Why `step` took its node, and what became of the children.
fn taken(answers: &Answers, trace: &Trace, step: usize) -> String {
    let Some(id) = trace.taken_at(step) else {
        return "The queue holds only the empty schedule, with bound 0. Step forward, or press play.".into();
    };
    let (node, bound) = (&trace.nodes[id], |id: usize| {
        words::figure(trace.nodes[id].bound, 3)
    });
    let before = Moment {
        trace,
        step: step - 1,
        pending: 0,
    };
    let reason = match before.queue().get(1).map(|&next| &trace.nodes[next]) {
        None => "the only node in the queue".into(),
        Some(next) if next.rank != node.rank => {
            format!("whose bound {} is the least in the queue", bound(id))
        }
        Some(next) if next.depth != node.depth => format!(
            "the deepest of the nodes with the least bound, {}",
            bound(id)
        ),
        Some(_) => format!(
            "the oldest of the deepest nodes with the least bound, {}",
            bound(id)
        ),
    };
    if node.depth == trace.cells {
        return format!(
            "Take {}, {reason}: it is complete and no bound ever falls, so it is optimal, with η = {}.",
            name(trace, id),
            bound(id)
        );
    }
    let limit = answers.problem.controls()[answers.wanted.selected].max_switches;
    let [off, on] =
        [(false, "off"), (true, "on")].map(|(on, value)| match node.children[usize::from(on)] {
            Some(child) => format!("{value} joins the queue with bound {}", bound(child)),
            None if on != node.on && Some(node.switches) == limit => format!(
                "{value} is ruled out, as it would be switch {} of {}",
                node.switches + 1,
                node.switches
            ),
            None => format!("{value} is ruled out by another rule"),
        });
    let ending = match (step == trace.order.len(), trace.is_cut_short) {
        (true, true) => format!(
            " The record stops here, unfinished, at {} nodes.",
            grouped(trace.nodes.len())
        ),
        (true, false) => " The queue is empty, so no schedule obeys the rules.".into(),
        _ => String::new(),
    };
    format!(
        "Take {}, {reason}: for cell {}, {off}, and {on}.{ending}",
        name(trace, id),
        node.depth + 1
    )
}

/// The decision in one cell, in the units of time.
pub struct Decision {
    pub before: f64,
    pub asked: f64,
    pub width: f64,
    pub is_on: bool,
}

pub fn decision(answers: &Answers, cell: usize) -> Option<Decision> {
    let (sum_up, k, points) = (
        answers.rounding.sum_up.as_ref()?,
        answers.wanted.selected,
        answers.problem.grid().points(),
    );
    let width = points.get(cell + 1)? - points[cell];
    Some(Decision {
        before: sum_up.deviations[k][cell],
        asked: answers.problem.controls()[k].relaxed[cell] * width,
        width,
        is_on: sum_up.solution.controls[k].binary[cell],
    })
}

/// What sum-up rounding does in cell `step`, counted from 1.
fn decided(answers: &Answers, step: usize) -> String {
    let Some(Decision {
        before,
        asked,
        width,
        is_on,
    }) = step.checked_sub(1).and_then(|cell| decision(answers, cell))
    else {
        return "The running sum starts at 0. Step forward, or press play.".into();
    };
    let tidy = |value: f64| words::to_step(value, width / 100.0);
    let start = format!(
        "Cell {step} adds {} to {}, which makes {}",
        tidy(asked),
        tidy(before),
        tidy(before + asked)
    );
    match is_on {
        true => format!(
            "{start}: that reaches the threshold {}, so it is on, and the sum drops by {} to {}.",
            tidy(width / 2.0),
            tidy(width),
            tidy(before + asked - width)
        ),
        false => format!(
            "{start}: that is below the threshold {}, so it is off, and the sum is carried on.",
            tidy(width / 2.0)
        ),
    }
}
