//! Names for single rules, to say which ones a schedule breaks and which ones conflict.

use super::{Objective, Spec};

/// One rule of a problem. The first number, where there is one, is the index of its control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// A switch limit.
    MaxSwitches(usize),
    /// A least on-duration.
    MinUp(usize),
    /// A least off-duration.
    MinDown(usize),
    /// A most on-duration.
    MaxUp(usize),
    /// A most total on-time.
    TotalUp(usize),
    /// A fixed window, by its index in the control's list.
    Fixed(usize, usize),
    /// Exactly one control is on in each cell.
    Coupling,
    /// The limit on mode changes.
    MaxModeChanges,
    /// A forbidden transition, by its index in the problem's list.
    ForbiddenTransition(usize),
    /// The last run meets its least duration.
    FinishLastRun,
    /// The bound on η in [`Objective::Switches`].
    MaxDeviation,
}

impl Rule {
    /// The field of the JSON format that states this rule.
    pub fn field(self) -> &'static str {
        match self {
            Self::MaxSwitches(_) => "maxSwitches",
            Self::MinUp(_) => "minUp",
            Self::MinDown(_) => "minDown",
            Self::MaxUp(_) => "maxUp",
            Self::TotalUp(_) => "totalUp",
            Self::Fixed(..) => "fixed",
            Self::Coupling => "coupling",
            Self::MaxModeChanges => "maxModeChanges",
            Self::ForbiddenTransition(_) => "forbiddenTransitions",
            Self::FinishLastRun => "finishLastRun",
            Self::MaxDeviation => "maxDeviation",
        }
    }

    /// The control that this rule belongs to, unless it belongs to the whole problem.
    pub fn control(self) -> Option<usize> {
        match self {
            Self::MaxSwitches(k)
            | Self::MinUp(k)
            | Self::MinDown(k)
            | Self::MaxUp(k)
            | Self::TotalUp(k)
            | Self::Fixed(k, _) => Some(k),
            _ => None,
        }
    }
}

impl Spec {
    /// The rules in use that can be dropped. Dropping one never rules a schedule out.
    pub(crate) fn rules(&self) -> Vec<Rule> {
        let mut rules = Vec::new();
        for (k, control) in self.controls.iter().enumerate() {
            rules.extend(control.max_switches.map(|_| Rule::MaxSwitches(k)));
            rules.extend(control.min_up.map(|_| Rule::MinUp(k)));
            rules.extend(control.min_down.map(|_| Rule::MinDown(k)));
            rules.extend(control.max_up.map(|_| Rule::MaxUp(k)));
            rules.extend(control.total_up.map(|_| Rule::TotalUp(k)));
            rules.extend((0..control.fixed.len()).map(|w| Rule::Fixed(k, w)));
        }
        rules.extend(self.max_mode_changes.map(|_| Rule::MaxModeChanges));
        rules.extend((0..self.forbidden_transitions.len()).map(Rule::ForbiddenTransition));
        rules.extend(self.finish_last_run.then_some(Rule::FinishLastRun));
        let bounded = matches!(self.objective, Objective::Switches { .. });
        rules.extend(bounded.then_some(Rule::MaxDeviation));
        rules
    }

    /// Drops every rule but those in `kept`.
    pub(crate) fn keep_rules(&mut self, kept: &[Rule]) {
        // Backwards, so that removing from a list leaves the earlier indices as they are.
        for rule in self.rules().into_iter().rev() {
            match rule {
                _ if kept.contains(&rule) => {}
                Rule::MaxSwitches(k) => self.controls[k].max_switches = None,
                Rule::MinUp(k) => self.controls[k].min_up = None,
                Rule::MinDown(k) => self.controls[k].min_down = None,
                Rule::MaxUp(k) => self.controls[k].max_up = None,
                Rule::TotalUp(k) => self.controls[k].total_up = None,
                Rule::Fixed(k, w) => _ = self.controls[k].fixed.remove(w),
                Rule::MaxModeChanges => self.max_mode_changes = None,
                Rule::ForbiddenTransition(i) => _ = self.forbidden_transitions.remove(i),
                Rule::FinishLastRun => self.finish_last_run = false,
                Rule::MaxDeviation => self.objective = Objective::Deviation,
                Rule::Coupling => {}
            }
        }
    }
}
