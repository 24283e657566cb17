//! The values of Φ, and what Relax and Refine have come to.

use crate::app::jobs::{Answers, Path, States};
use crate::app::scene::Scene;
use crate::app::site::Rival;
use crate::app::{terms, words};
use crate::model::accuracy::STIFF;
use crate::model::refine::{Nodes, Stage};
use crate::model::{Breach, Relaxed, roughly};
use crate::problem::grouped;

pub fn phi(answers: &Answers, path: Path) -> Option<String> {
    let is_shown = path != Path::Relaxed || answers.wanted.relaxed;
    let outcome = answers
        .states
        .as_ref()
        .filter(|_| is_shown)?
        .outcome(path)?;
    Some(outcome.as_ref().map_or("fails".into(), |trajectory| {
        words::figure(trajectory.objective, 6)
    }))
}

/// The constants of Theorem 1, or why there are none.
pub fn constants(states: &States) -> String {
    let (found, failure) = states.errors();
    let Some(point) = found.last() else {
        return failure.as_ref().map_or("Working…".into(), words::sentence);
    };
    let [size, drift, lipschitz] =
        [point.size, point.drift, point.lipschitz].map(|value| words::figure(value, 2));
    format!("Estimates along the trajectories: M ≈ {size}, C ≈ {drift}, L ≈ {lipschitz}.")
}

pub fn failure(states: &States) -> Option<String> {
    let paths = [
        (Path::Relaxed, "the relaxed control"),
        (Path::Best, "the optimal schedule"),
        (Path::SumUp, "sum-up rounding"),
    ];
    let failure = |(path, name): (Path, &str)| {
        let own = states.outcome(path)?.as_ref().err()?;
        let hinted = states
            .assessed(path)
            .and_then(|assessed| assessed.as_ref().err());
        let text = hinted.unwrap_or(own).to_string();
        let (when, hint) = text.split_at(text.find(STIFF).unwrap_or(text.len()));
        Some(format!("{when}, under {name}{hint}."))
    };
    paths.into_iter().find_map(failure)
}

/// That the integrator is too coarse, if it is.
pub fn inaccuracy(states: &States) -> Option<String> {
    let warning = |path: Path| states.assessed(path)?.as_ref().ok()?.1.warning.clone();
    warning(Path::Relaxed).or_else(|| warning(Path::Best))
}

/// For each control on show that breaks the model's constraints: which, by how much and where.
pub fn breaches(answers: &Answers) -> Vec<String> {
    let rival = answers.wanted.rival;
    let is_refined = rival == Some(Rival::Refined);
    let of_rival = rival.map_or(String::new(), |rival| {
        format!("The schedule “{}”", rival.title())
    });
    let line = |(path, name): (Path, &str)| {
        let states = answers.states.as_ref()?;
        let (breaches, problem) = (&states.trajectory(path)?.breaches, states.setting(path)?);
        let phrase = |breach: &Breach| {
            let when = match terms::unit(problem) {
                _ if breach.time == problem.grid().end() => "the end".into(),
                Some(_) => terms::time_in_table(problem, breach.time),
                None => format!("t = {}", roughly(breach.time)),
            };
            format!(
                "{} by {} at {when}",
                words::cut(&breach.constraint.replace(">=", "≥").replace("<=", "≤"), 60),
                words::figure(breach.amount, 2)
            )
        };
        let mut phrases = Vec::from_iter(breaches.iter().take(3).map(phrase));
        phrases.extend((breaches.len() > 3).then(|| format!("{} more", breaches.len() - 3)));
        let can_be_met =
            (states.trajectory(Path::Relaxed)).is_some_and(|own| own.breaches.is_empty());
        let advice = match path {
            Path::Relaxed => " Relax looks for one that does not.",
            Path::Best if can_be_met && rival.is_none() => " Refine repairs what it can.",
            Path::Rival if can_be_met && is_refined && !answers.is_refining() => {
                " More cells or more switches would let it come closer."
            }
            _ => "",
        };
        match phrases.is_empty() {
            true if path == Path::Rival && is_refined && !states.dynamics.conditions.is_empty() => {
                Some(format!("{name} meets every constraint."))
            }
            true => None,
            false => Some(format!("{name} breaks {}.{advice}", phrases.join("; "))),
        }
    };
    let paths = [
        (Path::Relaxed, "The relaxed control"),
        (Path::Best, "The least-η schedule"),
        (
            Path::Rival,
            if is_refined {
                "The refined schedule"
            } else {
                &of_rival
            },
        ),
    ];
    paths.into_iter().filter_map(line).collect()
}

/// That Refine has changed the horizon, if it has.
pub fn refined_horizon(answers: &Answers) -> Option<String> {
    let own = answers.rival.as_ref()?.setting(&answers.problem);
    (own.grid() != answers.problem.grid()).then(|| {
        let horizon = terms::duration_in_full(own, terms::rounded(own, own.grid().horizon(), 5));
        format!("The refined horizon is {horizon}. Its plots are stretched to fit this one.")
    })
}

pub fn relaxing(scene: Scene) -> Option<String> {
    let (relaxing, latest) = (&scene.jobs.relaxer, scene.jobs.relaxer.latest.as_ref());
    let (iterations, share) = relaxing
        .progress
        .with(|shown| (shown.iterations, shown.share));
    match scene.state.relaxing {
        // A slider's search is mostly over within a few frames, and its progress would only flicker.
        Some(request) if request.is_warm && relaxing.spent_ms < 200.0 => {
            return Some("Relaxing…".into());
        }
        Some(_) => {
            let phi = latest.map_or(String::new(), |latest| {
                format!(", Φ = {}", words::figure(latest.objective, 8))
            });
            return Some(format!(
                "Relaxing… iteration {}{phi}, about {:.0} % done",
                grouped(iterations as usize),
                100.0 * share
            ));
        }
        None => {}
    }
    let is_shown = |relaxed: &&Relaxed| {
        scene.state.document().has_curves_of(&relaxed.problem)
            && relaxed.problem.spec().model == scene.problem().spec().model
    };
    let latest = latest.filter(is_shown)?;
    let effort = format!(
        "{}, {}",
        words::counted(iterations as usize, "iteration", "iterations"),
        words::duration(relaxing.spent_ms)
    );
    Some(match latest.is_converged {
        true => format!("The relaxed control is a local optimum ({effort})."),
        false => format!("Relaxing ended before it reached a local optimum ({effort})."),
    })
}

pub fn refining(answers: &Answers) -> Option<String> {
    let refining = answers.refining.as_ref()?;
    let search = &refining.search;
    let standing = search.standing();
    let count = |(nodes, is_complete): Nodes| {
        format!(
            "{}{}",
            if is_complete { "" } else { "over " },
            grouped(nodes as usize)
        )
    };
    let is_feasible = standing
        .best
        .as_ref()
        .is_some_and(|best| best.score.is_feasible());
    let text = match (
        standing.stage,
        standing.with_cutoff,
        standing.without_cutoff,
    ) {
        (Stage::Done, ..) if standing.best.is_none() => search
            .solution()
            .err()
            .map_or("No schedule obeys the rules.".into(), |error| {
                words::sentence(&error)
            }),
        (Stage::Rounding, ..) => "Refining from the rounded schedule…".into(),
        (Stage::Searching(share), ..) => {
            format!("Refining the switching times… {:.0} %", 100.0 * share)
        }
        (_, Some(with @ (_, true)), without) if is_feasible => {
            let without = without.map_or(String::new(), |without| {
                format!(", {} without", count(without))
            });
            format!(
                "Refined Φ is proved least: {} nodes with the rounded Φ as cutoff{without}.",
                count(with)
            )
        }
        (_, Some((_, true)), _) => "It is proved that no schedule on this grid meets the constraints, and that none comes closer.".into(),
        (Stage::Done, None, _) if answers.states.as_ref().is_some_and(|states| states.dynamics.has_freedom()) => {
            "Refined Φ is the best found. With continuous controls or a free horizon, nothing is proved.".into()
        }
        (Stage::Done, Some(with), _) => format!(
            "Refined Φ is the best found. The proof was given up at {} nodes.",
            grouped(with.0 as usize)
        ),
        (Stage::Done, ..) => {
            "Refined Φ is the best found. It is not proved least: that takes a much smaller grid."
                .into()
        }
        (_, with, _) => format!(
            "Proving by branch and bound… {} nodes",
            grouped(with.unwrap_or_default().0 as usize)
        ),
    };
    Some(if refining.is_stopped && !refining.is_done {
        format!("Stopped, with nothing more proved. {text}")
    } else {
        text
    })
}
