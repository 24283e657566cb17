//! A schedule as a band: of one control's on-runs, or under SOS1 of the modes.

use std::ops::Range;

use super::sheet::{Align, Sheet};
use super::theme::{Colour, faded};
use super::timeline::Timeline;
use crate::app::jobs::{Answers, Shown};
use crate::app::words;
use crate::problem::{Problem, Rounded, Rule, Solution, Status};

/// With more switches than this, single runs cannot be made out and are not marked.
const MOST_MARKED: u32 = 5000;

/// The controls in the band that goes with control `k`.
fn members(problem: &Problem, k: usize) -> Range<usize> {
    if problem.is_sos1() {
        0..problem.controls().len()
    } else {
        k..k + 1
    }
}

/// Whether control `k` has bands. Modes share theirs, under the last of them that is shown.
pub fn stands_under(answers: &Answers, k: usize) -> bool {
    match answers.wanted.is_stacked {
        true => k == answers.wanted.selected,
        false => members(&answers.problem, k).end == k + 1,
    }
}

/// What is said of the bands that go with a control.
pub struct Captions {
    pub best: String,
    pub sum_up: String,
    pub rival: String,
    /// Whether a dwell time holds any run.
    pub is_held: bool,
}

pub fn captions(answers: &Answers, k: usize) -> Captions {
    let (problem, best) = (&answers.problem, &answers.rounding.best.solution);
    let members = members(problem, k);
    let count = |solution: &Solution| {
        let switches: u32 = solution
            .controls
            .get(members.clone())?
            .iter()
            .map(|rounded| rounded.switches)
            .sum();
        Some(match problem.is_sos1() {
            true => words::counted(switches as usize / 2, "mode change", "mode changes"),
            false => words::switches(switches),
        })
    };
    let judged = |title: &str, solution: &Solution| {
        let is_own = |rule: &&Rule| rule.control().is_none_or(|k| members.contains(&k));
        let verdict = match solution.violations.iter().find(is_own) {
            Some(Rule::MaxSwitches(_) | Rule::MaxModeChanges) => ", over the limit",
            Some(_) => ", against the rules",
            None => "",
        };
        format!("{title}: {}{verdict}", count(solution).unwrap_or_default())
    };
    let is_held = |k| {
        best.controls
            .get(k)
            .is_some_and(|r| !held_runs(problem, k, r).is_empty())
    };
    Captions {
        best: match best.status {
            Status::Optimal => judged("Optimal", best),
            Status::Infeasible => "No schedule obeys the rules".into(),
            Status::Unknown => "No schedule found yet".into(),
            _ => judged("Best so far", best),
        },
        sum_up: answers
            .rounding
            .sum_up
            .as_ref()
            .map_or("Sum-up rounding".into(), |shown| {
                judged("Sum-up rounding", &shown.solution)
            }),
        rival: match (
            answers.wanted.rival.map(|rival| rival.title()),
            &answers.rival,
        ) {
            (Some(name), Some(shown)) => judged(name, &shown.solution),
            (name, _) => name.unwrap_or("").into(),
        },
        is_held: members.clone().any(is_held),
    }
}

/// The optimal schedule, with a bar under the runs that a dwell time holds.
pub fn draw_best(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, k: usize) {
    let (theme, problem) = (sheet.theme.clone(), &answers.problem);
    let ys = (0.0, sheet.height - 6.0 * theme.zoom);
    sheet.bars([timeline.span()], ys, faded(theme.line, 0.55));
    for k in members(problem, k) {
        let Some(rounded) = answers.rounding.best.solution.controls.get(k) else {
            return;
        };
        let [on, partly] = timeline.on_spans(&rounded.binary);
        sheet.bars(partly, ys, faded(theme.series(k), 0.5));
        sheet.bars(on.clone(), ys, theme.series(k));
        name_modes(sheet, problem, k, on, (ys.1 / 2.0, theme.paper));
        let position = |point: usize| timeline.scale.clamped(problem.grid().points()[point]);
        let held = held_runs(problem, k, rounded).into_iter();
        let spans = held.map(|run| (position(run.start) + 1.0, position(run.end) - 1.0));
        let under = (ys.1 + 2.0 * theme.zoom, ys.1 + 5.0 * theme.zoom);
        sheet.bars(spans.filter(|span| span.0 < span.1), under, theme.rule);
    }
}

/// Under SOS1, writes the name or the number of mode `k` on those of its `spans` that have room.
fn name_modes(
    sheet: &mut Sheet,
    problem: &Problem,
    k: usize,
    spans: Vec<(f64, f64)>,
    (height, colour): (f64, Colour),
) {
    if !problem.is_sos1() {
        return;
    }
    let names = [
        words::shortened(&words::control_name(problem, k)),
        (k + 1).to_string(),
    ];
    for (from, to) in spans {
        if let Some(name) = names
            .iter()
            .find(|name| sheet.text_width(name) + 4.0 < to - from)
        {
            sheet.label(
                name,
                (from.midpoint(to), height + 0.5),
                Align::Centre,
                colour,
            );
        }
    }
}

/// Another schedule, in its own `colour` or, under SOS1, in paler colours of the modes.
pub fn draw_other(
    sheet: &mut Sheet,
    timeline: &Timeline,
    problem: &Problem,
    (shown, colour): (Option<&Shown>, Colour),
    k: usize,
) {
    let (theme, ys) = (sheet.theme.clone(), (0.0, sheet.height));
    sheet.bars([timeline.span()], ys, faded(theme.line, 0.55));
    let Some(shown) = shown else { return };
    for k in members(problem, k) {
        let colour = if problem.is_sos1() {
            faded(theme.series(k), 0.6)
        } else {
            colour
        };
        let [on, partly] = timeline.on_spans(&shown.solution.controls[k].binary);
        sheet.bars(partly, ys, faded(colour, 0.5));
        sheet.bars(on.clone(), ys, colour);
        if sheet.height > 20.0 * theme.zoom {
            name_modes(sheet, problem, k, on, (ys.1 / 2.0, theme.ink));
        }
    }
    // A band that can be painted shows its cells.
    if timeline.shows_cells() && sheet.height > 25.0 * theme.zoom {
        sheet.uprights(
            timeline.bins.iter().map(|bin| bin.left).skip(1),
            ys,
            theme.paper,
        );
    }
}

/// The runs of control `k` that a dwell time would not let end a cell sooner, or, for the maximum
/// up time, a cell later.
fn held_runs(problem: &Problem, k: usize, rounded: &Rounded) -> Vec<Range<usize>> {
    let (control, grid) = (&problem.controls()[k], problem.grid());
    let mut held = Vec::new();
    if control
        .min_up
        .or(control.min_down)
        .or(control.max_up)
        .is_none()
        || rounded.switches > MOST_MARKED
    {
        return held;
    }
    let mut start = 0;
    for run in rounded.binary.chunk_by(|a, b| a == b) {
        let (on, end) = (run[0], start + run.len());
        let carried = control
            .previous
            .filter(|previous| start == 0 && previous.on == on);
        let age = carried.map_or(0.0, |previous| previous.held_for);
        let until = |point: usize| grid.points()[point] - grid.points()[start] + age;
        let least = if on { control.min_up } else { control.min_down };
        let is_free = start == 0 && !on && control.previous.is_none();
        let is_shortest =
            !is_free && run.len() > 1 && least.is_some_and(|d| until(end - 1) < d - grid.slack());
        let most = control.max_up.filter(|_| on && end < grid.cells());
        if is_shortest || most.is_some_and(|d| until(end + 1) > d + grid.slack()) {
            held.push(start..end);
        }
        start = end;
    }
    held
}
