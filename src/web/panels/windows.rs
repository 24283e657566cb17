//! The fixed windows of the selected control, by their times.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::update::entry::Field;
use crate::app::update::settings::Setting;
use crate::app::{Action, Scene, terms};
use crate::problem::grouped;
use crate::web::markup::{button, find, several, within};
use crate::web::widgets::{Input, Menu, Rows};
use crate::web::{dom, events};

/// A script can fix thousands of windows. They are all painted, but not all listed.
const MOST_LISTED: usize = 100;

struct Row {
    element: HtmlElement,
    value: Menu<bool>,
    from: Input,
    to: Input,
}

struct Windows {
    rows: Rows<Row>,
    rest: HtmlElement,
}

pub fn build() -> Built {
    button("addWindow", Action::Set(Setting::AddWindow))?;
    let rows = Rows::new(find("#windows")?, "#window-row", |row, i| {
        events::on_click(
            &*within(row, "button")?,
            Action::Set(Setting::RemoveWindow(i)),
        );
        let ([from, to], values) = (several(row, "input")?, &[("on", true), ("off", false)]);
        Ok(Row {
            element: row.clone(),
            value: Menu::new(within(row, "select")?, values, move |on| {
                Action::Set(Setting::WindowValue(i, on))
            })?,
            from: Input::new(from, Field::WindowFrom(i)),
            to: Input::new(to, Field::WindowTo(i)),
        })
    })?;
    Ok(Box::new(Windows {
        rows,
        rest: find("#windows-rest")?,
    }))
}

impl Panel for Windows {
    fn arrange(&mut self, scene: Scene) {
        let windows = &scene.problem().controls()[scene.state.view.selected].fixed;
        let rest = match windows.len().saturating_sub(MOST_LISTED) {
            0 => String::new(),
            rest => format!("And {} more, which the plot shows.", grouped(rest)),
        };
        dom::set_text(&self.rest, &rest);
        for (row, window) in self
            .rows
            .fit(windows.len().min(MOST_LISTED))
            .iter()
            .zip(windows)
        {
            row.value.show(window.on);
            let texts =
                [window.from, window.to].map(|time| terms::time_in_full(scene.problem(), time));
            dom::set_flag(
                &row.element,
                "data-long",
                texts.iter().any(|text| text.len() > 8),
            );
            row.from.show_in_terms(scene.problem(), &texts[0]);
            row.to.show_in_terms(scene.problem(), &texts[1]);
        }
    }
}
