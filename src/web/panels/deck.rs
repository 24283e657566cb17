//! The dialog in which a lecturer makes a deck.

use web_sys::{Event, HtmlElement};

use super::panel::{Built, Panel};
use crate::app::share::{Shared, deck_link};
use crate::app::state::Dialog;
use crate::app::update::presenting::Presenting;
use crate::app::{Action, State, words};
use crate::web::markup::{Found, button, find, within};
use crate::web::widgets::{Copier, Input, Modal, Rows};
use crate::web::{dom, events};

struct Row {
    caption: Input,
    raise: HtmlElement,
    lower: HtmlElement,
}

struct Deck {
    dialog: Modal,
    rows: Rows<Row>,
    fault: HtmlElement,
    count: HtmlElement,
    adopt: HtmlElement,
    undo: HtmlElement,
    /// What needs at least one slide.
    uses: Vec<HtmlElement>,
    link: Copier,
    linked: HtmlElement,
    too_long: HtmlElement,
    unkept: HtmlElement,
}

pub fn build() -> Built {
    button("deck", Action::Present(Presenting::OfferDeck))?;
    button("present", Action::Present(Presenting::Show(0)))?;
    button("saveDeck", Action::Present(Presenting::Save))?;
    let caption = find("#new-caption")?;
    let own = caption.clone();
    let add = move || {
        let text = dom::value(&own);
        dom::set_value(&own, "");
        Action::Present(Presenting::Add(text))
    };
    events::on(&*find("#add-slide")?, "click", add.clone());
    events::on_key(&caption, move |key, _| (key.key == "Enter").then(&add));
    Ok(Box::new(Deck {
        dialog: Modal::new("#deck", Dialog::Deck)?,
        rows: Rows::new(find("#deck-slides")?, "#deck-slide", Row::new)?,
        fault: find("#deck-fault")?,
        count: find("#deck-count")?,
        adopt: button("adoptDeck", Action::Present(Presenting::Adopt))?,
        undo: button("undoDeck", Action::Present(Presenting::Undo))?,
        uses: dom::find_all(&*find("#deck")?, ".when-slides"),
        link: Copier::new(Shared::Deck, "#deck-link")?,
        linked: find("#deck .copied")?,
        too_long: find("#deck-long")?,
        unkept: find("#deck-unkept")?,
    }))
}

impl Row {
    fn new(row: &HtmlElement, i: usize) -> Found<Self> {
        let part = |selector: &str, label: &str| -> Found<HtmlElement> {
            let element = within(row, selector)?;
            dom::set_attribute(
                &element,
                "aria-label",
                &label.replace('#', &(i + 1).to_string()),
            );
            Ok(element)
        };
        let send =
            |element: &HtmlElement, action| events::on_click(element, Action::Present(action));
        let (raise, lower) = (
            part(".raise", "Move slide # up")?,
            part(".lower", "Move slide # down")?,
        );
        let remove = part(".doom", "Remove slide #")?;
        send(&part(".show", "Show slide #")?, Presenting::Show(i));
        send(&remove, Presenting::Remove(i));
        send(&raise, Presenting::Lower(i.wrapping_sub(1)));
        send(&lower, Presenting::Lower(i));
        // The focus goes with the slide, or where that is gone, to the way to bring it back.
        for (element, next) in [
            (&raise, format!("#deck li:nth-child({i}) .raise")),
            (&lower, format!("#deck li:nth-child({}) .lower", i + 2)),
            (&remove, "[data-action=undoDeck]".into()),
        ] {
            events::listen(element, "click", move |_: Event| {
                _ = find(&next).map(|own| own.focus())
            });
        }
        let caption = Input::with(part("input", "Caption of slide #")?, move |field| {
            Action::Present(Presenting::Caption(i, dom::value(field)))
        });
        Ok(Self {
            caption,
            raise,
            lower,
        })
    }
}

impl Panel for Deck {
    fn respond(&mut self, state: &State) {
        if self.dialog.is_wanted(state) {
            let (desk, slides) = (&state.desk, state.desk.deck.slides());
            for (i, row) in self.rows.fit(slides.len()).iter().enumerate() {
                row.caption.show(&slides[i].caption);
                dom::set_idle(&row.raise, i == 0);
                dom::set_idle(&row.lower, i + 1 == slides.len());
            }
            dom::set_text(
                &self.fault,
                &desk.fault.as_ref().map_or(String::new(), words::sentence),
            );
            dom::set_text(
                &self.count,
                &words::counted(slides.len(), "slide", "slides"),
            );
            let other = state.view.deck.as_ref().filter(|deck| **deck != desk.deck);
            dom::show(&self.adopt, other.is_some());
            dom::show(&self.undo, desk.before.is_some());
            dom::show(&self.unkept, desk.is_unkept);
            self.uses
                .iter()
                .for_each(|part| dom::show(part, !slides.is_empty()));
            let link = deck_link(&desk.deck, &dom::address());
            dom::show(&self.linked, link.is_some());
            dom::show(&self.too_long, link.is_none());
            self.link.show(&link.unwrap_or_default(), &state.share);
        }
        self.dialog.follow(state);
    }
}
