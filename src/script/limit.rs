//! What ends a call early: its budget, which leaves the best so far, or its signal, which rejects it.

use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use super::pace::{self, in_turns};
use crate::problem::{Error, number};
use crate::work::Budget;

const DEFAULT_BUDGET_MS: f64 = 10_000.0;

pub struct Limit {
    budget: Budget,
    signal: Option<AbortSignal>,
}

/// Work that ends once its signal is aborted.
struct Watched<W> {
    work: W,
    advance: fn(&mut W, u64) -> bool,
    signal: Option<AbortSignal>,
}

impl<W> Watched<W> {
    fn advance(&mut self, steps: u64) -> bool {
        self.signal.as_ref().is_some_and(AbortSignal::aborted)
            || (self.advance)(&mut self.work, steps)
    }
}

impl Limit {
    /// The budget counts from now.
    pub fn new(milliseconds: Option<f64>, signal: JsValue) -> Result<Self, Error> {
        let budget = match milliseconds.unwrap_or(DEFAULT_BUDGET_MS) {
            milliseconds @ 0.0.. => Budget::on(pace::now, milliseconds),
            other => {
                return Err(Error::invalid(
                    "options.budgetMs",
                    number(other),
                    "a number, 0 or more",
                ));
            }
        };
        let signal = (!signal.is_null_or_undefined()).then(|| signal.dyn_into());
        let signal = signal
            .transpose()
            .map_err(|_| Error::malformed("options.signal", "must be an AbortSignal"))?;
        Ok(Self { budget, signal })
    }

    /// Advances `work` in turns. The error is the reason of the signal.
    pub async fn run<W: 'static>(
        self,
        work: W,
        advance: fn(&mut W, u64) -> bool,
    ) -> Result<W, JsValue> {
        let watched = Watched {
            work,
            advance,
            signal: self.signal,
        };
        let Watched { work, signal, .. } = in_turns(watched, Watched::advance, self.budget).await;
        signal
            .filter(AbortSignal::aborted)
            .map_or(Ok(work), |signal| Err(signal.reason()))
    }
}
