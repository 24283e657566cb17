//! The list of recent work, as its dialog has it.

use super::keeping::{Entry, Fault, Listing, Mark, Room};

/// How many more entries each request for more shows.
pub const BATCH: usize = 50;

/// A deletion that waits to be confirmed.
#[derive(Clone, Debug, PartialEq)]
pub enum Doomed {
    /// With its id.
    Entry(String),
    Unnamed,
}

#[derive(Debug, Default)]
pub struct Recent {
    /// `None` until the library has answered.
    pub listing: Option<Result<Listing, Fault>>,
    pub most_shown: usize,
    pub doomed: Option<Doomed>,
    pub room: Option<Room>,
    /// Whether the browser has turned down the request for lasting storage.
    pub is_turned_down: bool,
    /// The entry that is being fetched, to be opened.
    pub(super) opening: Option<Mark>,
    /// Whether the user has heard that room is running out.
    pub(super) has_warned: bool,
    /// Some browsers put the request for lasting storage to the user, so it is made once unasked.
    pub(super) has_asked_to_persist: bool,
}

impl Recent {
    pub fn entries(&self) -> &[Entry] {
        match &self.listing {
            Some(Ok(listing)) => &listing.entries,
            _ => &[],
        }
    }

    pub fn unnamed(&self) -> impl Iterator<Item = &Entry> {
        self.entries().iter().filter(|entry| entry.name.is_none())
    }
}
