//! The dialog in which a model is written. Each keystroke is checked.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, HtmlInputElement, KeyboardEvent};

use super::fault::Note;
use super::panel::{Built, Panel};
use crate::app::draft::{Draft, List, Part};
use crate::app::state::Dialog;
use crate::app::update::modelling::{Change, Modelling};
use crate::app::{Action, State, words};
use crate::formats::link::COUPLINGS;
use crate::problem::{Coupling, Input, Integrator};
use crate::web::markup::{Found, Missing, button, find, within};
use crate::web::widgets::{self, Menu, Modal, Rows};
use crate::web::{dom, events};

const INTEGRATORS: [(&str, Integrator); 3] = [
    ("rk4", Integrator::Rk4),
    ("explicitEuler", Integrator::ExplicitEuler),
    ("implicitEuler", Integrator::ImplicitEuler),
];

/// A field, and for one with an equation, the place where that is typeset.
struct Text {
    part: Part,
    input: HtmlElement,
    typeset: Option<HtmlElement>,
}

impl Text {
    fn new(part: Part, input: HtmlElement) -> Self {
        dom::set_attribute(&input, "name", &part.place());
        dom::set_attribute(&input, "aria-label", &part.label());
        let own = input.clone();
        events::on(&input, "input", move || {
            change(Change::Text(part, dom::value(&own)))
        });
        let row = input.closest(".equation").ok().flatten();
        let row = row.filter(|_| input.class_list().contains("text"));
        let typeset = row.and_then(|row| within(&row, ".typeset").ok());
        Self {
            part,
            input,
            typeset,
        }
    }
}

/// The menu of the series that an input can have: its own, the columns of the opened table, or another table's.
struct Source(HtmlElement, widgets::List);

impl Source {
    fn new(select: HtmlElement, row: usize) -> Found<Self> {
        let (own, picker) = (select.clone(), find("#file")?);
        events::listen(&select, "change", move |_: Event| {
            let choice = dom::value(&own);
            dom::set_value(&own, "own");
            match choice.parse() {
                Ok(column) => events::send(change(Change::Input { row, column })),
                Err(_) => picker.click(),
            }
        });
        Ok(Self(select.clone(), widgets::List::of(select, "#option")?))
    }

    fn show(&mut self, own: String, state: &State) {
        let titles = state
            .columns
            .as_ref()
            .map_or(Vec::new(), |columns| columns.titles());
        let values = ["own".into()]
            .into_iter()
            .chain((0..titles.len()).map(|c| c.to_string()))
            .chain(["open".into()]);
        let columns = titles.iter().map(|title| format!("Column {title}"));
        let texts = Vec::from_iter(
            [own]
                .into_iter()
                .chain(columns)
                .chain(["Open a table…".into()]),
        );
        for (option, value) in self.1.show(&texts).iter().zip(values) {
            dom::set_attribute(option, "value", &value);
        }
        dom::set_value(&self.0, "own");
    }
}

struct Row {
    texts: Vec<Text>,
    source: Option<Source>,
}

struct Equations {
    dialog: Modal,
    /// In the order of [`List::ALL`].
    lists: Vec<Rows<Row>>,
    others: Vec<Text>,
    new_input: Source,
    refusal: HtmlElement,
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
    let form = find("#draft")?;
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
    let named = |place: &str| within(&form, &format!("[name='{place}']"));
    let other = |part: Part| Ok(Text::new(part, named(&part.place())?));
    Ok(Box::new(Equations {
        dialog: Modal::new("#equations", Dialog::Equations)?,
        lists: List::ALL.into_iter().map(rows_of).collect::<Found<_>>()?,
        new_input: Source::new(find("#add-input")?, usize::MAX)?,
        refusal: find("#input-refusal")?,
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
        note: Note::new()?,
        apply,
        shown: None,
    }))
}

fn rows_of(list: List) -> Found<Rows<Row>> {
    let (name, noun) = list.naming();
    if list != List::Inputs {
        let add = find(&format!("[data-add={name}]"))?;
        events::on_click(&add, change(Change::Add(list)));
    }
    Rows::new(
        find(&format!("[data-list={name}]"))?,
        &format!("#{name}-row"),
        move |row, i| {
            let (remove, inputs) = (within(row, "button")?, dom::find_all(row, "input"));
            if inputs.len() != list.columns().len() {
                return Err(Missing(format!("field for each part of a {noun}")));
            }
            dom::set_attribute(&remove, "aria-label", &format!("Remove {noun} {}", i + 1));
            events::on_click(&remove, change(Change::Remove(list, i)));
            let select = within(row, "select").ok();
            select.iter().for_each(|select| {
                dom::set_attribute(select, "aria-label", &format!("Series of input {}", i + 1))
            });
            let text = |(column, input)| Text::new(Part::Cell(list, i, column), input);
            Ok(Row {
                texts: inputs.into_iter().enumerate().map(text).collect(),
                source: select.map(|select| Source::new(select, i)).transpose()?,
            })
        },
    )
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
                self.show(draft, state);
                self.dialog.follow(state);
                self.focus_new_row(before.as_ref().unwrap_or(draft), draft);
                self.let_keys_scroll();
            }
        }
        self.dialog.follow(state);
    }
}

impl Equations {
    fn texts(&self) -> impl Iterator<Item = &Text> {
        let rows = self.lists.iter().flat_map(|rows| &rows.shown);
        rows.flat_map(|row| &row.texts).chain(&self.others)
    }

    fn show(&mut self, draft: &Draft, state: &State) {
        for (rows, list) in self.lists.iter_mut().zip(List::ALL) {
            let sources = rows
                .fit(draft.rows(list))
                .iter_mut()
                .flat_map(|row| &mut row.source);
            (sources.zip(&draft.series))
                .for_each(|(source, series)| source.show(described(series), state));
        }
        self.new_input.show("+ Input".into(), state);
        dom::set_text(&self.refusal, draft.refusal.as_deref().unwrap_or(""));
        let (fault, typeset, mut blamed) = (draft.model().err(), draft.typeset(), None);
        for text in self.texts() {
            let is_blamed = fault
                .as_ref()
                .is_some_and(|fault| fault.0 == Some(text.part));
            dom::set_value(&text.input, draft.text(text.part));
            dom::set_attribute(&text.input, "aria-invalid", &is_blamed.to_string());
            blamed = blamed.or(is_blamed.then_some(&text.input));
            if let Some(place) = &text.typeset {
                let own = typeset.iter().find(|(part, _)| *part == text.part);
                place.set_inner_html(&own.map_or(String::new(), |(_, markup)| {
                    format!("<math>{markup}</math>")
                }));
            }
        }
        self.coupling.show(draft.coupling);
        self.integrator.show(draft.integrator);
        dom::set_flag(&self.apply, "disabled", fault.is_some());
        self.note.show(fault, draft, blamed);
    }

    /// An equation that is wider than its place is a stop for Tab.
    fn let_keys_scroll(&self) {
        let is_wide = |place: &HtmlElement| place.scroll_width() > place.client_width();
        let places = self.texts().flat_map(|text| &text.typeset);
        for (place, is_wide) in Vec::from_iter(places.map(|place| (place, is_wide(place)))) {
            place.set_tab_index(if is_wide { 0 } else { -1 });
        }
    }

    fn focus_new_row(&self, before: &Draft, draft: &Draft) {
        for (rows, list) in self.lists.iter().zip(List::ALL) {
            if let Some(row) = rows
                .shown
                .last()
                .filter(|_| before.rows(list) < draft.rows(list))
            {
                let input = &row.texts[0].input;
                _ = input.focus();
                input.dyn_ref().map(HtmlInputElement::select);
            }
        }
    }
}

fn described((Input { time, values, .. }, origin): &(Input, String)) -> String {
    let [from, to] =
        [time[0], time[time.len() - 1]].map(|time| words::editable(words::rounded(time, 6)));
    let count = words::counted(values.len(), "value", "values");
    format!(
        "{count} from t = {from} to {to}{}{origin}",
        if origin.is_empty() { "" } else { ": " }
    )
}
