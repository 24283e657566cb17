//! What a job has to tell the state.

use crate::app::effect::Ticket;
use crate::formats::packed::Worksheet;
use crate::problem::{Error, Problem};

#[derive(Clone, Debug)]
pub enum Report {
    /// An iterate of Relax, or its end.
    Relaxed {
        ticket: Ticket,
        curves: Result<Box<Problem>, Error>,
        is_last: bool,
    },
    Written(Ticket, Result<Written, Error>),
    PaperFailed(Error),
}

/// What an export has come to.
#[derive(Clone, Debug)]
pub enum Written {
    Text(String),
    /// For a workbook, which is yet to be packed.
    Sheets(Vec<Worksheet>),
}
