//! The clock that the core does without: slices of time, and pauses between them.

use js_sys::Promise;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageChannel, Performance};

use super::dom;
use crate::rounding::Task;

/// How long background work may keep the page's thread at a stretch.
pub const SLICE_MS: f64 = 8.0;
/// The steps between two looks at the clock: about a tenth of a millisecond.
const STEPS: u64 = 2000;

thread_local! {
    static PERFORMANCE: Performance = dom::window().performance().expect("browsers have a clock");
}

/// Milliseconds since the page was opened.
pub fn now() -> f64 {
    PERFORMANCE.with(Performance::now)
}

#[derive(Clone, Copy, Debug)]
pub struct Deadline(f64);

impl Deadline {
    pub fn after(milliseconds: f64) -> Self {
        Self(now() + milliseconds)
    }

    pub fn has_passed(self) -> bool {
        now() >= self.0
    }

    /// Calls `advance` at least once, until it reports the end or the time is up. Returns which.
    pub fn run(self, mut advance: impl FnMut(u64) -> bool) -> bool {
        while !advance(STEPS) {
            if self.has_passed() {
                return false;
            }
        }
        true
    }

    /// [`run`](Self::run) in slices, between which the page handles input and draws.
    pub async fn run_in_slices(self, mut advance: impl FnMut(u64) -> bool) -> bool {
        while !Self(self.0.min(now() + SLICE_MS)).run(&mut advance) {
            if self.has_passed() {
                return false;
            }
            pause().await;
        }
        true
    }
}

/// Does all of `task`, in slices.
pub async fn finish<T>(mut task: Task<T>) -> T {
    Deadline(f64::INFINITY)
        .run_in_slices(|steps| task.advance(steps))
        .await;
    task.finish()
}

/// Waits for a task of its own. A message does that without the 4 ms that a timer would add.
pub async fn pause() {
    let channel = MessageChannel::new().expect("browsers have message channels");
    let message = Promise::new(&mut |resolve, _| channel.port1().set_onmessage(Some(&resolve)));
    if channel.port2().post_message(&0.into()).is_ok() {
        _ = JsFuture::from(message).await;
    }
    channel.port1().close();
}

pub async fn sleep(milliseconds: f64) {
    let timer = Promise::new(&mut |resolve, _| {
        _ = dom::window().set_timeout_with_callback_and_timeout_and_arguments_0(
            &resolve,
            milliseconds.ceil() as i32,
        );
    });
    _ = JsFuture::from(timer).await;
}
