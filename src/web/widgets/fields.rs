//! Text fields, boxes and menus.

use web_sys::{Event, HtmlElement};

use crate::app::update::entry::{Entry, Field};
use crate::app::{Action, Typed, terms, words};
use crate::problem::Problem;
use crate::problem::time::Zone;
use crate::web::markup::{self, Found};
use crate::web::{dom, events};

const TYPING: &str = "data-typing";

/// Typing acts once it is confirmed, and is left alone until then.
pub struct Input(pub HtmlElement);

impl Input {
    pub fn new(element: HtmlElement, field: Field) -> Self {
        Self::with(element, move |element| entry(element, field))
    }

    /// One that sends what `action` makes of it.
    pub fn with(
        element: HtmlElement,
        action: impl Fn(&HtmlElement) -> Action + Clone + 'static,
    ) -> Self {
        let own = element.clone();
        events::listen(&element, "input", move |_: Event| {
            dom::set_flag(&own, TYPING, true)
        });
        for name in ["change", "focusout"] {
            let (own, action) = (element.clone(), action.clone());
            events::listen(&element, name, move |_: Event| {
                if name == "change" || own.has_attribute(TYPING) {
                    dom::set_flag(&own, TYPING, false);
                    events::submit(action(&own));
                }
            });
        }
        Self(element)
    }

    pub fn show(&self, text: &str) {
        if !self.0.has_attribute(TYPING) {
            dom::set_value(&self.0, text);
        }
    }

    pub fn show_amount(&self, amount: Option<f64>) {
        self.show(&amount.map_or(String::new(), words::editable));
    }

    /// With a clock, a phone must offer letters and colons too.
    pub fn show_in_terms(&self, problem: &Problem, text: &str) {
        dom::set_attribute(
            &self.0,
            "inputmode",
            terms::unit(problem).map_or("decimal", |_| "text"),
        );
        self.show(text);
    }
}

pub fn entry(element: &HtmlElement, field: Field) -> Action {
    let caption = || {
        element
            .parent_element()?
            .first_element_child()?
            .text_content()
    };
    Action::Enter(Entry {
        field,
        typed: match dom::input(element).validity().bad_input() {
            true => Typed::Withheld,
            false => Typed::Text(dom::value(element)),
        },
        label: element
            .get_attribute("aria-label")
            .or_else(caption)
            .unwrap_or_default(),
    })
}

/// Forgets text that was meant for other work. The next frame fills the field again.
pub fn abandon_typing() {
    for field in dom::find_all(&dom::root(), "[data-typing]") {
        dom::set_flag(&field, TYPING, false);
        dom::set_value(&field, "");
    }
}

pub struct Check(pub HtmlElement);

impl Check {
    pub fn new(element: HtmlElement, action: impl Fn(bool) -> Action + 'static) -> Self {
        let own = element.clone();
        events::listen(&element, "change", move |_: Event| {
            events::submit(action(dom::input(&own).checked()))
        });
        Self(element)
    }

    pub fn show(&self, is_checked: bool) {
        dom::input(&self.0).set_checked(is_checked);
    }
}

/// A select whose options' values name the `choices`.
pub struct Menu<T: 'static> {
    pub element: HtmlElement,
    choices: &'static [(&'static str, T)],
}

impl<T: Copy + PartialEq> Menu<T> {
    pub fn new(
        element: HtmlElement,
        choices: &'static [(&str, T)],
        action: impl Fn(T) -> Action + 'static,
    ) -> Found<Self> {
        for (name, _) in choices {
            markup::within(&element, &format!("option[value='{name}']"))?;
        }
        on_choice(&element, move |value| {
            choices
                .iter()
                .find(|named| named.0 == value)
                .map(|named| action(named.1))
        });
        Ok(Self { element, choices })
    }

    pub fn show(&self, value: T) {
        let named = self.choices.iter().find(|named| named.1 == value);
        dom::set_value(&self.element, named.map_or("", |named| named.0));
    }
}

/// Sends what `action` makes of the value of a select, whenever that is changed.
pub fn on_choice(select: &HtmlElement, action: impl Fn(&str) -> Option<Action> + 'static) {
    let own = select.clone();
    events::listen(select, "change", move |_: Event| {
        action(&dom::value(&own))
            .into_iter()
            .for_each(events::submit)
    });
}

pub fn add_option(select: &HtmlElement, value: &str, text: &str) {
    let option = dom::create("option");
    dom::set_attribute(&option, "value", value);
    dom::set_text(&option, text);
    _ = select.append_child(&option);
}

/// Lists the names of the time zones for `field`, once it has the focus.
pub fn offer_zones(field: &HtmlElement) -> Found<()> {
    let list = markup::find("#zones")?;
    events::listen(field, "focus", move |_: Event| {
        if list.child_element_count() == 0 {
            Zone::names().for_each(|name| add_option(&list, &name, ""));
        }
    });
    Ok(())
}
