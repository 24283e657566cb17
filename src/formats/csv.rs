//! Results as CSV. Numbers are written in full, so a table opens again as the same problem.

use std::fmt::Write;

use super::table::EXPORTED;
use crate::problem::{Problem, Rounded, number};
use crate::work::Meter;

/// One row for each point of the grid: its time, the values of the cell that it begins, and the
/// deviation up to it.
pub async fn schedule(problem: &Problem, schedule: &[Rounded], meter: &Meter) -> String {
    let (grid, controls) = (problem.grid(), problem.controls());
    let mut text = String::from("time");
    for (k, control) in controls.iter().enumerate() {
        let suffix = match &control.name {
            Some(name) => format!(" ({name})"),
            None if controls.len() > 1 => (k + 1).to_string(),
            None => String::new(),
        };
        EXPORTED
            .iter()
            .for_each(|role| _ = write!(text, ",{}", cell(&format!("{role}{suffix}"))));
    }
    // A spreadsheet takes the file for UTF-8 only if it is marked.
    if !text.is_ascii() {
        text.insert(0, '\u{feff}');
    }
    let deviations: Vec<_> = controls
        .iter()
        .zip(schedule)
        .map(|(c, rounded)| grid.deviations(&c.relaxed, &rounded.binary))
        .collect();
    for (i, &time) in grid.points().iter().enumerate() {
        _ = write!(text, "\n{}", number(time));
        // The last row repeats the last cell, so that a step plot reaches the end.
        let held = i.min(grid.cells() - 1);
        for ((control, rounded), deviations) in controls.iter().zip(schedule).zip(&deviations) {
            let on = u8::from(rounded.binary[held]);
            _ = write!(
                text,
                ",{},{on},{}",
                number(control.relaxed[held]),
                number(deviations[i])
            );
        }
        meter.spend(20 * controls.len()).await;
    }
    text + "\n"
}

/// Each control's first value, and then every switch, in the order of time.
pub async fn switching_times(problem: &Problem, schedule: &[Rounded], meter: &Meter) -> String {
    let name = |k: usize| {
        problem.controls()[k]
            .name
            .as_deref()
            .map_or_else(|| format!("control {}", k + 1), cell)
    };
    let names: Vec<String> = (0..schedule.len()).map(name).collect();
    let mark = if names.iter().all(|name| name.is_ascii()) {
        ""
    } else {
        "\u{feff}"
    };
    let mut text = format!("{mark}time,control,state\n");
    for (i, &time) in problem.grid().points()[..problem.grid().cells()]
        .iter()
        .enumerate()
    {
        for (name, Rounded { binary, .. }) in names.iter().zip(schedule) {
            if i == 0 || binary[i] != binary[i - 1] {
                _ = writeln!(
                    text,
                    "{},{name},{}",
                    number(time),
                    if binary[i] { "on" } else { "off" }
                );
                meter.spend(10).await;
            }
        }
    }
    text
}

/// A user's text as one cell that no spreadsheet will take for a formula.
fn cell(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = format!("{}{text}", if is_formula { "'" } else { "" });
    match text.contains([',', ';', '"', '\t', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
