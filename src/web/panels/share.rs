//! The dialog that hands out a link, or the code to embed one.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::export::{Export, Format};
use crate::app::share::{Addition, Shared};
use crate::app::state::Dialog;
use crate::app::update::files::Files;
use crate::app::view::EXPLORER;
use crate::app::{Action, State};
use crate::web::markup::{around, button, find};
use crate::web::widgets::{Check, Copier, Modal};
use crate::web::{dom, events};

struct Share {
    dialog: Modal,
    small: HtmlElement,
    large: HtmlElement,
    projected: Check,
    puzzle: Check,
    /// The boxes of this dialog and of the deck's, each with its label.
    additions: Vec<(Addition, Check, HtmlElement)>,
    panels: HtmlElement,
    boxes: Vec<HtmlElement>,
    texts: [Copier; 2],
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
    let mut additions = Vec::new();
    for (name, addition) in Addition::NAMED {
        for input in dom::find_all(&dom::root(), &format!("[data-addition={name}]")) {
            let send = move |is_on| Action::Files(Files::ShareAlso(addition, is_on));
            additions.push((addition, Check::new(input.clone(), send), around(&input)?));
        }
    }
    Ok(Box::new(Share {
        additions,
        dialog: Modal::new("#share", Dialog::Share)?,
        small: find("#share-small")?,
        large: find("#share-large")?,
        projected: Check::new(find("#share-projected")?, |is_on| {
            Action::Files(Files::ShareProjected(is_on))
        }),
        puzzle: Check::new(find("#share-puzzle")?, |is_on| {
            Action::Files(Files::SharePuzzle(is_on))
        }),
        boxes: dom::find_all(&panels, "input"),
        panels,
        texts: [
            Copier::new(Shared::Link, "#share-link")?,
            Copier::new(Shared::Code, "#embed-code")?,
        ],
    }))
}

impl Panel for Share {
    fn respond(&mut self, state: &State) {
        if let Some(dialog @ (Dialog::Share | Dialog::Deck)) = state.dialog {
            let is_puzzle = dialog == Dialog::Share && state.share.is_puzzle;
            for (addition, check, label) in &self.additions {
                check.show(state.share.additions.contains(addition));
                dom::show(
                    label,
                    !is_puzzle && addition.is_in(&state.view, state.document()),
                );
            }
        }
        if self.dialog.is_wanted(state) {
            let share = &state.share;
            dom::show(&self.small, share.packed.is_some());
            dom::show(&self.large, share.packed.is_none());
            dom::show(
                &self.panels,
                state.view.page == EXPLORER && !share.is_puzzle,
            );
            self.puzzle.show(share.is_puzzle);
            self.projected.show(share.is_projected);
            for input in &self.boxes {
                dom::input(input).set_checked(share.panels.contains(&dom::value(input)));
            }
            for field in &self.texts {
                field.show(&share.text(field.shared, &dom::address()), share);
            }
        }
        self.dialog.follow(state);
    }
}
