//! The thread's one loop of long work: a turn for one job, then a pause in which the host can draw
//! and handle input. The scripts' calls and, if there is one, the page take their turns here.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::MessageChannel;

use crate::work::scheduler::{Job, Lent, Priority, Scheduler, TURN_MS};
use crate::work::{Budget, Task};

#[wasm_bindgen]
extern "C" {
    /// A window, a worker and Node all have this.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn performance_now() -> f64;
}

/// Lends the page's jobs to the function that it is given.
pub type Lender = fn(&mut dyn FnMut(Lent));

thread_local! {
    static CALLS: RefCell<Vec<Box<dyn Job>>> = RefCell::default();
    static PAGE: Cell<Lender> = const { Cell::new(|borrow| borrow(Vec::new())) };
    static IS_RUNNING: Cell<bool> = const { Cell::new(false) };
}

/// Milliseconds since the thread began.
pub fn now() -> f64 {
    performance_now()
}

/// Lets the page's jobs take turns too.
#[cfg(feature = "web")]
pub fn admit(page: Lender) {
    PAGE.set(page);
}

/// Starts the loop, unless it runs. It ends when no job has anything to do.
pub fn wake() {
    if !IS_RUNNING.replace(true) {
        spawn_local(run());
    }
}

async fn run() {
    let mut scheduler = Scheduler::default();
    while IS_RUNNING.get() {
        pause().await;
        PAGE.get()(&mut |of_page| {
            CALLS.with_borrow_mut(|calls| {
                let mut jobs: Lent = of_page;
                jobs.extend(calls.iter_mut().map(Box::as_mut));
                IS_RUNNING.set(scheduler.turn(jobs, &Budget::on(now, TURN_MS)));
                calls.retain(|call| call.priority().is_some());
            });
        });
    }
}

/// A script's call, between its turns.
struct Call<W> {
    work: Rc<RefCell<Option<W>>>,
    advance: fn(&mut W, u64) -> bool,
    limit: Budget,
    /// It is called and dropped when the work has ended or the limit is spent.
    on_end: Option<Function>,
}

impl<W> Job for Call<W> {
    fn priority(&self) -> Option<Priority> {
        self.on_end.as_ref().map(|_| Priority::Answer)
    }

    fn advance(&mut self, budget: &Budget) {
        let budget = self.limit.at_most(budget.left_ms());
        let mut work = self.work.borrow_mut();
        let has_ended = work
            .as_mut()
            .is_none_or(|work| budget.run(|steps| (self.advance)(work, steps)));
        if let Some(on_end) = self.on_end.take_if(|_| has_ended || self.limit.is_spent()) {
            _ = on_end.call0(&JsValue::NULL);
        }
    }
}

/// Advances `work` until it ends or `limit` is spent. Its first turn comes at once, and most work
/// needs no other.
pub async fn in_turns<W: 'static>(
    mut work: W,
    advance: fn(&mut W, u64) -> bool,
    limit: Budget,
) -> W {
    if limit
        .at_most(TURN_MS)
        .run(|steps| advance(&mut work, steps))
        || limit.is_spent()
    {
        return work;
    }
    let work = Rc::new(RefCell::new(Some(work)));
    let ended = Promise::new(&mut |resolve, _| {
        let (work, limit, on_end) = (work.clone(), limit.clone(), Some(resolve));
        CALLS.with_borrow_mut(|calls| {
            calls.push(Box::new(Call {
                work,
                advance,
                limit,
                on_end,
            }))
        });
    });
    wake();
    _ = JsFuture::from(ended).await;
    work.take().expect("a call only borrows its work")
}

/// Does all of `task`, in turns.
pub async fn finish<T: 'static>(task: Task<T>) -> T {
    in_turns(task, Task::advance, Budget::on(now, f64::INFINITY))
        .await
        .finish()
}

/// Waits for a task of its own. A message does that without the 4 ms that a timer would add.
pub async fn pause() {
    let channel = MessageChannel::new().expect("every host has message channels");
    let message = Promise::new(&mut |resolve, _| channel.port1().set_onmessage(Some(&resolve)));
    if channel.port2().post_message(&0.into()).is_ok() {
        _ = JsFuture::from(message).await;
    }
    // An open port would keep Node from exiting.
    channel.port1().close();
}
