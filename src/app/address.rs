//! Keeps the whole state in the address bar.

use super::editing::Work;
use super::effect::{Effect, Timer};
use super::saved;
use super::view::View;

/// Browsers refuse an address that changes too often: Safari takes 100 changes in 30 seconds.
const BURST: f64 = 30.0;
const MS_PER_CHANGE: f64 = 450.0;

/// What the address says.
#[derive(Debug)]
pub struct Address {
    work: Work,
    /// The parameter that holds `work`, once it has been written.
    packed: Option<String>,
    view: View,
    /// The key under which this tab keeps work that is too large for a link.
    key: String,
    /// When the changes so far are paid off, at the pace that browsers allow.
    paid_at: f64,
    /// Whether a [`Timer::Address`] is running.
    pub is_waiting: bool,
    /// Whether the next change is a step for the Back button, as going to another page always is.
    pub is_step_due: bool,
}

impl Address {
    /// Takes `work` and `view` for what the address says already.
    pub fn new(work: Work, view: View, key: String) -> Self {
        Self {
            work,
            packed: None,
            view,
            key,
            paid_at: 0.0,
            is_waiting: false,
            is_step_due: false,
        }
    }

    /// The same for an address that has just been opened.
    pub fn assume(&mut self, work: Work, view: &View) {
        (self.work, self.packed, self.view) = (work, None, view.clone());
    }

    /// Writes the state if it has changed.
    pub fn follow(&mut self, work: Work, view: &View, now: f64) -> Vec<Effect> {
        if work == self.work && *view == self.view {
            self.is_step_due = false;
            return Vec::new();
        }
        self.write(work, view, now)
    }

    /// Writes the state unless the address spells it out. One that only names a page does not.
    pub fn spell_out(&mut self, work: Work, view: &View, now: f64) -> Vec<Effect> {
        match self.packed {
            Some(_) => self.follow(work, view, now),
            None => self.write(work, view, now),
        }
    }

    fn write(&mut self, work: Work, view: &View, now: f64) -> Vec<Effect> {
        let (wait, mut effects) = (self.paid_at - now - BURST * MS_PER_CHANGE, Vec::new());
        if wait > 0.0 {
            let is_first = !std::mem::replace(&mut self.is_waiting, true);
            return Vec::from_iter(is_first.then_some(Effect::Wake(wait, Timer::Address)));
        }
        self.paid_at = self.paid_at.max(now) + MS_PER_CHANGE;
        if work != self.work {
            (self.work, self.packed) = (work, None);
        }
        let is_step = std::mem::take(&mut self.is_step_due) || self.view.page != view.page;
        self.view = view.clone();
        let packed = self.packed.get_or_insert_with(|| {
            saved::packed(&self.work).unwrap_or_else(|| {
                effects.push(Effect::Store {
                    key: self.key.clone(),
                    work: self.work.clone(),
                });
                format!("local={}", self.key)
            })
        });
        let fragment = format!("{}{packed}", view.write());
        effects.push(Effect::SetAddress { fragment, is_step });
        effects
    }
}
