//! What a tab writes down as it is left, for itself after a reload. A database cannot be waited for
//! then, but the tab's session storage takes a little text at once.

use std::collections::{HashMap, HashSet};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::entry::Mark;
use super::pieces::{Cut, Outline, digest};
use crate::app::editing::{Document, Work};
use crate::formats::json;

/// Browsers give session storage about 5 MB, and some count two bytes for a character.
const MOST_BYTES: usize = 1_600_000;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Journal {
    /// The fragment that the tab was left at.
    pub address: String,
    /// Whether the tab has come back at an earlier one.
    #[serde(skip)]
    pub is_ahead: bool,
    pub kept: Option<Kept>,
    pub title: Option<String>,
    pub unsaved: Option<Unsaved>,
}

/// The entry that a page's work goes on in.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Kept {
    pub page: String,
    pub mark: Mark,
    /// Of that work. Should other work come back, it must not take the entry over.
    digest: String,
}

fn digest_of(document: &Document) -> String {
    let cut = Cut::at_once(&vec![(String::new(), document.clone())]);
    digest(json::print(&cut.outline).as_bytes())
}

impl Kept {
    pub fn new(page: &str, document: &Document, mark: Mark) -> Self {
        Self {
            page: page.into(),
            mark,
            digest: digest_of(document),
        }
    }

    pub fn is_of(&self, document: &Document) -> bool {
        digest_of(document) == self.digest
    }
}

/// The state that the address had not caught up with.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Unsaved {
    /// As the parameters of a link.
    pub view: String,
    outline: Outline,
    /// Those that the work in the address lacks, in base64.
    pieces: HashMap<String, String>,
}

impl Journal {
    pub fn read(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }

    pub fn write(&self) -> String {
        json::print(self)
    }

    /// Adds `work`, as a change to the work in the address. Returns false if that is too much.
    pub fn add(&mut self, work: &Work, view: String, in_address: &Work) -> bool {
        let (cut, base) = (Cut::at_once(work), Cut::at_once(in_address));
        let mut known: HashSet<&String> = base.outline.pieces().collect();
        let new: Vec<_> = (cut.pieces.iter())
            .filter(|piece| known.insert(&piece.name))
            .collect();
        let mut room = MOST_BYTES;
        let mut pieces = HashMap::new();
        for piece in new {
            let bytes = piece.bytes();
            let Some(left) = room.checked_sub(bytes.len()) else {
                return false;
            };
            room = left;
            pieces.insert(piece.name.clone(), STANDARD.encode(bytes));
        }
        self.unsaved = Some(Unsaved {
            view,
            outline: cut.outline,
            pieces,
        });
        true
    }
}

impl Unsaved {
    pub fn work(&self, in_address: &Work) -> Option<Work> {
        let mut pieces = HashMap::new();
        for (name, text) in &self.pieces {
            pieces.insert(name.clone(), STANDARD.decode(text).ok()?);
        }
        let base = Cut::at_once(in_address).pieces;
        pieces.extend(base.iter().map(|piece| (piece.name.clone(), piece.bytes())));
        self.outline.fill(&pieces)?.ok()
    }
}
