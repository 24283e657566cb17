//! The page's one state, and the loop that keeps the screen in step with it.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::address::{self, Address};
use super::answers::{Answers, Rival};
use super::dom;
use super::facet_table::FacetTable;
use super::import::Import;
use super::pace::{Deadline, SLICE_MS, pause};
use super::panels::{Cursor, Panels, Scene, message, stage};
use super::paper::Paper;
use super::relaxing::Relaxing;
use super::state::saved::Work;
use super::state::{Document, EXPLORER, Edit, History, Stroke, View, Zoom};
use crate::problem::Error;

/// How long a frame may search before it draws what it has.
const FRAME_SEARCH_MS: f64 = 8.0;
/// A frame that has taken this long, as the first of a large problem may, leaves its figures to the
/// next. During a drag there is no next that would be quicker.
const LONGEST_FRAME_MS: f64 = 16.0;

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
    facets: FacetTable,
    /// When the player was started, while it plays.
    pub playing: Option<f64>,
    pub hovered_node: Option<usize>,
    pub panels: Panels,
    pub address: Address,
    /// With the id of its pointer.
    pub drag: Option<(i32, Drag)>,
    pub cursor: Option<Cursor>,
    pub hovered_limit: Option<u32>,
    is_frame_due: bool,
    is_working: bool,
    /// Whether the last frame left its figures to this one.
    pub is_catching_up: bool,
}

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
    static ON_FRAME: JsValue = Closure::<dyn Fn()>::new(draw_now).into_js_value();
}

pub fn start() {
    let (document, view) = stage::opening(EXPLORER);
    APP.set(Some(App {
        answers: Answers::new(
            &document.problem,
            view.method,
            Deadline::after(FRAME_SEARCH_MS),
        ),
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
        is_catching_up: false,
    }));
}

/// Events that the page's own changes to the DOM set off find the app in use, and are dropped.
fn with<T>(task: impl FnOnce(&mut App) -> T) -> Option<T> {
    APP.with(|app| app.try_borrow_mut().ok()?.as_mut().map(task))
}

pub fn read<T>(task: impl FnOnce(&App) -> T) -> Option<T> {
    with(|app| task(app))
}

/// Changes the app, and shows the change in the next frame.
pub fn update(change: impl FnOnce(&mut App)) {
    with(|app| {
        change(app);
        let last = app.document().problem.controls().len() - 1;
        app.view.selected = app.view.selected.min(last);
        if app.drag.is_none() && !app.relaxing.is_running() {
            app.history.end_gesture();
        }
        if app.drag.is_none() && !app.relaxing.is_running() && app.playing.is_none() {
            app.address.follow(app.work(), &app.view);
        }
        app.ask_for_frame();
    });
}

/// Solves and draws whatever has changed, without waiting for the frame.
pub fn draw_now() {
    with(|app| {
        if !std::mem::take(&mut app.is_frame_due) {
            return;
        }
        let (document, view) = (app.history.present(), &app.view);
        let (deadline, overdue) = (
            Deadline::after(FRAME_SEARCH_MS),
            Deadline::after(LONGEST_FRAME_MS),
        );
        app.answers.follow(&document.problem, view.method, deadline);
        app.panels.stage.show(view);
        let mut wanted = app.panels.stage.wanted(view);
        wanted
            .rival
            .take_if(|rival| *rival == Rival::Refined && document.problem.spec().model.is_none());
        app.answers.follow_wishes(
            wanted,
            &document.attempt,
            matches!(app.drag, Some((_, Drag::Chart))),
            deadline,
        );
        app.facets.ask(view.facets);
        let scene = Scene {
            history: &app.history,
            view,
            answers: &app.answers,
            import: app.import.as_ref(),
            relaxing: &app.relaxing,
            paper: &app.paper,
            facets: &app.facets,
            is_playing: app.playing.is_some(),
            hovered_node: app.hovered_node,
            cursor: app.cursor,
            hovered_limit: app.hovered_limit,
            is_pointer_down: app.drag.is_some(),
        };
        app.panels.show_forms(&scene);
        if app.drag.is_none()
            && overdue.has_passed()
            && !std::mem::replace(&mut app.is_catching_up, true)
        {
            app.panels.show_text(&scene);
            return app.ask_for_frame();
        }
        app.is_catching_up = false;
        // Text comes last, or setting a canvas's font would make the browser restyle it at once.
        app.panels.figures.show(&scene);
        app.panels.show_text(&scene);
        if app.drag.is_none() {
            // After a crash, the page comes back to this.
            dom::set_attribute(&dom::root(), "data-drawn", &address::fragment());
        }
        if app.next_job().is_some() && !std::mem::replace(&mut app.is_working, true) {
            spawn_local(work_in_background());
        }
    });
}

async fn work_in_background() {
    while read(|app| app.is_working) == Some(true) {
        pause().await;
        update(|app| {
            // After an edit, the next frame starts new answers and this work with them.
            let job = app
                .next_job()
                .filter(|_| app.answers.problem == app.document().problem);
            app.is_working = job
                .inspect(|job| job(app, Deadline::after(SLICE_MS)))
                .is_some();
        });
    }
}

impl App {
    pub fn document(&self) -> &Document {
        self.history.present()
    }

    fn ask_for_frame(&mut self) {
        if !std::mem::replace(&mut self.is_frame_due, true) {
            _ = ON_FRAME.with(|call| dom::window().request_animation_frame(call.unchecked_ref()));
        }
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
    fn next_job(&self) -> Option<fn(&mut Self, Deadline)> {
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
