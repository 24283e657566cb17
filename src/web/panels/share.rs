//! The dialog that hands out a link, or the code to embed one.

use wasm_bindgen_futures::spawn_local;
use web_sys::{Event, HtmlElement};

use super::panel::{Built, Panel};
use crate::app::export::{Export, Format};
use crate::app::share::Shared;
use crate::app::state::Dialog;
use crate::app::update::files::Files;
use crate::app::view::EXPLORER;
use crate::app::{Action, State};
use crate::web::markup::{Found, button, find};
use crate::web::widgets::{Check, Modal};
use crate::web::{dom, download, events};

/// A field with its Copy button.
struct Copied(Shared, HtmlElement, HtmlElement);

struct Share {
    dialog: Modal,
    small: HtmlElement,
    large: HtmlElement,
    projected: Check,
    panels: HtmlElement,
    boxes: Vec<HtmlElement>,
    texts: [Copied; 2],
}

pub fn build() -> Built {
    button("share", Action::Files(Files::OfferShare))?;
    events::on_click(
        &*find("#share-large button")?,
        Action::Files(Files::Save(Export::Problem, Format::Json)),
    );
    dom::show(&*find("#share-local")?, dom::address().starts_with("file:"));
    let panels = find("#embed-panels")?;
    let own = panels.clone();
    events::on(&panels, "change", move || {
        let chosen = dom::find_all(&own, ":checked");
        Action::Files(Files::SharePanels(
            chosen.iter().map(|input| dom::value(input)).collect(),
        ))
    });
    Ok(Box::new(Share {
        dialog: Modal::new("#share", Dialog::Share)?,
        small: find("#share-small")?,
        large: find("#share-large")?,
        projected: Check::new(find("#share-projected")?, |is_on| {
            Action::Files(Files::ShareProjected(is_on))
        }),
        boxes: dom::find_all(&panels, "input"),
        panels,
        texts: [
            copied(Shared::Link, "#share-link")?,
            copied(Shared::Code, "#embed-code")?,
        ],
    }))
}

fn copied(shared: Shared, selector: &str) -> Found<Copied> {
    let (field, button) = (find(selector)?, find(&format!("{selector} + button"))?);
    let own = field.clone();
    events::listen(&button, "click", move |_: Event| {
        spawn_local(copy(shared, own.clone()))
    });
    Ok(Copied(shared, field, button))
}

/// Where the page may not copy, the text is left selected.
async fn copy(shared: Shared, field: HtmlElement) {
    dom::input(&field).select();
    let is_copied = download::copy(&dom::value(&field)).await;
    events::send(Action::Files(Files::Copied(shared, is_copied)));
}

impl Panel for Share {
    fn respond(&mut self, state: &State) {
        if self.dialog.is_wanted(state) {
            let share = &state.share;
            dom::show(&self.small, share.packed.is_some());
            dom::show(&self.large, share.packed.is_none());
            dom::show(&self.panels, state.view.page == EXPLORER);
            self.projected.show(share.is_projected);
            for input in &self.boxes {
                dom::input(input).set_checked(share.panels.contains(&dom::value(input)));
            }
            for Copied(shared, field, button) in &self.texts {
                dom::set_value(field, &share.text(*shared, &dom::address(), &state.view));
                let text = match share.copied.filter(|copied| copied.0 == *shared) {
                    None => "Copy",
                    Some((_, true)) => "Copied",
                    Some((_, false)) => "Press Ctrl+C",
                };
                dom::set_text(button, text);
            }
        }
        self.dialog.follow(state);
    }
}
