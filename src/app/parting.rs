//! What has to be done as a tab is left.

use super::keeping::{Journal, Kept};
use super::state::State;

pub struct Parting {
    /// For `Go::Resume`, after a reload.
    pub journal: String,
    /// Whether the journal has changes that the address lacks.
    pub is_needed: bool,
    /// Whether work may be lost even with the journal, so that the user should be asked first.
    pub is_risky: bool,
}

impl Parting {
    /// For a tab whose address has the fragment `address`. `None` while that is still being opened.
    pub fn of(state: &State, address: String) -> Option<Self> {
        if state.awaited.is_some() {
            return None;
        }
        let (page, history) = state.keeper.subject(&state.pages())?;
        let mark = state.keeper.mark(history.origin().lineage);
        let mut journal = Journal {
            address,
            is_ahead: false,
            kept: mark.map(|mark| Kept::new(page, history.present(), mark.clone())),
            title: history.origin().title.as_deref().map(String::from),
            unsaved: None,
        };
        let (work, nothing) = (state.work(), Vec::new());
        let is_needed = !state.address.says(&work, &state.view);
        let in_address = state.address.spelled_out().unwrap_or(&nothing);
        let is_whole = !is_needed || journal.add(&work, state.view.write(), in_address);
        Some(Self {
            journal: journal.write(),
            is_needed,
            is_risky: !is_whole || state.keeper.is_refused(),
        })
    }
}
