//! Playing the picture of a model.

use crate::app::effect::{Effect, Ticket, Timer};
use crate::app::state::State;

const HORIZON_MS: f64 = 10_000.0;
/// As a share of that.
const REST: f64 = 0.15;
const TICK_MS: f64 = 25.0;
/// A tab that has been hidden goes on from where it was.
const LONGEST_TICK_MS: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub enum Filming {
    /// The picture has come into sight, or left it. This is not sent where motion is unwelcome.
    InSight(bool),
    Toggle,
    /// A share of the horizon.
    To(f64),
}

pub(super) fn apply(state: &mut State, action: Filming, now: f64) -> Option<Effect> {
    let film = &mut state.film;
    let was_playing = film.playing.take().is_some();
    match action {
        Filming::InSight(is_seen) if !is_seen || film.is_held => return None,
        Filming::InSight(_) => {}
        Filming::Toggle => film.is_held = was_playing,
        Filming::To(share) => (film.at, film.is_held) = (share.clamp(0.0, 1.0), true),
    }
    if film.is_held {
        return None;
    }
    if film.at >= 1.0 {
        film.at = 0.0;
    }
    play_on(state, now)
}

pub(super) fn tick(state: &mut State, ticket: Ticket, now: f64) -> Option<Effect> {
    let (_, last) = (state.film.playing).take_if(|playing| playing.0 == ticket)?;
    let passed = (now - last).min(LONGEST_TICK_MS) / HORIZON_MS;
    state.film.at = (state.film.at + passed) % (1.0 + REST);
    play_on(state, now)
}

fn play_on(state: &mut State, now: f64) -> Option<Effect> {
    let ticket = state.wanted().picture.then(|| state.ticket())?;
    state.film.playing = Some((ticket, now));
    Some(Effect::Wake(TICK_MS, Timer::Film(ticket)))
}
