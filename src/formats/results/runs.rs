//! The schedule by its runs, and by its switches.

use std::ops::Range;

use super::lines::{Dialect, Lines, tidy};
use crate::problem::time::HOUR;
use crate::problem::{Problem, Rounded};
use crate::work::Meter;

/// A stretch of cells in which a control is on.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub control: usize,
    pub cells: Range<usize>,
}

impl Run {
    pub fn times(&self, problem: &Problem) -> (f64, f64) {
        let points = problem.grid().points();
        (points[self.cells.start], points[self.cells.end])
    }

    /// When it began, which for the run of `previous` was before the horizon.
    pub fn beginning(&self, problem: &Problem) -> f64 {
        let previous = problem.controls()[self.control].previous;
        let carried = previous.filter(|run| run.on && self.cells.start == 0);
        self.times(problem).0 - carried.map_or(0.0, |run| run.held_for)
    }

    /// If the horizon ends before it has lasted its minimum, the time until which it goes on.
    pub fn goes_on_until(&self, problem: &Problem) -> Option<f64> {
        let until = self.beginning(problem) + problem.controls()[self.control].min_up?;
        let grid = problem.grid();
        (self.cells.end == grid.cells() && until > grid.end() + grid.slack()).then_some(until)
    }
}

/// What is said of a run that [goes on](Run::goes_on_until).
pub(super) const GOES_ON: &str = "goes on past the horizon, at least until this end";

/// The run of this `control` that the horizon ends in.
pub fn last_run(schedule: &[Rounded], control: usize) -> Option<Run> {
    let binary = &schedule.get(control)?.binary;
    let start = binary.iter().rposition(|&on| !on).map_or(0, |off| off + 1);
    (start < binary.len()).then_some(Run {
        control,
        cells: start..binary.len(),
    })
}

/// Those that reach into `cells`, in the order of time.
pub fn on_runs(schedule: &[Rounded], cells: Range<usize>) -> impl Iterator<Item = Run> {
    let first = cells.start;
    cells.flat_map(move |i| {
        let begun = move |(control, Rounded { binary, .. }): (usize, &Rounded)| {
            let is_on = |&&on: &&bool| on;
            (binary[i] && (i == first || !binary[i - 1])).then(|| Run {
                control,
                cells: i - binary[..i].iter().rev().take_while(is_on).count()
                    ..i + binary[i..].iter().take_while(is_on).count(),
            })
        };
        schedule.iter().enumerate().filter_map(begun)
    })
}

pub(super) fn names(problem: &Problem) -> Vec<String> {
    let names = problem
        .controls()
        .iter()
        .map(|control| control.name.clone());
    (names.zip(1..))
        .map(|(name, number)| name.unwrap_or_else(|| format!("control {number}")))
        .collect()
}

/// Each run with its start, its end and its duration.
pub async fn runs(
    problem: &Problem,
    schedule: &[Rounded],
    dialect: Dialect,
    meter: &Meter,
) -> String {
    let (names, mut lines) = (names(problem), Lines::new(problem, dialect));
    // Seconds are what timestamps come to, and hardly what anyone plans a day in.
    let is_long = |unit: f64| unit == 1.0 && problem.grid().horizon() >= HOUR;
    let in_minutes =
        lines.unit.is_some_and(|unit| is_long(unit.seconds())) && lines.calendar.is_some();
    lines.text("control");
    ["start", "end"]
        .into_iter()
        .for_each(|title| lines.title_of_times(title));
    match in_minutes {
        true => lines.text("duration [min]"),
        false => lines.title_in_unit("duration"),
    }
    let goes_on = |k: usize| last_run(schedule, k)?.goes_on_until(problem);
    let has_remarks = (0..schedule.len()).any(|k| goes_on(k).is_some());
    if has_remarks {
        lines.text("remark");
    }
    lines.end();
    for run in on_runs(schedule, 0..problem.grid().cells()) {
        let ((start, end), until) = (run.times(problem), run.goes_on_until(problem));
        let end = until.unwrap_or(end);
        lines.text(&names[run.control]);
        lines.time(start);
        lines.time(end);
        lines.number(tidy((end - start) / if in_minutes { 60.0 } else { 1.0 }));
        if has_remarks {
            lines.text(until.map_or("", |_| GOES_ON));
        }
        lines.end();
        meter.spend(40 + names[run.control].len() / 8).await;
    }
    lines.finish()
}

/// Each control's first value, and then every switch, in the order of time.
pub async fn switching_times(problem: &Problem, schedule: &[Rounded], meter: &Meter) -> String {
    let (names, mut lines) = (names(problem), Lines::new(problem, Dialect::Csv));
    lines.title_of_times("time");
    ["control", "state"]
        .into_iter()
        .for_each(|title| lines.text(title));
    lines.end();
    for (i, &time) in problem.grid().points()[..problem.grid().cells()]
        .iter()
        .enumerate()
    {
        for (name, Rounded { binary, .. }) in names.iter().zip(schedule) {
            if i == 0 || binary[i] != binary[i - 1] {
                lines.time(time);
                lines.text(name);
                lines.text(if binary[i] { "on" } else { "off" });
                lines.end();
                meter.spend(20).await;
            }
        }
    }
    lines.finish()
}
