//! Finding the elements that the code needs. Panels do so once, as they are built, so markup that
//! lacks one stops the page at its start with that element's name, and never later.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{dom, events};
use crate::app::Action;
use crate::app::site::{Page, Site};

#[derive(Debug, thiserror::Error)]
#[error("the markup has no {0}")]
pub struct Missing(pub String);

pub type Found<T> = Result<T, Missing>;

pub fn find(selector: &str) -> Found<HtmlElement> {
    within(&dom::root(), selector)
}

pub fn within(parent: &Element, selector: &str) -> Found<HtmlElement> {
    let element = parent.query_selector(selector).ok().flatten();
    element
        .map(JsCast::unchecked_into)
        .ok_or_else(|| Missing(selector.into()))
}

/// The elements that have `attribute`, each with its value.
pub fn named(parent: &Element, attribute: &str) -> Vec<(String, HtmlElement)> {
    let elements = dom::find_all(parent, &format!("[{attribute}]")).into_iter();
    let with_value = |element: HtmlElement| {
        (
            element.get_attribute(attribute).unwrap_or_default(),
            element,
        )
    };
    elements.map(with_value).collect()
}

/// The page in view, or the frame that stands in its place.
pub fn shown_page() -> Option<HtmlElement> {
    find("main > div:not([hidden]), main > [data-page]:not([hidden])").ok()
}

/// The element that `element` stands in.
pub fn around(element: &Element) -> Found<HtmlElement> {
    let parent = element.parent_element().map(JsCast::unchecked_into);
    parent.ok_or_else(|| Missing(format!("element around #{}", element.id())))
}

/// The first `N` matches.
pub fn several<const N: usize>(parent: &Element, selector: &str) -> Found<[HtmlElement; N]> {
    let found = dom::find_all(parent, selector).first_chunk().cloned();
    found.ok_or_else(|| Missing(format!("{N} of {selector}")))
}

/// Makes every button with this `data-action` send `action`, and returns the first.
pub fn button(name: &str, action: Action) -> Found<HtmlElement> {
    button_with(name, move || action.clone())
}

/// The same for an action that depends on the moment.
pub fn button_with(
    name: &str,
    action: impl Fn() -> Action + Clone + 'static,
) -> Found<HtmlElement> {
    let selector = format!("[data-action={name}]");
    for button in dom::find_all(&dom::root(), &selector) {
        events::on(&button, "click", action.clone());
    }
    find(&selector)
}

/// The pages and their panels. This must be read before any panel has been moved.
pub fn site() -> Site {
    let values = |parent: &Element, name: &str| -> Vec<String> {
        let texts = Vec::from_iter(named(parent, name).into_iter().map(|own| own.0));
        texts
            .join(" ")
            .split_whitespace()
            .map(String::from)
            .collect()
    };
    let page = |element: &HtmlElement| Page {
        name: element.get_attribute("data-page").unwrap_or_default(),
        link: element.get_attribute("data-link").unwrap_or_default(),
        curves: element.get_attribute("data-curves"),
        panels: [values(element, "data-panel"), values(element, "data-slot")].concat(),
        section: element.get_attribute("data-section"),
        questions: values(element, "data-question"),
    };
    Site {
        pages: dom::find_all(&dom::root(), "[data-page]")
            .iter()
            .map(page)
            .collect(),
        panels: values(&dom::root(), "data-panel"),
    }
}
