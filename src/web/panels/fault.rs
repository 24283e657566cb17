//! The note on what is wrong with a draft. It stands under the field that it is about, with the fault
//! marked in a copy of that field's text.

use web_sys::HtmlElement;

use crate::app::draft::{Draft, Fault, labelled};
use crate::app::update::modelling::{Change, Modelling};
use crate::app::{Action, words};
use crate::problem::Cause;
use crate::web::dom;
use crate::web::markup::{Found, button, find, several, within};

pub struct Note {
    element: HtmlElement,
    /// Where it stands if no field is to blame.
    home: HtmlElement,
    sentence: HtmlElement,
    code: HtmlElement,
    /// Before the fault, the fault, and after it.
    pieces: [HtmlElement; 3],
    declare: HtmlElement,
}

impl Note {
    pub fn new() -> Found<Self> {
        let element = find("#equation-fault")?;
        Ok(Self {
            home: find("#equation-settings")?,
            sentence: within(&element, "p")?,
            code: within(&element, "code")?,
            pieces: several(&element, "code > *")?,
            declare: button("declare", Action::Model(Modelling::Change(Change::Declare)))?,
            element,
        })
    }

    pub fn show(&self, fault: Option<Fault>, draft: &Draft, field: Option<&HtmlElement>) {
        dom::show(&self.element, fault.is_some());
        let Some(fault) = fault else { return };
        let row = field.and_then(|field| field.closest(".equation").ok().flatten());
        _ = row
            .as_ref()
            .unwrap_or(&self.home)
            .append_child(&self.element);
        let unknown = draft.unknown_name(&fault);
        dom::show(&self.declare, unknown.is_some());
        let name = words::shortened(&unknown.unwrap_or_default());
        dom::set_text(&self.declare, &format!("Make {name} a parameter"));
        let (part, error) = fault;
        let (text, at, length) = match (&error.cause, part) {
            (Cause::Syntax { at, length, .. }, Some(part)) => {
                (format!("{} ", draft.text(part)), *at, (*length).max(1))
            }
            _ => (String::new(), 0, 0),
        };
        dom::show(&self.code, length > 0);
        for (piece, (skip, take)) in
            self.pieces
                .iter()
                .zip([(0, at), (at, length), (at + length, usize::MAX)])
        {
            dom::set_text(
                piece,
                &text.chars().skip(skip).take(take).collect::<String>(),
            );
        }
        dom::set_text(&self.sentence, &words::sentence(&labelled(error)));
    }
}
