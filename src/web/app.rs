//! The page's one state, and the changes that input can make to it.

use super::address::Address;
use super::answers::Answers;
use super::facet_table::FacetTable;
use super::import::Import;
use super::pace::{Deadline, SLICE_MS};
use super::panels::{Cursor, Panels, message, stage};
use super::paper::Paper;
use super::relaxing::Relaxing;
use super::state::saved::Work;
use super::state::{Document, EXPLORER, Edit, History, Stroke, View, Zoom};
use crate::problem::Error;

/// What the pointer that is down is doing.
pub enum Drag {
    Draw(Box<Stroke>),
    Corridor,
    /// Painting the user's own schedule: the control, the value, and the last cell reached.
    Paint(usize, bool, usize),
    /// Panning, from this position and zoom.
    Pan(f64, Zoom),
    Chart,
    CellSlider,
    /// Something that the browser looks after, such as a slider.
    Native,
}

pub struct App {
    /// The work on the page in view.
    pub history: History,
    /// The other pages that have been visited.
    shelf: Vec<(View, History)>,
    pub view: View,
    pub answers: Answers,
    pub import: Option<Import>,
    pub relaxing: Relaxing,
    pub paper: Paper,
    pub facets: FacetTable,
    /// When the player was started, while it plays.
    pub playing: Option<f64>,
    pub hovered_node: Option<usize>,
    pub panels: Panels,
    pub address: Address,
    /// With the id of its pointer.
    pub drag: Option<(i32, Drag)>,
    pub cursor: Option<Cursor>,
    pub hovered_limit: Option<u32>,
    pub is_frame_due: bool,
    pub is_working: bool,
    pub is_address_waiting: bool,
    /// Whether the last frame left its figures to this one.
    pub is_catching_up: bool,
}

impl App {
    pub fn new() -> Self {
        let (document, view) = stage::opening(EXPLORER);
        Self {
            answers: Answers::new(&document.problem, view.method, Deadline::after(SLICE_MS)),
            address: Address::new(vec![(view.page.clone(), document.clone())], view.clone()),
            history: History::new(document),
            shelf: Vec::new(),
            view,
            import: None,
            relaxing: Relaxing::default(),
            paper: Paper::default(),
            facets: FacetTable::new(),
            playing: None,
            hovered_node: None,
            panels: Panels::new(),
            drag: None,
            cursor: None,
            hovered_limit: None,
            is_frame_due: true,
            is_working: false,
            is_address_waiting: false,
            is_catching_up: false,
        }
    }

    pub fn document(&self) -> &Document {
        self.history.present()
    }

    /// The work on the page in view, and whatever has been changed on the others.
    pub fn work(&self) -> Work {
        let changed = self
            .shelf
            .iter()
            .filter(|(_, history)| history.can_undo())
            .map(|(view, history)| (view, history));
        changed
            .chain([(&self.view, &self.history)])
            .map(|(view, history)| (view.page.clone(), history.present().clone()))
            .collect()
    }

    /// The first of the jobs that have work left, in the order of how much the user waits for them.
    pub fn next_job(&self) -> Option<fn(&mut Self, Deadline)> {
        let stage = &self.panels.stage;
        type Job = (bool, fn(&mut App, Deadline));
        let jobs: [Job; 5] = [
            (
                self.import.as_ref().is_some_and(Import::has_work),
                Self::read_import,
            ),
            (self.relaxing.is_running(), Self::relax),
            (
                stage.has("paper") && self.paper.has_work(),
                |app, deadline| {
                    app.paper.is_stopped |= app
                        .paper
                        .work(deadline)
                        .inspect_err(message::error)
                        .is_err()
                },
            ),
            (
                stage.has("facets") && self.facets.has_work(),
                |app, deadline| app.facets.work(deadline),
            ),
            (self.answers.has_work(), |app, deadline| {
                app.answers.work(deadline)
            }),
        ];
        jobs.into_iter().find(|job| job.0).map(|job| job.1)
    }

    fn read_import(&mut self, deadline: Deadline) {
        if let Some(problem) = self
            .import
            .as_mut()
            .and_then(|import| import.work(deadline))
        {
            self.import = None;
            self.explore(Document::new(problem));
        }
    }

    fn relax(&mut self, deadline: Deadline) {
        match self.relaxing.work(deadline) {
            Some(Ok(problem)) => self.history.record(Document {
                problem,
                ..self.document().clone()
            }),
            Some(Err(error)) => message::error(&error),
            None => {}
        }
    }

    /// Applies `edit`, or leaves the work as it was and says why.
    pub fn edit(&mut self, edit: Edit) {
        self.record(self.document().edited(edit));
    }

    pub fn record(&mut self, document: Result<Document, Error>) {
        match document {
            Ok(document) => {
                // A second finger or a key has changed what a stroke began on.
                self.drag
                    .take_if(|(_, drag)| matches!(drag, Drag::Draw(_) | Drag::Paint(..)));
                if self.relaxing.is_running() {
                    self.relaxing.stop();
                    self.history.end_gesture();
                }
                self.history.record(document);
                message::clear_error();
            }
            Err(error) => message::error(&error),
        }
    }

    /// Shows other work, as a step that can be undone.
    pub fn open(&mut self, document: Document) {
        self.let_go();
        self.record(Ok(document));
        self.view.start_over();
    }

    /// Shows other work in the explorer.
    pub fn explore(&mut self, document: Document) {
        self.go(EXPLORER);
        self.open(document);
    }

    /// Goes to another page. Each has its own work, and its own undo.
    pub fn go(&mut self, page: &str) {
        if page != self.view.page {
            self.let_go();
            let (view, history) = self.take_from_shelf(page);
            let view = view.in_the_manner_of(&self.view);
            self.shelf.push((
                std::mem::replace(&mut self.view, view),
                std::mem::replace(&mut self.history, history),
            ));
            (self.cursor, self.playing, self.hovered_node) = (None, None, None);
        }
    }

    /// Gives a page that is out of view its work from a link, unless it has newer work.
    pub fn shelve(&mut self, page: &str, document: Document) {
        let (view, mut history) = self.take_from_shelf(page);
        if !history.can_undo() {
            history.record(document);
            history.end_gesture();
        }
        self.shelf.push((view, history));
    }

    fn take_from_shelf(&mut self, page: &str) -> (View, History) {
        let visited = self.shelf.iter().position(|(view, _)| view.page == page);
        visited.map(|i| self.shelf.remove(i)).unwrap_or_else(|| {
            let (document, view) = stage::opening(page);
            (view, History::new(document))
        })
    }

    /// Ends the gesture under way, before the work changes beneath it.
    pub fn let_go(&mut self) {
        self.drag = None;
        self.relaxing.stop();
        self.history.end_gesture();
    }
}
