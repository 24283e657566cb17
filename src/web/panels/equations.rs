//! The dialog in which a model is written. Each keystroke is checked.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent};

use super::panel::{Built, Panel};
use crate::app::draft::{Draft, Fault, Part};
use crate::app::state::Dialog;
use crate::app::update::modelling::{Change, Modelling};
use crate::app::{Action, State, words};
use crate::formats::link::COUPLINGS;
use crate::problem::{Cause, Coupling, Error, Integrator};
use crate::web::markup::{Found, button, find, several, within};
use crate::web::widgets::{Menu, Modal, Rows};
use crate::web::{dom, events};

const INTEGRATORS: [(&str, Integrator); 3] = [
    ("rk4", Integrator::Rk4),
    ("explicitEuler", Integrator::ExplicitEuler),
    ("implicitEuler", Integrator::ImplicitEuler),
];

struct Text(Part, HtmlElement);

impl Text {
    fn new(part: Part, input: HtmlElement) -> Self {
        dom::set_attribute(&input, "name", &part.place());
        dom::set_attribute(&input, "aria-label", &part.label());
        let own = input.clone();
        events::on(&input, "input", move || {
            change(Change::Text(part, dom::value(&own)))
        });
        Self(part, input)
    }
}

/// It stands under the field that it is about, with the fault marked in a copy of that field's text.
struct Note {
    element: HtmlElement,
    /// Where it stands if no field is to blame.
    home: HtmlElement,
    sentence: HtmlElement,
    code: HtmlElement,
    /// Before the fault, the fault, and after it.
    pieces: [HtmlElement; 3],
}

struct Equations {
    dialog: Modal,
    states: Rows<[Text; 3]>,
    others: Vec<Text>,
    coupling: Menu<Coupling>,
    integrator: Menu<Integrator>,
    note: Note,
    apply: HtmlElement,
    /// While the dialog is open.
    shown: Option<Draft>,
}

fn change(change: Change) -> Action {
    Action::Model(Modelling::Change(change))
}

pub fn build() -> Built {
    button("equations", Action::Model(Modelling::OpenEquations))?;
    button("closeEquations", Action::Model(Modelling::Discard))?;
    button("addState", change(Change::AddState))?;
    let (form, note) = (find("#draft")?, find("#equation-fault")?);
    // A sandboxed frame may not submit a form, so there is none.
    let apply = find("#apply-model")?;
    events::listen(&apply, "click", |_: Event| {
        events::submit(Action::Model(Modelling::Apply))
    });
    let own = apply.clone();
    events::listen(&form, "keydown", move |event: Event| {
        let keys = event.dyn_ref::<KeyboardEvent>();
        let is_enter = keys.is_some_and(|keys| keys.key() == "Enter" && !keys.is_composing());
        if is_enter && dom::target(&event, "input").is_some() {
            event.prevent_default();
            own.click();
        }
    });
    let states = Rows::new(find("#state-rows")?, "#state-row", |row, i| {
        let (remove, inputs) = (within(row, "button")?, several::<3>(row, "input")?);
        dom::set_attribute(&remove, "aria-label", &format!("Remove state {}", i + 1));
        events::on_click(&remove, change(Change::RemoveState(i)));
        Ok([0, 1, 2].map(|j| Text::new(Part::OF_STATE[j](i), inputs[j].clone())))
    })?;
    let named = |place: &str| within(&form, &format!("[name='{place}']"));
    let other = |part: Part| Ok(Text::new(part, named(&part.place())?));
    Ok(Box::new(Equations {
        dialog: Modal::new("#equations", Dialog::Equations)?,
        states,
        others: Part::OF_MODEL
            .into_iter()
            .map(other)
            .collect::<Found<_>>()?,
        coupling: Menu::new(named("model.coupling")?, &COUPLINGS, |to| {
            change(Change::Coupling(to))
        })?,
        integrator: Menu::new(named("model.integrator.method")?, &INTEGRATORS, |to| {
            change(Change::Integrator(to))
        })?,
        note: Note {
            home: find("#equation-settings")?,
            sentence: within(&note, "p")?,
            code: within(&note, "code")?,
            pieces: several(&note, "code > *")?,
            element: note,
        },
        apply,
        shown: None,
    }))
}

impl Panel for Equations {
    fn respond(&mut self, state: &State) {
        let draft = state
            .draft
            .as_ref()
            .filter(|_| self.dialog.is_wanted(state));
        if draft != self.shown.as_ref() {
            let before = std::mem::replace(&mut self.shown, draft.cloned());
            if let Some(draft) = draft {
                self.show(
                    draft,
                    before.is_some_and(|before| before.states() < draft.states()),
                );
            }
        }
        self.dialog.follow(state);
    }
}

impl Equations {
    fn show(&mut self, draft: &Draft, has_new_state: bool) {
        let (fault, rows) = (draft.model().err(), self.states.fit(draft.states()));
        let mut blamed = None;
        for Text(part, input) in rows.iter().flatten().chain(&self.others) {
            let is_blamed = fault.as_ref().is_some_and(|fault| fault.0 == Some(*part));
            dom::set_value(input, draft.text(*part));
            dom::set_attribute(input, "aria-invalid", &is_blamed.to_string());
            blamed = blamed.or(is_blamed.then_some(input));
        }
        self.coupling.show(draft.coupling);
        self.integrator.show(draft.integrator);
        dom::set_flag(&self.apply, "disabled", fault.is_some());
        dom::show(&self.note.element, fault.is_some());
        if let Some(fault) = fault {
            self.note.show(fault, draft, blamed);
        }
        if let (true, Some([Text(_, name), ..])) = (has_new_state, rows.last()) {
            _ = name.focus();
        }
    }
}

impl Note {
    fn show(&self, (part, error): Fault, draft: &Draft, field: Option<&HtmlElement>) {
        let row = field.and_then(|field| field.closest(".equation").ok().flatten());
        _ = row
            .as_ref()
            .unwrap_or(&self.home)
            .append_child(&self.element);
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
        let labelled = Error::new(part.map_or(error.place, Part::label), error.cause);
        dom::set_text(&self.sentence, &words::sentence(&labelled));
    }
}
