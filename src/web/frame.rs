//! The loop that keeps the screen in step with the app: a change, then a frame, then slices of
//! whatever work is left.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::answers::Rival;
use super::app::{App, Drag};
use super::dom;
use super::pace::{Deadline, SLICE_MS, pause, sleep};
use super::panels::Scene;

/// How long a frame may search before it draws what it has.
const FRAME_SEARCH_MS: f64 = 8.0;
/// A frame that has taken this long, as the first of a large problem may, leaves its figures to the
/// next. During a drag there is no next that would be quicker.
const LONGEST_FRAME_MS: f64 = 16.0;

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
    static ON_FRAME: JsValue = Closure::<dyn Fn()>::new(draw_now).into_js_value();
}

pub fn start() {
    APP.set(Some(App::new()));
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
        settle(app);
    });
}

#[inline(never)]
fn settle(app: &mut App) {
    let last = app.document().problem.controls().len() - 1;
    app.view.selected = app.view.selected.min(last);
    if app.drag.is_none() && !app.relaxing.is_running() {
        app.history.end_gesture();

        let wait = app.address.follow(app.work(), &app.view);
        if let Some(wait) = wait.filter(|_| !std::mem::replace(&mut app.is_address_waiting, true)) {
            spawn_local(async move {
                sleep(wait).await;
                update(|app| app.is_address_waiting = false);
            });
        }
    }
    ask_for_frame(app);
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
            return ask_for_frame(app);
        }
        app.is_catching_up = false;
        // Text comes last, or setting a canvas's font would make the browser restyle it at once.
        app.panels.figures.show(&scene);
        app.panels.show_text(&scene);
        if app.drag.is_none() {
            // After a crash, the page comes back to this.
            dom::set_attribute(&dom::root(), "data-drawn", &dom::fragment());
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

fn ask_for_frame(app: &mut App) {
    if !std::mem::replace(&mut app.is_frame_due, true) {
        _ = ON_FRAME.with(|call| dom::window().request_animation_frame(call.unchecked_ref()));
    }
}
