//! The first rows and the last of a table in its preview, under a menu for the use of each column.

use web_sys::HtmlElement;

use crate::app::update::files::Files;

use crate::app::{Action, Typed, terms, words};
use crate::formats::table::{Choice, Excerpt, Role};
use crate::problem::Problem;
use crate::web::dom;
use crate::web::markup::{Found, around, find, within};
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

struct Head {
    element: HtmlElement,
    title: HtmlElement,
    role: Menu<Role>,
    /// With its label.
    rating: (Input, HtmlElement),
}

pub struct Columns {
    heads: Rows<Head>,
    rows: Rows<List>,
}

pub fn choose(choice: Choice) -> Action {
    Action::Files(Files::Choose(choice))
}

impl Columns {
    pub fn new() -> Found<Self> {
        let heads = Rows::new(find("#preview-head")?, "#preview-column", |head, c| {
            let field = within(head, "input")?;
            let rate = move |field: &HtmlElement| {
                Action::Files(Files::Rate(c, Typed::Text(dom::value(field))))
            };
            Ok(Head {
                element: head.clone(),
                title: within(head, "span")?,
                role: Menu::new(within(head, "select")?, &ROLES, move |role| {
                    choose(Choice::Role(c, role))
                })?,
                rating: (Input::with(field.clone(), rate), around(&field)?),
            })
        })?;
        let rows = Rows::new(find("#preview-rows")?, "#table-row", |row, _| {
            List::of(row.clone(), "#table-cell")
        })?;
        Ok(Self { heads, rows })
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
            dom::set_attribute(&head.role.element, "aria-label", &format!("Use of {name}"));
            dom::set_attribute(&head.rating.0.0, "aria-label", &format!("Rating of {name}"));
            head.role.show(plan.roles[c]);
            dom::show(&head.rating.1, plan.roles[c] == Role::Rated);

            let k = controls.iter().position(|&other| other == c);
            let found = k
                .zip(problem)
                .and_then(|(k, problem)| problem.controls().get(k)?.rating.as_ref());
            // A rating that the values exceed stays in its field, to be corrected.
            if problem.is_some() {
                head.rating
                    .0
                    .show(&found.map_or(String::new(), terms::rating));
            }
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
    }
}
