//! The tanks or the fish of a model, which move through the horizon.

use js_sys::{Array, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlElement, IntersectionObserver};

use super::panel::{Built, Panel};
use crate::app::update::filming::Filming;
use crate::app::{Action, Scene, terms};
use crate::web::markup::{button, find};
use crate::web::plots::picture;
use crate::web::widgets::{Canvas, Frame, Slider};
use crate::web::{dom, events};

/// The slider in `www/panels.html` has as many.
const STEPS: f64 = 200.0;

struct Picture {
    canvas: Canvas,
    play: HtmlElement,
    slider: Slider,
    time: HtmlElement,
    observer: Option<IntersectionObserver>,
    openings: u64,
}

pub fn build() -> Built {
    let on_sight = Closure::<dyn Fn(Array)>::new(|entries: Array| {
        let is_seen = Reflect::get(&entries.at(-1), &"isIntersecting".into());
        if !dom::is_motion_reduced() {
            events::send(Action::Film(Filming::InSight(
                is_seen.is_ok_and(|own| own.is_truthy()),
            )));
        }
    });
    Ok(Box::new(Picture {
        canvas: Canvas::new(find("#picture")?),
        play: button("film", Action::Film(Filming::Toggle))?,
        slider: Slider::new(find("#film-time")?, |step| {
            Action::Film(Filming::To(step / STEPS))
        })?,
        time: find("#film-clock")?,
        observer: IntersectionObserver::new(on_sight.into_js_value().unchecked_ref()).ok(),
        openings: u64::MAX,
    }))
}

impl Panel for Picture {
    fn arrange(&mut self, scene: Scene) {
        // It may be in sight on two pages in a row, and only a new observation says so again.
        let is_new = std::mem::replace(&mut self.openings, scene.state.openings) != self.openings;
        if let Some(observer) = self.observer.as_ref().filter(|_| is_new) {
            observer.disconnect();
            observer.observe(&self.canvas.element);
        }
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.canvas]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        let time = scene.pictured_time();
        (self.canvas).show(frame.theme, |sheet| {
            picture::draw(sheet, scene.answers, time)
        });
    }

    fn write(&mut self, scene: Scene) {
        if !scene.answers.wanted.picture {
            return;
        }
        let (problem, time) = (scene.problem(), scene.pictured_time());
        let share = (time - problem.grid().start()) / problem.grid().horizon();
        let text = match terms::unit(problem) {
            Some(_) => terms::duration(problem, time - problem.grid().start()),
            None => format!("t = {time:.1}"),
        };
        self.slider.show((share * STEPS).round(), share);
        dom::set_attribute(&self.slider.input, "aria-valuetext", &text);
        dom::set_text(&self.time, &text);
        dom::set_flag(&self.play, "data-playing", scene.state.film.is_playing());
        let label = if scene.state.film.is_playing() {
            "Pause the picture"
        } else {
            "Play the picture"
        };
        dom::set_attribute(&self.play, "aria-label", label);
    }
}
