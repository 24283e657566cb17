//! "Beat the optimum": how the user's own schedule fares.

use crate::app::jobs::Answers;
use crate::app::site::Rival;
use crate::app::{terms, words};
use crate::problem::Status;

pub struct Score {
    pub eta: String,
    pub switches: String,
    pub broken: Vec<String>,
    /// Empty until the optimum is revealed.
    pub verdict: String,
}

/// `None` on a page without the game.
pub fn score(answers: &Answers) -> Option<Score> {
    let shown = answers
        .rival
        .as_ref()
        .filter(|_| answers.wanted.rival == Some(Rival::Own));
    let (problem, own) = (&answers.problem, &shown?.solution);
    let (eta, switches) = (
        own.eta.unwrap_or(0.0),
        own.controls.iter().map(|rounded| rounded.switches).sum(),
    );
    let broken = words::rules(problem, &own.violations, |rule| {
        format!("breaks the rule: {rule}")
    });
    let best = &answers.rounding.best.solution;
    let verdict = match best.eta.filter(|_| best.status == Status::Optimal) {
        _ if !answers.wanted.best => String::new(),
        None => "The optimum is not known: see the rules.".into(),
        Some(least) => {
            let ending = match (broken.is_empty(), eta - least) {
                (false, _) => "Yours does not count while it breaks a rule.".into(),
                (_, excess) if excess <= problem.grid().tie() => {
                    "You have matched it, and nobody can beat it.".into()
                }
                (_, excess) => format!(
                    "Yours is {} above it.",
                    match terms::unit(&answers.problem) {
                        Some(_) => terms::duration(&answers.problem, excess),
                        None => words::figure(excess, 2),
                    }
                ),
            };
            format!(
                "The proved optimum is η = {}. {ending}",
                terms::duration(&answers.problem, least)
            )
        }
    };
    Some(Score {
        eta: format!("Your η = {}", terms::duration(&answers.problem, eta)),
        switches: words::switches(switches),
        broken,
        verdict,
    })
}
