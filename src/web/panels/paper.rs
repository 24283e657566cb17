//! The paper's Table 2, as it fills in.

use std::cmp::Ordering;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::jobs::paper::Paper;
use crate::app::published::CELLS;
use crate::app::state::Stoppable;
use crate::app::text::paper::{self, Block};
use crate::app::update::navigation::Go;
use crate::app::{Action, Scene, words};
use crate::web::markup::{Found, button, find, several, within};
use crate::web::widgets::Rows;
use crate::web::{dom, events};

struct Cell {
    button: HtmlElement,
    parts: [HtmlElement; 4],
}

struct Row {
    title: HtmlElement,
    cells: Rows<Cell>,
}

struct Tables {
    progress: HtmlElement,
    state: HtmlElement,
    stop: HtmlElement,
    blocks: [(Block, Rows<Row>); 4],
    /// How many solves had been done when the cells were last written.
    shown: Option<usize>,
}

pub fn build() -> Built {
    Ok(Box::new(Tables {
        progress: find("#paper-progress")?,
        state: find("#paper-state")?,
        stop: button("stopPaper", Action::Toggle(Stoppable::Paper))?,
        blocks: [
            table("#table-base", Block::Base)?,
            table("#table-eta", Block::Eta)?,
            table("#table-rounded", Block::Rounded)?,
            table("#table-refined", Block::Refined)?,
        ],
        shown: None,
    }))
}

fn table(selector: &str, block: Block) -> Found<(Block, Rows<Row>)> {
    let rows = Rows::new(find(selector)?, "#paper-row", move |row, i| {
        let cells = Rows::new(row.clone(), "#paper-cell", move |cell, column| {
            let (button, is_refined) = (within(cell, "button")?, block == Block::Refined);
            events::on_click(
                &button,
                Action::Go(Go::Cell {
                    column,
                    limit: block.limit(i),
                    is_refined,
                }),
            );
            Ok(Cell {
                parts: several(&button, "span")?,
                button,
            })
        })?;
        Ok(Row {
            title: within(row, "th")?,
            cells,
        })
    })?;
    Ok((block, rows))
}

impl Panel for Tables {
    fn write(
        &mut self,
        Scene {
            state,
            jobs,
            answers,
        }: Scene,
    ) {
        if !answers.wanted.paper {
            return;
        }
        let done = jobs.paper.jobs_done();
        dom::set_text(
            &self.stop,
            words::stop_or_resume(state.is_stopped(Stoppable::Paper)),
        );
        if self.shown.replace(done) == Some(done) {
            return;
        }
        dom::set_attribute(
            &self.progress,
            "value",
            &format!("{:.3}", done as f64 / Paper::JOBS as f64),
        );
        dom::set_text(&self.state, &paper::progress(&jobs.paper));
        dom::show(&self.stop, done < Paper::JOBS);
        for (block, rows) in &mut self.blocks {
            let lines = block.lines();
            for (row, line) in rows.fit(lines.len()).iter_mut().zip(lines) {
                dom::set_text(&row.title, &line.title);
                for (c, cell) in row.cells.fit(CELLS.len()).iter().enumerate() {
                    let (texts, difference) = line.cell(&jobs.paper, c);
                    cell.parts
                        .iter()
                        .zip(texts)
                        .for_each(|(part, text)| dom::set_text(part, &text));
                    let differs = match difference {
                        Ordering::Less => "lower",
                        Ordering::Equal => "no",
                        Ordering::Greater => "higher",
                    };
                    dom::set_attribute(&cell.button, "data-differs", differs);
                    dom::set_flag(&cell.button, "disabled", c >= jobs.paper.columns.len());
                }
            }
        }
    }
}
