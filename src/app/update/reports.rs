//! What finished jobs do to the state.

use crate::app::editing::Document;
use crate::app::effect::Effect;
use crate::app::jobs::Report;
use crate::app::state::{State, Stoppable};
use crate::problem::Error;

pub(super) fn apply(state: &mut State, report: Report) -> Result<Option<Effect>, Error> {
    match report {
        Report::Relaxed {
            ticket,
            curves,
            is_last,
        } => {
            if state
                .relaxing
                .is_some_and(|relaxing| relaxing.ticket == ticket)
            {
                state.relaxing.take_if(|_| is_last);
                // All iterates are one gesture, and so one step of undo.
                let document = Document {
                    problem: *curves?,
                    ..state.document().clone()
                };
                state.history.record(document);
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
