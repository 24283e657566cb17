//! When to stop: after a time, or on request.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// The steps between two looks at the clock: about a tenth of a millisecond.
const STEPS: u64 = 2000;

/// Milliseconds since any fixed moment.
pub(crate) type Clock = fn() -> f64;

/// How long work may go on. Its time runs from when it is made, so one budget can span several calls.
///
/// ```
/// use std::time::Duration;
/// use switchback::{Budget, Control, Method, Problem, Status, solve_within};
///
/// let problem = Problem::builder().control(Control::new([0.2, 0.9, 0.4])).build()?;
/// let budget = Budget::time_limit(Duration::from_secs(1));
/// assert_eq!(solve_within(&problem, Method::Exact, &budget).status, Status::Optimal);
/// # Ok::<(), switchback::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    clock: Clock,
    ends_at: f64,
    cancels: Vec<Cancel>,
}

/// A way to end a [`Budget`] early, from any thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every budget that listens to this, for good.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

impl Budget {
    /// A budget with no time limit. It reads no clock.
    pub fn unlimited() -> Self {
        Self::on(|| 0.0, f64::INFINITY)
    }

    /// A budget that ends when `limit` has passed.
    ///
    /// # Panics
    /// Where [`Instant::now`] does, as on `wasm32-unknown-unknown`. There, call
    /// [`Search::advance`](crate::Search::advance) against the host's clock.
    pub fn time_limit(limit: Duration) -> Self {
        static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
        let clock = || 1e3 * ORIGIN.elapsed().as_secs_f64();
        Self::on(clock, 1e3 * limit.as_secs_f64())
    }

    /// The same budget, which also ends when `cancel` says so.
    #[must_use]
    pub fn cancelled_by(mut self, cancel: &Cancel) -> Self {
        self.cancels.push(cancel.clone());
        self
    }

    /// Whether the time is up, or the work is cancelled.
    pub fn is_spent(&self) -> bool {
        self.now() >= self.ends_at || self.cancels.iter().any(|cancel| cancel.0.load(Relaxed))
    }

    /// Gives steps to `advance` until it reports its end or the budget is spent, and returns whether
    /// it ended. Even a spent budget gives about a tenth of a millisecond's worth.
    ///
    /// This drives anything resumable, as in `budget.run(|steps| tradeoff.advance(steps))`.
    pub fn run(&self, mut advance: impl FnMut(u64) -> bool) -> bool {
        while !advance(STEPS) {
            if self.is_spent() {
                return false;
            }
        }
        true
    }

    /// A budget of `milliseconds` from now, by `clock`.
    pub(crate) fn on(clock: Clock, milliseconds: f64) -> Self {
        Self {
            clock,
            ends_at: clock() + milliseconds,
            cancels: Vec::new(),
        }
    }

    /// As much of this budget as lies within the next `milliseconds`.
    pub(crate) fn at_most(&self, milliseconds: f64) -> Self {
        Self {
            ends_at: self.ends_at.min(self.now() + milliseconds),
            ..self.clone()
        }
    }

    pub(crate) fn left_ms(&self) -> f64 {
        self.ends_at - self.now()
    }

    /// The time by this budget's clock, for work that reports how long it took.
    pub(crate) fn now(&self) -> f64 {
        (self.clock)()
    }
}
