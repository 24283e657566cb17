//! The first rows and the last of a table in its preview, under a menu for the use of each column.

use web_sys::HtmlElement;

use crate::app::update::files::Files;
use crate::app::update::preview::Choosing;
use crate::app::{Action, Typed, terms, words};
use crate::formats::table::{Choice, Excerpt, Role, Values};
use crate::problem::Problem;
use crate::web::dom;
use crate::web::markup::{Found, find, within};
use crate::web::plots::Theme;
use crate::web::widgets::{Input, List, Menu, Rows};

/// These names are also the classes of the cells.
const ROLES: [(&str, Role); 8] = [
    ("end", Role::End),
    ("length", Role::Length),
    ("time", Role::Time),
    ("date", Role::Date),
    ("control", Role::Control),
    ("percent", Role::Percent),
    ("rated", Role::Rated),
    ("ignored", Role::Ignored),
];

const VALUES: [(&str, Values); 4] = [
    ("each", Values::Each),
    ("total", Values::Total),
    ("positive", Values::Positive),
    ("negative", Values::Negative),
];

struct Head {
    element: HtmlElement,
    title: HtmlElement,
    role: Menu<Role>,
    /// What holds the three that follow.
    metering: HtmlElement,
    unit: Input,
    values: Menu<Values>,
    rating: Input,
}

pub struct Columns {
    heads: Rows<Head>,
    rows: Rows<List>,
    scroller: HtmlElement,
    /// Those of the columns on show.
    names: Vec<String>,
}

pub fn choose(choice: Choice) -> Action {
    choosing(Choosing::Choice(choice))
}

pub fn choosing(choosing: Choosing) -> Action {
    Action::Files(Files::Choose(choosing))
}

/// A field whose text makes a choice.
pub fn typing(field: HtmlElement, choice: impl Fn(Typed) -> Choosing + Clone + 'static) -> Input {
    Input::with(field, move |field| {
        choosing(choice(Typed::Text(dom::value(field))))
    })
}

impl Columns {
    pub fn new() -> Found<Self> {
        let heads = Rows::new(find("#preview-head")?, "#preview-column", |head, c| {
            Ok(Head {
                element: head.clone(),
                title: within(head, "span")?,
                role: Menu::new(within(head, "select")?, &ROLES, move |role| {
                    choose(Choice::Role(c, role))
                })?,
                metering: within(head, ".metering")?,
                unit: typing(within(head, ".unit")?, move |typed| {
                    Choosing::Unit(c, typed)
                }),
                values: Menu::new(within(head, ".values")?, &VALUES, move |values| {
                    choose(Choice::Values(c, values))
                })?,
                rating: typing(within(head, ".rating")?, move |typed| {
                    Choosing::Rating(c, typed)
                }),
            })
        })?;
        let rows = Rows::new(find("#preview-rows")?, "#table-row", |row, _| {
            List::of(row.clone(), "#table-cell")
        })?;
        Ok(Self {
            heads,
            rows,
            scroller: find("#preview .scroller")?,
            names: Vec::new(),
        })
    }

    /// `problem` is what the plan gives, if it gives any.
    pub fn show(&mut self, table: &Excerpt, problem: Option<&Problem>) {
        let (plan, controls) = (&table.plan, table.plan.controls());
        for (c, (head, name)) in self
            .heads
            .fit(plan.roles.len())
            .iter()
            .zip(&table.names)
            .enumerate()
        {
            let name = if name.is_empty() {
                format!("Column {}", c + 1)
            } else {
                words::shortened(name)
            };
            dom::set_text(&head.title, &name);
            for (field, label) in [
                (&head.role.element, "Use"),
                (&head.unit.0, "Unit"),
                (&head.values.element, "Values"),
                (&head.rating.0, "Rating"),
            ] {
                dom::set_attribute(field, "aria-label", &format!("{label} of {name}"));
            }
            head.role.show(plan.roles[c]);
            dom::show(&head.metering, plan.roles[c] == Role::Rated);
            head.unit.show(&plan.meters[c].unit);
            head.values.show(plan.meters[c].values);

            let k = controls.iter().position(|&other| other == c);
            let found = k
                .zip(problem)
                .and_then(|(k, problem)| problem.controls().get(k)?.rating.as_ref());
            // A rating that the values exceed stays in its field, to be corrected.
            let rating = found.or(plan.meters[c].rating.as_ref());
            head.rating
                .show(&rating.map_or(String::new(), terms::rating));
            // The head of a column has the colour of its curve.
            let colour = match k {
                Some(k) if controls.len() > 1 => Theme::series_in_css(k),
                Some(_) => "var(--relaxed)".into(),
                None => "transparent".into(),
            };
            dom::set_style(&head.element, "--curve", &colour);
        }
        for (i, (cells, row)) in self
            .rows
            .fit(table.rows.len())
            .iter_mut()
            .zip(&table.rows)
            .enumerate()
        {
            let text = |c: usize| row.get(c).map_or("⋮".into(), |text| words::cut(text, 36));
            for (cell, &role) in cells
                .show(&Vec::from_iter((0..plan.roles.len()).map(text)))
                .iter()
                .zip(&plan.roles)
            {
                let role = if table.spare_row == Some(i as u32) && role.is_control() {
                    Role::Ignored
                } else {
                    role
                };
                let named = ROLES.iter().find(|named| named.1 == role);
                dom::set_attribute(cell, "class", named.map_or("", |named| named.0));
            }
        }
        if self.names != table.names {
            self.names.clone_from(&table.names);
            self.reveal(controls.first().copied().unwrap_or(0));
        }
    }

    /// Scrolls no further than it takes to show column `c`.
    fn reveal(&mut self, c: usize) {
        if let Some(head) = self.heads.fit(self.names.len()).get(c) {
            let end = head.element.offset_left() + head.element.offset_width();
            self.scroller
                .set_scroll_left(end - self.scroller.client_width());
        }
    }
}
