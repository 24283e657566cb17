//! The answer in words: η, the switches, what is proved, and which rules conflict.

use super::Scene;
use crate::problem::{Objective, Status};
use crate::rounding::Method;
use crate::web::answers::Answers;
use crate::web::{dom, words};

pub(super) fn show(scene: &Scene) {
    let (answers, solution) = (scene.answers, &scene.answers.best.solution);
    let panel = dom::by_id("result");
    dom::set_attribute(&panel, "data-status", solution.status.name());
    let (headline, aside, detail) = figures(answers);
    dom::set_text(&dom::by_id("headline"), &headline);
    dom::set_text(&dom::by_id("headline-aside"), &aside);
    dom::set_text(&dom::by_id("detail"), &detail);
    dom::set_text(&dom::by_id("status"), status(answers));
    dom::set_text(&dom::by_id("effort"), &effort(answers));
    show_gap(answers);

    let rules = answers
        .conflict
        .iter()
        .map(|&rule| words::rule(&answers.problem, rule));
    dom::list("conflict", &rules.collect::<Vec<_>>());
    // Only settled answers are read out, so that a stroke does not flood a screen reader.
    let is_settled = answers.wanted.best
        && !scene.is_pointer_down
        && !scene.relaxing.is_running()
        && (!answers.is_searching() || answers.is_stopped);
    if is_settled {
        let summary = format!("{headline} {aside}. {detail}. {}.", status(answers));
        dom::set_text(&dom::by_id("spoken-result"), &summary);
    }
}

/// The headline, its aside, and a line of detail.
fn figures(answers: &Answers) -> (String, String, String) {
    let (problem, solution) = (&answers.problem, &answers.best.solution);
    let Some(eta) = solution.eta else {
        if solution.status != Status::Infeasible {
            return ("No schedule yet".into(), String::new(), String::new());
        }
        let is_carried = problem
            .controls()
            .iter()
            .any(|control| control.previous.is_some());
        let detail = format!(
            "{}{}:",
            if answers.conflict.len() == 1 {
                "This rule cannot be met"
            } else {
                "These rules conflict"
            },
            if is_carried {
                ", given the state before the horizon"
            } else {
                ""
            },
        );
        return ("No schedule exists".into(), String::new(), detail);
    };
    let eta = if eta < problem.grid().tie() { 0.0 } else { eta };
    let in_time = format!("η = {}", words::figure(eta, 3));
    let in_cells = format!(
        "= {} Δt",
        words::figure(eta / problem.grid().largest_cell(), 3)
    );
    let counts = || solution.controls.iter().map(|rounded| rounded.switches);
    let total = words::switches(counts().sum());
    let switches = match counts().len() {
        2..=4 => format!(
            "{} switches",
            counts()
                .map(|n| n.to_string())
                .collect::<Vec<_>>()
                .join(" + ")
        ),
        _ => total.clone(),
    };
    match problem.spec().objective {
        Objective::Deviation => (in_time, in_cells, switches),
        Objective::Switches { max_deviation } => {
            let aside = format!("for η ≤ {}", words::figure(max_deviation, 3));
            (total, aside, format!("{in_time} {in_cells}"))
        }
        Objective::Weighted { .. } => {
            let value = words::figure(solution.objective.unwrap_or(0.0), 3);
            (in_time, in_cells, format!("{switches}, total cost {value}"))
        }
    }
}

fn status(answers: &Answers) -> &'static str {
    match answers.best.solution.status {
        Status::Optimal => "proved optimal",
        Status::Infeasible if answers.is_explaining() => "infeasible; narrowing down why",
        Status::Infeasible => "proved infeasible",
        _ if !answers.is_searching() => "unproved: node limit reached",
        _ if answers.is_stopped => "unproved: stopped",
        _ => "unproved: searching",
    }
}

fn effort(answers: &Answers) -> String {
    let time = words::duration(answers.solve_ms);
    match answers.method {
        Method::Exact => time,
        _ => format!(
            "{}, {time}",
            words::counted(answers.best.solution.nodes as usize, "node", "nodes")
        ),
    }
}

/// The bound, a bar of how near it has come, and the button that stops the search.
fn show_gap(answers: &Answers) {
    let solution = &answers.best.solution;
    let is_open = matches!(solution.status, Status::Feasible | Status::Unknown);
    let can_stop = answers.is_searching() || answers.is_explaining();
    dom::show(&dom::by_id("gap"), is_open || can_stop);
    dom::show(&dom::by_id("stop"), can_stop);
    dom::set_text(
        &dom::by_id("stop"),
        if answers.is_stopped { "Resume" } else { "Stop" },
    );
    let bound = solution.lower_bound;
    let share = solution
        .objective
        .map_or(0.0, |value| if value > 0.0 { bound / value } else { 1.0 });
    let at_least = match answers.problem.spec().objective {
        Objective::Switches { .. } => words::switches(bound as u32),
        _ => words::figure(bound, 4),
    };
    let text = match solution.objective {
        _ if bound.is_infinite() => String::new(),
        Some(_) if share > 1.0 - 1e-8 => "Least value proved; settling ties".into(),
        Some(_) => format!(
            "Lower bound {at_least}, gap {} %",
            words::figure(100.0 * (1.0 - share), 2)
        ),
        None => format!("Lower bound {at_least}"),
    };
    dom::set_text(&dom::by_id("gap-text"), &text);
    dom::set_style(&dom::by_id("gap"), "--at", &format!("{share:.3}"));
}
