//! The parts of the page, each of which shows some of a [`Scene`]. They never change the state.

mod figures;
pub mod message;
mod readout;
mod result;
mod rules;
pub mod settings;

pub use figures::Figures;
pub use readout::Cursor;

use super::answers::Answers;
use super::dom;
use super::state::{Document, History, Spacing, View};
use crate::problem::{Grid, Problem, Series, Spec};

/// All that a frame shows.
pub struct Scene<'a> {
    pub history: &'a History,
    pub view: &'a View,
    pub answers: &'a Answers,
    pub cursor: Option<Cursor>,
    pub hovered_limit: Option<u32>,
    /// Axes hold still while it is.
    pub is_pointer_down: bool,
}

impl Scene<'_> {
    fn document(&self) -> &Document {
        self.history.present()
    }

    fn problem(&self) -> &Problem {
        &self.answers.problem
    }

    /// All that the forms show. A stroke leaves this the same, and so costs them nothing.
    fn forms(&self) -> Forms {
        let mut rules = self.problem().spec().clone();
        rules
            .controls
            .iter_mut()
            .for_each(|c| c.relaxed = Series::default());
        Forms {
            rules,
            grid: self.problem().grid().clone(),
            spacing: self.document().spacing.clone(),
            example: self.document().example,
            view: self.view.clone(),
            steps: (self.history.can_undo(), self.history.can_redo()),
        }
    }
}

#[derive(PartialEq)]
struct Forms {
    rules: Spec,
    grid: Grid,
    spacing: Spacing,
    example: Option<&'static str>,
    view: View,
    steps: (bool, bool),
}

pub struct Panels {
    pub figures: Figures,
    forms: Option<Forms>,
}

impl Panels {
    pub fn new() -> Self {
        settings::list_examples();
        Self {
            figures: Figures::new(),
            forms: None,
        }
    }

    /// Makes the next frame fill in every field again, as after an entry that was refused.
    pub fn reset_forms(&mut self) {
        self.forms = None;
    }

    pub fn show(&mut self, scene: &Scene) {
        let forms = Some(scene.forms());
        if forms != self.forms {
            self.forms = forms;
            dom::set_flag(&dom::root(), "data-projected", scene.view.is_projected);
            settings::show(scene);
            rules::show(scene);
            self.figures.arrange(scene);
        }
        self.figures.show(scene);
        result::show(scene);
        readout::show(scene, &self.figures.timeline);
    }
}
