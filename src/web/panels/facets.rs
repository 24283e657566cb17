//! The paper's Table 1, and the facets of any other cells and value.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::jobs::facets::COLUMNS;
use crate::app::update::looks::Look;
use crate::app::{Action, Scene, words};
use crate::problem::grouped;
use crate::web::dom;
use crate::web::markup::{Found, find};
use crate::web::widgets::{List, Slider};

struct Facets {
    rows: Vec<List>,
    cells: Slider,
    value: Slider,
    answer: HtmlElement,
}

pub fn build() -> Built {
    let rows = dom::find_all(&*find("#facet-counts")?, "tr").into_iter();
    Ok(Box::new(Facets {
        rows: rows
            .map(|row| List::of(row, "#table-cell"))
            .collect::<Found<_>>()?,
        cells: Slider::new(find("#facet-cells")?, |cells| {
            Action::Look(Look::FacetCells(cells as usize))
        })?,
        value: Slider::new(find("#facet-q")?, |value| {
            Action::Look(Look::FacetValue(value as u32))
        })?,
        answer: find("#facet-answer")?,
    }))
}

impl Panel for Facets {
    fn write(&mut self, scene: Scene) {
        let table = &scene.jobs.facets;
        let Some((cells, hundredths)) = table.asked else {
            return;
        };
        let (counts, text) = (table.counts.items(), |count: Option<&usize>| {
            count.map_or("…".into(), |&count| grouped(count))
        });
        for (r, row) in self.rows.iter_mut().enumerate() {
            row.show(&Vec::from_iter(
                (0..COLUMNS).map(|c| text(counts.get(r * COLUMNS + c))),
            ));
        }
        let q = f64::from(hundredths) / 100.0;
        self.cells.show(cells, (cells as f64 - 1.0) / 5.0);
        self.value.show(hundredths, q);
        dom::set_attribute(&self.value.input, "aria-valuetext", &format!("{q:.2}"));
        let count = text(table.own.as_ref().and_then(|task| task.output()));
        let cells = words::counted(cells, "cell", "cells");
        dom::set_text(
            &self.answer,
            &format!("{cells} at q = {q:.2}: {count} facets"),
        );
    }
}
