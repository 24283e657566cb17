//! Writing a problem down as a chain of calls. Each sets the field of its name, and
//! [`Spec::build`] checks them all.

use super::control::{Control, Previous, Quota, Rating, Window};
use super::coupling::{Coupling, Joint};
use super::model::{Continuous, Input, Integrator, Model, State};
use super::series::Series;
use super::spec::{Objective, Spec, TieBreak};
use super::time::Clock;

impl Control {
    /// Gives it a name.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// It switches at most this often.
    #[must_use]
    pub fn max_switches(mut self, most: u32) -> Self {
        self.max_switches = Some(most);
        self
    }

    /// Once on, it stays on for at least this long.
    #[must_use]
    pub fn min_up(mut self, least: f64) -> Self {
        self.min_up = Some(least);
        self
    }

    /// Once off, it stays off for at least this long.
    #[must_use]
    pub fn min_down(mut self, least: f64) -> Self {
        self.min_down = Some(least);
        self
    }

    /// It is on for at most this long at a stretch.
    #[must_use]
    pub fn max_up(mut self, most: f64) -> Self {
        self.max_up = Some(most);
        self
    }

    /// It is off for at most this long at a stretch.
    #[must_use]
    pub fn max_down(mut self, most: f64) -> Self {
        self.max_down = Some(most);
        self
    }

    /// It is on for at most this long in all.
    #[must_use]
    pub fn total_up(mut self, most: f64) -> Self {
        self.total_up = Some(most);
        self
    }

    /// Adds a window: the cells that overlap `times` have the value `on`.
    #[must_use]
    pub fn fixed(mut self, times: std::ops::Range<f64>, on: bool) -> Self {
        self.fixed.push(Window::new(times.start, times.end, on));
        self
    }

    /// Adds a quota.
    #[must_use]
    pub fn quota(mut self, quota: Quota) -> Self {
        self.quotas.push(quota);
        self
    }

    /// Each start costs this much.
    #[must_use]
    pub fn start_cost(mut self, cost: f64) -> Self {
        self.start_cost = Some(cost);
        self
    }

    /// When the horizon begins, it has had the value `on` for `held_for`.
    #[must_use]
    pub fn previous(mut self, on: bool, held_for: f64) -> Self {
        self.previous = Some(Previous::new(on, held_for));
        self
    }

    /// The same, with the cumulative `deviation` that it carries in.
    #[must_use]
    pub fn carrying(mut self, on: bool, held_for: f64, deviation: f64) -> Self {
        self.previous = Some(Previous {
            on,
            held_for,
            deviation,
        });
        self
    }

    /// While it is on, it delivers `value` in `unit`.
    #[must_use]
    pub fn rating(mut self, value: f64, unit: impl Into<String>) -> Self {
        self.rating = Some(Rating::new(value, unit));
        self
    }
}

impl Quota {
    /// The control is on for at least this long.
    #[must_use]
    pub fn min_on(mut self, least: f64) -> Self {
        self.min_on = Some(least);
        self
    }

    /// It is on for at most this long.
    #[must_use]
    pub fn max_on(mut self, most: f64) -> Self {
        self.max_on = Some(most);
        self
    }

    /// It starts at most this often.
    #[must_use]
    pub fn max_starts(mut self, most: u32) -> Self {
        self.max_starts = Some(most);
        self
    }
}

impl Joint {
    /// The sum is at least this.
    #[must_use]
    pub fn at_least(mut self, least: f64) -> Self {
        self.at_least = Some(least);
        self
    }

    /// The sum is at most this.
    #[must_use]
    pub fn at_most(mut self, most: f64) -> Self {
        self.at_most = Some(most);
        self
    }
}

impl Spec {
    /// The n + 1 points that bound the n cells.
    #[must_use]
    pub fn time(mut self, points: impl Into<Series>) -> Self {
        self.time = Some(points.into());
        self
    }

    /// The unit of those times, and when they begin.
    #[must_use]
    pub fn clock(mut self, clock: Clock) -> Self {
        self.clock = Some(clock);
        self
    }

    /// Adds a control.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.controls.push(control);
        self
    }

    /// How the controls depend on each other.
    #[must_use]
    pub fn coupling(mut self, coupling: Coupling) -> Self {
        self.coupling = coupling;
        self
    }

    /// Under SOS1, the mode changes at most this often.
    #[must_use]
    pub fn max_mode_changes(mut self, most: u32) -> Self {
        self.max_mode_changes = Some(most);
        self
    }

    /// Under SOS1, mode `to` never follows mode `from`.
    #[must_use]
    pub fn forbid_transition(mut self, from: usize, to: usize) -> Self {
        self.forbidden_transitions.push((from, to));
        self
    }

    /// The last run meets its least duration too.
    #[must_use]
    pub fn finish_last_run(mut self) -> Self {
        self.finish_last_run = true;
        self
    }

    /// Adds a limit on which controls are on together.
    #[must_use]
    pub fn joint(mut self, joint: Joint) -> Self {
        self.joint.push(joint);
        self
    }

    /// A control is on only where its relaxed value is above 0.
    #[must_use]
    pub fn vanishing(mut self) -> Self {
        self.vanishing = true;
        self
    }

    /// The schedule repeats.
    #[must_use]
    pub fn cyclic(mut self) -> Self {
        self.cyclic = true;
        self
    }

    /// Under SOS1, a change from mode `from` to mode `to` costs this much.
    #[must_use]
    pub fn transition_cost(mut self, from: usize, to: usize, cost: f64) -> Self {
        self.transition_costs.push((from, to, cost));
        self
    }

    /// Which to take of the best schedules.
    #[must_use]
    pub fn tie_break(mut self, tie_break: TieBreak) -> Self {
        self.tie_break = Some(tie_break);
        self
    }

    /// What to minimise.
    #[must_use]
    pub fn minimise(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self
    }

    /// The dynamics, for [`simulate`](crate::simulate) and [`refine`](crate::refine).
    #[must_use]
    pub fn model(mut self, model: Model) -> Self {
        self.model = Some(model);
        self
    }
}

impl Model {
    /// How the controls depend on each other.
    #[must_use]
    pub fn coupling(mut self, coupling: Coupling) -> Self {
        self.coupling = coupling;
        self
    }

    /// The cost at the horizon.
    #[must_use]
    pub fn final_cost(mut self, expression: &str) -> Self {
        self.final_cost = Some(expression.into());
        self
    }

    /// The method, and its number of steps over the horizon.
    #[must_use]
    pub fn integrator(mut self, integrator: Integrator, steps: u32) -> Self {
        (self.integrator, self.steps) = (integrator, Some(steps));
        self
    }

    /// Adds a named number.
    #[must_use]
    pub fn parameter(mut self, name: &str, value: f64) -> Self {
        self.parameters.push((name.into(), value));
        self
    }

    /// Adds an inequality that holds at every point of the grid after the first.
    #[must_use]
    pub fn constraint(mut self, text: &str) -> Self {
        self.constraints.push(text.into());
        self
    }

    /// Adds an inequality or an equation that holds at the horizon.
    #[must_use]
    pub fn final_constraint(mut self, text: &str) -> Self {
        self.final_constraints.push(text.into());
        self
    }

    /// Adds a control that takes any value from `lower` to `upper`, and is never rounded.
    #[must_use]
    pub fn continuous(mut self, name: &str, lower: f64, upper: f64) -> Self {
        let name = name.into();
        self.continuous.push(Continuous { name, lower, upper });
        self
    }

    /// Has the horizon optimised too, within these bounds.
    #[must_use]
    pub fn free_horizon(mut self, lower: f64, upper: f64) -> Self {
        self.free_horizon = Some((lower, upper));
        self
    }

    /// Adds a given series: n `values`, each constant between two of the n + 1 `time`s.
    #[must_use]
    pub fn input(mut self, name: &str, time: impl Into<Series>, values: impl Into<Series>) -> Self {
        self.inputs.push(Input {
            name: name.into(),
            time: time.into(),
            values: values.into(),
        });
        self
    }
}

impl State {
    /// The least that it may be at each point of the grid after the first.
    #[must_use]
    pub fn lower(mut self, bound: f64) -> Self {
        self.lower = Some(bound);
        self
    }

    /// The most that it may be there.
    #[must_use]
    pub fn upper(mut self, bound: f64) -> Self {
        self.upper = Some(bound);
        self
    }

    /// The value that it must have at the horizon.
    #[must_use]
    pub fn final_value(mut self, value: f64) -> Self {
        self.final_value = Some(value);
        self
    }
}
