//! The one place where the page tells the user that something went wrong, or went well.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::state::Message;
use crate::app::{Action, State};
use crate::web::dom;
use crate::web::markup::{button, find};

struct Bar {
    element: HtmlElement,
    text: HtmlElement,
    shown: Option<Message>,
}

pub fn build() -> Built {
    button("dismiss", Action::Dismiss)?;
    Ok(Box::new(Bar {
        element: find("#message")?,
        text: find("#message-text")?,
        shown: None,
    }))
}

impl Panel for Bar {
    fn respond(&mut self, state: &State) {
        if self.shown != state.message {
            self.shown = state.message.clone();
            let (kind, text) = match &state.message {
                None => ("none", ""),
                Some(Message::Error(text)) => ("error", text.as_str()),
                Some(Message::Note(text)) => ("note", text.as_str()),
            };
            dom::set_attribute(&self.element, "data-kind", kind);
            dom::set_text(&self.text, text);
        }
    }
}
