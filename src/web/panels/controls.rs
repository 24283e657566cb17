//! Each control's surface, with the bands of its schedules.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::site::Rival;
use crate::app::update::entry::Field;
use crate::app::update::keyboard::PlotKey;
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::update::settings::Setting;
use crate::app::{Action, Scene, words};
use crate::web::markup::{Found, button, find, within};
use crate::web::plots::{Theme, control, rules, stack, strip};
use crate::web::widgets::{Canvas, Frame, Input, Rows, Timed};
use crate::web::{dom, events};

struct Row {
    element: HtmlElement,
    name: Input,
    remove: HtmlElement,
    surface: Timed,
    strips: HtmlElement,
    best: Timed,
    rules: Timed,
    sum_up: Timed,
    rival: Timed,
    best_text: HtmlElement,
    held: HtmlElement,
    sum_up_text: HtmlElement,
    rival_text: HtmlElement,
}

struct Controls {
    rows: Rows<Row>,
    axis: Timed,
}

pub fn build() -> Built {
    button("addControl", Action::Set(Setting::AddControl))?;
    Ok(Box::new(Controls {
        rows: Rows::new(find("#controls")?, "#control-row", Row::new)?,
        axis: Timed::new(find("#control-axis")?, None),
    }))
}

impl Row {
    fn new(row: &HtmlElement, k: usize) -> Found<Self> {
        let (surface, band) = (within(row, ".surface")?, within(row, "canvas.rival")?);
        let (name, remove) = (within(row, ".name")?, within(row, ".remove")?);
        dom::set_style(row, "--series", &Theme::series_in_css(k));
        dom::set_text(&*within(row, ".tag")?, &(k + 1).to_string());
        dom::set_attribute(&name, "aria-label", &format!("Name of control {}", k + 1));
        events::on(row, "focusin", move || Action::Look(Look::Select(k)));
        events::on_click(&remove, Action::Set(Setting::RemoveControl(k)));
        for (plot, is_band) in [(&surface, false), (&band, true)] {
            events::on_key(plot, move |stroke, _| {
                let (key, is_shifted) = (stroke.on_plot()?, stroke.is_shifted);
                Some(Action::Key(PlotKey::Press {
                    control: k,
                    is_band,
                    key,
                    is_shifted,
                }))
            });
            events::on(plot, "focusout", || Action::Key(PlotKey::Leave));
        }
        Ok(Self {
            element: row.clone(),
            name: Input::new(name, Field::Name(k)),
            remove,
            surface: Timed::with_grip(surface, Some(k), move |_, _| Grip::Surface(k)),
            strips: within(row, ".strips")?,
            best: Timed::new(within(row, ".best")?, Some(k)),
            rules: Timed::new(within(row, ".rules")?, Some(k)),
            sum_up: Timed::new(within(row, ".sum-up")?, Some(k)),
            rival: Timed::with_grip(band, Some(k), move |_, _| Grip::Band(k)),
            best_text: within(row, ".best-text")?,
            held: within(row, ".held")?,
            sum_up_text: within(row, ".sum-up-text")?,
            rival_text: within(row, ".rival-text")?,
        })
    }
}

impl Panel for Controls {
    fn arrange(&mut self, scene: Scene) {
        let (problem, wanted) = (scene.problem(), scene.answers.wanted);
        let (count, is_painted) = (problem.controls().len(), wanted.rival == Some(Rival::Own));
        for (k, row) in self.rows.fit(count).iter().enumerate() {
            let (name, band) = (words::control_name(problem, k), &row.rival.canvas.element);
            row.name
                .show(problem.controls()[k].name.as_deref().unwrap_or(""));
            dom::set_attribute(&row.name.0, "placeholder", &name);
            dom::set_attribute(&row.remove, "aria-label", &format!("Remove {name}"));
            let (label, keys) = match wanted.is_locked {
                true => ("Cells", "paint-keys"),
                false => ("Relaxed control", "keys"),
            };
            let label = words::label_for(label, problem, k);
            dom::set_attribute(&row.surface.canvas.element, "aria-describedby", keys);
            dom::set_flag(&row.name.0, "disabled", wanted.is_locked);
            dom::set_attribute(&row.surface.canvas.element, "aria-label", &label);
            dom::show(&row.element, !wanted.is_stacked || k == wanted.selected);
            dom::show(&row.strips, strip::stands_under(scene.answers, k));
            dom::set_style(
                &row.strips,
                "--rules",
                &format!("{}px", rules::height(scene.answers, k)),
            );

            dom::set_attribute(
                band,
                "role",
                if is_painted {
                    "application"
                } else {
                    "presentation"
                },
            );
            let label = match problem.is_sos1() {
                true => "Your schedule".into(),
                false => words::label_for("Your schedule", problem, k),
            };
            for (name, value) in [
                ("tabindex", "0"),
                ("aria-label", &label),
                ("aria-describedby", "paint-keys"),
            ] {
                match is_painted {
                    true => dom::set_attribute(band, name, value),
                    false => dom::set_flag(band, name, false),
                }
            }
        }
        let curves = [
            (wanted.best, "best"),
            (wanted.sum_up, "sum-up"),
            (wanted.rival.is_some(), "rival"),
        ];
        let curves = curves.map(|(is_shown, name)| if is_shown { name } else { "" });
        dom::set_attribute(&dom::root(), "data-shown", &curves.join(" "));
        dom::set_flag(&dom::root(), "data-painted", is_painted);
        dom::set_flag(&dom::root(), "data-locked", wanted.is_locked);
        dom::set_flag(&dom::root(), "data-bare", !wanted.relaxed);
        dom::set_flag(&dom::root(), "data-several", count > 1);
        dom::set_flag(&dom::root(), "data-modes", problem.is_sos1());
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        let rows = self.rows.shown.iter_mut();
        let plots = rows.flat_map(|row| {
            [
                &mut row.surface,
                &mut row.best,
                &mut row.rules,
                &mut row.sum_up,
                &mut row.rival,
            ]
        });
        plots
            .chain([&mut self.axis])
            .map(|plot| &mut plot.canvas)
            .collect()
    }

    fn draw(&mut self, Scene { answers, .. }: Scene, frame: Frame) {
        let Frame {
            theme, timeline, ..
        } = frame;
        let sum_up = (answers.rounding.sum_up.as_ref(), theme.sum_up);
        let rival = (answers.rival.as_ref(), theme.rival);
        for (k, row) in self.rows.shown.iter_mut().enumerate() {
            let values = Some(control::value_scale(row.surface.height(), theme.zoom));
            row.surface
                .show_with_values(frame, values, |sheet| match answers.wanted.is_stacked {
                    true => stack::draw(sheet, timeline, answers, k),
                    false => control::draw(sheet, timeline, answers, k),
                });
            row.best
                .show(frame, |sheet| strip::draw_best(sheet, timeline, answers, k));
            row.rules
                .show(frame, |sheet| rules::draw(sheet, timeline, answers, k));
            for (band, shown) in [(&mut row.sum_up, sum_up), (&mut row.rival, rival)] {
                band.show(frame, |sheet| {
                    strip::draw_other(sheet, timeline, &answers.problem, shown, k)
                });
            }
        }
        self.axis.show_axis(frame);
    }

    fn write(&mut self, scene: Scene) {
        let rows = self.rows.shown.iter().enumerate();
        for (k, row) in rows.filter(|(k, _)| strip::stands_under(scene.answers, *k)) {
            let captions = strip::captions(scene.answers, k);
            dom::set_text(&row.best_text, &captions.best);
            dom::show(&row.held, rules::is_binding(scene.answers, k));
            dom::set_text(&row.sum_up_text, &captions.sum_up);
            dom::set_text(&row.rival_text, &captions.rival);
        }
    }
}
