//! The page's one state, and the loop that keeps the screen in step with it.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::answers::Answers;
use super::dom;
use super::pace::{Deadline, SLICE_MS, pause};
use super::panels::{Cursor, Panels, Scene, message};
use super::state::{Document, Edit, History, Stroke, Tool, View, Zoom};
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
    pub history: History,
    pub view: View,
    pub answers: Answers,
    pub panels: Panels,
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

pub fn start(document: Document, view: View) {
    let deadline = Deadline::after(FRAME_SEARCH_MS);
    APP.set(Some(App {
        answers: Answers::new(&document.problem, view.method, deadline),
        history: History::new(document),
        view,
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
            cursor: app.cursor,
            hovered_limit: app.hovered_limit,
            is_pointer_down: app.drag.is_some(),
        });
        if app.answers.has_work() && !std::mem::replace(&mut app.is_working, true) {
            spawn_local(work_in_background());
        }
    });
}

async fn work_in_background() {
    while read(|app| app.is_working) == Some(true) {
        pause().await;
        update(|app| {
            // After an edit, the next frame starts new answers and this work with them.
            app.is_working =
                app.answers.has_work() && app.answers.problem == app.document().problem;
            if app.is_working {
                app.answers.work(Deadline::after(SLICE_MS));
            }
        });
    }
}

impl App {
    pub fn document(&self) -> &Document {
        self.history.present()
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
        (self.view.selected, self.view.zoom) = (0, Zoom::WHOLE);
        if matches!(self.view.tool, Tool::Fix(_)) {
            self.view.tool = Tool::Freehand;
        }
    }

    /// Ends the gesture under way, before the work changes beneath it.
    pub fn let_go(&mut self) {
        self.drag = None;
        self.history.end_gesture();
    }
}
