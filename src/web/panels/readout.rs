//! The line across the plots under the pointer or the keyboard's cursor, and the values there.
//! Without either, the line marks the time that a model's picture shows.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::Scene;
use crate::app::text::readout;
use crate::problem::grouped;
use crate::web::dom;
use crate::web::markup::find;
use crate::web::plots::Scale;
use crate::web::widgets::Frame;

struct Readout {
    /// One in each plot.
    lines: Vec<HtmlElement>,
    time: Scale,
    text: HtmlElement,
    spoken: HtmlElement,
}

pub fn build() -> Built {
    Ok(Box::new(Readout {
        lines: Vec::new(),
        time: Scale::default(),
        text: find("#readout")?,
        spoken: find("#spoken")?,
    }))
}

impl Readout {
    fn place_lines(&self, left: f64, width: f64) {
        let style = [
            ("left", format!("{left:.1}px")),
            ("width", format!("{width:.1}px")),
            // The wider the cell, the lighter its shade.
            ("opacity", format!("{:.0}%", 7.0 + 40.0 / width)),
        ];
        for line in &self.lines {
            (style.iter()).for_each(|(name, value)| dom::set_style(line, name, value));
        }
    }
}

impl Panel for Readout {
    fn arrange(&mut self, scene: Scene) {
        self.lines = dom::find_all(&dom::root(), ".cursor");
        dom::set_flag(&dom::root(), "data-filmed", scene.answers.wanted.picture);
    }

    fn draw(&mut self, _: Scene, frame: Frame) {
        self.time = frame.timeline.scale;
    }

    fn write(&mut self, scene: Scene) {
        let pointed = (scene.state.cursor)
            .and_then(|cursor| Some((cursor, readout::cell(scene.answers, cursor)?)));
        dom::set_flag(&dom::root(), "data-pointed", pointed.is_some());
        let Some((cursor, text)) = pointed else {
            dom::set_text(&self.text, "");
            dom::set_text(&self.spoken, "");
            if scene.answers.wanted.picture {
                let time = self.time.clamped(scene.pictured_time());
                self.place_lines(time - 0.75, 1.5);
            }
            return;
        };
        let points = scene.problem().grid().points();
        let [left, right] = [0, 1].map(|end| self.time.clamped(points[cursor.cell + end]));
        let width = (right - left).max(1.0);
        self.place_lines(left, width);
        dom::set_text(&self.text, &text);
        if cursor.is_keyed {
            dom::set_text(
                &self.spoken,
                &format!("Cell {}: {text}", grouped(cursor.cell + 1)),
            );
        }
    }
}
