//! Small conveniences over the DOM. Text is only ever set as text, and only when it changes.
//!
//! Elements that `index.html` must have are expected: a missing one is a fault in the program.

use wasm_bindgen::prelude::*;
use web_sys::{
    AddEventListenerOptions, Document, Element, Event, EventTarget, HtmlDialogElement, HtmlElement,
    HtmlInputElement, HtmlTemplateElement, Window,
};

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

pub fn by_id(id: &str) -> HtmlElement {
    let element = document().get_element_by_id(id);
    element
        .unwrap_or_else(|| panic!("there is no #{id}"))
        .unchecked_into()
}

pub fn find(parent: &Element, selector: &str) -> HtmlElement {
    let element = parent.query_selector(selector).ok().flatten();
    element
        .unwrap_or_else(|| panic!("there is no {selector}"))
        .unchecked_into()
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

/// The number in the attribute `name` of `element`, or of the nearest ancestor that has it.
pub fn index(element: &Element, name: &str) -> Option<usize> {
    let owner = element.closest(&format!("[{name}]")).ok()??;
    owner.get_attribute(name)?.parse().ok()
}

pub fn create(tag: &str) -> HtmlElement {
    let element = document().create_element(tag);
    element.expect("the tag is valid").unchecked_into()
}

/// Gives `parent` exactly `count` children, adding copies of the `template`, and returns them.
/// Each has its place in the attribute `index_name`. Those that stay keep their focus.
pub fn repeat(
    parent: &Element,
    template: &str,
    index_name: &str,
    count: usize,
) -> Vec<HtmlElement> {
    while parent.child_element_count() as usize > count {
        parent.last_element_child().inspect(|child| child.remove());
    }
    for index in parent.child_element_count() as usize..count {
        let content = by_id(template)
            .unchecked_into::<HtmlTemplateElement>()
            .content();
        let copy = content
            .first_element_child()
            .and_then(|e| e.clone_node_with_deep(true).ok());
        let copy: Element = copy.expect("the template has an element").unchecked_into();
        set_attribute(&copy, index_name, &index.to_string());
        _ = parent.append_child(&copy);
    }
    let children =
        std::iter::successors(parent.first_element_child(), Element::next_element_sibling);
    children.map(JsCast::unchecked_into).collect()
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

pub fn set_style(element: &HtmlElement, name: &str, value: &str) {
    _ = element.style().set_property(name, value);
}

/// Gives the list with this `id` an item for each of `texts`.
pub fn list(id: &str, texts: &[String]) {
    let items = repeat(&by_id(id), "list-item", "data-index", texts.len());
    items
        .iter()
        .zip(texts)
        .for_each(|(item, text)| set_text(item, text));
}

pub fn add_option(select: &str, value: &str, text: &str) {
    let option = create("option");
    set_attribute(&option, "value", value);
    set_text(&option, text);
    _ = by_id(select).append_child(&option);
}

/// Opens or closes a modal dialog.
pub fn set_open(id: &str, is_open: bool) {
    let dialog: HtmlDialogElement = by_id(id).unchecked_into();
    match (dialog.open(), is_open) {
        (false, true) => _ = dialog.show_modal(),
        (true, false) => dialog.close(),
        _ => {}
    }
}

/// The value of an input, a text area or a select.
pub fn value(element: &Element) -> String {
    js_sys::Reflect::get(element, &"value".into())
        .ok()
        .and_then(|value| value.as_string())
        .unwrap_or_default()
}

/// Sets that value, unless the user is in the middle of typing in it.
pub fn set_value(element: &Element, new: &str) {
    if !element.has_attribute("data-typing") && value(element) != new {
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

/// Calls `handler` for every such event, for as long as the page lives. It may prevent defaults.
pub fn listen<E: JsCast>(target: &EventTarget, name: &str, handler: impl Fn(E) + 'static) {
    let handler: Box<dyn Fn(Event)> = Box::new(move |event| handler(event.unchecked_into()));
    let options = AddEventListenerOptions::new();
    options.set_passive(false);
    _ = target.add_event_listener_with_callback_and_add_event_listener_options(
        name,
        Closure::wrap(handler).into_js_value().unchecked_ref(),
        &options,
    );
}

/// What follows the `#` in the address.
pub fn fragment() -> String {
    window()
        .location()
        .hash()
        .unwrap_or_default()
        .trim_start_matches('#')
        .into()
}

/// The address of the page itself.
pub fn address() -> String {
    let href = window().location().href().unwrap_or_default();
    href.split('#').next().unwrap_or_default().into()
}
