//! What the state asks of the world. The web layer carries these out, and reports back with actions.

use std::sync::Arc;

use super::keeping::Request;
use crate::formats::packed::Worksheet;
use crate::formats::table::Choices;

/// Tells one request from the next, so that a late reply to an earlier one is known for stale.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ticket(pub(super) u64);

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Sets the address, as a step for the Back button or in place of the present one.
    SetAddress {
        /// What a reload, Back and Forward come to.
        fragment: String,
        /// What the address bar has after the `#`.
        shown: String,
        is_step: bool,
    },
    /// Puts this to the library, and reports with `Keeping::Replied`.
    Ask(Request),
    /// Reports with `Keeping::Measured`, if the browser tells. With `persist`, it is also asked not
    /// to clear the storage.
    Measure { persist: bool },
    Download {
        name: String,
        media_type: &'static str,
        text: String,
    },
    SaveWorkbook {
        name: String,
        sheets: Vec<Worksheet>,
    },
    /// Puts this on the clipboard, and reports with `Files::CopiedTable`.
    Copy(String),
    /// Reads a file under these choices, and reports with `Files::Reading` and then `Files::Read`.
    Read(Ticket, Arc<Vec<u8>>, Box<Choices>),
    SaveFigure {
        name: String,
        figure: Figure,
        is_png: bool,
    },
    /// Keeps this text in the browser. If a deck is not kept, it reports with `Presenting::Unkept`.
    Remember(Memory, String),
    /// Scrolls the panel of this name into sight.
    Reveal(&'static str),
    /// Reports with `Action::Wake` after this many milliseconds.
    Wake(f64, Timer),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Plots,
    Chart,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Address,
    Player(Ticket),
    Film(Ticket),
}

/// The short texts that are kept beside the library of work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Memory {
    Progress,
    Deck,
}
