//! Stepping and playing.

use crate::app::effect::{Effect, Ticket, Timer};
use crate::app::jobs::Answers;
use crate::app::state::State;
use crate::app::view::MOST_PICKS;
use crate::rounding::textbook::moment::{CHILDREN, Moment};
use crate::rounding::textbook::trace::Trace;

/// A long search is played in about this time, and a short one at a pace for reading.
const WHOLE_MS: f64 = 25_000.0;
const STEP_MS: (f64, f64) = (40.0, 1400.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Play {
    Back,
    Forward,
    To(usize),
    /// Plays, or pauses.
    Toggle,
    /// Runs one line of Algorithm 1.
    Line,
    /// Lets the user pick the nodes of the tree, or ends that.
    Picking,
    Pick(usize),
}

pub(super) fn apply(state: &mut State, play: Play, answers: &Answers) -> Option<Effect> {
    let (steps, trace) = (answers.steps(), answers.trace.as_ref());
    let (step, was_playing) = (state.view.step.min(steps), state.playing.take().is_some());
    let pending = std::mem::take(&mut state.view.pending);
    match play {
        Play::Picking => {
            let is_on = state.view.picks.is_none() && trace.is_some();
            state.view.picks = is_on.then(Vec::new);
        }
        _ if state.view.picks.is_some() => state.view.picks = Some(picked(trace?, play)),
        Play::Pick(_) => state.view.pending = pending,
        Play::Line => match (pending, trace?) {
            (0, _) if step == steps => {}
            (0, trace) => {
                go_to(state, step + 1, steps);
                let is_whole = trace.nodes[trace.order[step]].depth == trace.cells;
                state.view.pending = if is_whole { 1 } else { CHILDREN };
            }
            _ => state.view.pending = pending - 1,
        },
        // The rest of the turn that is under way.
        Play::Forward if pending > 0 => {}
        Play::Back => go_to(state, step.saturating_sub(1), steps),
        Play::Forward => go_to(state, step + 1, steps),
        Play::To(step) => go_to(state, step, steps),
        Play::Toggle if was_playing => {}
        Play::Toggle => {
            go_to(state, if step == steps { 0 } else { step + 1 }, steps);
            return play_on(state, steps);
        }
    }
    None
}

/// The user's picks after `play`. A step forward picks as best-first search would.
fn picked(trace: &Trace, play: Play) -> Vec<u32> {
    let mut picks = Vec::from_iter(trace.order.iter().map(|&id| id as u32));
    let (step, pending) = (picks.len(), 0);
    let next = match play {
        Play::Pick(id) => Some(id),
        Play::Forward | Play::Line => Moment {
            trace,
            step,
            pending,
        }
        .queue()
        .first()
        .copied(),
        _ => None,
    };
    picks.extend(next.filter(|&id| trace.can_pick(id)).map(|id| id as u32));
    picks.truncate(match play {
        Play::Back => step.saturating_sub(1),
        Play::To(step) => step,
        _ => MOST_PICKS,
    });
    picks
}

pub(super) fn tick(state: &mut State, ticket: Ticket, steps: usize) -> Option<Effect> {
    state.playing.take_if(|playing| *playing == ticket)?;
    let stride = (steps as f64 * pause_ms(steps) / WHOLE_MS).max(1.0) as usize;
    go_to(state, state.view.step.saturating_add(stride), steps);
    play_on(state, steps)
}

fn play_on(state: &mut State, steps: usize) -> Option<Effect> {
    state.playing = (state.view.step < steps).then(|| state.ticket());
    state
        .playing
        .map(|ticket| Effect::Wake(pause_ms(steps), Timer::Player(ticket)))
}

fn pause_ms(steps: usize) -> f64 {
    (WHOLE_MS / steps as f64).clamp(STEP_MS.0, STEP_MS.1)
}

/// The last step stays the last when the problem is redrawn.
fn go_to(state: &mut State, step: usize, steps: usize) {
    state.view.step = if step >= steps { usize::MAX } else { step };
}
