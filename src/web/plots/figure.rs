//! The plots set as figures that stand alone, with their titles, axes and legends drawn in.

use super::sheet::{Align, Sheet};
use super::theme::{Colour, Theme, faded};
use super::timeline::Timeline;
use super::{control, deviation, states, strip, tradeoff};
use crate::app::jobs::{Answers, Path};
use crate::app::view::View;
use crate::app::{terms, words};
use crate::problem::Status;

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

/// The controls, their schedules and the deviation, over the time in view.
pub fn plots(theme: &Theme, answers: &Answers, view: &View) -> Sheet {
    let (problem, count) = (&answers.problem, answers.problem.controls().len());
    let timeline = Timeline::new(problem, view.zoom, theme, WIDTH);
    let mut page = Page::new(theme, WIDTH, timeline.span().0);
    let name = |k: usize| words::shortened(&words::control_name(problem, k));
    for k in 0..count {
        let keys = [
            ("relaxed q".into(), theme.relaxed, 2.0),
            ("rounded p".into(), faded(theme.series(k), 0.25), 9.0),
        ];
        page.heading(
            &if count > 1 || problem.controls()[k].name.is_some() {
                name(k)
            } else {
                "Control".into()
            },
            &keys,
        );
        page.add(if count > 1 { 110.0 } else { 190.0 }, |sheet| {
            control::draw(sheet, &timeline, answers, k)
        });
        if !problem.is_sos1() || k + 1 == count {
            let captions = strip::captions(answers, k);
            let held = captions
                .is_held
                .then(|| ("held by a dwell time".into(), theme.rule, 2.5));
            page.heading(&captions.best, held.as_slice());
            page.add(28.0, |sheet| strip::draw_best(sheet, &timeline, answers, k));
            page.heading(&captions.sum_up, &[]);
            page.add(12.0, |sheet| {
                strip::draw_other(
                    sheet,
                    &timeline,
                    problem,
                    (answers.rounding.sum_up.as_ref(), theme.sum_up),
                    k,
                )
            });
            if let Some(rival) = &answers.rival {
                page.heading(&captions.rival, &[]);
                page.add(20.0, |sheet| {
                    strip::draw_other(sheet, &timeline, problem, (Some(rival), theme.rival), k)
                });
            }
            page.add(10.0, |_| ());
        }
    }

    let (solution, rival) = (
        &answers.rounding.best.solution,
        answers
            .wanted
            .rival
            .map(|rival| rival.title().to_lowercase()),
    );
    let own = if solution.status == Status::Optimal {
        "optimal"
    } else {
        "best found"
    };
    let curve = |k: usize| {
        (
            if count > 1 {
                format!("{} {}", k + 1, name(k))
            } else {
                own.into()
            },
            theme.series(k),
            2.2,
        )
    };
    let keys: Vec<_> = (0..count)
        .map(curve)
        .chain([("sum-up rounding, ±Δt/2".into(), theme.sum_up, 1.0)])
        .chain(
            rival
                .clone()
                .filter(|_| count == 1)
                .map(|name| (name, theme.rival, 1.6)),
        )
        .collect();
    let eta = solution
        .eta
        .map_or(String::new(), |eta| match terms::unit(problem) {
            Some(_) => format!(", η = {}", terms::duration(problem, eta)),
            None => format!(", η = {}", words::figure(eta, 4)),
        });
    page.heading(&format!("Cumulative deviation{eta}"), &keys);
    page.add(210.0, |sheet| {
        deviation::draw(sheet, &timeline, answers, deviation::fitting_reach(answers))
    });
    page.add(28.0, |sheet| timeline.draw_axis(sheet));
    if let Some(known) = &answers.states {
        let paths = [
            ("relaxed".into(), Path::Relaxed),
            ("sum-up".into(), Path::SumUp),
            (own.into(), Path::Best),
            (rival.unwrap_or_default(), Path::Rival),
        ];
        let key = |(name, path): (String, Path)| {
            let (colour, width) = states::stroke(theme, path);
            Some((
                format!(
                    "{name}, Φ = {}",
                    words::figure(known.trajectory(path)?.objective, 5)
                ),
                colour,
                width,
            ))
        };
        page.heading(
            "States",
            &paths.into_iter().filter_map(key).collect::<Vec<_>>(),
        );
        page.add(210.0, |sheet| {
            states::draw(
                sheet,
                &timeline,
                answers,
                states::fitting_range(answers, None),
            )
        });
        page.add(28.0, |sheet| timeline.draw_axis(sheet));
    }
    page.axis_title(&match problem.calendar() {
        Some(_) => format!("time: {}", terms::extent(problem)),
        None => "time t".into(),
    });
    page.sheet
}

/// The trade-off chart.
pub fn chart(theme: &Theme, answers: &Answers, view: &View) -> Sheet {
    let mut page = Page::new(theme, 520.0, 46.0 * theme.zoom);
    let name = words::shortened(&words::control_name(&answers.problem, view.selected));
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
