//! The dialog that lists recent work, to reopen, rename and delete.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent};

use super::panel::{Built, Panel};
use crate::app::keeping::Entry;
use crate::app::recent::{Doomed, Recent};
use crate::app::state::Dialog;
use crate::app::text::recent as text;
use crate::app::update::keeping::Keeping;
use crate::app::view::EXPLORER;
use crate::app::{Action, State, words};
use crate::web::markup::{Found, button, find, within};
use crate::web::widgets::{Modal, Rows};
use crate::web::{dom, events};

/// The attribute that says which entry a row shows, or a field is naming.
const ID: &str = "data-id";

struct Row {
    element: HtmlElement,
    name: HtmlElement,
    details: HtmlElement,
    open: HtmlElement,
    remove: HtmlElement,
    prune: HtmlElement,
    spare: HtmlElement,
}

struct List {
    dialog: Modal,
    rows: Rows<Row>,
    title: HtmlElement,
    absence: HtmlElement,
    more: HtmlElement,
    clearing: HtmlElement,
    clear: HtmlElement,
    question: HtmlElement,
    spare: HtmlElement,
    safety: HtmlElement,
    persist: HtmlElement,
    doomed: Option<Doomed>,
}

pub fn build() -> Built {
    let keep = |name, action| button(name, Action::Keep(action));
    keep("recent", Keeping::OfferRecent)?;
    keep("deleteUnnamed", Keeping::Delete)?;
    Ok(Box::new(List {
        dialog: Modal::new("#recent", Dialog::Recent)?,
        rows: Rows::new(find("#entries")?, "#entry", |row, _| Row::new(row))?,
        title: find("#recent-title")?,
        absence: find("#recent-absence")?,
        more: keep("moreRecent", Keeping::ShowMore)?,
        clearing: find("#clearing")?,
        clear: keep("doomUnnamed", Keeping::Doom(Some(Doomed::Unnamed)))?,
        question: find("#clearing .question")?,
        spare: keep("spareUnnamed", Keeping::Doom(None))?,
        safety: find("#recent-safety")?,
        persist: keep("persist", Keeping::Persist)?,
        doomed: None,
    }))
}

fn id(element: &HtmlElement) -> String {
    element.get_attribute(ID).unwrap_or_default()
}

/// Another tab may change the list while a name is typed, so the field keeps its own id.
fn listen_for_names(field: &HtmlElement, row: &HtmlElement) {
    let (own, row) = (field.clone(), row.clone());
    events::listen(field, "input", move |_: Event| {
        if !own.has_attribute(ID) {
            dom::set_attribute(&own, ID, &id(&row));
        }
    });
    for event in ["change", "focusout"] {
        let own = field.clone();
        events::listen(field, event, move |_: Event| {
            if let Some(id) = own.get_attribute(ID) {
                let rename = Keeping::Rename(id, dom::value(&own));
                dom::set_flag(&own, ID, false);
                events::send(Action::Keep(rename));
            }
        });
    }
    let own = field.clone();
    events::listen(field, "keydown", move |event: Event| {
        let keys = event.dyn_ref::<KeyboardEvent>();
        if keys.is_some_and(|keys| keys.key() == "Escape") && own.has_attribute(ID) {
            event.prevent_default();
            dom::set_flag(&own, ID, false);
            dom::set_value(&own, &dom::input(&own).default_value());
        }
    });
}

impl Row {
    fn new(row: &HtmlElement) -> Found<Self> {
        let acting = |selector, action: fn(String) -> Keeping| {
            let (button, row) = (within(row, selector)?, row.clone());
            events::on(&button, "click", move || Action::Keep(action(id(&row))));
            Ok(button)
        };
        acting(".delete", |_| Keeping::Delete)?;
        let name = within(row, "input")?;
        listen_for_names(&name, row);
        Ok(Self {
            element: row.clone(),
            name,
            details: within(row, ".note")?,
            open: acting(".open", Keeping::Open)?,
            remove: acting(".doom", |id| Keeping::Doom(Some(Doomed::Entry(id))))?,
            prune: acting(".prune", |_| Keeping::Prune)?,
            spare: acting(".spare", |_| Keeping::Doom(None))?,
        })
    }

    fn show(&self, entry: &Entry, date: f64) {
        dom::set_attribute(&self.element, ID, &entry.latest.id);
        dom::set_attribute(&self.name, "value", entry.label());
        if !self.name.has_attribute(ID) {
            dom::set_value(&self.name, entry.label());
        }
        dom::set_text(&self.details, &text::details(entry, date));
        dom::show(&self.prune, entry.versions > 1);
        for (element, verb) in [
            (&self.name, "Name of"),
            (&self.open, "Open"),
            (&self.remove, "Delete"),
        ] {
            dom::set_attribute(element, "aria-label", &format!("{verb} {}", entry.label()));
        }
    }
}

impl Panel for List {
    fn respond(&mut self, state: &State) {
        if self.dialog.is_wanted(state) {
            self.show_entries(state);
            self.show_rest(&state.recent);
            self.move_focus(&state.recent);
        }
        self.dialog.follow(state);
    }
}

impl List {
    fn show_entries(&mut self, state: &State) {
        let (recent, entries) = (&state.recent, state.recent.entries());
        let date = (recent.listing.iter().flatten().next()).map_or(0.0, |listing| listing.date);
        let open = (state.lineage(EXPLORER)).and_then(|lineage| state.keeper.mark(lineage));
        let rows = self.rows.fit(entries.len().min(recent.most_shown));
        for (row, entry) in rows.iter().zip(entries) {
            row.show(entry, date);
            let is_doomed =
                matches!(&recent.doomed, Some(Doomed::Entry(id)) if *id == entry.latest.id);
            dom::set_flag(&row.element, "data-doomed", is_doomed);
            let is_open = open == Some(&entry.latest);
            dom::set_attribute(&row.element, "aria-current", &is_open.to_string());
        }
    }

    fn show_rest(&self, recent: &Recent) {
        let unnamed = recent.unnamed().count();
        dom::set_text(&self.absence, text::absence(recent));
        dom::show(&self.more, recent.entries().len() > recent.most_shown);
        // It keeps its place when a name is given, or the buttons would move under a click.
        dom::show(&self.clearing, recent.entries().len() > 1);
        dom::set_flag(&self.clear, "disabled", unnamed == 0);
        let is_doomed = recent.doomed == Some(Doomed::Unnamed);
        dom::set_flag(&self.clearing, "data-doomed", is_doomed);
        let entries = words::counted(unnamed, "entry", "entries");
        dom::set_text(&self.question, &format!("Delete {entries} for good?"));
        let has_storage = !matches!(recent.listing, Some(Err(_)));
        dom::show(&self.safety, has_storage);
        dom::set_text(&self.safety, &text::safety(recent));
        let may_persist = recent.room.is_some_and(|room| !room.is_persistent);
        dom::show(&self.persist, has_storage && may_persist);
    }

    /// The button that has asked a question, or answered it, is hidden by now.
    fn move_focus(&mut self, recent: &Recent) {
        let before = std::mem::replace(&mut self.doomed, recent.doomed.clone());
        let row =
            |wanted: &String| (self.rows.shown.iter()).find(|row| id(&row.element) == *wanted);
        let next = match (&before, &self.doomed) {
            _ if before == self.doomed => return,
            (_, Some(Doomed::Entry(id))) => row(id).map(|row| &row.spare),
            (_, Some(Doomed::Unnamed)) => Some(&self.spare),
            (Some(Doomed::Entry(id)), None) => row(id).map(|row| &row.remove),
            (_, None) => Some(&self.clear),
        };
        _ = next.unwrap_or(&self.title).focus();
    }
}
