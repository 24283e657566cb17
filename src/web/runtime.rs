//! The loop that keeps the screen in step with the app: an action, then a frame, then turns for
//! whatever work is left.

use std::cell::{Cell, OnceCell, RefCell};

use wasm_bindgen::prelude::*;

use super::screen::Screen;
use super::{address, dom, effects, events};
use crate::app::{Action, App, Scene};
use crate::script::pace;
use crate::work::Budget;
use crate::work::scheduler::Lent;

/// A frame that has taken this long leaves its figures to the next, as does the first of a large
/// problem. During a drag there is no next that would be quicker.
const LONGEST_FRAME_MS: f64 = 16.0;

struct Runtime {
    /// It is only changed in calls that cannot reach the DOM, so it can be read at any event.
    app: RefCell<App>,
    screen: RefCell<Screen>,
    /// It is called once the first address has been opened. No frame is asked for until then.
    on_ready: Cell<Option<fn()>>,
    on_frame: js_sys::Function,
    is_frame_due: Cell<bool>,
    needs_measuring: Cell<bool>,
    needs_painting: Cell<bool>,
    /// Whether the last frame left its figures to the next.
    is_catching_up: Cell<bool>,
}

thread_local! {
    static RUNTIME: OnceCell<Runtime> = const { OnceCell::new() };
}

fn with<T>(task: impl FnOnce(&Runtime) -> T) -> T {
    RUNTIME.with(|runtime| task(runtime.get().expect("the runtime is started first")))
}

pub fn start(app: App, screen: Screen, on_ready: fn()) {
    let runtime = Runtime {
        app: app.into(),
        screen: screen.into(),
        on_ready: Some(on_ready).into(),
        on_frame: Closure::<dyn Fn()>::new(|| _ = draw_now())
            .into_js_value()
            .unchecked_into(),
        is_frame_due: true.into(),
        needs_measuring: true.into(),
        needs_painting: false.into(),
        is_catching_up: false.into(),
    };
    RUNTIME.with(|cell| _ = cell.set(runtime));
    events::connect(|action| with(|runtime| runtime.handle(action)));
    pace::admit(|borrow| with(|runtime| runtime.lend(borrow)));
}

pub fn look<T>(task: impl FnOnce(Scene) -> T) -> T {
    with(|runtime| task(runtime.app.borrow().scene()))
}

/// Solves and draws whatever has changed, without waiting for the frame. Returns false if that took
/// so long that the figures were left to the next call.
pub fn draw_now() -> bool {
    with(|runtime| {
        events::hold(|| runtime.draw());
        !runtime.is_catching_up.get()
    })
}

/// Waits until the problem's first answer is drawn. A large one takes some turns for that.
pub async fn first_answer() {
    while !(draw_now() && look(|scene| scene.answers.rounding.has_first_answer())) {
        pace::pause().await;
    }
}

/// Sizes, colours or the pixel ratio may have changed.
pub fn measure_again() {
    with(|runtime| {
        runtime.needs_measuring.set(true);
        runtime.ask_for_frame();
    });
}

/// The browser may have dropped what the canvases showed.
pub fn repaint() {
    with(|runtime| {
        runtime.needs_painting.set(true);
        runtime.ask_for_frame();
    });
}

/// Measures again, and at once, or the browser would show the old picture stretched for a frame.
pub fn fit_now() {
    measure_again();
    if !with(|runtime| runtime.is_catching_up.get()) {
        draw_now();
    }
}

impl Runtime {
    fn handle(&self, action: Action) {
        let effects = self.app.borrow_mut().dispatch(action);
        self.pass_on_reports();
        let app = self.app.borrow();
        self.screen.borrow_mut().respond(app.scene().state);
        effects
            .into_iter()
            .for_each(|effect| effects::carry_out(effect, app.scene()));
        self.ask_for_frame();
        if app.scene().state.awaited.is_none() {
            self.on_ready.take().inspect(|on_ready| on_ready());
        }
    }

    fn pass_on_reports(&self) {
        let reports = self.app.borrow_mut().take_reports();
        reports.into_iter().for_each(events::send);
    }

    fn lend(&self, borrow: &mut dyn FnMut(Lent)) {
        if self.has_work() {
            self.ask_for_frame();
        }
        borrow(self.app.borrow_mut().lend_jobs());
        self.pass_on_reports();
    }

    fn has_work(&self) -> bool {
        let mut app = self.app.borrow_mut();
        app.lend_jobs().iter().any(|job| job.priority().is_some())
    }

    fn draw(&self) {
        if !self.is_frame_due.take() {
            return;
        }
        let frame = Budget::on(pace::now, LONGEST_FRAME_MS);
        self.app.borrow_mut().catch_up();
        if self.has_work() {
            pace::wake();
        }
        let (app, mut screen) = (self.app.borrow(), self.screen.borrow_mut());
        let scene = app.scene();
        let is_rearranged = screen.arrange(scene);
        if is_rearranged {
            self.needs_measuring.set(true);
        }
        if self.needs_painting.take() {
            screen.forget_pictures();
        }
        let is_full = frame.is_spent() || is_rearranged && scene.answers.rounding.is_preparing();
        let is_late = is_full && !scene.is_pointer_down() && !self.is_catching_up.get();
        self.is_catching_up.set(is_late);
        if is_late {
            self.ask_for_frame();
        } else {
            screen.draw(scene, self.needs_measuring.take());
        }
        // Text comes last, or setting a canvas's font would make the browser restyle it at once.
        screen.write(scene);
        if !is_late && !scene.is_pointer_down() {
            // After a crash, the page comes back to this.
            dom::set_attribute(&dom::root(), "data-drawn", &address::fragment());
        }
    }

    fn ask_for_frame(&self) {
        if !self.is_frame_due.replace(true) {
            _ = dom::window().request_animation_frame(&self.on_frame);
        }
    }
}
