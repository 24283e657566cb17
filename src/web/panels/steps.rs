//! Stepping through Algorithm 1 and through sum-up rounding: the player, the figures, the queue,
//! and a sentence for each step.

use super::{Frame, Scene};
use crate::problem::grouped;
use crate::rounding::textbook::trace::Trace;
use crate::web::answers::{self, Answers};
use crate::web::plots::running_sum::{self, Decision};
use crate::web::plots::tree::{self, Moment, Places};
use crate::web::plots::{Canvas, effort};
use crate::web::{dom, words};

/// The front of the queue that is listed.
const LISTED: usize = 6;

pub struct StepFigures {
    tree: Canvas,
    curves: Canvas,
    sum: Canvas,
    axes: [Canvas; 2],
    effort: Canvas,
    /// In the tree and in the corridor, as last drawn.
    pub places: [Places; 2],
}

/// How many steps the page's figure has.
pub fn count(answers: &Answers) -> usize {
    answers
        .trace
        .as_ref()
        .map_or(answers.problem.grid().cells(), |trace| trace.order.len())
}

impl StepFigures {
    pub fn new() -> Self {
        let [tree, curves, sum, tree_axis, sum_axis, effort] =
            ["tree", "curves", "sum", "tree-axis", "sum-axis", "work"].map(Canvas::with_id);
        Self {
            tree,
            curves,
            sum,
            axes: [tree_axis, sum_axis],
            effort,
            places: Default::default(),
        }
    }

    pub fn canvases(&mut self) -> impl Iterator<Item = &mut Canvas> {
        [
            &mut self.tree,
            &mut self.curves,
            &mut self.sum,
            &mut self.effort,
        ]
        .into_iter()
        .chain(&mut self.axes)
    }

    pub(super) fn show(&mut self, scene: &Scene, Frame { theme, timeline }: Frame) {
        let (answers, grid) = (scene.answers, scene.problem().grid());
        if self.effort.is_visible() {
            self.effort
                .show(theme, |sheet| effort::draw(sheet, answers));
            dom::set_text(
                &dom::by_id("work-cells"),
                &format!(
                    "on {} cells",
                    grouped(answers::effort::cells(&answers.problem))
                ),
            );
        }
        if !self.tree.is_visible() && !self.sum.is_visible() {
            return;
        }
        let step = scene.view.step.min(count(answers));
        self.axes
            .iter_mut()
            .for_each(|axis| axis.show(theme, |sheet| timeline.draw_axis(sheet)));
        self.sum.show(theme, |sheet| {
            running_sum::draw(sheet, timeline, answers, step)
        });
        if let Some(trace) = &answers.trace {
            let moment = Moment {
                trace,
                step,
                hovered: scene
                    .hovered_node
                    .filter(|&id| id < trace.made_by(step).len()),
            };
            let y = tree::corridor_scale(trace, self.curves.size.1, theme.zoom);
            self.places = [
                Places::in_tree(trace, grid, timeline, self.tree.size.1, theme.zoom),
                Places::in_corridor(trace, grid, timeline, &y),
            ];
            self.tree.show(theme, |sheet| {
                tree::draw_tree(sheet, timeline, moment, &self.places[0])
            });
            self.curves.show(theme, |sheet| {
                tree::draw_curves(sheet, timeline, moment, &self.places[1], &y)
            });
            show_queue(moment);
        }
        let sentence = answers.trace.as_ref().map_or_else(
            || decided(answers, step),
            |trace| taken(answers, trace, step),
        );
        // A screen reader could not keep up with playing or scrubbing.
        let narration = dom::by_id("narration");
        dom::set_attribute(
            &narration,
            "aria-live",
            if scene.is_playing || scene.is_pointer_down {
                "off"
            } else {
                "polite"
            },
        );
        dom::set_text(&narration, &sentence);
        show_player(step, count(answers), scene.is_playing);
    }
}

fn show_player(step: usize, steps: usize, is_playing: bool) {
    let slider = dom::by_id("step");
    dom::set_attribute(&slider, "max", &steps.to_string());
    super::settings::set_slider(&slider, &step.to_string(), step as f64 / steps as f64);
    dom::set_text(
        &dom::by_id("step-count"),
        &format!("{} of {}", grouped(step), grouped(steps)),
    );
    dom::set_attribute(
        &dom::by_id("play"),
        "aria-label",
        if is_playing { "Pause" } else { "Play" },
    );
}

/// A node's values, with the middle of a long one left out.
fn name(trace: &Trace, id: usize) -> String {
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

fn show_queue(
    Moment {
        trace,
        step,
        hovered,
    }: Moment,
) {
    let queue = trace.queue(step);
    let rows = dom::repeat(
        &dom::by_id("queue"),
        "queue-row",
        "data-index",
        queue.len().min(LISTED),
    );
    for (row, &id) in rows.iter().zip(&queue) {
        let node = &trace.nodes[id];
        let texts = [
            if id == 0 {
                "root".into()
            } else {
                name(trace, id)
            },
            words::figure(node.bound, 3),
            node.switches.to_string(),
        ];
        dom::find_all(row, "td")
            .iter()
            .zip(texts)
            .for_each(|(cell, text)| dom::set_text(cell, &text));
        dom::set_attribute(row, "data-node", &id.to_string());
        dom::set_flag(row, "data-hovered", hovered == Some(id));
    }
    let rest = if queue.len() > LISTED {
        format!("and {} more; ", grouped(queue.len() - LISTED))
    } else {
        String::new()
    };
    dom::set_text(
        &dom::by_id("queue-rest"),
        &format!(
            "{rest}{} made",
            words::counted(trace.made_by(step).len(), "node", "nodes")
        ),
    );
    let pointed = hovered.map(|id| {
        format!(
            "{}: bound {}, {}",
            name(trace, id),
            words::figure(trace.nodes[id].bound, 3),
            words::switches(trace.nodes[id].switches)
        )
    });
    dom::set_text(&dom::by_id("pointed-node"), &pointed.unwrap_or_default());
}

/// Why `step` took its node, and what became of the children.
fn taken(answers: &Answers, trace: &Trace, step: usize) -> String {
    let Some(id) = trace.taken_at(step) else {
        return "The queue holds only the empty schedule, with bound 0. Step forward, or press play.".into();
    };
    let (node, bound) = (&trace.nodes[id], |id: usize| {
        words::figure(trace.nodes[id].bound, 3)
    });
    let reason = match trace.queue(step - 1).get(1).map(|&next| &trace.nodes[next]) {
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

/// What sum-up rounding does in cell `step`, counted from 1.
fn decided(answers: &Answers, step: usize) -> String {
    let Some(Decision {
        before,
        asked,
        width,
        is_on,
    }) = step
        .checked_sub(1)
        .and_then(|cell| running_sum::decision(answers, cell))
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
