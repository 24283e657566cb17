//! A schedule as a band: of one control's on-runs, or under SOS1 of the modes.

use std::ops::Range;

use super::sheet::{Align, Sheet};
use super::theme::{Colour, faded};
use super::timeline::Timeline;
use crate::app::jobs::{Answers, Shown};
use crate::app::words;
use crate::formats::results::last_run;
use crate::problem::{Problem, Rule, Solution, Status};

/// The controls in the band that goes with control `k`.
pub fn members(problem: &Problem, k: usize) -> Range<usize> {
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
    let ending = match members.clone().any(|k| goes_on(answers, k)) {
        true => ", and goes on",
        false => "",
    };
    Captions {
        best: match best.status {
            Status::Optimal => judged("Optimal", best) + ending,
            Status::Infeasible => "No schedule obeys the rules".into(),
            Status::Unknown => "No schedule found yet".into(),
            _ => judged("Best so far", best) + ending,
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
    }
}

/// The optimal schedule.
pub fn draw_best(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, k: usize) {
    let (theme, problem) = (sheet.theme.clone(), &answers.problem);
    let ys = (0.0, sheet.height);
    sheet.bars([timeline.span()], ys, faded(theme.line, 0.55));
    for k in members(problem, k) {
        let Some(rounded) = answers.rounding.best.solution.controls.get(k) else {
            return;
        };
        let [on, partly] = timeline.on_spans(&rounded.binary);
        sheet.bars(partly, ys, faded(theme.series(k), 0.5));
        sheet.bars(on.clone(), ys, theme.series(k));
        name_modes(sheet, problem, k, on, (ys.1 / 2.0, theme.paper));
        if goes_on(answers, k)
            && timeline.scale.values.1 >= problem.grid().end() - problem.grid().slack()
        {
            let (x, tip) = (timeline.span().1, timeline.span().1 + 9.0 * theme.zoom);
            sheet.area(
                vec![(x - 0.5, ys.0), (tip, ys.1 / 2.0), (x - 0.5, ys.1)],
                theme.series(k),
            );
        }
    }
}

/// Whether the last run of control `k` lasts past the horizon.
fn goes_on(answers: &Answers, k: usize) -> bool {
    let (problem, schedule) = (&answers.problem, &answers.rounding.best.solution.controls);
    problem.controls()[k].min_up.is_some()
        && last_run(schedule, k).is_some_and(|run| run.goes_on_until(problem).is_some())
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
