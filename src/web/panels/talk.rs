//! The bar under a slide, and the keys that turn it.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::{Event, HtmlElement};

use super::panel::{Built, Panel};
use crate::app::site::SLIDES;
use crate::app::update::presenting::Presenting;
use crate::app::{Action, Scene, State};
use crate::web::markup::{button, find, within};
use crate::web::widgets::{List, on_choice};
use crate::web::{dom, events};

struct Talk {
    is_shown: Rc<Cell<bool>>,
    back: HtmlElement,
    next: HtmlElement,
    menu: HtmlElement,
    titles: List,
    count: HtmlElement,
    /// Of a slide of the user's own.
    caption: HtmlElement,
}

pub fn build() -> Built {
    let is_shown = Rc::<Cell<bool>>::default();
    let has_keys = is_shown.clone();
    // On their way down, since a plot or a slider with the focus would take a clicker's keys.
    events::take_keys(&dom::document(), move |key, event| {
        let is_on = |selector| dom::target(event, selector).is_some();
        (key.on_slide(
            is_on(dom::KEYED) && !is_on("[type=checkbox]"),
            is_on("button, a, summary, input"),
        ))
        .filter(|_| has_keys.get() && !is_on("dialog"))
    });
    // Some clickers send arrows, which must not go on moving what the mouse has last touched.
    events::listen(&dom::document(), "click", |event: Event| {
        let worked = dom::target(
            &event,
            ".slide :is(canvas, [type=range], [role=slider], button)",
        );
        let is_pointed =
            js_sys::Reflect::get(&event, &"detail".into()).is_ok_and(|n| n.is_truthy());
        worked
            .filter(|_| is_pointed)
            .inspect(|element| _ = element.blur());
    });
    let fullscreen = find("#fullscreen")?;
    dom::show(&fullscreen, dom::document().fullscreen_enabled());
    events::listen(&fullscreen, "click", |_: Event| {
        match dom::document().fullscreen_element() {
            Some(_) => dom::document().exit_fullscreen(),
            None => _ = dom::root().request_fullscreen(),
        }
    });
    let menu = find("#slide-menu")?;
    on_choice(&menu, |value| {
        Some(Action::Present(Presenting::To(value.parse().ok()?)))
    });
    Ok(Box::new(Talk {
        is_shown,
        back: button("slideBack", Action::Present(Presenting::Turn(-1)))?,
        next: button("slideOn", Action::Present(Presenting::Turn(1)))?,
        titles: List::of(menu.clone(), "#option")?,
        menu,
        count: find("#slide-count")?,
        caption: within(&*find("[data-page=deck]")?, "h2")?,
    }))
}

impl Panel for Talk {
    fn respond(&mut self, state: &State) {
        self.is_shown.set(state.place_in_talk().is_some());
    }

    fn arrange(&mut self, Scene { state, .. }: Scene) {
        let place = state.place_in_talk();
        dom::set_flag(&dom::root(), "data-talk", place.is_some());
        let Some((at, count)) = place else { return };
        let slides = state.site.section(SLIDES);
        let title = |i: usize| match &state.view.deck {
            Some(deck) => Some(deck.title(i)),
            None => find(&format!("[data-page={}] h2", slides[i].name))
                .ok()?
                .text_content(),
        };
        let titles = (0..count).map(|i| format!("{}. {}", i + 1, title(i).unwrap_or_default()));
        for (i, option) in self.titles.show(&Vec::from_iter(titles)).iter().enumerate() {
            dom::set_attribute(option, "value", &i.to_string());
        }
        dom::set_value(&self.menu, &at.to_string());
        dom::set_text(&self.count, &format!("{} / {count}", at + 1));
        dom::set_idle(&self.back, at == 0);
        dom::set_idle(&self.next, at + 1 == count);
        if let (Some(deck), Some(slide)) = (&state.view.deck, state.view.slide()) {
            let is_blank = slide.caption.trim().is_empty();
            dom::set_text(
                &self.caption,
                &if is_blank {
                    deck.title(at)
                } else {
                    slide.caption.clone()
                },
            );
            dom::set_flag(
                &self.caption,
                "data-long",
                slide.caption.chars().count() > 70,
            );
            dom::document().set_title(&format!("{} · Switchback", deck.title(at)));
        }
    }
}
