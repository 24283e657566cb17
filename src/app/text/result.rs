//! η, the switches, what is proved, and how far a search has come.

use crate::app::jobs::Answers;
use crate::app::pin::Pinned;
use crate::app::{terms, words};
use crate::problem::{Objective, Status};
use crate::rounding::Method;

/// The headline, its aside, and a line of detail.
pub fn figures(answers: &Answers) -> (String, String, String) {
    let (problem, solution) = (&answers.problem, &answers.rounding.best.solution);
    let Some(eta) = solution.eta else {
        if solution.status != Status::Infeasible {
            return ("No schedule yet".into(), String::new(), String::new());
        }
        let is_carried = problem
            .controls()
            .iter()
            .any(|control| control.previous.is_some());
        let given = match problem.spec().cyclic {
            true => ", given that the schedule repeats",
            false if is_carried => ", given the state before the horizon",
            false => "",
        };
        let detail = format!(
            "{}{given}:",
            if answers.rounding.conflict.len() == 1 {
                "This rule cannot be met"
            } else {
                "These rules conflict"
            },
        );
        return ("No schedule exists".into(), String::new(), detail);
    };
    let eta = if eta < problem.grid().tie() { 0.0 } else { eta };
    let in_time = format!("η = {}", terms::eta(problem, eta));
    let delivered = terms::delivered(problem, 0, eta).filter(|_| problem.controls().len() == 1);
    let in_cells = format!(
        "= {} Δt",
        words::figure(eta / problem.grid().largest_cell(), 3)
    );
    // A duration takes up the whole headline.
    let (aside, besides) = match (terms::unit(problem), &delivered) {
        (None, _) => (in_cells.clone(), String::new()),
        (_, Some(amount)) => (String::new(), format!(", within {amount}")),
        (_, None) => (String::new(), format!(", η {in_cells}")),
    };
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
        Objective::Deviation => (in_time, aside, switches + &besides),
        Objective::Switches { max_deviation } => {
            let aside = format!("for η ≤ {}", terms::bound(problem, max_deviation));
            let equal = delivered.map_or(in_cells, |amount| format!("= {amount}"));
            (total, aside, format!("{in_time} {equal}"))
        }
        Objective::Cost { max_deviation } => {
            let aside = format!("for η ≤ {}", terms::bound(problem, max_deviation));
            let cost = words::rounded(solution.objective.unwrap_or(0.0), 9);
            (
                format!("Cost {}", words::editable(cost)),
                aside,
                format!("{switches}, {in_time}"),
            )
        }
        Objective::Weighted { .. } => {
            let value = terms::duration(problem, solution.objective.unwrap_or(0.0));
            (in_time, aside, format!("{switches}, total cost {value}"))
        }
    }
}

pub fn status(answers: &Answers) -> &'static str {
    match answers.rounding.best.solution.status {
        Status::Optimal => "proved optimal",
        Status::Infeasible if answers.rounding.is_explaining() => "infeasible; narrowing down why",
        Status::Infeasible => "proved infeasible",
        _ if !answers.rounding.is_searching() && answers.method == Method::Exact => {
            "unproved: memory limit reached"
        }
        _ if !answers.rounding.is_searching() => "unproved: node limit reached",
        _ if answers.rounding.is_stopped => "unproved: stopped",
        _ => "unproved: searching",
    }
}

pub fn effort(answers: &Answers) -> String {
    let time = words::duration(answers.rounding.solve_ms);
    match answers.method {
        Method::Exact => time,
        _ => format!(
            "{}, {time}",
            words::counted(
                answers.rounding.best.solution.nodes as usize,
                "node",
                "nodes"
            )
        ),
    }
}

/// The lower bound, and its share of the objective.
pub fn gap(answers: &Answers) -> (String, f64) {
    let solution = &answers.rounding.best.solution;
    let bound = solution.lower_bound;
    let share = solution
        .objective
        .map_or(0.0, |value| if value > 0.0 { bound / value } else { 1.0 });
    let at_least = match answers.problem.spec().objective {
        Objective::Switches { .. } => words::switches(bound as u32),
        Objective::Cost { .. } => words::figure(bound, 4),
        _ if terms::unit(&answers.problem).is_some() && bound.is_finite() => {
            terms::duration(&answers.problem, bound)
        }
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
    (text, share)
}

/// The pinned result, and how the one on show compares with it.
pub fn pinned(answers: &Answers) -> Option<String> {
    let Pinned {
        problem, solution, ..
    } = &*answers.pin.as_ref()?.0;
    let switches: u32 = solution.controls.iter().map(|own| own.switches).sum();
    let (eta, tie) = (solution.eta?, problem.grid().tie());
    let now = answers.rounding.best.solution.eta;
    let change = match now
        .filter(|_| eta > tie && terms::unit(problem) == terms::unit(&answers.problem))
    {
        Some(now) if now > 2.0 * eta => format!(" Now {} times that.", words::figure(now / eta, 2)),
        Some(now) if (now - eta).abs() > tie => {
            let share = words::figure(100.0 * (now / eta - 1.0).abs(), 2);
            format!(
                " Now {share}\u{a0}% {}.",
                if now < eta { "less" } else { "more" }
            )
        }
        _ => String::new(),
    };
    let eta = terms::eta(problem, eta);
    Some(format!(
        "Pinned: η = {eta}, {}.{change}",
        words::switches(switches)
    ))
}
