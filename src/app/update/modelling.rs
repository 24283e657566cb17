//! Choosing a model, writing one, and relaxing it.

use crate::app::draft::{Draft, Part, first_draft};
use crate::app::editing::Edit;
use crate::app::effect::Effect;
use crate::app::state::{Dialog, Relaxing, State};
use crate::problem::{Coupling, Error, Integrator, Model};

#[derive(Clone, Debug)]
pub enum Modelling {
    Adopt(Option<Model>),
    OpenEquations,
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
    AddState,
    RemoveState(usize),
}

pub(super) fn apply(state: &mut State, action: Modelling) -> Result<Option<Effect>, Error> {
    match action {
        Modelling::Adopt(model) => return adopt(state, model),
        Modelling::OpenEquations => {
            let model = state.problem().spec().model.clone();
            let model = model.unwrap_or_else(|| first_draft(state.problem()));
            // A draft that was left by Escape is still there, as long as it is of the same model.
            let kept = state.draft.take().filter(|draft| draft.origin == model);
            state.draft = kept.or_else(|| Some(Draft::new(model)));
            state.show(Some(Dialog::Equations));
        }
        Modelling::Change(change) => match (&mut state.draft, change) {
            (None, _) => {}
            (Some(draft), Change::Text(part, text)) => draft.set(part, text),
            (Some(draft), Change::Coupling(coupling)) => draft.coupling = coupling,
            (Some(draft), Change::Integrator(integrator)) => draft.integrator = integrator,
            (Some(draft), Change::AddState) => draft.add_state(),
            (Some(draft), Change::RemoveState(i)) => draft.remove_state(i),
        },
        Modelling::Apply => {
            if let Some(Ok(model)) = state.draft.as_ref().map(Draft::model) {
                return adopt(state, Some(model));
            }
        }
        Modelling::Discard => discard(state),
        Modelling::RelaxOrStop { .. } if state.relaxing.is_some() => state.relaxing = None,
        Modelling::RelaxOrStop { is_animated } => {
            state.let_go();
            state.relaxing = Some(Relaxing {
                ticket: state.ticket(),
                is_animated,
            });
        }
    }
    Ok(None)
}

fn discard(state: &mut State) {
    state.draft = None;
    state.show(None);
}

/// Makes `model` that of the page, and says so if the curves had to change for it.
fn adopt(state: &mut State, model: Option<Model>) -> Result<Option<Effect>, Error> {
    let shape = |state: &State| (state.problem().controls().len(), state.problem().is_sos1());
    let before = shape(state);
    discard(state);
    state.edit(Edit::Model(model))?;
    if shape(state) != before {
        state.note("The controls were changed to fit the model. Relax finds its own curves, and Undo brings yours back.");
    }
    Ok(Some(Effect::Reveal("states")))
}
