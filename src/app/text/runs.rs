//! The table of runs.

use crate::app::{Scene, terms, words};
use crate::formats::results::{Run, on_runs};
use crate::problem::grouped;

/// Copying or exporting gives all.
const MOST_LISTED: usize = 100;

/// For each run in view: the name of its control, its start, its end and its duration. Then a line on
/// what is not listed.
pub fn table(scene: Scene) -> (Vec<[String; 4]>, String) {
    let (problem, schedule) = (
        scene.problem(),
        &scene.answers.rounding.best.solution.controls,
    );
    let (from, to) = scene.state.view.zoom.times(problem.grid());
    let in_view = problem.grid().cell_at(from)..problem.grid().cell_at(to) + 1;
    let row = |run: Run| {
        let (start, end) = run.times(problem);
        let until = run.goes_on_until(problem);
        let end = until.unwrap_or(end);
        let [from, to] = [start, end].map(|time| terms::time_in_table(problem, time));
        let [to, duration] = match (until, terms::duration(problem, end - start)) {
            (Some(_), least) => [
                format!("goes on, to {to} or later"),
                format!("≥\u{a0}{least}"),
            ],
            (None, duration) => [to, duration],
        };
        [
            words::control_name(problem, run.control),
            from,
            to,
            duration,
        ]
    };
    let rows: Vec<[String; 4]> = on_runs(schedule, in_view)
        .take(MOST_LISTED)
        .map(row)
        .collect();
    let ends_on = |binary: &[bool]| usize::from(binary[0]) + usize::from(binary[binary.len() - 1]);
    let all: usize = schedule
        .iter()
        .map(|rounded| (rounded.switches as usize + ends_on(&rounded.binary)) / 2)
        .sum();
    let note = match all {
        _ if schedule.is_empty() => "There is no schedule.".into(),
        0 => "Nothing is ever on.".into(),
        _ if all == rows.len() => words::counted(all, "run", "runs"),
        _ => format!(
            "{} of {} runs, from the time in view. Copy takes all.",
            rows.len(),
            grouped(all)
        ),
    };
    (rows, note)
}
