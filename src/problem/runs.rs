//! The runs of one control's schedule, as the rules on durations see them.

use std::ops::Range;

use super::control::Control;
use super::valid::Problem;

#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Empty for a previous run that ends as the horizon begins.
    pub cells: Range<usize>,
    pub on: bool,
    /// With its part before the horizon, or beyond the seam of a cycle. Infinite if it never ends.
    pub duration: f64,
    /// Whether a switch begins it.
    pub is_switch: bool,
    /// Whether it need not meet its minimum.
    pub is_free: bool,
}

impl Run {
    pub fn is_start(&self, problem: &Problem, control: &Control) -> bool {
        let follows_nothing = control.previous.is_none() && !problem.spec().cyclic;
        self.on && (self.is_switch || follows_nothing)
    }
}

/// A run across the seam of a cycle comes twice, each time with its whole duration.
pub(crate) fn runs<'a>(
    problem: &'a Problem,
    control: &Control,
    binary: &'a [bool],
) -> impl Iterator<Item = Run> + use<'a> {
    let (spec, points, cells) = (problem.spec(), problem.grid().points(), binary.len());
    let (previous, first) = (control.previous, binary[0]);
    let before = match spec.cyclic {
        true => Some(binary[cells - 1]),
        false => previous.map(|run| run.on),
    };
    let is_joined = spec.cyclic && before == Some(first);
    let across_seam = is_joined.then(|| {
        let head = binary.iter().position(|&on| on != first);
        let tail = binary.iter().rposition(|&on| on != first);
        head.zip(tail).map_or(f64::INFINITY, |(head, tail)| {
            (points[head] - points[0]) + (points[cells] - points[tail + 1])
        })
    });
    let ended = previous.filter(|run| run.on != first).map(|run| Run {
        cells: 0..0,
        on: run.on,
        duration: run.held_for,
        is_switch: false,
        is_free: false,
    });
    let age = previous
        .filter(|run| run.on == first)
        .map_or(0.0, |run| run.held_for);
    let mut end = 0;
    let within = binary.chunk_by(|a, b| a == b).map(move |run| {
        let (on, start) = (run[0], end);
        end += run.len();
        let own = points[end] - points[start] + if start == 0 { age } else { 0.0 };
        let is_last = end == cells;
        Run {
            cells: start..end,
            on,
            duration: across_seam.filter(|_| start == 0 || is_last).unwrap_or(own),
            is_switch: start > 0 || before == Some(!on),
            is_free: is_last && !spec.finish_last_run && !spec.cyclic
                || start == 0 && !on && before.is_none(),
        }
    });
    ended.into_iter().chain(within)
}
