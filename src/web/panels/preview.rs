//! The dialog that shows how a table was understood.

use web_sys::HtmlElement;

use crate::formats::table::{Plan, Role, Table};
use crate::problem::Problem;
use crate::web::import::Import;
use crate::web::{dom, words};

/// The rows shown from the top of the table. The last row is shown too.
const TOP_ROWS: usize = 4;

pub const ROLES: [(&str, Role); 6] = [
    ("end", Role::End),
    ("length", Role::Length),
    ("time", Role::Time),
    ("control", Role::Control),
    ("percent", Role::Percent),
    ("ignored", Role::Ignored),
];

pub(super) fn show(import: Option<&Import>) {
    dom::set_open("preview", import.is_some());
    let Some(import) = import else { return };
    dom::set_text(&dom::by_id("preview-name"), &import.name);
    let is_reading = import.has_work() && import.table.is_none();
    dom::show(&dom::by_id("preview-progress"), is_reading);
    dom::set_attribute(
        &dom::by_id("preview-progress"),
        "value",
        &format!("{:.2}", import.progress.get()),
    );
    dom::show(&dom::by_id("preview-plan"), import.table.is_some());
    if let Some((table, plan)) = &import.table {
        show_table(table, plan);
    }
    let choice = |flag: Option<bool>| flag.map_or(String::new(), |flag| flag.to_string());
    let layout = import.layout;
    dom::set_value(
        &dom::by_id("separator"),
        &layout
            .separator
            .map_or(String::new(), |c| u32::from(c).to_string()),
    );
    dom::set_value(&dom::by_id("across"), &choice(layout.is_across));
    dom::set_value(&dom::by_id("dayFirst"), &choice(layout.is_day_first));
    if import.has_work() && !is_reading {
        return;
    }

    let reading = import
        .outcome
        .as_ref()
        .and_then(|outcome| outcome.as_ref().ok());
    let error = import
        .outcome
        .as_ref()
        .and_then(|outcome| outcome.as_ref().err());
    dom::set_text(
        &dom::by_id("preview-error"),
        &error.map_or(String::new(), words::sentence),
    );
    dom::set_text(
        &dom::by_id("preview-summary"),
        &reading.map_or(String::new(), |reading| summary(&reading.problem)),
    );
    dom::list(
        "preview-notes",
        reading.map_or(&[][..], |reading| &reading.notes),
    );
    dom::list(
        "preview-questions",
        import
            .table
            .as_ref()
            .map_or(&[][..], |(_, plan)| &plan.questions),
    );
    let accept = dom::by_id("preview-accept");
    let was_disabled = accept.has_attribute("disabled");
    dom::set_flag(&accept, "disabled", reading.is_none());
    if let Some(reading) = reading {
        dom::set_value(
            &dom::by_id("tableCoupling"),
            if reading.problem.is_sos1() {
                "sos1"
            } else {
                "independent"
            },
        );
        if was_disabled && dom::by_id("preview").matches(":has(h2:focus)") == Ok(true) {
            _ = accept.focus();
        }
    }
}

fn summary(problem: &Problem) -> String {
    let (grid, count) = (problem.grid(), problem.controls().len());
    let controls = if problem.is_sos1() {
        words::counted(count, "mode", "modes")
    } else {
        words::counted(count, "control", "controls")
    };
    let kind = if grid.is_even() { "even" } else { "uneven" };
    let cells = words::counted(
        grid.cells(),
        &format!("{kind} cell"),
        &format!("{kind} cells"),
    );
    format!(
        "{controls} on {cells}, from {} to {}",
        words::editable(grid.start()),
        words::editable(grid.end())
    )
}

fn show_table(table: &Table, plan: &Plan) {
    let heads = dom::repeat(
        &dom::by_id("preview-head"),
        "preview-column",
        "data-index",
        plan.roles.len(),
    );
    for (c, (head, name)) in heads.iter().zip(table.names()).enumerate() {
        let name = if name.is_empty() {
            format!("Column {}", c + 1)
        } else {
            words::shortened(name)
        };
        let menu = dom::find(head, "select");
        dom::set_text(&dom::find(head, "span"), &name);
        dom::set_attribute(&menu, "aria-label", &format!("Use of {name}"));
        dom::set_value(&menu, role_name(plan.roles[c]));
    }
    let shown = table.rows().min(TOP_ROWS + 2);
    let rows: Vec<HtmlElement> = dom::repeat(
        &dom::by_id("preview-rows"),
        "table-row",
        "data-index",
        shown,
    );
    for (i, row) in rows.iter().enumerate() {
        let source = if i + 1 == shown { table.rows() - 1 } else { i };
        let is_gap = i == TOP_ROWS && table.rows() > shown;
        for (c, cell) in dom::repeat(row, "table-cell", "data-index", plan.roles.len())
            .iter()
            .enumerate()
        {
            dom::set_text(
                cell,
                &if is_gap {
                    "⋮".into()
                } else {
                    words::shortened(table.text(source, c))
                },
            );
            let is_closing = i + 1 == shown && plan.has_closing_row() && !plan.is_last_row_a_cell;
            let role = if is_closing && plan.roles[c] != Role::Time {
                Role::Ignored
            } else {
                plan.roles[c]
            };
            dom::set_attribute(cell, "class", role_name(role));
        }
    }
    let last_row = dom::by_id("lastRow");
    dom::input(&last_row).set_checked(plan.is_last_row_a_cell);
    last_row
        .parent_element()
        .inspect(|label| dom::show(label, plan.has_closing_row()));
}

fn role_name(role: Role) -> &'static str {
    ROLES
        .iter()
        .find(|named| named.1 == role)
        .map_or("", |named| named.0)
}
