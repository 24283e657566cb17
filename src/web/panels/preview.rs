//! The dialog that shows how a table was understood.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::jobs::Reader;
use crate::app::state::Dialog;
use crate::app::update::files::{Choice, Files};
use crate::app::{Action, Scene, State, words};
use crate::formats::link::COUPLINGS;
use crate::formats::table::{Plan, Role, Table};
use crate::problem::Coupling;
use crate::web::dom;
use crate::web::markup::{around, button, find, within};
use crate::web::widgets::{Check, List, Menu, Modal, Rows};

/// The rows shown from the top of the table. The last row is shown too.
const TOP_ROWS: usize = 4;

/// These names are also the classes of the cells.
const ROLES: [(&str, Role); 6] = [
    ("end", Role::End),
    ("length", Role::Length),
    ("time", Role::Time),
    ("control", Role::Control),
    ("percent", Role::Percent),
    ("ignored", Role::Ignored),
];
const SEPARATORS: [(&str, Option<char>); 6] = [
    ("", None),
    ("44", Some(',')),
    ("59", Some(';')),
    ("9", Some('\t')),
    ("124", Some('|')),
    ("32", Some(' ')),
];
const ANSWERS: [(&str, Option<bool>); 3] =
    [("", None), ("true", Some(true)), ("false", Some(false))];

struct Preview {
    dialog: Modal,
    name: HtmlElement,
    progress: HtmlElement,
    summary: HtmlElement,
    error: HtmlElement,
    questions: List,
    notes: List,
    plan: HtmlElement,
    heads: Rows<(HtmlElement, Menu<Role>)>,
    rows: Rows<List>,
    /// With its label.
    last_row: (Check, HtmlElement),
    coupling: Menu<Coupling>,
    separator: Menu<Option<char>>,
    across: Menu<Option<bool>>,
    day_first: Menu<Option<bool>>,
    accept: HtmlElement,
}

fn choose(choice: Choice) -> Action {
    Action::Files(Files::Choose(choice))
}

pub fn build() -> Built {
    let heads = Rows::new(find("#preview-head")?, "#preview-column", |head, c| {
        let menu = Menu::new(within(head, "select")?, &ROLES, move |role| {
            choose(Choice::Role(c, role))
        })?;
        Ok((within(head, "span")?, menu))
    })?;
    let last_row = Check::new(find("#lastRow")?, |is_cell| {
        choose(Choice::LastRowIsCell(is_cell))
    });
    let label = around(&last_row.0)?;
    Ok(Box::new(Preview {
        dialog: Modal::new("#preview", Dialog::Preview)?,
        name: find("#preview-name")?,
        progress: find("#preview-progress")?,
        summary: find("#preview-summary")?,
        error: find("#preview-error")?,
        questions: List::new("#preview-questions")?,
        notes: List::new("#preview-notes")?,
        plan: find("#preview-plan")?,
        heads,
        rows: Rows::new(find("#preview-rows")?, "#table-row", |row, _| {
            List::of(row.clone(), "#table-cell")
        })?,
        last_row: (last_row, label),
        coupling: Menu::new(find("#tableCoupling")?, &COUPLINGS, |to| {
            choose(Choice::Coupling(to))
        })?,
        separator: Menu::new(find("#separator")?, &SEPARATORS, |to| {
            choose(Choice::Separator(to))
        })?,
        across: Menu::new(find("#across")?, &ANSWERS, |to| choose(Choice::Across(to)))?,
        day_first: Menu::new(find("#dayFirst")?, &ANSWERS, |to| {
            choose(Choice::DayFirst(to))
        })?,
        accept: button("accept", Action::Files(Files::Accept))?,
    }))
}

impl Panel for Preview {
    fn respond(&mut self, state: &State) {
        // It closes at once, but only opens with a frame, which has the new file's contents.
        if !self.dialog.is_wanted(state) {
            self.dialog.follow(state);
        }
    }

    fn write(&mut self, scene: Scene) {
        let (Some(import), Some(reader)) = (&scene.state.import, &scene.jobs.reader) else {
            return;
        };
        self.dialog.follow(scene.state);
        dom::set_text(&self.name, &import.name);
        dom::show(&self.progress, reader.is_reading());
        dom::set_attribute(
            &self.progress,
            "value",
            &format!("{:.2}", reader.progress.get()),
        );
        self.separator.show(import.layout.separator);
        self.across.show(import.layout.is_across);
        self.day_first.show(import.layout.is_day_first);
        dom::show(&self.plan, reader.table.is_some());
        if let Some((table, plan)) = &reader.table {
            self.show_table(table, plan);
        }
        // The last outcome stays for the moment that it takes to build the next.
        if reader.is_reading() || reader.outcome.is_some() {
            self.show_outcome(reader);
        }
    }
}

impl Preview {
    fn show_outcome(&mut self, reader: &Reader) {
        let outcome = reader.outcome.as_ref().map(Result::as_ref);
        let (reading, error) = (outcome.and_then(Result::ok), outcome.and_then(Result::err));
        dom::set_text(&self.error, &error.map_or(String::new(), words::sentence));
        dom::set_text(
            &self.summary,
            &reading.map_or(String::new(), |reading| words::summary(&reading.problem)),
        );
        self.notes
            .show(reading.map_or(&[], |reading| &reading.notes));
        self.questions.show(
            reader
                .table
                .as_ref()
                .map_or(&[], |(_, plan)| &plan.questions),
        );
        let was_disabled = self.accept.has_attribute("disabled");
        dom::set_flag(&self.accept, "disabled", reading.is_none());
        if let Some(reading) = reading {
            self.coupling.show(reading.problem.spec().coupling);
            if was_disabled && self.name.matches(":focus") == Ok(true) {
                _ = self.accept.focus();
            }
        }
    }

    fn show_table(&mut self, table: &Table, plan: &Plan) {
        for (c, ((title, menu), name)) in self
            .heads
            .fit(plan.roles.len())
            .iter()
            .zip(table.names())
            .enumerate()
        {
            let name = if name.is_empty() {
                format!("Column {}", c + 1)
            } else {
                words::shortened(name)
            };
            dom::set_text(title, &name);
            dom::set_attribute(&menu.element, "aria-label", &format!("Use of {name}"));
            menu.show(plan.roles[c]);
        }
        let shown = table.rows().min(TOP_ROWS + 2);
        for (i, row) in self.rows.fit(shown).iter_mut().enumerate() {
            let (is_last, is_gap) = (i + 1 == shown, i == TOP_ROWS && table.rows() > shown);
            let text = |c: usize| match is_gap {
                true => "⋮".into(),
                false => {
                    words::shortened(table.text(if is_last { table.rows() - 1 } else { i }, c))
                }
            };
            let is_closing = is_last && plan.has_closing_row() && !plan.is_last_row_a_cell;
            for (cell, &role) in row
                .show(&Vec::from_iter((0..plan.roles.len()).map(text)))
                .iter()
                .zip(&plan.roles)
            {
                let role = if is_closing && role != Role::Time {
                    Role::Ignored
                } else {
                    role
                };
                let named = ROLES.iter().find(|named| named.1 == role);
                dom::set_attribute(cell, "class", named.map_or("", |named| named.0));
            }
        }
        self.last_row.0.show(plan.is_last_row_a_cell);
        dom::show(&self.last_row.1, plan.has_closing_row());
    }
}
