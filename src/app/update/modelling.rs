//! Choosing a model, writing one, and relaxing it.

use super::preview;
use crate::app::draft::{Draft, List, Part, first_draft};
use crate::app::editing::{Document, Edit, Origin};
use crate::app::effect::Effect;
use crate::app::gallery::MODELS;
use crate::app::state::{Dialog, Relaxing, State};
use crate::app::words;
use crate::problem::{Coupling, Error, Integrator, Model};

#[derive(Clone, Debug)]
pub enum Modelling {
    /// Takes the gallery's entry with this index for the model, or none.
    Adopt(Option<usize>),
    OpenGallery,
    /// Opens the gallery's entry with this index as new work, and relaxes it.
    Visit {
        entry: usize,
        is_animated: bool,
    },
    OpenEquations,
    /// Goes from the preview of a table to the equations, with its columns as inputs.
    TakeColumns,
    Change(Change),
    /// Makes the draft the page's model, if it is one.
    Apply,
    /// Closes the equations, and forgets the draft.
    Discard,
    RelaxOrStop {
        is_animated: bool,
    },
}

/// A change to the draft.
#[derive(Clone, Debug)]
pub enum Change {
    Text(Part, String),
    Coupling(Coupling),
    Integrator(Integrator),
    Add(List),
    Remove(List, usize),
    /// Makes a parameter of the name that the draft does not know.
    Declare,
    /// Gives the input in this row, or a new one, that column of the opened table.
    Input {
        row: usize,
        column: usize,
    },
}

pub(super) fn apply(state: &mut State, action: Modelling) -> Result<Option<Effect>, Error> {
    match action {
        Modelling::Adopt(entry) => {
            let entry = entry.and_then(|entry| MODELS.get(entry));
            return adopt(state, entry.map(|entry| entry.model.clone()));
        }
        Modelling::OpenGallery => state.show(Some(Dialog::Gallery)),
        Modelling::Visit { entry, is_animated } => {
            if let Some(entry) = MODELS.get(entry) {
                state.show(None);
                state.explore(
                    Document::new(entry.problem()?),
                    Origin::new(false, Some(&entry.title)),
                );
                relax(state, is_animated, false);
                return Ok(Some(Effect::Reveal("states")));
            }
        }
        Modelling::OpenEquations => open_equations(state),
        Modelling::TakeColumns if preview::keep_columns(state) => {
            open_equations(state);
            take_columns(state);
        }
        Modelling::TakeColumns => {}
        Modelling::Change(change) => change_draft(state, change),
        Modelling::Apply => {
            if let Some(Ok(model)) = state.draft.as_ref().map(Draft::model) {
                let is_new = state.problem().spec().model.as_ref() != Some(&model);
                let effect = adopt(state, Some(model))?;
                if is_new && state.message.is_none() {
                    state.note(
                        "The curves are as they were. Relax finds the best ones for this model.",
                    );
                }
                return Ok(effect);
            }
        }
        Modelling::Discard => discard(state),
        Modelling::RelaxOrStop { .. } if state.relaxing.is_some() => state.relaxing = None,
        Modelling::RelaxOrStop { is_animated } => {
            state.let_go();
            relax(state, is_animated, false);
        }
    }
    Ok(None)
}

pub(super) fn relax(state: &mut State, is_animated: bool, is_warm: bool) {
    state.relaxing = Some(Relaxing {
        ticket: state.ticket(),
        is_animated,
        is_warm,
        is_outdated: false,
    });
}

/// The relaxed control follows, within the same step of undo.
pub(super) fn set_parameter(state: &mut State, k: usize, value: f64) -> Result<(), Error> {
    let document = state.document().edited(Edit::Parameter(k, value))?;
    if document != *state.document() {
        let running = state.relaxing.take_if(|relaxing| relaxing.is_warm);
        state.record(document);
        match running {
            Some(running) => {
                state.relaxing = Some(Relaxing {
                    is_outdated: true,
                    ..running
                })
            }
            None => relax(state, false, true),
        }
    }
    Ok(())
}

fn open_equations(state: &mut State) {
    let model = state.problem().spec().model.clone();
    let model = model.unwrap_or_else(|| first_draft(state.problem()));
    // A draft that was left by Escape is still there, as long as it is of the same model.
    let kept = state.draft.take().filter(|draft| draft.origin == model);
    state.draft = kept.or_else(|| Some(Draft::new(model, state.problem().grid().start())));
    state.relaxing = None;
    state.show(Some(Dialog::Equations));
}

fn change_draft(state: &mut State, change: Change) {
    let Some(draft) = &mut state.draft else {
        return;
    };
    draft.refusal = None;
    match change {
        Change::Text(part, text) => draft.set(part, text),
        Change::Coupling(coupling) => draft.coupling = coupling,
        Change::Integrator(integrator) => draft.integrator = integrator,
        Change::Add(list) => draft.add(list, None),
        Change::Remove(list, row) => draft.remove(list, row),
        Change::Declare => {
            if let Some(name) = draft
                .model()
                .err()
                .and_then(|fault| draft.unknown_name(&fault))
            {
                draft.add(List::Parameters, Some(&name));
            }
        }
        Change::Input { row, column } => {
            let problem = &state.history.present().problem;
            match state
                .columns
                .as_ref()
                .and_then(|columns| columns.input(column, problem))
            {
                Some(Ok(series)) => draft.set_input(row, series),
                Some(Err(error)) => draft.refusal = Some(words::sentence(&error)),
                None => {}
            }
        }
    }
}

/// Each column replaces the input of its name, or is a new one. Of a wide table the user picks.
fn take_columns(state: &mut State) {
    const MOST: usize = 6;
    let problem = &state.history.present().problem;
    let (Some(draft), Some(columns)) = (&mut state.draft, &state.columns) else {
        return;
    };
    let (count, earlier) = (columns.numbers.columns.len(), draft.rows(List::Inputs));
    for series in (0..count).filter_map(|column| columns.input(column, problem)) {
        match series {
            Ok(series) => {
                let name = series.0.name.to_lowercase();
                let is_named = |&row: &usize| {
                    draft.text(Part::Cell(List::Inputs, row, 0)).to_lowercase() == name
                };
                match (0..earlier).find(is_named) {
                    Some(row) => draft.set_input(row, series),
                    None if count <= MOST => draft.set_input(usize::MAX, series),
                    None => {}
                }
            }
            Err(error) if count <= MOST => draft.refusal = Some(words::sentence(&error)),
            Err(_) => {}
        }
    }
}

fn discard(state: &mut State) {
    state.draft = None;
    state.show(None);
}

/// Makes `model` that of the page, and says so if the curves had to change for it.
fn adopt(state: &mut State, model: Option<Model>) -> Result<Option<Effect>, Error> {
    let shape = |state: &State| (state.problem().controls().len(), state.problem().is_sos1());
    let before = shape(state);
    state.edit(Edit::Model(model))?;
    discard(state);
    if shape(state) != before {
        state.note("The controls were changed to fit the model. Relax finds its own curves, and Undo brings yours back.");
    }
    Ok(Some(Effect::Reveal("states")))
}
