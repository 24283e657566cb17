//! The trade-off chart, on which a limit can be picked.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::text::readout;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::app::{Scene, words};
use crate::web::dom;
use crate::web::markup::find;
use crate::web::plots::{Scale, axes, tradeoff};
use crate::web::widgets::{Canvas, Frame, pointing};

/// The axis of limits as it was last drawn, with the first and the last of them.
#[derive(Clone, Copy, Default)]
struct Limits(Scale, u32, u32);

impl Limits {
    fn at(self, x: f64) -> u32 {
        (self.0.value(x).round() as u32).clamp(self.1, self.2)
    }
}

struct Chart {
    canvas: Canvas,
    /// Of the value axis.
    range: (f64, f64),
    limits: Rc<Cell<Limits>>,
    owner: HtmlElement,
    value: HtmlElement,
    /// The whole chart, for a screen reader.
    text: HtmlElement,
}

pub fn build() -> Built {
    let (canvas, limits) = (find("#chart")?, Rc::<Cell<Limits>>::default());
    let (pressed, hovered) = (limits.clone(), limits.clone());
    let locate = move |(x, _)| Spot {
        along: 0.0,
        value: pressed.get().at(x).into(),
    };
    pointing::drag(&canvas, locate, |_, _| Grip::Chart);
    pointing::hover(&canvas, move |_, (x, _)| {
        Pointer::OverLimit(hovered.get().at(x))
    });
    Ok(Box::new(Chart {
        canvas: Canvas::new(canvas),
        range: (0.0, 1.0),
        limits,
        owner: find("#chart-owner")?,
        value: find("#chart-value")?,
        text: find("#chart-text")?,
    }))
}

impl Panel for Chart {
    fn arrange(&mut self, scene: Scene) {
        dom::set_text(
            &self.owner,
            &words::control_name(scene.problem(), scene.state.view.selected),
        );
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.canvas]
    }

    fn draw(&mut self, scene: Scene, Frame { theme, .. }: Frame) {
        let limits = &scene.answers.chart.question.limits;
        if !scene.is_pointer_down() {
            self.range = tradeoff::fitting_range(scene.answers);
        }
        let scale = axes::across(
            tradeoff::limit_values(limits),
            self.canvas.size.0,
            theme.zoom,
        );
        self.limits
            .set(Limits(scale, *limits.start(), *limits.end()));
        let hovered = scene.state.hovered_limit;
        self.canvas.show(theme, |sheet| {
            tradeoff::draw(sheet, scene.answers, self.range, hovered)
        });
    }

    fn write(&mut self, scene: Scene) {
        let (chart, reading) = (&scene.answers.chart, |limit| {
            readout::limit(scene.answers, limit)
        });
        let hovered = scene.state.hovered_limit.map(reading);
        dom::set_text(
            &self.value,
            hovered.as_deref().unwrap_or("Click a limit to choose it"),
        );
        if chart.is_done && !scene.is_pointer_down() {
            let readings: Vec<String> = chart.question.limits.clone().map(reading).collect();
            dom::set_text(&self.text, &readings.join("; "));
        }
    }
}
