//! A field to copy from, with its button.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, HtmlElement};

use crate::app::Action;
use crate::app::share::{Share, Shared};
use crate::app::update::files::Files;
use crate::web::markup::{Found, find};
use crate::web::{dom, events};

pub struct Copier {
    pub shared: Shared,
    field: HtmlElement,
    button: HtmlElement,
}

/// Whether the browser has put `text` on the clipboard. Only a secure page may ask it to.
pub async fn copy(text: &str) -> bool {
    let write = || JsFuture::from(dom::window().navigator().clipboard().write_text(text));
    dom::window().is_secure_context() && write().await.is_ok()
}

impl Copier {
    pub fn new(shared: Shared, selector: &str) -> Found<Self> {
        let (field, button) = (find(selector)?, find(&format!("{selector} + button"))?);
        let own = field.clone();
        events::listen(&button, "click", move |_: Event| {
            // Where the page may not copy, the text is left selected.
            dom::input(&own).select();
            let text = dom::value(&own);
            spawn_local(async move {
                events::send(Action::Files(Files::Copied(shared, copy(&text).await)));
            });
        });
        Ok(Self {
            shared,
            field,
            button,
        })
    }

    pub fn show(&self, text: &str, share: &Share) {
        dom::set_value(&self.field, text);
        let label = match share.copied.filter(|copied| copied.0 == self.shared) {
            None => "Copy",
            Some((_, true)) => "Copied",
            Some((_, false)) => "Press Ctrl+C",
        };
        dom::set_text(&self.button, label);
    }
}
