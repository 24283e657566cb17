//! Stepping, playing, and pointing at nodes.

use wasm_bindgen_futures::spawn_local;
use web_sys::{Event, KeyboardEvent};

use crate::web::app::App;
use crate::web::frame;
use crate::web::panels::steps;
use crate::web::{dom, pace};

/// A long search is played in about this time, and a short one at a pace for reading.
const WHOLE_MS: f64 = 25_000.0;
const STEP_MS: (f64, f64) = (40.0, 1400.0);

pub fn listen() {
    dom::listen(&dom::document(), "keydown", |event: KeyboardEvent| {
        let is_taken = dom::target(
            &event,
            "input, select, textarea, dialog, [role=application]",
        )
        .is_some();
        let action = match event.key().as_str() {
            _ if is_taken || event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            "ArrowRight" => "stepForward",
            "ArrowLeft" => "stepBack",
            "Home" if dom::target(&event, "#player").is_some() => "firstStep",
            "End" if dom::target(&event, "#player").is_some() => "lastStep",
            _ => return,
        };
        frame::update(|app| {
            if app.panels.stage.has("player") {
                event.prevent_default();
                press(app, action);
            }
        });
    });
    for name in ["pointerover", "pointerleave"] {
        dom::listen(&dom::by_id("queue"), name, |event: Event| {
            let node =
                dom::target(&event, "[data-node]").and_then(|row| dom::index(&row, "data-node"));
            frame::update(|app| app.hovered_node = node);
        });
    }
}

/// Acts on a button, if it is one of the player's.
pub fn press(app: &mut App, action: &str) {
    let last = steps::count(&app.answers);
    let step = app.view.step.min(last);
    match action {
        "firstStep" => go_to(app, 0),
        "stepBack" => go_to(app, step.saturating_sub(1)),
        "stepForward" => go_to(app, step + 1),
        "lastStep" => go_to(app, last),
        "play" if app.playing.is_some() => app.playing = None,
        "play" => {
            let started = pace::now();
            (app.view.step, app.playing) = (if step == last { 0 } else { step + 1 }, Some(started));
            spawn_local(play(started));
        }
        _ => {}
    }
}

/// The last step stays the last when the problem is redrawn.
pub fn go_to(app: &mut App, step: usize) {
    app.playing = None;
    app.view.step = if step >= steps::count(&app.answers) {
        usize::MAX
    } else {
        step
    };
}

async fn play(started: f64) {
    while let Some(steps) =
        frame::read(|app| (app.playing == Some(started)).then(|| steps::count(&app.answers)))
            .flatten()
    {
        let pause = (WHOLE_MS / steps as f64).clamp(STEP_MS.0, STEP_MS.1);
        pace::sleep(pause).await;
        frame::update(|app| {
            if app.playing == Some(started) {
                go_to(
                    app,
                    app.view
                        .step
                        .saturating_add((steps as f64 * pause / WHOLE_MS).max(1.0) as usize),
                );
                app.playing = Some(started).filter(|_| app.view.step < steps);
            }
        });
    }
}
