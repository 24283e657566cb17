//! The one function that changes the state.

use super::{
    entry, files, filming, keeping, keyboard, learning, looks, modelling, navigation, player,
    pointer, presenting, reports, ruling, settings,
};
use crate::app::action::Action;
use crate::app::editing::History;
use crate::app::effect::{Effect, Timer};
use crate::app::jobs::Jobs;
use crate::app::layout::OF_MODEL;
use crate::app::site::Rival;
use crate::app::state::{Dialog, State, Stoppable};
use crate::app::view::Extra;
use crate::problem::Error;

/// Applies `action`, and returns what the world should do about it. `now` is in milliseconds.
///
/// Any action is safe in any state: one that speaks of a control, a row or a request that has gone
/// does nothing, and one that fails leaves the work as it was and a message that says why.
pub fn update(state: &mut State, action: Action, jobs: &Jobs, now: f64) -> Vec<Effect> {
    let question = |state: &State| (state.problem().clone(), state.view.method);
    let (asked, mut effects) = (question(state), Vec::new());
    let (openings, selected) = (state.openings, state.view.selected);
    let attempt = (state.view.has(Extra::Cell)).then(|| state.document().attempt.clone());
    if let Err(error) = apply(state, action, jobs, now, &mut effects) {
        state.fail(&error);
    }

    state.view.selected = state
        .view
        .selected
        .min(state.problem().controls().len() - 1);
    if state.openings == openings {
        // Picks are of one tree, and a hint is of one schedule.
        if state.view.picks.is_some()
            && (state.view.selected != selected || *state.problem() != asked.0)
        {
            state.view.picks = Some(Vec::new());
        }
        if attempt.is_some_and(|attempt| attempt != state.document().attempt) {
            state.view.set(Extra::Cell, false);
        }
    }
    if state.problem().spec().model.is_none() {
        (state.view.maximised).take_if(|name| OF_MODEL.contains(&name.as_str()));
    }
    if !state.stopped.is_empty() {
        // A stop is of one search, and ends with it.
        let is_same = question(state) == asked;
        let is_refined = state.wanted().rival == Some(Rival::Refined);
        state.stopped.retain(|stopped| match stopped {
            Stoppable::Search => is_same,
            Stoppable::Refinement => is_same && is_refined,
            Stoppable::Paper => true,
        });
    }
    if state.drag.is_none() && state.relaxing.is_none() && state.awaited.is_none() {
        state.history.end_gesture();
        effects.extend(learning::follow(state, &jobs.answers));
        effects.extend(keeping::follow(state, now));
    }
    effects.extend(state.keeper.next_request().map(Effect::Ask));
    effects
}

fn apply(
    state: &mut State,
    action: Action,
    jobs: &Jobs,
    now: f64,
    effects: &mut Vec<Effect>,
) -> Result<(), Error> {
    match action {
        Action::Edit(edit) => state.edit(edit)?,
        Action::Set(setting) => settings::apply(state, setting, &jobs.answers)?,
        Action::Rule(action) => ruling::apply(state, action, &jobs.answers)?,
        Action::Enter(entry) => entry::apply(state, &entry)?,
        Action::Turn(dial, by) => {
            let edit = dial.turned(dial.value(state.problem()), by);
            edit.map_or(Ok(()), |edit| state.edit(edit))?
        }
        Action::Undo => travel(state, History::undo),
        Action::Redo => travel(state, History::redo),
        Action::Pointer(event) => pointer::apply(state, event)?,
        Action::Held(id, action) if state.is_held_by(id) => {
            apply(state, *action, jobs, now, effects)?
        }
        Action::Held(..) => {}
        Action::Key(key) => keyboard::apply(state, key)?,
        Action::Look(look) => effects.extend(looks::apply(state, look, &jobs.answers)),
        Action::Go(go) => navigation::apply(state, go, jobs, |state| {
            effects.extend(keeping::follow(state, now))
        })?,
        Action::Keep(action) => effects.extend(keeping::apply(state, action)?),
        Action::Files(action) => effects.extend(files::apply(state, action, jobs)?),
        Action::Model(action) => effects.extend(modelling::apply(state, action)?),
        Action::Play(play) => effects.extend(player::apply(state, play, &jobs.answers)),
        Action::Film(action) => effects.extend(filming::apply(state, action, now)),
        Action::Learn(action) => effects.extend(learning::apply(state, action)),
        Action::Present(action) => effects.extend(presenting::apply(state, action)?),
        Action::Pin => looks::pin(state, &jobs.answers)?,
        Action::Toggle(work) if state.is_stopped(work) => {
            state.stopped.retain(|&other| other != work)
        }
        Action::Toggle(work) => state.stopped.push(work),
        Action::Close(dialog) if state.dialog == Some(dialog) => {
            let goes_back = state
                .import
                .as_ref()
                .is_some_and(|import| import.is_for_model);
            state.show(goes_back.then_some(Dialog::Equations))
        }
        Action::Close(_) => {}
        Action::Dismiss => state.message = None,
        Action::Recovered => {
            // It has restarted from an address bar with all of the state in it.
            state.address.is_outdated = true;
            state.note(
                "Switchback crashed and has restarted. Your work is back, as it was last drawn.",
            );
        }
        Action::Wake(Timer::Address) => state.address.is_waiting = false,
        Action::Wake(Timer::Player(ticket)) => {
            effects.extend(player::tick(state, ticket, jobs.answers.steps()))
        }
        Action::Wake(Timer::Film(ticket)) => effects.extend(filming::tick(state, ticket, now)),
        Action::Report(report) => effects.extend(reports::apply(state, report)?),
    }
    Ok(())
}

fn travel(state: &mut State, step: fn(&mut History)) {
    state.let_go();
    state.message = None;
    step(&mut state.history);
}
