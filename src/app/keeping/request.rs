//! What a tab asks of the library, and what it is told.

use super::entry::{Entry, Mark};
use crate::app::editing::Work;
use crate::problem::Error;

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Keep(Box<Deposit>),
    Fetch(Mark),
    /// Whether this version is still there.
    Verify(Mark),
    List,
    /// Gives the entry with this id a name, or takes it away.
    Rename(String, Option<String>),
    Delete(Vec<String>),
    /// Deletes all versions of this entry but its latest.
    Prune(String),
}

impl Request {
    pub fn is_writing(&self) -> bool {
        !matches!(self, Self::Fetch(_) | Self::Verify(_) | Self::List)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Deposit {
    pub contents: Contents,
    /// Which of the tab's lines of work this is, and where that was last kept or found.
    pub lineage: u64,
    pub mark: Option<Mark>,
    /// As an [`Entry`] has them.
    pub title: String,
    pub summary: String,
    pub page: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Contents {
    /// Work that fits in a link, as its parameter. No address depends on it, so it has no versions.
    Small(String),
    Large(Work),
}

#[derive(Clone, Debug)]
pub enum Reply {
    Kept(Mark),
    Fetched(Option<Result<Found, Error>>),
    IsStored(bool),
    Listed(Listing),
    Done,
}

#[derive(Clone, Debug)]
pub struct Found {
    pub work: Work,
    /// That of the entry's latest version, if the one that was asked for has been deleted.
    pub mark: Mark,
    pub entry: Entry,
    /// Whether an address can name it by its mark.
    pub is_large: bool,
}

#[derive(Clone, Debug)]
pub struct Listing {
    /// The latest first.
    pub entries: Vec<Entry>,
    /// When it was made, in milliseconds since 1970.
    pub date: f64,
}
