//! The reader's progress and the lecturer's deck, in the browser's local storage.

use web_sys::{Event, Storage};

use super::{dom, events};
use crate::app::update::learning::Learning;
use crate::app::update::presenting::Presenting;
use crate::app::{Action, Memory};

fn key(memory: Memory) -> &'static str {
    match memory {
        Memory::Progress => "switchback-progress",
        Memory::Deck => "switchback-deck",
    }
}

/// A sandboxed frame has none.
fn storage() -> Option<Storage> {
    dom::window().local_storage().ok()?
}

pub fn keep(memory: Memory, text: &str) {
    let is_kept = storage().is_some_and(|storage| storage.set_item(key(memory), text).is_ok());
    if !is_kept && memory == Memory::Deck {
        events::send(Action::Present(Presenting::Unkept));
    }
}

/// Hands over what is kept, now and whenever another tab changes it.
pub fn follow() {
    let recall = || {
        let read = |memory| storage()?.get_item(key(memory)).ok()?;
        events::submit(Action::Learn(Learning::Recall(read(Memory::Progress))));
        events::submit(Action::Present(Presenting::Recall(read(Memory::Deck))));
    };
    recall();
    events::listen(&dom::window(), "storage", move |_: Event| recall());
}
