//! Writes the tab's journal as it is left, and reads it as the page starts.

use js_sys::Reflect;
use web_sys::Event;

use super::{address, dom, events, runtime};
use crate::app::parting::Parting;
use crate::app::update::navigation::Go;

/// Frames share their tab's session storage, and the journal says which address it is for.
const KEY: &str = "switchback-journal";

/// Where the page starts.
pub fn resumption() -> Go {
    let journal = dom::session().and_then(|session| session.get_item(KEY).ok()?);
    let is_reload = !dom::is_framed() && navigation_type().as_deref() == Some("reload");
    // Or a reload before the page is ready would go back to where the tab was on an earlier visit.
    if !is_reload {
        discard();
    }
    Go::Resume {
        fragment: address::fragment(),
        journal,
        is_reload,
    }
}

fn navigation_type() -> Option<String> {
    let entries = dom::window()
        .performance()?
        .get_entries_by_type("navigation");
    Reflect::get(&entries.get(0), &"type".into())
        .ok()?
        .as_string()
}

/// Call this once the journal's address has been opened.
pub fn listen() {
    discard();
    events::listen(&dom::window(), "beforeunload", |event: Event| {
        if !write() {
            event.prevent_default();
        }
        // That was a trial, since the user may stay.
        discard();
    });
    events::listen(&dom::window(), "pagehide", |_: Event| _ = write());
    events::listen(&dom::window(), "pageshow", |_: Event| discard());
}

fn discard() {
    dom::session().inspect(|session| _ = session.remove_item(KEY));
}

/// Returns whether a reload would lose nothing.
fn write() -> bool {
    let Some(parting) = runtime::look(|scene| Parting::of(scene.state, address::fragment())) else {
        return true;
    };
    let is_written = dom::session().is_some_and(|s| s.set_item(KEY, &parting.journal).is_ok());
    !parting.is_risky && (is_written || !parting.is_needed)
}
