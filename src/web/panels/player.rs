//! Stepping and playing, with a sentence for each step.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::text::{algorithm, steps};
use crate::app::update::player::Play;
use crate::app::{Action, Scene};
use crate::problem::grouped;
use crate::web::markup::{button, find};
use crate::web::widgets::Slider;
use crate::web::{dom, events};

struct Player {
    is_shown: Rc<Cell<bool>>,
    play: HtmlElement,
    slider: Slider,
    count: HtmlElement,
    narration: HtmlElement,
}

pub fn build() -> Built {
    let is_shown = Rc::<Cell<bool>>::default();
    let has_keys = is_shown.clone();
    events::on_key(&dom::document(), move |key, event| {
        let play = match dom::root().has_attribute("data-talk") {
            true => key.on_slide_player()?,
            false => key.on_player(dom::target(event, "#player").is_some())?,
        };
        (has_keys.get() && dom::target(event, dom::KEYED).is_none()).then_some(Action::Play(play))
    });
    button("firstStep", Action::Play(Play::To(0)))?;
    button("stepBack", Action::Play(Play::Back))?;
    button("stepForward", Action::Play(Play::Forward))?;
    button("lastStep", Action::Play(Play::To(usize::MAX)))?;
    Ok(Box::new(Player {
        is_shown,
        play: button("play", Action::Play(Play::Toggle))?,
        slider: Slider::new(find("#step")?, |step| Action::Play(Play::To(step as usize)))?,
        count: find("#step-count")?,
        narration: find("#narration")?,
    }))
}

impl Panel for Player {
    fn write(&mut self, scene: Scene) {
        let wanted = scene.answers.wanted;
        self.is_shown.set(wanted.player);
        // The tree is described by the narration even where it stands without the player.
        if !wanted.player && !wanted.trace {
            return;
        }
        let (step, steps, is_playing) = (
            scene.step(),
            scene.answers.steps(),
            scene.state.playing.is_some(),
        );
        // A screen reader could not keep up with playing or scrubbing.
        dom::set_polite(&self.narration, !is_playing && !scene.is_pointer_down());
        let contest = scene.moment().and_then(algorithm::contest);
        let narration = contest.unwrap_or_else(|| steps::narration(scene.answers, step));
        dom::set_text(&self.narration, &narration);
        dom::set_flag(&self.play, "data-playing", is_playing);
        dom::set_attribute(&self.slider.input, "max", &steps.to_string());
        self.slider.show(step, step as f64 / steps.max(1) as f64);
        dom::set_text(
            &self.count,
            &format!("{} of {}", grouped(step), grouped(steps)),
        );
        dom::set_attribute(
            &self.play,
            "aria-label",
            if is_playing { "Pause" } else { "Play" },
        );
    }
}
