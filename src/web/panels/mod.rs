//! The parts of the page, each of which shows some of a [`Scene`]. They never change the state.

pub mod equations;
mod figures;
mod game;
mod live;
pub mod message;
mod model;
pub mod preview;
mod readout;
mod result;
mod rules;
pub mod settings;
pub mod share;
pub mod stage;
pub mod steps;
mod tables;

pub use figures::Figures;
pub use readout::Cursor;

use super::answers::{Answers, Wanted};
use super::dom;
use super::facet_table::FacetTable;
use super::import::Import;
use super::paper::Paper;
use super::plots::{Theme, Timeline};
use super::relaxing::Relaxing;
use super::state::{Document, History, Spacing, View};
use crate::problem::{Grid, Problem, Series, Spec};

/// All that a frame shows.
pub struct Scene<'a> {
    pub history: &'a History,
    pub view: &'a View,
    pub answers: &'a Answers,
    pub import: Option<&'a Import>,
    pub relaxing: &'a Relaxing,
    pub paper: &'a Paper,
    pub facets: &'a FacetTable,
    pub is_playing: bool,
    pub hovered_node: Option<usize>,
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
            view: View {
                step: 0,
                ..self.view.clone()
            },
            wanted: self.answers.wanted,
            steps: (self.history.can_undo(), self.history.can_redo()),
        }
    }
}

/// What all figures of a frame share.
#[derive(Clone, Copy)]
struct Frame<'a> {
    theme: &'a Theme,
    timeline: &'a Timeline,
}

#[derive(PartialEq)]
struct Forms {
    rules: Spec,
    grid: Grid,
    spacing: Spacing,
    example: Option<&'static str>,
    view: View,
    wanted: Wanted,
    steps: (bool, bool),
}

pub struct Panels {
    pub figures: Figures,
    pub stage: stage::Stage,
    /// How far the paper's table had got when it was last shown.
    paper_shown: Option<(usize, bool)>,
    forms: Option<Forms>,
}

impl Panels {
    pub fn new() -> Self {
        settings::list_examples();
        model::list_models();
        Self {
            figures: Figures::new(),
            stage: stage::Stage::new(),
            forms: None,
            paper_shown: None,
        }
    }

    /// Makes the next frame fill in every field again, as after an entry that was refused.
    pub fn reset_forms(&mut self) {
        self.forms = None;
    }

    pub fn show_forms(&mut self, scene: &Scene) {
        let forms = Some(scene.forms());
        if forms != self.forms {
            self.forms = forms;
            dom::set_flag(&dom::root(), "data-projected", scene.view.is_projected);
            let theme = scene
                .view
                .is_dark
                .map_or("system", |is_dark| if is_dark { "dark" } else { "light" });
            dom::set_attribute(&dom::root(), "data-theme", theme);
            settings::show(scene);
            rules::show(scene);
            model::show_menu(scene);
            self.figures.arrange(scene);
        }
    }

    pub fn show_text(&mut self, scene: &Scene) {
        self.figures.show_captions(scene);
        result::show(scene);
        game::show(scene);
        live::show(&self.stage.live_values, scene.answers);
        let paper = Some((scene.paper.jobs_done(), scene.paper.is_stopped));
        if self.stage.has("paper") && std::mem::replace(&mut self.paper_shown, paper) != paper {
            tables::show_paper(scene.paper);
        }
        if self.stage.has("facets") {
            tables::show_facets(scene.facets);
        }
        preview::show(scene.import);
        if scene.view.embed.is_some() && !scene.is_pointer_down {
            share::show_way_out();
        }
        readout::show(scene, &self.figures.timeline, &self.figures.cursors);
    }
}
