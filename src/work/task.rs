//! Long work written as straight-line code, and still done in slices.
//!
//! The work is an `async` function that awaits a [`Meter`] as it goes. No runtime is involved: a
//! [`Task`] polls it by hand, and the meter suspends it when the slice's steps are spent.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, Waker};

/// Counts steps of some tens of nanoseconds each.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    spent: AtomicU64,
    pause_at: AtomicU64,
}

impl Meter {
    pub fn spent(&self) -> u64 {
        self.0.spent.load(Relaxed)
    }

    pub async fn spend(&self, steps: usize) {
        self.0.spent.store(self.spent() + steps as u64, Relaxed);
        let is_due = || self.spent() >= self.0.pause_at.load(Relaxed);
        poll_fn(|_| {
            if is_due() {
                Poll::Pending
            } else {
                Poll::Ready(())
            }
        })
        .await;
    }
}

/// What a task has to show before it ends.
#[derive(Clone, Debug, Default)]
pub struct Progress<P>(Arc<Mutex<P>>);

impl<P: Clone> Progress<P> {
    pub fn with<T>(&self, change: impl FnOnce(&mut P) -> T) -> T {
        change(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn set(&self, value: P) {
        self.with(|shown| *shown = value);
    }

    pub fn get(&self) -> P {
        self.with(|shown| shown.clone())
    }
}

enum State<T> {
    Running(Pin<Box<dyn Future<Output = T> + Send>>),
    Done(T),
}

pub struct Task<T> {
    state: State<T>,
    meter: Meter,
}

impl<T> Task<T> {
    pub fn new<F: Future<Output = T> + Send + 'static>(work: impl FnOnce(Meter) -> F) -> Self {
        let meter = Meter::default();
        let state = State::Running(Box::pin(work(meter.clone())));
        Self { state, meter }
    }

    /// Does about `steps` steps, and returns whether the work has ended.
    pub fn advance(&mut self, steps: u64) -> bool {
        if let State::Running(work) = &mut self.state {
            let pause_at = self.meter.spent().saturating_add(steps.max(1));
            self.meter.0.pause_at.store(pause_at, Relaxed);
            if let Poll::Ready(output) = work.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                self.state = State::Done(output);
            }
        }
        self.output().is_some()
    }

    pub fn output(&self) -> Option<&T> {
        match &self.state {
            State::Running(_) => None,
            State::Done(output) => Some(output),
        }
    }

    /// Does all that is left.
    pub fn finish(mut self) -> T {
        loop {
            match self.state {
                State::Done(output) => return output,
                State::Running(_) => self.advance(u64::MAX),
            };
        }
    }
}

impl<T> fmt::Debug for Task<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Task after {} steps", self.meter.spent())
    }
}
