//! Puzzles: how the user's own schedule fares against the proved optimum.

use crate::app::jobs::Answers;
use crate::app::site::Rival;
use crate::app::{terms, words};
use crate::problem::{Problem, Rule, Status};

pub struct Score {
    pub eta: String,
    pub switches: String,
    pub broken: Vec<String>,
    /// What is to be reached. It is empty where the optimum is kept secret.
    pub goal: String,
    pub verdict: String,
    pub is_won: bool,
}

/// All the rules that a schedule must obey.
pub fn rules(problem: &Problem) -> Vec<String> {
    let rules: Vec<Rule> = problem.spec().rules().collect();
    let carried = problem
        .controls()
        .iter()
        .enumerate()
        .filter_map(|(k, control)| {
            let run = control.previous?;
            let (value, time) = (if run.on { "on" } else { "off" }, run.held_for);
            let text = format!(
                "{value} for {} before the start",
                terms::duration_in_full(problem, time)
            );
            Some(match problem.controls().len() {
                1 => text,
                _ => format!("{}: {text}", words::control_name(problem, k)),
            })
        });
    let listed = words::rules(problem, &rules, |rule| rule);
    listed.into_iter().chain(carried).collect()
}

/// `None` on a page without the game.
pub fn score(answers: &Answers) -> Option<Score> {
    let shown = (answers.rival.as_ref()).filter(|_| answers.wanted.rival == Some(Rival::Own));
    let (problem, own) = (&answers.problem, &shown?.solution);
    let switches: u32 = own.controls.iter().map(|rounded| rounded.switches).sum();
    let broken = words::rules(problem, &own.violations, |rule| {
        format!("breaks the rule: {rule}")
    });
    let is_won = answers.is_matched_by(own);
    let verdict = match answers.least() {
        None if answers.rounding.best.solution.status == Status::Infeasible => {
            "No schedule obeys these rules, so this cannot be won.".into()
        }
        None => "The optimum is not proved yet, so there is nothing to match.".into(),
        Some(least) if is_won => format!(
            "The proved optimum is {}. You have matched it!",
            words::objective(problem, least)
        ),
        Some(_) if !answers.wanted.best => String::new(),
        Some(least) => {
            let ending = match own.objective.unwrap_or(least) - least {
                _ if !broken.is_empty() => "Yours does not count while it breaks a rule.".into(),
                excess if problem.spec().objective.max_deviation().is_some() => {
                    format!("Yours has {excess} more.")
                }
                excess if terms::unit(problem).is_some() => {
                    format!("Yours is {} above it.", terms::duration(problem, excess))
                }
                excess => format!("Yours is {} above it.", words::figure(excess, 2)),
            };
            format!(
                "The proved optimum is {}. {ending}",
                words::objective(problem, least)
            )
        }
    };
    let goal = answers.least().filter(|_| answers.wanted.goal);
    Some(Score {
        eta: format!("Your η = {}", terms::eta(problem, own.eta.unwrap_or(0.0))),
        switches: match problem.is_sos1() {
            true => words::counted(switches as usize / 2, "change", "changes"),
            false => words::switches(switches),
        },
        broken,
        goal: goal.map_or(String::new(), |least| {
            format!("Goal: {}", words::objective(problem, least))
        }),
        verdict,
        is_won,
    })
}

/// Where the user's schedule first goes wrong, if that has been asked for.
pub fn hint(answers: &Answers) -> String {
    match answers.hint.as_ref().map(|hint| hint.cell()) {
        None => String::new(),
        Some(None) => "Working it out…".into(),
        Some(Some(0)) => "No best schedule begins as yours does: change cell 1.".into(),
        Some(Some(1)) => "Cell 1 can stay as it is. Then change cell 2.".into(),
        Some(Some(kept)) => format!(
            "Cells 1 to {kept} can stay as they are. Then change cell {}.",
            kept + 1
        ),
    }
}
