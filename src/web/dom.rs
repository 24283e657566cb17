//! Small conveniences over the DOM. Text is only ever set as text, and only when it changes.

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Document, Element, Event, HtmlElement, HtmlInputElement, Storage, Window};

pub const DARK: &str = "(prefers-color-scheme: dark)";
/// The elements that have their own use for the arrow keys.
pub const KEYED: &str = "input, select, textarea, dialog, [role=application], [role=slider]";

pub fn window() -> Window {
    web_sys::window().expect("the page has a window")
}

pub fn document() -> Document {
    window().document().expect("the page has a document")
}

pub fn root() -> HtmlElement {
    let root = document().document_element();
    root.expect("the page has a root").unchecked_into()
}

pub fn find_all(parent: &Element, selector: &str) -> Vec<HtmlElement> {
    let nodes = parent
        .query_selector_all(selector)
        .expect("the selector is valid");
    let elements = (0..nodes.length()).filter_map(|i| nodes.item(i));
    elements.map(JsCast::unchecked_into).collect()
}

/// The nearest element at or above the target of `event` that matches `selector`.
pub fn target(event: &Event, selector: &str) -> Option<HtmlElement> {
    let element: Element = event.target()?.dyn_into().ok()?;
    Some(element.closest(selector).ok()??.unchecked_into())
}

pub fn create(tag: &str) -> HtmlElement {
    let element = document().create_element(tag);
    element.expect("the tag is valid").unchecked_into()
}

pub fn set_text(element: &Element, text: &str) {
    if element.text_content().as_deref() != Some(text) {
        element.set_text_content(Some(text));
    }
}

pub fn set_attribute(element: &Element, name: &str, value: &str) {
    if element.get_attribute(name).as_deref() != Some(value) {
        _ = element.set_attribute(name, value);
    }
}

/// Sets or clears an attribute that has no value.
pub fn set_flag(element: &Element, name: &str, is_set: bool) {
    _ = element.toggle_attribute_with_force(name, is_set);
}

pub fn show(element: &Element, is_shown: bool) {
    set_flag(element, "hidden", !is_shown);
}

/// Whether a screen reader reads out changes within `element`.
pub fn set_polite(element: &Element, is_read_out: bool) {
    set_attribute(
        element,
        "aria-live",
        if is_read_out { "polite" } else { "off" },
    );
}

/// A strict content security policy allows this, and refuses the `style` attribute.
pub fn set_style(element: &HtmlElement, name: &str, value: &str) {
    _ = element.style().set_property(name, value);
}

/// The value of an input, a text area or a select.
pub fn value(element: &Element) -> String {
    js_sys::Reflect::get(element, &"value".into())
        .ok()
        .and_then(|value| value.as_string())
        .unwrap_or_default()
}

pub fn set_value(element: &Element, new: &str) {
    if value(element) != new {
        _ = js_sys::Reflect::set(element, &"value".into(), &new.into());
    }
}

pub fn input(element: &Element) -> &HtmlInputElement {
    element.unchecked_ref()
}

pub fn media_matches(query: &str) -> bool {
    let list = window().match_media(query).ok().flatten();
    list.is_some_and(|list| list.matches())
}

pub fn is_system_dark() -> bool {
    media_matches(DARK)
}

pub fn is_motion_reduced() -> bool {
    media_matches("(prefers-reduced-motion: reduce)")
}

/// The tab's own storage. A sandboxed frame has none.
pub fn session() -> Option<Storage> {
    window().session_storage().ok()?
}

/// The value that the style sheets give a property of `element`.
pub fn computed(element: &Element, name: &str) -> Option<String> {
    let style = window().get_computed_style(element).ok()??;
    style.get_property_value(name).ok()
}

/// Scrolls `element` into sight, unless all of it is.
pub fn reveal(element: &Element) {
    let height = window()
        .inner_height()
        .ok()
        .and_then(|height| height.as_f64());
    let rect = element.get_bounding_client_rect();
    if Some(rect.bottom()) > height || rect.top() < 0.0 {
        element.scroll_into_view_with_bool(false);
    }
}

/// Unlike one that is `disabled`, a button that is marked so keeps the focus.
pub fn set_idle(button: &Element, is_idle: bool) {
    set_attribute(button, "aria-disabled", &is_idle.to_string());
}

pub fn set_pressed(button: &Element, is_pressed: bool) {
    set_attribute(button, "aria-pressed", &is_pressed.to_string());
}

pub async fn sleep(milliseconds: f64) {
    let timer = Promise::new(&mut |resolve, _| {
        _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(
            &resolve,
            milliseconds.ceil() as i32,
        );
    });
    _ = JsFuture::from(timer).await;
}

/// The address of the page itself.
pub fn address() -> String {
    let href = window().location().href().unwrap_or_default();
    href.split('#').next().unwrap_or_default().into()
}

pub fn is_framed() -> bool {
    (window().top().ok().flatten()).is_some_and(|top| top != window())
}

/// Whether the page stands in a frame that denies it an origin, and so any storage.
pub fn is_sandboxed() -> bool {
    is_framed() && window().origin() == "null"
}
