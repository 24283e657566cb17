//! Maximum dwell rounding (Sager and Zeile, Comput. Optim. Appl. 78, 2021): one control, an even
//! grid, and no rule but a switch limit.
//!
//! Staying in each run until the next cell would leave the corridor uses the fewest switches for
//! its first value. On an even grid, a schedule that has gone further with as many switches can
//! always join one that lags behind. A trial costs O(σ log n) and needs no table.

use super::group::{Group, Run, UNLIMITED};
use super::question::{Answer, Question};
use crate::work::Work;

/// Answers `question` for a plain group, and counts the runs tried in `nodes`.
pub fn answer(group: &Group, question: Question, nodes: &mut u64) -> Answer {
    let mut most = question.switches.min(group.limits[0]);
    let mut next_width = i64::MAX;
    let mut best = None;
    for first in [false, true] {
        match follow(group, first, question.width, most, nodes) {
            Err(overshoot) => next_width = next_width.min(overshoot),
            Ok(runs) => {
                let schedule = group.schedule(runs);
                most = schedule.switches;
                best = best
                    .into_iter()
                    .chain([schedule])
                    .min_by_key(|s| (s.switches, s.eta));
            }
        }
    }
    match best {
        Some(schedule) => Answer::Found {
            needed: schedule.switches,
            schedule,
            is_best: false,
        },
        None => Answer::Refuted {
            needed: if most < group.limits[0] {
                most + 1
            } else {
                UNLIMITED
            },
            below: next_width,
        },
    }
}

/// The refutation of `question` by the switch limit alone, if there is one. Further rules only make it harder.
pub fn bound(group: &Group, question: Question, work: &mut Work) -> Option<Answer> {
    let ([track], true) = (&group.tracks[..], group.clock.is_even()) else {
        return None;
    };
    let is_carried = track.previous.is_some_and(|run| run.deviation != 0.0);
    if is_carried || group.links.is_sos1 || question.switches.min(group.limits[0]) == UNLIMITED {
        return None;
    }
    let mut nodes = 0;
    let answer = answer(group, question, &mut nodes);
    work.spend(nodes);
    matches!(answer, Answer::Refuted { .. }).then_some(answer)
}

/// The runs from a first value, or else the least width at which one of them would be longer.
fn follow(
    group: &Group,
    mut on: bool,
    width: i64,
    most: u32,
    nodes: &mut u64,
) -> Result<Vec<Run>, i64> {
    let (track, clock) = (&group.tracks[0], &group.clock);
    let mut runs = Vec::with_capacity(most.min(63) as usize + 1);
    let (mut start, mut level, mut overshoot) = (0, 0, i64::MAX);
    loop {
        *nodes += 1;
        runs.push(Run {
            start: start as u32,
            values: on.into(),
        });
        let end = track.reach(on, start, level, width);
        if end == clock.cells {
            return Ok(runs);
        }
        overshoot = overshoot.min(track.ideal_level(on, end + 1) - clock.ticks(level));
        if end == start || runs.len() > most as usize {
            return Err(overshoot);
        }
        (on, start, level) = (!on, end, clock.at(end) - level);
    }
}
