//! Rows that come and go, each a copy of a template.

use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlTemplateElement};

use crate::web::dom;
use crate::web::markup::{self, Found, Missing};

/// Makes a row of a new copy and its index.
type Build<T> = Box<dyn Fn(&HtmlElement, usize) -> Found<T>>;

pub struct Rows<T> {
    parent: HtmlElement,
    template: HtmlElement,
    build: Build<T>,
    elements: Vec<HtmlElement>,
    pub shown: Vec<T>,
}

impl<T> Rows<T> {
    /// One row is built on trial, so that a template that does not fit is found out now.
    pub fn new(
        parent: HtmlElement,
        template: &str,
        build: impl Fn(&HtmlElement, usize) -> Found<T> + 'static,
    ) -> Found<Self> {
        let content = markup::find(template)?
            .unchecked_into::<HtmlTemplateElement>()
            .content();
        let row = content
            .first_element_child()
            .ok_or_else(|| Missing(format!("row in {template}")))?;
        let rows = Self {
            parent,
            template: row.unchecked_into(),
            build: Box::new(build),
            elements: Vec::new(),
            shown: Vec::new(),
        };
        rows.make(0).map(|_| rows)
    }

    /// Adds or removes rows at the end until there are `count`. Those that stay keep their focus.
    pub fn fit(&mut self, count: usize) -> &mut [T] {
        self.shown.truncate(count);
        self.elements
            .drain(self.shown.len()..)
            .for_each(|element| element.remove());
        for index in self.shown.len()..count {
            let Ok((element, row)) = self.make(index) else {
                break;
            };
            _ = self.parent.append_child(&element);
            self.elements.push(element);
            self.shown.push(row);
        }
        &mut self.shown
    }

    fn make(&self, index: usize) -> Found<(HtmlElement, T)> {
        let copy = dom::document().import_node_with_deep(&self.template, true);
        let copy: HtmlElement = copy
            .map_err(|_| Missing("copy of a row".into()))?
            .unchecked_into();
        (self.build)(&copy, index).map(|row| (copy, row))
    }
}

/// Rows that each hold one text.
pub struct List(Rows<HtmlElement>);

impl List {
    pub fn new(selector: &str) -> Found<Self> {
        Self::of(markup::find(selector)?, "#list-item")
    }

    pub fn of(parent: HtmlElement, template: &str) -> Found<Self> {
        Rows::new(parent, template, |item, _| Ok(item.clone())).map(Self)
    }

    /// Returns the rows' elements.
    pub fn show(&mut self, texts: &[String]) -> &[HtmlElement] {
        let items = self.0.fit(texts.len());
        items
            .iter()
            .zip(texts)
            .for_each(|(item, text)| dom::set_text(item, text));
        items
    }
}
