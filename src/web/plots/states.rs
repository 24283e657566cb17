//! What the plots of a model's states share: which trajectories are on show, and in which colours.

use super::axes;
use super::sheet::Position;
use super::theme::{Colour, Theme, faded};
use crate::app::jobs::{Answers, Path};
use crate::app::words;
use crate::model::Trajectory;

/// From back to front.
const PATHS: [Path; 4] = [Path::SumUp, Path::Relaxed, Path::Rival, Path::Best];

/// The colour and the width of a path's lines. The relaxed one is broad, to show beneath the rest.
pub fn stroke(theme: &Theme, path: Path) -> (Colour, f64) {
    match path {
        Path::Relaxed => (faded(theme.relaxed, 0.6), 3.6),
        Path::SumUp => (theme.sum_up, 1.0),
        Path::Best => (theme.series(0), 1.7),
        Path::Rival => (theme.rival, 1.7),
    }
}

pub fn colour_of(theme: &Theme, state: usize) -> Colour {
    theme.series([5, 2].get(state).copied().unwrap_or(state + 4))
}

pub fn shown(answers: &Answers) -> impl Iterator<Item = (Path, &Trajectory)> + Clone {
    PATHS
        .into_iter()
        .filter(|&path| path != Path::Relaxed || answers.wanted.relaxed)
        .filter_map(|path| Some((path, answers.states.as_ref()?.trajectory(path)?)))
}

/// The ends of an axis that fits state `index`, or all states.
pub fn fitting_range(answers: &Answers, index: Option<usize>) -> (f64, f64) {
    let series = shown(answers).flat_map(|(_, path)| path.states.iter().enumerate());
    axes::around(
        series
            .filter(|(i, _)| index.is_none_or(|index| index == *i))
            .flat_map(|(_, values)| values)
            .copied(),
        0.1,
    )
}

/// The line through `points`, without those that are within a pixel of the last one kept.
pub fn thinned(points: impl Iterator<Item = Position>) -> Vec<Position> {
    let mut line: Vec<Position> = points.collect();
    let last = line.last().copied();
    line.dedup_by(|next, kept| (next.0 - kept.0).abs() < 2.5 && (next.1 - kept.1).abs() < 1.0);
    line.extend(last);
    line
}

pub fn name(answers: &Answers, index: usize) -> String {
    answers
        .problem
        .spec()
        .model
        .as_ref()
        .map_or(String::new(), |model| {
            words::shortened(&model.states[index].name)
        })
}
