//! The paper's tables, as they fill in.

use web_sys::HtmlElement;

use crate::problem::grouped;
use crate::web::facet_table::{COLUMNS, FacetTable};
use crate::web::paper::published::{self, Block, CELLS, LIMITS};
use crate::web::paper::{Column, Paper};
use crate::web::{dom, words};

/// Our figure, and a remark such as its time.
struct Ours {
    value: f64,
    remark: String,
}

/// What a row of cells shows.
struct Row<'a> {
    title: String,
    published: &'a published::Row,
    seconds: Option<&'a published::Row>,
    decimals: usize,
    tolerance: f64,
    /// What a cell opens in the explorer: its limit, and whether refined.
    opens: String,
    ours: &'a dyn Fn(&Column) -> Option<Ours>,
}

fn plain(value: f64) -> Option<Ours> {
    Some(Ours {
        value,
        remark: String::new(),
    })
}

fn timed(value: f64, milliseconds: f64) -> Option<Ours> {
    let remark = if milliseconds < 1.0 {
        format!("{} ms", words::figure(milliseconds.max(0.01), 1))
    } else {
        words::duration(milliseconds)
    };
    Some(Ours { value, remark })
}

pub(super) fn show_paper(paper: &Paper) {
    let (done, is_done) = (paper.jobs_done(), paper.jobs_done() == Paper::JOBS);
    dom::set_attribute(
        &dom::by_id("paper-progress"),
        "value",
        &format!("{:.3}", done as f64 / Paper::JOBS as f64),
    );
    let state = if is_done {
        "All recomputed".into()
    } else {
        format!("{done} of {} solves done", Paper::JOBS)
    };
    dom::set_text(&dom::by_id("paper-state"), &state);
    dom::set_text(
        &dom::by_id("paper-stop"),
        if paper.is_stopped { "Resume" } else { "Stop" },
    );
    dom::show(&dom::by_id("paper-stop"), !is_done);

    let base = |title: &str, published, decimals, tolerance, ours| Row {
        title: title.into(),
        published,
        seconds: None,
        decimals,
        tolerance,
        opens: String::new(),
        ours,
    };
    let rows = [
        Row {
            seconds: Some(&published::RELAXED_TIME),
            ..base("Φ relaxed", &published::RELAXED_PHI, 5, 3e-5, &|column| {
                timed(column.relaxed.objective, column.relax_ms)
            })
        },
        base("Φ sum-up", &published::SUM_UP_PHI, 5, 1e-3, &|column| {
            plain(column.sum_up.phi)
        }),
        base("Switches", &published::SUM_UP_SWITCHES, 0, 0.0, &|column| {
            plain(column.sum_up.switches.into())
        }),
        base("η / Δt", &published::SUM_UP_ETA, 4, 2e-3, &|column| {
            plain(column.sum_up.eta)
        }),
    ];
    for (element, row) in table_rows("table-base", rows.len()).iter().zip(&rows) {
        show_row(element, row, paper);
    }
    let refined = |column: &Column, i: usize| {
        let &(phi, is_proved, milliseconds) = column.refined.get(i)?;
        timed(phi, milliseconds).map(|ours| Ours {
            remark: format!("{}{}", ours.remark, if is_proved { " ✓" } else { "" }),
            ..ours
        })
    };
    show_block(
        "table-eta",
        paper,
        (&published::ETA, Some(&published::ROUNDING_TIME)),
        (4, 2e-3),
        &|column, i| timed(column.rounded[i].eta, column.rounded[i].ms),
    );
    show_block(
        "table-rounded",
        paper,
        (&published::ROUNDED_PHI, None),
        (5, 1e-3),
        &|column, i| plain(column.rounded[i].phi),
    );
    show_block(
        "table-refined",
        paper,
        (&published::REFINED_PHI, Some(&published::REFINING_TIME)),
        (5, 1e-3),
        &refined,
    );
}

fn table_rows(id: &str, count: usize) -> Vec<HtmlElement> {
    dom::repeat(&dom::by_id(id), "paper-row", "data-index", count)
}

fn show_block(
    id: &str,
    paper: &Paper,
    (published, seconds): (&Block, Option<&Block>),
    (decimals, tolerance): (usize, f64),
    ours: &dyn Fn(&Column, usize) -> Option<Ours>,
) {
    for (i, element) in table_rows(id, LIMITS.len()).iter().enumerate() {
        let opens = format!(
            "{}{}",
            LIMITS[i],
            if id == "table-refined" {
                " refined"
            } else {
                ""
            }
        );
        let (title, seconds) = (
            format!("σ ≤ {}", LIMITS[i]),
            seconds.map(|seconds| &seconds[i]),
        );
        show_row(
            element,
            &Row {
                title,
                published: &published[i],
                seconds,
                decimals,
                tolerance,
                opens,
                ours: &|column| ours(column, i),
            },
            paper,
        );
    }
}

fn show_row(element: &HtmlElement, row: &Row, paper: &Paper) {
    let cells = dom::repeat(element, "paper-cell", "data-index", CELLS.len() + 1);
    dom::set_text(&cells[0], &row.title);
    for (c, cell) in cells[1..].iter().enumerate() {
        let (button, published) = (dom::find(cell, "button"), row.published[c]);
        let ours = paper.columns.get(c).and_then(row.ours);
        let seconds = row.seconds.map(|seconds| {
            if seconds[c] == 0.0 {
                "< 0.01 s".into()
            } else {
                format!("{} s", seconds[c])
            }
        });
        let digits = |value: f64| format!("{value:.*}", row.decimals);
        let texts = [
            ours.as_ref().map_or("…".into(), |ours| digits(ours.value)),
            ours.as_ref()
                .map_or(String::new(), |ours| ours.remark.clone()),
            digits(published),
            seconds.unwrap_or_default(),
        ];
        dom::find_all(&button, "span")
            .iter()
            .zip(texts)
            .for_each(|(part, text)| dom::set_text(part, &text));
        let difference = ours.map_or(0.0, |ours| ours.value - published);
        dom::set_attribute(
            &button,
            "data-differs",
            if difference.abs() <= row.tolerance {
                "no"
            } else if difference < 0.0 {
                "lower"
            } else {
                "higher"
            },
        );
        dom::set_attribute(&button, "value", &row.opens);
        dom::set_flag(&button, "disabled", c >= paper.columns.len());
    }
}

pub(super) fn show_facets(table: &FacetTable) {
    let counts = table.counts.items();
    for (r, row) in dom::find_all(&dom::by_id("facet-counts"), "tr")
        .iter()
        .enumerate()
    {
        for (c, cell) in dom::repeat(row, "table-cell", "data-index", COLUMNS + 1)[1..]
            .iter()
            .enumerate()
        {
            dom::set_text(
                cell,
                &counts
                    .get(r * COLUMNS + c)
                    .map_or("…".into(), |&count| grouped(count)),
            );
        }
    }
    let (cells, hundredths) = table.asked;
    super::settings::set_slider(
        &dom::by_id("facet-cells"),
        &cells.to_string(),
        (cells as f64 - 1.0) / 5.0,
    );
    super::settings::set_slider(
        &dom::by_id("facet-q"),
        &hundredths.to_string(),
        f64::from(hundredths) / 100.0,
    );
    let q = format!("{:.2}", f64::from(hundredths) / 100.0);
    dom::set_attribute(&dom::by_id("facet-q"), "aria-valuetext", &q);
    let count = table
        .own
        .as_ref()
        .and_then(|task| task.output())
        .map_or("…".into(), |&count| grouped(count));
    dom::set_text(
        &dom::by_id("facet-answer"),
        &format!(
            "{} at q = {q}: {count} facets",
            words::counted(cells, "cell", "cells")
        ),
    );
}
