//! Stepping and playing.

use crate::app::effect::{Effect, Ticket, Timer};
use crate::app::state::State;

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
}

/// `steps` is how many the page's figure has.
pub(super) fn apply(state: &mut State, play: Play, steps: usize) -> Option<Effect> {
    let (step, was_playing) = (state.view.step.min(steps), state.playing.take().is_some());
    match play {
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
