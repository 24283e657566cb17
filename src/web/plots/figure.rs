//! The plots set as figures that stand alone, with their titles, axes and legends drawn in.

use super::sheet::{Align, Sheet};
use super::theme::{Colour, Theme, faded};
use super::timeline::Timeline;
use super::tree::{self, Places};
use super::{control, deviation, rules, running_sum, stack, state_rows, states, strip, tradeoff};
use crate::app::jobs::{Answers, Path};
use crate::app::{Scene, terms, words};
use crate::problem::{Status, grouped};
use crate::rounding::textbook::moment::Moment;

const WIDTH: f64 = 900.0;
const LINE: f64 = 26.0;

/// A page that plots are stacked on.
struct Page {
    sheet: Sheet,
    margin: f64,
}

impl Page {
    fn new(theme: &Theme, width: f64, margin: f64) -> Self {
        let sheet = Sheet::new(theme, (width, 8.0));
        Self { sheet, margin }
    }

    fn add(&mut self, height: f64, plot: impl FnOnce(&mut Sheet)) {
        let mut part = Sheet::new(&self.sheet.theme, (self.sheet.width, height));
        plot(&mut part);
        self.sheet.append(part);
    }

    /// A title, and a legend of lines or, where they are thick, swatches. It wraps as needed.
    fn heading(&mut self, title: &str, keys: &[(String, Colour, f64)]) {
        let (margin, ink, muted) = (self.margin, self.sheet.theme.ink, self.sheet.theme.muted);
        self.add(LINE, |sheet| {
            sheet.label(title, (margin, LINE / 2.0), Align::Left, ink);
            let mut x = margin + sheet.text_width(title) + 16.0;
            for (name, colour, thickness) in keys {
                let width = 22.0 + sheet.text_width(name);
                if x + width > sheet.width {
                    (x, sheet.height) = (margin, sheet.height + LINE);
                }
                let y = sheet.height - LINE / 2.0;
                sheet.level([(x, x + 16.0)], y, *colour, *thickness);
                sheet.label(name, (x + 22.0, y), Align::Left, muted);
                x += width + 14.0;
            }
        });
    }

    fn axis_title(&mut self, title: &str) {
        let at = ((self.sheet.width + self.margin) / 2.0, LINE / 3.0);
        self.add(LINE, |sheet| {
            sheet.label(title, at, Align::Centre, sheet.theme.ink)
        });
    }
}

/// What the page in view plots along time, over the time in view.
pub fn plots(theme: &Theme, scene: Scene) -> Sheet {
    let (answers, problem, wanted) = (scene.answers, scene.problem(), scene.answers.wanted);
    let timeline = Timeline::new(problem, scene.state.view.zoom, theme, WIDTH);
    let mut page = Page::new(theme, WIDTH, timeline.span().0);
    let is_alone = wanted.is_stacked || wanted.trace;
    for k in (0..problem.controls().len()).filter(|&k| !is_alone || k == wanted.selected) {
        add_control(&mut page, &timeline, answers, k);
    }
    if let Some(moment) = scene.moment() {
        add_tree(&mut page, &timeline, scene, moment);
    } else if wanted.sum {
        let keys = [
            ("asked for".into(), theme.relaxed, 2.0),
            ("deviation".into(), theme.ink, 1.6),
        ];
        page.heading("Running sum", &keys);
        page.add(280.0, |sheet| {
            running_sum::draw(sheet, &timeline, answers, scene.step())
        });
    } else {
        add_deviation(&mut page, &timeline, answers);
    }
    page.add(28.0, |sheet| timeline.draw_axis(sheet));
    add_states(&mut page, &timeline, answers);
    page.axis_title(&match problem.calendar() {
        Some(_) => format!("time: {}", terms::extent(problem)),
        None => "time t".into(),
    });
    page.sheet
}

fn name(answers: &Answers, k: usize) -> String {
    words::shortened(&words::control_name(&answers.problem, k))
}

fn name_of_best(answers: &Answers) -> String {
    let is_proved = answers.rounding.best.solution.status == Status::Optimal;
    if is_proved { "optimal" } else { "best found" }.into()
}

fn name_of_rival(answers: &Answers) -> Option<String> {
    Some(answers.wanted.rival?.title().to_lowercase())
}

fn add_control(page: &mut Page, timeline: &Timeline, answers: &Answers, k: usize) {
    let (theme, problem, wanted) = (page.sheet.theme.clone(), &answers.problem, answers.wanted);
    let count = problem.controls().len();
    if wanted.is_stacked {
        let key = |k: usize| {
            (
                format!("{} {}", k + 1, name(answers, k)),
                theme.series(k),
                9.0,
            )
        };
        page.heading("Modes", &Vec::from_iter((0..count).map(key)));
        page.add(240.0, |sheet| stack::draw(sheet, timeline, answers, k));
    } else {
        let rounded = ("rounded p".into(), faded(theme.series(k), 0.25), 9.0);
        let keys = [("relaxed q".into(), theme.relaxed, 2.0)].into_iter();
        let is_named = count > 1 || problem.controls()[k].name.is_some();
        page.heading(
            &if is_named {
                name(answers, k)
            } else {
                "Control".into()
            },
            &Vec::from_iter(keys.chain(wanted.best.then_some(rounded))),
        );
        let height = if count > 1 || wanted.trace {
            110.0
        } else {
            190.0
        };
        page.add(height, |sheet| control::draw(sheet, timeline, answers, k));
    }
    if !strip::stands_under(answers, k) {
        return;
    }
    let captions = strip::captions(answers, k);
    if wanted.best {
        let held = rules::is_binding(answers, k).then(|| ("a rule binds".into(), theme.rule, 2.5));
        page.heading(&captions.best, held.as_slice());
        page.add(22.0, |sheet| strip::draw_best(sheet, timeline, answers, k));
        page.add(
            if rules::height(answers, k) > 0.0 {
                12.0
            } else {
                6.0
            } + rules::height(answers, k),
            |sheet| rules::draw(sheet, timeline, answers, k),
        );
    }
    for (caption, shown, colour, height) in [
        (
            &captions.sum_up,
            answers.rounding.sum_up.as_ref().filter(|_| wanted.sum_up),
            theme.sum_up,
            12.0,
        ),
        (&captions.rival, answers.rival.as_ref(), theme.rival, 20.0),
    ] {
        if shown.is_some() {
            page.heading(caption, &[]);
            page.add(height, |sheet| {
                strip::draw_other(sheet, timeline, problem, (shown, colour), k)
            });
        }
    }
    page.add(10.0, |_| ());
}

fn add_tree(page: &mut Page, timeline: &Timeline, scene: Scene, moment: Moment) {
    let (theme, trace, grid) = (
        page.sheet.theme.clone(),
        moment.trace,
        scene.problem().grid(),
    );
    let keys = [
        ("taken last".into(), theme.series(0), 2.6),
        ("in the queue, with its bound".into(), theme.relaxed, 7.0),
        ("ruled out".into(), theme.bad, 1.3),
    ];
    let (step, steps) = (grouped(moment.step), grouped(trace.order.len()));
    page.heading(&format!("Search tree, step {step} of {steps}"), &keys);
    let rows = scene.state.view.rows;
    page.add(
        (26.0 * trace.rows * rows.span()).clamp(200.0, 720.0),
        |sheet| {
            let y = tree::row_scale(trace, rows, sheet.height, theme.zoom);
            tree::draw_tree(
                sheet,
                timeline,
                moment,
                None,
                &Places::in_tree(trace, grid, timeline, &y),
            );
        },
    );
    page.heading("The same nodes as deviations: ○ off, ● on", &[]);
    page.add(190.0, |sheet| {
        let y = tree::corridor_scale(trace, sheet.height, theme.zoom);
        let places = Places::in_corridor(trace, grid, timeline, &y);
        tree::draw_curves(sheet, timeline, moment, None, &places, &y);
    });
}

fn add_deviation(page: &mut Page, timeline: &Timeline, answers: &Answers) {
    let (theme, problem, wanted) = (page.sheet.theme.clone(), &answers.problem, answers.wanted);
    let count = problem.controls().len();
    let curve = |k: usize| match count {
        1 => wanted
            .best
            .then(|| (name_of_best(answers), theme.series(0), 2.2)),
        _ => Some((
            format!("{} {}", k + 1, name(answers, k)),
            theme.series(k),
            2.2,
        )),
    };
    let others = [
        (wanted.sum_up).then(|| ("sum-up rounding, ±Δt/2".into(), theme.sum_up, 1.0)),
        (name_of_rival(answers).filter(|_| count == 1)).map(|name| (name, theme.rival, 1.6)),
        (answers.pin.as_ref()).map(|_| ("pinned".into(), faded(theme.muted, 0.33), 5.0)),
    ];
    let keys = Vec::from_iter((0..count).map(curve).chain(others).flatten());
    let eta = answers.rounding.best.solution.eta.filter(|_| wanted.best);
    let eta = eta.map_or(String::new(), |eta| match terms::unit(problem) {
        Some(_) => format!(", η = {}", terms::eta(problem, eta)),
        None => format!(", η = {}", words::figure(eta, 4)),
    });
    page.heading(&format!("Cumulative deviation{eta}"), &keys);
    page.add(210.0, |sheet| {
        deviation::draw(sheet, timeline, answers, deviation::fitting_reach(answers))
    });
}

fn add_states(page: &mut Page, timeline: &Timeline, answers: &Answers) {
    let Some(known) = &answers.states else {
        return;
    };
    let paths = [
        ("relaxed".into(), Path::Relaxed),
        ("sum-up".into(), Path::SumUp),
        (name_of_best(answers), Path::Best),
        (name_of_rival(answers).unwrap_or_default(), Path::Rival),
    ];
    let key = |(name, path): (String, Path)| {
        let (_, trajectory) = states::shown(answers).find(|shown| shown.0 == path)?;
        let (colour, width) = states::stroke(&page.sheet.theme, path);
        Some((
            format!("{name}, Φ = {}", words::figure(trajectory.objective, 5)),
            colour,
            width,
        ))
    };
    let keys = Vec::from_iter(paths.into_iter().filter_map(key));
    page.heading("States", &keys);
    let (height, rows) = (
        state_rows::height(&known.dynamics),
        state_rows::fitting(answers),
    );
    page.add((120.0 * height).max(210.0), |sheet| {
        state_rows::draw(sheet, timeline, answers, &rows)
    });
    page.add(28.0, |sheet| timeline.draw_axis(sheet));
}

/// The trade-off chart.
pub fn chart(theme: &Theme, scene: Scene) -> Sheet {
    let (answers, view) = (scene.answers, &scene.state.view);
    let mut page = Page::new(theme, 520.0, 46.0 * theme.zoom);
    let name = name(answers, view.selected);
    page.heading(
        if answers.chart.phi.is_some() {
            "Objective Φ at the least η"
        } else {
            "Least deviation η"
        },
        &[(name, theme.series(view.selected), 1.4)],
    );
    page.add(280.0, |sheet| {
        tradeoff::draw(sheet, answers, tradeoff::fitting_range(answers), None)
    });
    page.add(6.0, |_| ());
    page.axis_title("switch limit");
    page.sheet
}
