//! Every rule, declared once: its name, whose it is, and where its value is kept.
//!
//! Validation, conflicts, plain links and the page's fields are all driven by these declarations.
//! Code that has to know what a rule *means* matches on [`Rule`] with no catch-all arm, or takes a
//! [`Control`] or a [`Spec`] apart with no `..`, and so stops compiling when a rule is added.

use std::collections::HashSet;

use strum::{EnumDiscriminants, EnumIter, IntoEnumIterator};

use super::control::Control;
use super::coupling::Coupling;
use super::spec::{Objective, Spec};

/// One rule of a problem. The first number, where there is one, is the index of its control.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumDiscriminants)]
#[strum_discriminants(name(RuleKind), vis(pub(crate)), derive(EnumIter))]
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
    /// A most off-duration.
    MaxDown(usize),
    /// A most total on-time.
    TotalUp(usize),
    /// A fixed window, by its index in the control's list.
    Fixed(usize, usize),
    /// A quota, by its index in the control's list.
    Quota(usize, usize),
    /// Exactly one control is on in each cell.
    Coupling,
    /// The limit on mode changes.
    MaxModeChanges,
    /// A forbidden transition, by its index in the problem's list.
    ForbiddenTransition(usize),
    /// A limit on which controls are on together, by its index in the problem's list.
    Joint(usize),
    /// A control is on only where its relaxed value is above 0.
    Vanishing,
    /// The schedule repeats. What breaks at the seam is always another rule.
    Cyclic,
    /// The last run meets its least duration.
    FinishLastRun,
    /// The bound on η in [`Objective::Switches`] and [`Objective::Cost`].
    MaxDeviation,
}

pub(crate) struct Declaration {
    /// Its name in JSON, in links and in `violations`.
    pub field: &'static str,
    /// Its name for people.
    pub label: &'static str,
    pub owner: Owner,
    pub value: Value,
    /// The rule of a control, with an index in its list. Either may go unused.
    pub rule: fn(usize, usize) -> Rule,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Owner {
    Control,
    /// The problem, if its coupling is SOS1.
    Modes,
    Problem,
}

/// How to read and write a rule's value, given the index of a control if it belongs to one.
type Get<T> = fn(&Spec, usize) -> T;
type Set<T> = fn(&mut Spec, usize, T);
type Retain = fn(&mut Spec, usize, &dyn Fn(usize) -> bool);

pub(crate) enum Value {
    Count(Get<Option<u32>>, Set<Option<u32>>),
    /// In the units of time, and 0 or more.
    Duration(Get<Option<f64>>, Set<Option<f64>>),
    Flag(Get<bool>, Set<bool>),
    /// Any other shape: how many such rules there are, and how to keep some by their indices.
    Items(Get<usize>, Retain),
    /// Whether it holds. It says what the relaxed values mean, and so cannot be dropped.
    Fact(Get<bool>),
}

impl RuleKind {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::iter()
    }

    pub fn declaration(self) -> &'static Declaration {
        match self {
            Self::MaxSwitches => &Declaration {
                field: "maxSwitches",
                label: "Switch limit",
                owner: Owner::Control,
                value: Value::Count(
                    |spec, k| spec.controls[k].max_switches,
                    |spec, k, most| spec.controls[k].max_switches = most,
                ),
                rule: |k, _| Rule::MaxSwitches(k),
            },
            Self::MinUp => &Declaration {
                field: "minUp",
                label: "Minimum up time",
                owner: Owner::Control,
                value: Value::Duration(
                    |spec, k| spec.controls[k].min_up,
                    |spec, k, least| spec.controls[k].min_up = least,
                ),
                rule: |k, _| Rule::MinUp(k),
            },
            Self::MinDown => &Declaration {
                field: "minDown",
                label: "Minimum down time",
                owner: Owner::Control,
                value: Value::Duration(
                    |spec, k| spec.controls[k].min_down,
                    |spec, k, least| spec.controls[k].min_down = least,
                ),
                rule: |k, _| Rule::MinDown(k),
            },
            Self::MaxUp => &Declaration {
                field: "maxUp",
                label: "Maximum up time",
                owner: Owner::Control,
                value: Value::Duration(
                    |spec, k| spec.controls[k].max_up,
                    |spec, k, most| spec.controls[k].max_up = most,
                ),
                rule: |k, _| Rule::MaxUp(k),
            },
            Self::MaxDown => &Declaration {
                field: "maxDown",
                label: "Maximum down time",
                owner: Owner::Control,
                value: Value::Duration(
                    |spec, k| spec.controls[k].max_down,
                    |spec, k, most| spec.controls[k].max_down = most,
                ),
                rule: |k, _| Rule::MaxDown(k),
            },
            Self::TotalUp => &Declaration {
                field: "totalUp",
                label: "Total up time",
                owner: Owner::Control,
                value: Value::Duration(
                    |spec, k| spec.controls[k].total_up,
                    |spec, k, most| spec.controls[k].total_up = most,
                ),
                rule: |k, _| Rule::TotalUp(k),
            },
            Self::Fixed => &Declaration {
                field: "fixed",
                label: "Fixed",
                owner: Owner::Control,
                value: Value::Items(
                    |spec, k| spec.controls[k].fixed.len(),
                    |spec, k, is_kept| retain(&mut spec.controls[k].fixed, is_kept),
                ),
                rule: Rule::Fixed,
            },
            Self::Quota => &Declaration {
                field: "quotas",
                label: "Quota",
                owner: Owner::Control,
                value: Value::Items(
                    |spec, k| spec.controls[k].quotas.len(),
                    |spec, k, is_kept| retain(&mut spec.controls[k].quotas, is_kept),
                ),
                rule: Rule::Quota,
            },
            Self::Coupling => &Declaration {
                field: "coupling",
                label: "Exactly one mode on",
                owner: Owner::Problem,
                value: Value::Fact(|spec, _| spec.coupling == Coupling::Sos1),
                rule: |_, _| Rule::Coupling,
            },
            Self::MaxModeChanges => &Declaration {
                field: "maxModeChanges",
                label: "Most mode changes",
                owner: Owner::Modes,
                value: Value::Count(
                    |spec, _| spec.max_mode_changes,
                    |spec, _, most| spec.max_mode_changes = most,
                ),
                rule: |_, _| Rule::MaxModeChanges,
            },
            Self::ForbiddenTransition => &Declaration {
                field: "forbiddenTransitions",
                label: "Never",
                owner: Owner::Modes,
                value: Value::Items(
                    |spec, _| spec.forbidden_transitions.len(),
                    |spec, _, is_kept| retain(&mut spec.forbidden_transitions, is_kept),
                ),
                rule: |_, i| Rule::ForbiddenTransition(i),
            },
            Self::Joint => &Declaration {
                field: "joint",
                label: "Together",
                owner: Owner::Problem,
                value: Value::Items(
                    |spec, _| spec.joint.len(),
                    |spec, _, is_kept| retain(&mut spec.joint, is_kept),
                ),
                rule: |_, i| Rule::Joint(i),
            },
            Self::Vanishing => &Declaration {
                field: "vanishing",
                label: "On only where the curve is above 0",
                owner: Owner::Problem,
                value: Value::Flag(
                    |spec, _| spec.vanishing,
                    |spec, _, holds| spec.vanishing = holds,
                ),
                rule: |_, _| Rule::Vanishing,
            },
            Self::Cyclic => &Declaration {
                field: "cyclic",
                label: "The schedule repeats",
                owner: Owner::Problem,
                value: Value::Flag(|spec, _| spec.cyclic, |spec, _, holds| spec.cyclic = holds),
                rule: |_, _| Rule::Cyclic,
            },
            Self::FinishLastRun => &Declaration {
                field: "finishLastRun",
                label: "The last run must finish",
                owner: Owner::Problem,
                value: Value::Flag(
                    |spec, _| spec.finish_last_run,
                    |spec, _, finish| spec.finish_last_run = finish,
                ),
                rule: |_, _| Rule::FinishLastRun,
            },
            Self::MaxDeviation => &Declaration {
                field: "maxDeviation",
                label: "Largest η allowed",
                owner: Owner::Problem,
                value: Value::Items(
                    |spec, _| spec.objective.max_deviation().iter().count(),
                    |spec, _, is_kept| {
                        if !is_kept(0) {
                            spec.objective = Objective::Deviation;
                        }
                    },
                ),
                rule: |_, _| Rule::MaxDeviation,
            },
        }
    }
}

impl Declaration {
    /// How many such rules `spec` has, for control `k` if they belong to one.
    pub fn count(&self, spec: &Spec, k: usize) -> usize {
        match self.value {
            Value::Count(..) | Value::Duration(..) => self.amount(spec, k).iter().count(),
            Value::Flag(holds, _) | Value::Fact(holds) => holds(spec, k).into(),
            Value::Items(count, _) => count(spec, k),
        }
    }

    /// The value of a rule that is one number.
    pub fn amount(&self, spec: &Spec, k: usize) -> Option<f64> {
        match self.value {
            Value::Count(get, _) => get(spec, k).map(f64::from),
            Value::Duration(get, _) => get(spec, k),
            Value::Flag(..) | Value::Items(..) | Value::Fact(_) => None,
        }
    }

    /// Keeps the rules of this kind whose index `is_kept`, and any that is a fact.
    pub fn retain(&self, spec: &mut Spec, k: usize, is_kept: &dyn Fn(usize) -> bool) {
        match self.value {
            _ if self.count(spec, k) == 0 => {}
            Value::Items(_, retain) => retain(spec, k, is_kept),
            _ if is_kept(0) => {}
            Value::Count(_, set) => set(spec, k, None),
            Value::Duration(_, set) => set(spec, k, None),
            Value::Flag(_, set) => set(spec, k, false),
            Value::Fact(_) => {}
        }
    }

    /// Its place in the JSON format.
    pub fn place(&self, k: usize) -> String {
        match self.owner {
            Owner::Control => format!("controls[{k}].{}", self.field),
            Owner::Modes | Owner::Problem => self.field.into(),
        }
    }
}

impl Rule {
    /// The field of the JSON format that states this rule.
    pub fn field(self) -> &'static str {
        self.declaration().field
    }

    /// The control that this rule belongs to, unless it belongs to the whole problem.
    pub fn control(self) -> Option<usize> {
        match self {
            Self::MaxSwitches(k)
            | Self::MinUp(k)
            | Self::MinDown(k)
            | Self::MaxUp(k)
            | Self::MaxDown(k)
            | Self::TotalUp(k)
            | Self::Quota(k, _)
            | Self::Fixed(k, _) => Some(k),
            Self::Coupling
            | Self::MaxModeChanges
            | Self::ForbiddenTransition(_)
            | Self::Joint(_)
            | Self::Vanishing
            | Self::Cyclic
            | Self::FinishLastRun
            | Self::MaxDeviation => None,
        }
    }

    pub(crate) fn declaration(self) -> &'static Declaration {
        RuleKind::from(self).declaration()
    }

    /// Its value in `spec`, if that is one number.
    pub(crate) fn amount(self, spec: &Spec) -> Option<f64> {
        self.declaration().amount(spec, self.control().unwrap_or(0))
    }

    /// Whether a problem can do without it. Doing so never rules a schedule out, which is not so
    /// for a cycle: without it, a run across the seam falls into two short ones.
    pub(crate) fn can_be_dropped(self) -> bool {
        self != Self::Cyclic && !matches!(self.declaration().value, Value::Fact(_))
    }
}

impl Spec {
    /// Each declaration with each control that it can be about, and then those of the problem.
    pub(crate) fn declarations(
        &self,
    ) -> impl Iterator<Item = (&'static Declaration, usize)> + use<> {
        let owned = |is_of_control: bool, k: usize| {
            let all = RuleKind::all().map(RuleKind::declaration);
            all.filter(move |declared| (declared.owner == Owner::Control) == is_of_control)
                .map(move |declared| (declared, k))
        };
        let of_controls = (0..self.controls.len()).flat_map(move |k| owned(true, k));
        of_controls.chain(owned(false, 0))
    }

    /// The rules in use.
    pub(crate) fn rules(&self) -> impl Iterator<Item = Rule> {
        self.declarations().flat_map(|(declared, k)| {
            (0..declared.count(self, k)).map(move |i| (declared.rule)(k, i))
        })
    }

    /// Drops every rule that can be dropped but those in `kept`.
    pub(crate) fn keep_rules(&mut self, kept: &[Rule]) {
        let kept: HashSet<Rule> = kept.iter().copied().collect();
        self.retain_rules(&|rule| kept.contains(&rule) || !rule.can_be_dropped());
    }

    /// Keeps the rules for which `is_kept` holds, and the coupling.
    pub(crate) fn retain_rules(&mut self, is_kept: &dyn Fn(Rule) -> bool) {
        for (declared, k) in self.declarations() {
            declared.retain(self, k, &|i| is_kept((declared.rule)(k, i)));
        }
    }
}

fn retain<T>(items: &mut Vec<T>, is_kept: &dyn Fn(usize) -> bool) {
    let mut indices = 0..;
    items.retain(|_| indices.next().is_some_and(is_kept));
}

/// A new field does not compile here until it is declared above, or listed as not a rule.
const _: fn(Spec, Control) = |spec, control| {
    let Spec {
        // Declared:
        coupling: _,
        max_mode_changes: _,
        forbidden_transitions: _,
        joint: _,
        vanishing: _,
        cyclic: _,
        finish_last_run: _,
        objective: _,
        // Not rules:
        transition_costs: _,
        tie_break: _,
        time: _,
        controls: _,
        model: _,
        continuous: _,
        clock: _,
    } = spec;
    let Control {
        // Declared:
        max_switches: _,
        min_up: _,
        min_down: _,
        max_up: _,
        max_down: _,
        quotas: _,
        total_up: _,
        fixed: _,
        // Not rules:
        start_cost: _,
        name: _,
        rating: _,
        relaxed: _,
        previous: _,
    } = control;
};
