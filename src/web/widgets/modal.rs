//! A dialog that is open while the state says so.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlDialogElement};

use crate::app::state::Dialog;
use crate::app::{Action, State};
use crate::web::markup::{self, Found};
use crate::web::{dom, events};

pub struct Modal {
    element: HtmlDialogElement,
    dialog: Dialog,
    is_open: bool,
}

impl Modal {
    pub fn new(selector: &str, dialog: Dialog) -> Found<Self> {
        let element: HtmlDialogElement = markup::find(selector)?.unchecked_into();
        events::on(&element, "cancel", move || Action::Close(dialog));
        for button in dom::find_all(&element, "[data-action=cancel]") {
            events::on_click(&button, Action::Close(dialog));
        }
        // Browsers may close a dialog without asking. They say so late, when it may be open again.
        let own = element.clone();
        events::listen(&element, "close", move |_: Event| {
            if !own.open() {
                events::send(Action::Close(dialog));
            }
        });
        Ok(Self {
            element,
            dialog,
            is_open: false,
        })
    }

    pub fn is_wanted(&self, state: &State) -> bool {
        state.dialog == Some(self.dialog)
    }

    pub fn follow(&mut self, state: &State) {
        let is_wanted = self.is_wanted(state);
        match (std::mem::replace(&mut self.is_open, is_wanted), is_wanted) {
            (false, true) => _ = self.element.show_modal(),
            (true, false) => self.element.close(),
            _ => {}
        }
    }
}
