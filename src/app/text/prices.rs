//! What a rule costs, in words.

use crate::app::jobs::Answers;
use crate::app::words;
use crate::problem::{Objective, Solution, Status};

/// A text for each line so far, while prices are asked for.
pub fn all(answers: &Answers) -> Option<Vec<String>> {
    let prices = answers.prices.as_ref()?.items().into_iter();
    Some(
        prices
            .map(|price| price.map_or(String::new(), |without| worded(answers, &without)))
            .collect(),
    )
}

fn worded(answers: &Answers, without: &Solution) -> String {
    let (problem, with) = (&answers.problem, answers.least());
    let Some(value) = without.objective else {
        return match without.status {
            Status::Infeasible => "Without it there is no schedule either.".into(),
            _ => "Without it, no schedule was found in time.".into(),
        };
    };
    let text = words::objective(problem, value);
    let tie = |with: f64| match problem.spec().objective {
        Objective::Deviation | Objective::Weighted { .. } => 2.0 * problem.grid().tie(),
        Objective::Switches { .. } | Objective::Cost { .. } => 1e-9 * with,
    };
    match with {
        _ if without.status != Status::Optimal => format!("Without it: {text} or less."),
        Some(with) if (with - value).abs() <= tie(with) => format!("Without it: {text}, the same."),
        Some(with) if value < with => format!(
            "Without it: {text}, {}\u{a0}% less.",
            words::figure(100.0 * (1.0 - value / with), 2)
        ),
        _ => format!("Without it: {text}."),
    }
}
