//! The model's figures, its values of Φ, and Relax and Refine.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::jobs::Path;
use crate::app::state::Stoppable;
use crate::app::text::model;
use crate::app::update::modelling::Modelling;
use crate::app::{Action, Scene, words};
use crate::web::dom;
use crate::web::markup::{Found, around, button, button_with, find};
use crate::web::plots::{phase, state_rows, states, theorem};
use crate::web::widgets::{Canvas, Frame, List, Timed};

/// A value of Φ, and the key in the legend that it stands in.
struct Phi(Path, HtmlElement, HtmlElement);

struct States {
    plot: Timed,
    axis: Timed,
    phase: Canvas,
    errors: Canvas,
    frame: HtmlElement,
    rows: Vec<state_rows::Row>,
    /// Of the first two states.
    ranges: [(f64, f64); 2],
    phis: [Phi; 4],
    rival_name: HtmlElement,
    constants: HtmlElement,
    status: List,
    relax: HtmlElement,
    stop: HtmlElement,
}

pub fn build() -> Built {
    let phi = |path: Path, selector: &str| -> Found<Phi> {
        let value = find(selector)?;
        Ok(Phi(path, value.clone(), around(&value)?))
    };
    let relax = || {
        let is_animated = !dom::is_motion_reduced();
        Action::Model(Modelling::RelaxOrStop { is_animated })
    };
    Ok(Box::new(States {
        plot: Timed::new(find("#states")?, None),
        axis: Timed::new(find("#states-axis")?, None),
        phase: Canvas::new(find("#phase")?),
        errors: Canvas::new(find("#errors")?),
        frame: find(".states .frame")?,
        rows: Vec::new(),
        ranges: [(0.0, 1.0); 2],
        phis: [
            phi(Path::Relaxed, "#phi-relaxed")?,
            phi(Path::SumUp, "#phi-sum-up")?,
            phi(Path::Best, "#phi-best")?,
            phi(Path::Rival, "#phi-rival")?,
        ],
        rival_name: find("#phi-rival-name")?,
        constants: find("#constants")?,
        status: List::new("#model-status")?,
        relax: button_with("relax", relax)?,
        stop: button("stopRefining", Action::Toggle(Stoppable::Refinement))?,
    }))
}

impl Panel for States {
    fn arrange(&mut self, scene: Scene) {
        let known = scene.answers.states.as_ref();
        let height = known.map_or(0.0, |known| state_rows::height(&known.dynamics));
        dom::set_style(&self.frame, "--rows", &height.to_string());
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![
            &mut self.plot.canvas,
            &mut self.axis.canvas,
            &mut self.phase,
            &mut self.errors,
        ]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        let answers = scene.answers;
        let Some(known) = &answers.states else { return };
        if !scene.is_pointer_down() {
            self.ranges = [0, 1].map(|index| states::fitting_range(answers, Some(index)));
            self.rows = state_rows::fitting(answers);
        }
        let horizon = answers.problem.grid().horizon();
        self.plot.show(frame, |sheet| {
            state_rows::draw(sheet, frame.timeline, answers, &self.rows)
        });
        self.axis.show_axis(frame);
        self.phase.show(frame.theme, |sheet| {
            phase::draw(sheet, answers, self.ranges)
        });
        self.errors.show(frame.theme, |sheet| {
            theorem::draw(sheet, &known.errors().0, horizon)
        });
    }

    fn write(&mut self, scene: Scene) {
        let (state, answers) = (scene.state, scene.answers);
        let Some(known) = &answers.states else { return };
        if answers.wanted.errors {
            dom::set_text(&self.constants, &model::constants(known));
        }
        for Phi(path, value, key) in &self.phis {
            let text = model::phi(answers, *path);
            dom::show(key, text.is_some());
            dom::set_text(value, text.as_deref().unwrap_or(""));
        }
        let rival = answers.wanted.rival.map_or("", |rival| rival.title());
        dom::set_text(&self.rival_name, &rival.to_lowercase());

        let mut lines = Vec::from_iter(
            model::failure(known)
                .into_iter()
                .chain(model::inaccuracy(known)),
        );
        let bad = lines.len();
        lines.extend(model::relaxing(scene));
        lines.extend(model::breaches(answers));
        lines.extend(
            model::refining(answers)
                .into_iter()
                .chain(model::refined_horizon(answers)),
        );
        for (i, item) in self.status.show(&lines).iter().enumerate() {
            dom::set_attribute(item, "class", if i < bad { "bad" } else { "" });
        }
        dom::set_text(
            &self.relax,
            if state.relaxing.is_some() {
                "Stop"
            } else {
                "Relax"
            },
        );
        dom::show(&self.stop, answers.is_refining());
        dom::set_text(
            &self.stop,
            words::stop_or_resume(state.is_stopped(Stoppable::Refinement)),
        );
    }
}
