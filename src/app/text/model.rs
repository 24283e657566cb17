//! The values of Φ, and what Relax and Refine have come to.

use crate::app::jobs::{Answers, Path, States};
use crate::app::scene::Scene;
use crate::app::words;
use crate::model::Relaxed;
use crate::model::refine::{Nodes, Stage};
use crate::problem::{Error, grouped};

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
    let sentence = |error: &Error, name: &str| format!("{error}, under {name}.");
    paths
        .into_iter()
        .find_map(|(path, name)| Some(sentence(states.outcome(path)?.as_ref().err()?, name)))
}

pub fn relaxing(scene: Scene) -> Option<String> {
    let (relaxing, latest) = (&scene.jobs.relaxer, scene.jobs.relaxer.latest.as_ref());
    if scene.state.relaxing.is_some() {
        let progress = latest.map(|latest| {
            format!(
                " iteration {}, Φ = {}",
                latest.iterations,
                words::figure(latest.objective, 8)
            )
        });
        return Some(format!("Relaxing…{}", progress.unwrap_or_default()));
    }
    let is_shown = |relaxed: &&Relaxed| {
        scene.state.document().has_curves_of(&relaxed.problem)
            && relaxed.problem.spec().model == scene.problem().spec().model
    };
    let latest = latest.filter(is_shown)?;
    let effort = format!(
        "{}, {}",
        words::counted(latest.iterations as usize, "iteration", "iterations"),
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
        (_, Some(with @ (_, true)), without) => {
            let without = without.map_or(String::new(), |without| {
                format!(", {} without", count(without))
            });
            format!(
                "Refined Φ is proved least: {} nodes with the rounded Φ as cutoff{without}.",
                count(with)
            )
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
