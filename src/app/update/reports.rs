//! What finished jobs do to the state.

use super::modelling;
use crate::app::effect::Effect;
use crate::app::jobs::Report;
use crate::app::state::{Relaxing, State, Stoppable};
use crate::problem::{Error, Problem};

pub(super) fn apply(state: &mut State, report: Report) -> Result<Option<Effect>, Error> {
    match report {
        Report::Relaxed {
            ticket,
            curves,
            is_last,
        } => {
            if let Some(relaxing) = state.relaxing.filter(|relaxing| relaxing.ticket == ticket) {
                state.relaxing.take_if(|_| is_last);
                take_curves(state, relaxing, curves)?;
            }
        }
        Report::Written(ticket, written) => {
            if let Some(i) = state.orders.iter().position(|order| order.ticket == ticket) {
                return Ok(Some(state.orders.remove(i).deliver(written?)));
            }
        }
        Report::PaperFailed(error) => {
            state.stopped.push(Stoppable::Paper);
            return Err(error);
        }
    }
    Ok(None)
}

/// All iterates are one gesture, and so one step of undo.
fn take_curves(
    state: &mut State,
    relaxing: Relaxing,
    curves: Result<Box<Problem>, Error>,
) -> Result<(), Error> {
    if relaxing.is_outdated {
        modelling::relax(state, false, true);
    }
    match curves {
        Ok(found) => {
            let now = state
                .problem()
                .spec()
                .model
                .iter()
                .flat_map(|model| model.parameters.clone());
            let found = found.loosened(|spec| {
                spec.model
                    .iter_mut()
                    .for_each(|model| model.parameters = now.clone().collect())
            });
            state.history.record(state.document().with_relaxed(found));
        }
        Err(_) if relaxing.is_outdated => {}
        Err(error) => {
            if relaxing.is_animated {
                state.history.cancel_gesture();
            }
            return Err(error);
        }
    }
    Ok(())
}
