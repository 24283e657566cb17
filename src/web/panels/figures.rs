//! The canvases and their captions.

use web_sys::HtmlElement;

use super::model::ModelFigures;
use super::steps::StepFigures;
use super::{Frame, Scene};
use crate::web::answers::Rival;
use crate::web::plots::{
    Canvas, Scale, Theme, Timeline, axes, control, deviation, strip, tradeoff,
};
use crate::web::state::View;
use crate::web::{dom, words};

/// How much larger type and lines are in projector mode. The style sheet has the same factor.
const PROJECTOR_ZOOM: f64 = 1.4;

/// One control's surface, with the bands of its schedules.
struct Row {
    surface: Canvas,
    best: Canvas,
    sum_up: Canvas,
    rival: Canvas,
    captions: [HtmlElement; 4],
}

pub struct Figures {
    pub timeline: Timeline,
    theme: Theme,
    /// Which scheme `theme` was read under.
    is_dark: Option<bool>,
    rows: Vec<Row>,
    deviation: Canvas,
    axes: [Canvas; 2],
    chart: Canvas,
    /// Of the plots that run along time.
    width: f64,
    reach: f64,
    chart_range: (f64, f64),
    model: ModelFigures,
    pub steps: StepFigures,
    /// The line under the pointer, in each plot.
    pub cursors: Vec<HtmlElement>,
    /// Whether sizes, colours or the pixel ratio may have changed.
    pub needs_measuring: bool,
}

impl Figures {
    pub fn new() -> Self {
        let canvas = Canvas::with_id;
        Self {
            timeline: Timeline::default(),
            theme: Theme::default(),
            is_dark: None,
            rows: Vec::new(),
            deviation: canvas("deviation"),
            axes: [canvas("control-axis"), canvas("deviation-axis")],
            chart: canvas("chart"),
            width: 0.0,
            reach: 1.0,
            chart_range: (0.0, 1.0),
            model: ModelFigures::new(),
            steps: StepFigures::new(),
            cursors: Vec::new(),
            needs_measuring: true,
        }
    }

    pub fn value_scale(&self, k: usize) -> Scale {
        let height = self.rows.get(k).map_or(0.0, |row| row.surface.size.1);
        control::value_scale(height, self.theme.zoom)
    }

    pub fn deviation_scale(&self) -> Scale {
        deviation::value_scale(self.reach, self.deviation.size.1, self.theme.zoom)
    }

    /// The switch limit at `x` on the trade-off chart.
    pub fn limit_at(&self, limits: &std::ops::RangeInclusive<u32>, x: f64) -> u32 {
        let scale = axes::across(
            tradeoff::limit_values(limits),
            self.chart.size.0,
            self.theme.zoom,
        );
        (scale.value(x).round() as u32).clamp(*limits.start(), *limits.end())
    }

    /// Gives each control its row and its names.
    pub(super) fn arrange(&mut self, scene: &Scene) {
        let (problem, count) = (scene.problem(), scene.problem().controls().len());
        let rows = dom::repeat(
            &dom::by_id("controls"),
            "control-row",
            "data-control",
            count,
        );
        let legend = dom::repeat(
            &dom::by_id("curve-legend"),
            "curve-key",
            "data-control",
            count,
        );
        self.rows.truncate(count);
        for (k, (row, key)) in rows.iter().zip(&legend).enumerate() {
            let (name, surface) = (words::control_name(problem, k), dom::find(row, ".surface"));
            dom::set_attribute(
                &surface,
                "aria-label",
                &words::label_for("Relaxed control", problem, k),
            );
            let band = dom::find(row, "canvas.rival");
            let is_painted = scene.answers.wanted.rival == Some(Rival::Own);
            dom::set_attribute(
                &band,
                "role",
                if is_painted {
                    "application"
                } else {
                    "presentation"
                },
            );
            for (name, value) in [
                ("tabindex", "0"),
                ("aria-label", &words::label_for("Your schedule", problem, k)),
                ("aria-describedby", "paint-keys"),
            ] {
                _ = if is_painted {
                    band.set_attribute(name, value)
                } else {
                    band.remove_attribute(name)
                };
            }
            let field = dom::find(row, ".name");
            dom::set_value(&field, problem.controls()[k].name.as_deref().unwrap_or(""));
            dom::set_attribute(&field, "placeholder", &name);
            dom::set_attribute(&field, "aria-label", &format!("Name of control {}", k + 1));
            dom::set_attribute(
                &dom::find(row, ".remove"),
                "aria-label",
                &format!("Remove {name}"),
            );
            dom::set_text(
                &dom::find(key, ".key-name"),
                if count > 1 { &name } else { "optimal" },
            );
            for element in [row, key] {
                dom::set_style(element, "--series", &Theme::series_in_css(k));
                dom::set_text(&dom::find(element, ".tag"), &(k + 1).to_string());
            }
            dom::show(
                &dom::find(row, ".strips"),
                !problem.is_sos1() || k + 1 == count,
            );
            if k == self.rows.len() {
                self.rows.push(Row {
                    surface: Canvas::new(surface),
                    best: Canvas::new(dom::find(row, ".best")),
                    sum_up: Canvas::new(dom::find(row, ".sum-up")),
                    rival: Canvas::new(dom::find(row, "canvas.rival")),
                    captions: [".best-text", ".held", ".sum-up-text", ".rival-text"]
                        .map(|part| dom::find(row, part)),
                });
            }
        }
        self.cursors = dom::find_all(&dom::root(), ".cursor");
        let wanted = scene.answers.wanted;
        let curves = [
            (wanted.best, "best"),
            (wanted.sum_up, "sum-up"),
            (wanted.rival.is_some(), "rival"),
        ];
        dom::set_attribute(
            &dom::root(),
            "data-shown",
            &curves
                .map(|(is_shown, name)| if is_shown { name } else { "" })
                .join(" "),
        );
        dom::set_text(
            &dom::by_id("rival-key"),
            &wanted.rival.map_or("", strip::rival_name).to_lowercase(),
        );
        dom::set_flag(&dom::root(), "data-several", count > 1);
        dom::set_flag(&dom::root(), "data-modes", problem.is_sos1());
        self.needs_measuring = true;
    }

    pub fn show(&mut self, scene: &Scene) {
        let (answers, view) = (scene.answers, scene.view);
        let ratio = dom::window().device_pixel_ratio();
        if std::mem::take(&mut self.needs_measuring) || ratio != self.theme.ratio {
            self.measure(view, ratio);
        }
        if !scene.is_pointer_down {
            self.reach = deviation::fitting_reach(answers);
            self.chart_range = tradeoff::fitting_range(answers);
        }
        self.timeline = Timeline::new(scene.problem().grid(), view.zoom, &self.theme, self.width);

        let (theme, timeline) = (&self.theme, &self.timeline);
        for (k, row) in self.rows.iter_mut().enumerate() {
            row.surface
                .show(theme, |sheet| control::draw(sheet, timeline, answers, k));
            row.best
                .show(theme, |sheet| strip::draw_best(sheet, timeline, answers, k));
            row.sum_up.show(theme, |sheet| {
                strip::draw_other(
                    sheet,
                    timeline,
                    &answers.problem,
                    (answers.sum_up.as_ref(), theme.sum_up),
                    k,
                )
            });
            row.rival.show(theme, |sheet| {
                strip::draw_other(
                    sheet,
                    timeline,
                    &answers.problem,
                    (answers.rival.as_ref(), theme.rival),
                    k,
                )
            });
        }
        self.deviation.show(theme, |sheet| {
            deviation::draw(sheet, timeline, answers, self.reach);
        });
        for axis in &mut self.axes {
            axis.show(theme, |sheet| timeline.draw_axis(sheet));
        }
        self.chart.show(theme, |sheet| {
            tradeoff::draw(sheet, answers, self.chart_range, scene.hovered_limit)
        });
        self.model.show(scene, Frame { theme, timeline });
        self.steps.show(scene, Frame { theme, timeline });
    }

    pub(super) fn show_captions(&self, scene: &Scene) {
        let answers = scene.answers;
        // Modes share one band, under the last of them.
        let first = if answers.problem.is_sos1() {
            self.rows.len() - 1
        } else {
            0
        };
        for (k, row) in self.rows.iter().enumerate().skip(first) {
            let (captions, [best, held, sum_up, rival]) =
                (strip::captions(answers, k), &row.captions);
            dom::set_text(best, &captions.best);
            dom::show(held, captions.is_held);
            dom::set_text(sum_up, &captions.sum_up);
            dom::set_text(rival, &captions.rival);
        }
    }

    fn measure(&mut self, view: &View, ratio: f64) {
        // Reading the colours makes the browser work out its styles many times over.
        let scheme = Some(
            view.is_dark
                .unwrap_or_else(|| dom::media_matches("(prefers-color-scheme: dark)")),
        );
        if std::mem::replace(&mut self.is_dark, scheme) != scheme {
            self.theme = Theme::read("inherit");
        }
        (self.theme.zoom, self.theme.ratio) = (
            if view.is_projected {
                PROJECTOR_ZOOM
            } else {
                1.0
            },
            ratio,
        );
        let rows = self.rows.iter_mut();
        let in_rows = rows.flat_map(|row| {
            [
                &mut row.surface,
                &mut row.best,
                &mut row.sum_up,
                &mut row.rival,
            ]
        });
        let others = [&mut self.deviation, &mut self.chart]
            .into_iter()
            .chain(&mut self.axes);
        in_rows
            .chain(others)
            .chain(self.model.canvases())
            .chain(self.steps.canvases())
            .for_each(Canvas::measure);
        let timed = dom::find_all(&dom::root(), ".timed canvas");
        self.width = timed
            .iter()
            .map(|canvas| canvas.get_bounding_client_rect().width())
            .fold(0.0, f64::max);
    }
}
