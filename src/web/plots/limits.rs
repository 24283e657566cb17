//! Bounds, final values and constraints on the plot of the states, and where they are broken.

use super::axes;
use super::sheet::{Position, Scale, Sheet};
use super::states::thinned;
use super::theme::faded;
use crate::app::jobs::{Answers, Path};
use crate::model::limits::{excesses, subject};

/// What a condition asks of the state that it bounds, beside the relaxed trajectory.
pub struct Limit {
    pub state: usize,
    /// The time and the value, at each point or at the horizon alone.
    pub line: Vec<(f64, f64)>,
    /// 1 if the state must stay below, −1 if above, and 0 if it must be equal.
    side: f64,
}

pub fn limits(answers: &Answers) -> Vec<Limit> {
    let Some((states, path)) = (answers.states.as_ref())
        .and_then(|states| Some((states, states.trajectory(Path::Relaxed)?)))
    else {
        return Vec::new();
    };
    let (dynamics, last) = (&states.dynamics, path.time.len() - 1);
    let limit = |index: usize| {
        let (condition, state) = (&dynamics.conditions[index], subject(dynamics, index)?);
        let all = excesses(dynamics, index, Some(state), path);
        let point = |i: usize| (path.time[i], path.states[state][i] - all[i].0 / all[i].1);
        let line = (if condition.is_final { last } else { 0 }..=last).map(point);
        Some(Limit {
            state,
            line: line.filter(|point| point.1.is_finite()).collect(),
            side: if condition.is_equality {
                0.0
            } else {
                all[last].1.signum()
            },
        })
    };
    (0..dynamics.conditions.len()).filter_map(limit).collect()
}

impl Limit {
    /// A line with a shade on its forbidden side. At the horizon it is a stub, or for an equation a ring.
    pub fn draw(&self, sheet: &mut Sheet, x: &Scale, y: &Scale) {
        let (colour, zoom, ys) = (
            sheet.theme.rule,
            sheet.theme.zoom,
            (y.positions.1, y.positions.0),
        );
        let mut line = thinned(
            self.line
                .iter()
                .map(|&(time, value)| (x.position(time), y.position(value))),
        );
        if let [(time, value)] = self.line[..] {
            let at: Position = line[0];
            if time > x.values.1 || !(y.values.0..=y.values.1).contains(&value) {
                return;
            } else if self.side == 0.0 {
                return sheet.ring(at, 5.0, colour);
            }
            line = vec![(at.0 - 14.0 * zoom, at.1), at];
        }
        for part in axes::boxed(&line, x.positions, ys) {
            let shifted = part
                .iter()
                .rev()
                .map(|&(x, y)| (x, (y - 7.0 * zoom * self.side).clamp(ys.0, ys.1)));
            sheet.area(
                part.iter().copied().chain(shifted).collect(),
                faded(colour, 0.16),
            );
            sheet.line(part, colour, 1.1);
        }
    }
}
