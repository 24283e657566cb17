//! The page's one state, and the loop that keeps the screen in step with it.

use std::cell::RefCell;
use std::collections::BTreeMap;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::address::{self, Address};
use super::answers::Answers;
use super::dom;
use super::import::Import;
use super::pace::{Deadline, SLICE_MS, pause};
use super::panels::{Cursor, Panels, Scene, message, stage};
use super::state::saved::Work;
use super::state::{Document, EXPLORER, Edit, History, Stroke, View, Zoom};
use crate::problem::Error;

/// How long a frame may search before it draws what it has.
const FRAME_SEARCH_MS: f64 = 8.0;

/// What the pointer that is down is doing.
pub enum Drag {
    Draw(Box<Stroke>),
    Corridor,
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
    /// The work on the other pages.
    shelf: BTreeMap<String, History>,
    pub view: View,
    pub answers: Answers,
    pub import: Option<Import>,
    pub panels: Panels,
    pub address: Address,
    /// With the id of its pointer.
    pub drag: Option<(i32, Drag)>,
    pub cursor: Option<Cursor>,
    pub hovered_limit: Option<u32>,
    is_frame_due: bool,
    is_working: bool,
}

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
    static ON_FRAME: JsValue = Closure::<dyn Fn()>::new(draw_now).into_js_value();
}

pub fn start() {
    let (document, view) = (stage::first_document(EXPLORER), View::default());
    APP.set(Some(App {
        answers: Answers::new(
            &document.problem,
            view.method,
            Deadline::after(FRAME_SEARCH_MS),
        ),
        address: Address::new(vec![(view.page.clone(), document.clone())], view.clone()),
        history: History::new(document),
        shelf: BTreeMap::new(),
        view,
        import: None,
        panels: Panels::new(),
        drag: None,
        cursor: None,
        hovered_limit: None,
        is_frame_due: true,
        is_working: false,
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
        if app.drag.is_none() {
            app.history.end_gesture();
            app.address.follow(app.work(), &app.view);
        }
        if !std::mem::replace(&mut app.is_frame_due, true) {
            _ = ON_FRAME.with(|call| dom::window().request_animation_frame(call.unchecked_ref()));
        }
    });
}

/// Solves and draws whatever has changed, without waiting for the frame.
pub fn draw_now() {
    with(|app| {
        if !std::mem::take(&mut app.is_frame_due) {
            return;
        }
        let (document, view) = (app.history.present(), &app.view);
        let deadline = Deadline::after(FRAME_SEARCH_MS);
        app.answers.follow(&document.problem, view.method, deadline);
        let is_chart_held = matches!(app.drag, Some((_, Drag::Chart)));
        app.answers
            .follow_chart(view.selected, is_chart_held, deadline);
        app.panels.show(&Scene {
            history: &app.history,
            view,
            answers: &app.answers,
            import: app.import.as_ref(),
            cursor: app.cursor,
            hovered_limit: app.hovered_limit,
            is_pointer_down: app.drag.is_some(),
        });
        if app.drag.is_none() {
            // After a crash, the page comes back to this.
            dom::set_attribute(&dom::root(), "data-drawn", &address::fragment());
        }
        if app.has_work() && !std::mem::replace(&mut app.is_working, true) {
            spawn_local(work_in_background());
        }
    });
}

async fn work_in_background() {
    while read(|app| app.is_working) == Some(true) {
        pause().await;
        update(|app| {
            // After an edit, the next frame starts new answers and this work with them.
            app.is_working = app.has_work() && app.answers.problem == app.document().problem;
            if app.is_working {
                app.work_until(Deadline::after(SLICE_MS));
            }
        });
    }
}

impl App {
    pub fn document(&self) -> &Document {
        self.history.present()
    }

    /// The work on the page in view, and whatever has been changed on the others.
    pub fn work(&self) -> Work {
        let changed = self.shelf.iter().filter(|(_, history)| history.can_undo());
        let pages = changed.chain([(&self.view.page, &self.history)]);
        pages
            .map(|(page, history)| (page.clone(), history.present().clone()))
            .collect()
    }

    fn has_work(&self) -> bool {
        self.import.as_ref().is_some_and(Import::has_work) || self.answers.has_work()
    }

    fn work_until(&mut self, deadline: Deadline) {
        let Some(import) = self.import.as_mut().filter(|import| import.has_work()) else {
            return self.answers.work(deadline);
        };
        if let Some(problem) = import.work(deadline) {
            self.import = None;
            self.go(EXPLORER);
            self.open(Document::new(problem));
        }
    }

    /// Applies `edit`, or leaves the work as it was and says why.
    pub fn edit(&mut self, edit: Edit) {
        self.record(self.document().edited(edit));
    }

    pub fn record(&mut self, document: Result<Document, Error>) {
        match document {
            Ok(document) => {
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

    /// Goes to another page. Each has its own work, and its own undo.
    pub fn go(&mut self, page: &str) {
        if page != self.view.page {
            self.let_go();
            let history = self
                .shelf
                .remove(page)
                .unwrap_or_else(|| History::new(stage::first_document(page)));
            let left = std::mem::replace(&mut self.view.page, page.into());
            self.shelf
                .insert(left, std::mem::replace(&mut self.history, history));
            self.view.start_over();
            self.cursor = None;
        }
    }

    /// Gives a page that is out of view its work from a link, unless it has newer work.
    pub fn shelve(&mut self, page: String, document: Document) {
        let history = self
            .shelf
            .entry(page)
            .or_insert_with_key(|page| History::new(stage::first_document(page)));
        if !history.can_undo() {
            history.record(document);
            history.end_gesture();
        }
    }

    /// Ends the gesture under way, before the work changes beneath it.
    pub fn let_go(&mut self) {
        self.drag = None;
        self.history.end_gesture();
    }
}
