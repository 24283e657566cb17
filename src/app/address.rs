//! Keeps the state in the address. People pass on what the address bar shows, so that is only the
//! problem on show, and the rest stays with the step of the browser's history.

use super::editing::Work;
use super::effect::{Effect, Timer};
use super::saved;
use super::share::{Addition, disclosed};
use super::view::View;

/// Browsers refuse an address that changes too often: Safari takes 100 changes in 30 seconds.
const BURST: f64 = 30.0;
const MS_PER_CHANGE: f64 = 450.0;

/// What the address says.
#[derive(Debug, Default)]
pub struct Address {
    work: Work,
    view: View,
    /// The parameter that holds or names all of `work`. An address that was typed may have none.
    parameter: Option<String>,
    /// When the changes so far are paid off, at the pace that browsers allow.
    paid_at: f64,
    /// Whether a [`Timer::Address`] is running.
    pub is_waiting: bool,
    /// Whether the next change is a step for the Back button, as going to another page always is.
    pub is_step_due: bool,
    /// Whether it is to be written although the state is the same.
    pub is_outdated: bool,
}

impl Address {
    /// Takes `work` and `view` for what the address says already.
    pub fn assume(&mut self, work: Work, view: &View, parameter: Option<String>) {
        (self.work, self.view, self.parameter) = (work, view.clone(), parameter);
        self.is_outdated = false;
    }

    pub fn says(&self, work: &Work, view: &View) -> bool {
        *work == self.work && *view == self.view
    }

    /// The work that opening the address is sure to bring.
    pub fn spelled_out(&self) -> Option<&Work> {
        self.parameter.as_ref().map(|_| &self.work)
    }

    /// Writes the state, in which `parameter` stands for `work`, or waits until browsers allow that.
    pub fn write(
        &mut self,
        work: Work,
        view: &View,
        parameter: String,
        now: f64,
    ) -> Option<Effect> {
        let wait = self.paid_at - now - BURST * MS_PER_CHANGE;
        if wait > 0.0 {
            let is_first = !std::mem::replace(&mut self.is_waiting, true);
            return is_first.then_some(Effect::Wake(wait, Timer::Address));
        }
        self.paid_at = self.paid_at.max(now) + MS_PER_CHANGE;
        let is_step = std::mem::take(&mut self.is_step_due) || self.view.page != view.page;
        let fragment = format!("{}{parameter}", view.write());
        let shown = shown(&work, view, &parameter);
        self.assume(work, view, Some(parameter));
        Some(Effect::SetAddress {
            fragment,
            shown,
            is_step,
        })
    }
}

/// The fragment for the address bar. A deck that is being presented is on show as a whole.
fn shown(work: &Work, view: &View, parameter: &str) -> String {
    let Some((page, document)) = work.last() else {
        return view.write();
    };
    let (view, document) = disclosed(view, document, &[Addition::Deck]);
    let own = vec![(page.clone(), document)];
    let packed = (own != *work && saved::is_packed(parameter))
        .then(|| saved::packed(&own).unwrap_or_default());
    view.write() + packed.as_deref().unwrap_or(parameter)
}
