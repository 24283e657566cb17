//! What a job has to tell the state.

use crate::app::effect::Ticket;
use crate::problem::{Error, Problem};

#[derive(Clone, Debug)]
pub enum Report {
    /// An iterate of Relax, or its end.
    Relaxed {
        ticket: Ticket,
        curves: Result<Box<Problem>, Error>,
        is_last: bool,
    },
    /// The file is a saved problem, which needs no preview.
    Opened(Ticket, Box<Problem>),
    Written(Ticket, Result<String, Error>),
    PaperFailed(Error),
}
