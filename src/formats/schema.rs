//! The problem format, field for field. It stands apart from the library's own types, which are then
//! free to change without changing anyone's files.
//!
//! `L` is how a long list of numbers is held: [`Numbers`], or an array that a script already has.

use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Deserializer, Serialize};

use super::data::Data;
use super::numbers::Numbers;
use crate::problem::{
    Cause, Clock, ClockChange, Control, Coupling, Error, Integrator, Joint, Model, Objective,
    Previous, Quota, Rating, Series, Spec, State, TieBreak, TimeUnit, Window, number,
};

/// The newest version. A problem is written in the oldest that has all its fields.
const VERSION: u32 = 2;

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ProblemFile<L> {
    /// It is declared first so that it is read first: a newer version may have fields unknown here.
    #[serde(default, deserialize_with = "known_version")]
    version: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clock: Option<ClockFile>,
    #[serde(default, with = "CouplingName", skip_serializing_if = "is_default")]
    coupling: Coupling,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_mode_changes: Option<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    forbidden_transitions: Vec<Transition>,
    #[serde(default, skip_serializing_if = "is_default")]
    finish_last_run: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    joint: Vec<JointFile>,
    #[serde(default, skip_serializing_if = "is_default")]
    vanishing: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    cyclic: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    transition_costs: Vec<TransitionCost>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<ObjectiveFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tie_break: Option<TieBreakName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<ModelFile>,
    controls: Vec<ControlFile<L>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<L>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct ControlFile<L> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rating: Option<RatingFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_switches: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_up: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_down: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_up: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_down: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_up: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    fixed: Vec<WindowFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    quotas: Vec<QuotaFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous: Option<PreviousFile>,
    relaxed: L,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct RatingFile {
    value: f64,
    unit: String,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct ClockFile {
    #[serde(with = "UnitName")]
    unit: TimeUnit,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_of_day: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    changes: Vec<ChangeFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "TimeUnit")]
enum UnitName {
    #[serde(rename = "s")]
    Seconds,
    #[serde(rename = "min")]
    Minutes,
    #[serde(rename = "h")]
    Hours,
    #[serde(rename = "d")]
    Days,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ChangeFile {
    at: f64,
    minutes: i32,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WindowFile {
    from: f64,
    to: f64,
    on: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct PreviousFile {
    on: bool,
    r#for: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    deviation: f64,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct QuotaFile {
    from: f64,
    to: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_on: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_on: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_starts: Option<u32>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct JointFile {
    weights: Numbers,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_least: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_most: Option<f64>,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a list [from, to, cost] of two control indices and a number")]
struct TransitionCost(u32, u32, f64);

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
enum TieBreakName {
    Closest,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a pair [from, to] of control indices")]
struct Transition(u32, u32);

/// Not a tagged enum, since serde buffers those and so loses the place of an error.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct ObjectiveFile {
    kind: ObjectiveKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_deviation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    switch_cost: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ObjectiveKind {
    Deviation,
    Switches,
    Weighted,
    Cost,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Coupling", rename_all = "camelCase")]
enum CouplingName {
    Independent,
    Sos1,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ModelFile {
    states: Vec<StateFile>,
    controls: Vec<String>,
    #[serde(default, with = "CouplingName", skip_serializing_if = "is_default")]
    coupling: Coupling,
    cost: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    final_cost: Option<String>,
    horizon: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    integrator: IntegratorFile,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct StateFile {
    name: String,
    initial: f64,
    rate: String,
}

#[derive(Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct IntegratorFile {
    #[serde(default, with = "IntegratorName")]
    method: Integrator,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<u32>,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Integrator", rename_all = "camelCase")]
enum IntegratorName {
    Rk4,
    ExplicitEuler,
    ImplicitEuler,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u32>, D::Error> {
    match Data::deserialize(deserializer)? {
        Data::Number(version) if (1..=VERSION).any(|known| version == f64::from(known)) => {
            Ok(Some(version as u32))
        }
        Data::Number(version) if version > f64::from(VERSION) => Err(D::Error::custom(format!(
            "is {}, which is newer than this Switchback reads ({VERSION})",
            number(version)
        ))),
        other => Err(D::Error::invalid_value(
            Unexpected::Other(&other.described()),
            &"1 or 2",
        )),
    }
}

/// The place of the first field in use that version 1 does not have.
fn newer_field(spec: &Spec) -> Option<String> {
    let first =
        |fields: &[(&'static str, bool)]| fields.iter().find(|field| field.1).map(|field| field.0);
    let of_problem = first(&[
        ("clock", spec.clock.is_some()),
        ("joint", !spec.joint.is_empty()),
        ("vanishing", spec.vanishing),
        ("cyclic", spec.cyclic),
        ("transitionCosts", !spec.transition_costs.is_empty()),
        (
            "objective.kind \"cost\"",
            matches!(spec.objective, Objective::Cost { .. }),
        ),
        ("tieBreak", spec.tie_break.is_some()),
    ]);
    let of_control = |(k, control): (usize, &Control)| {
        let field = first(&[
            ("rating", control.rating.is_some()),
            ("maxDown", control.max_down.is_some()),
            ("quotas", !control.quotas.is_empty()),
            ("startCost", control.start_cost.is_some()),
            ("previous.deviation", control.carried() != 0.0),
        ])?;
        Some(format!("controls[{k}].{field}"))
    };
    (of_problem.map(String::from)).or_else(|| spec.controls.iter().enumerate().find_map(of_control))
}

impl<L> ProblemFile<L> {
    /// `spec` with every default left out but the version. `list` makes each long list.
    pub fn of(spec: &Spec, list: impl Fn(&Series) -> L) -> Self {
        let pair = |&(from, to): &(usize, usize)| Transition(from as u32, to as u32);
        let cost =
            |&(from, to, cost): &(usize, usize, f64)| TransitionCost(from as u32, to as u32, cost);
        Self {
            version: Some(newer_field(spec).map_or(1, |_| VERSION)),
            clock: spec.clock.clone().map(ClockFile::from),
            coupling: spec.coupling,
            max_mode_changes: spec.max_mode_changes,
            forbidden_transitions: spec.forbidden_transitions.iter().map(pair).collect(),
            finish_last_run: spec.finish_last_run,
            joint: spec.joint.iter().map(JointFile::from).collect(),
            vanishing: spec.vanishing,
            cyclic: spec.cyclic,
            transition_costs: spec.transition_costs.iter().map(cost).collect(),
            objective: ObjectiveFile::of(spec.objective),
            tie_break: (spec.tie_break).map(|TieBreak::Closest| TieBreakName::Closest),
            model: spec.model.clone().map(ModelFile::from),
            controls: spec
                .controls
                .iter()
                .map(|control| ControlFile::of(control, &list))
                .collect(),
            time: spec.time.as_ref().map(list),
        }
    }
}

impl ProblemFile<Numbers> {
    pub fn into_spec(self) -> Result<Spec, Error> {
        let pair = |Transition(from, to)| (from as usize, to as usize);
        let cost = |TransitionCost(from, to, cost)| (from as usize, to as usize, cost);
        let objective = self.objective.map(ObjectiveFile::into_objective);
        let spec = Spec {
            clock: self.clock.map(Clock::from),
            time: self.time.map(|time| time.0),
            controls: self.controls.into_iter().map(Control::from).collect(),
            coupling: self.coupling,
            max_mode_changes: self.max_mode_changes,
            forbidden_transitions: self.forbidden_transitions.into_iter().map(pair).collect(),
            finish_last_run: self.finish_last_run,
            joint: self.joint.into_iter().map(Joint::from).collect(),
            vanishing: self.vanishing,
            cyclic: self.cyclic,
            transition_costs: self.transition_costs.into_iter().map(cost).collect(),
            tie_break: self
                .tie_break
                .map(|TieBreakName::Closest| TieBreak::Closest),
            objective: objective.transpose()?.unwrap_or_default(),
            model: self.model.map(Model::from),
        };
        match newer_field(&spec).filter(|_| self.version == Some(1)) {
            Some(place) => Err(Error::malformed(
                place,
                "is not in version 1. Make the version 2, or leave it out",
            )),
            None => Ok(spec),
        }
    }
}

impl<L> ControlFile<L> {
    fn of(control: &Control, list: impl Fn(&Series) -> L) -> Self {
        let window = |&Window { from, to, on }: &Window| WindowFile { from, to, on };
        Self {
            name: control.name.clone(),
            rating: (control.rating.clone())
                .map(|Rating { value, unit }| RatingFile { value, unit }),
            max_switches: control.max_switches,
            min_up: control.min_up,
            min_down: control.min_down,
            max_up: control.max_up,
            max_down: control.max_down,
            total_up: control.total_up,
            quotas: control.quotas.iter().map(QuotaFile::from).collect(),
            start_cost: control.start_cost,
            fixed: control.fixed.iter().map(window).collect(),
            previous: control.previous.map(|run| PreviousFile {
                on: run.on,
                r#for: run.held_for,
                deviation: run.deviation,
            }),
            relaxed: list(&control.relaxed),
        }
    }
}

impl From<ControlFile<Numbers>> for Control {
    fn from(file: ControlFile<Numbers>) -> Self {
        let window = |WindowFile { from, to, on }| Window { from, to, on };
        Self {
            name: file.name,
            rating: file
                .rating
                .map(|rating| Rating::new(rating.value, rating.unit)),
            relaxed: file.relaxed.0,
            max_switches: file.max_switches,
            min_up: file.min_up,
            min_down: file.min_down,
            max_up: file.max_up,
            max_down: file.max_down,
            total_up: file.total_up,
            quotas: file.quotas.into_iter().map(Quota::from).collect(),
            start_cost: file.start_cost,
            fixed: file.fixed.into_iter().map(window).collect(),
            previous: file.previous.map(|run| Previous {
                on: run.on,
                held_for: run.r#for,
                deviation: run.deviation,
            }),
        }
    }
}

impl From<&Quota> for QuotaFile {
    fn from(quota: &Quota) -> Self {
        Self {
            from: quota.from,
            to: quota.to,
            min_on: quota.min_on,
            max_on: quota.max_on,
            max_starts: quota.max_starts,
        }
    }
}

impl From<QuotaFile> for Quota {
    fn from(file: QuotaFile) -> Self {
        Self {
            from: file.from,
            to: file.to,
            min_on: file.min_on,
            max_on: file.max_on,
            max_starts: file.max_starts,
        }
    }
}

impl From<&Joint> for JointFile {
    fn from(joint: &Joint) -> Self {
        Self {
            weights: Numbers(joint.weights[..].into()),
            at_least: joint.at_least,
            at_most: joint.at_most,
        }
    }
}

impl From<JointFile> for Joint {
    fn from(file: JointFile) -> Self {
        Self {
            weights: file.weights.0.to_vec(),
            at_least: file.at_least,
            at_most: file.at_most,
        }
    }
}

impl From<Clock> for ClockFile {
    fn from(clock: Clock) -> Self {
        let change = |ClockChange { at, minutes }| ChangeFile { at, minutes };
        Self {
            unit: clock.unit,
            start: clock.start,
            time_of_day: clock.time_of_day,
            changes: clock.changes.into_iter().map(change).collect(),
        }
    }
}

impl From<ClockFile> for Clock {
    fn from(file: ClockFile) -> Self {
        let change = |ChangeFile { at, minutes }| ClockChange { at, minutes };
        Self {
            unit: file.unit,
            start: file.start,
            time_of_day: file.time_of_day,
            changes: file.changes.into_iter().map(change).collect(),
        }
    }
}

impl ObjectiveFile {
    fn of(objective: Objective) -> Option<Self> {
        let (kind, switch_cost) = match objective {
            Objective::Deviation => return None,
            Objective::Switches { .. } => (ObjectiveKind::Switches, None),
            Objective::Weighted { switch_cost } => (ObjectiveKind::Weighted, Some(switch_cost)),
            Objective::Cost { .. } => (ObjectiveKind::Cost, None),
        };
        Some(Self {
            kind,
            max_deviation: objective.max_deviation(),
            switch_cost,
        })
    }

    fn into_objective(self) -> Result<Objective, Error> {
        let mut bound = ("objective.maxDeviation", self.max_deviation);
        let mut cost = ("objective.switchCost", self.switch_cost);
        let take = |(place, value): &mut (&str, Option<f64>)| {
            value
                .take()
                .ok_or_else(|| Error::new(*place, Cause::Missing))
        };
        let (objective, kind) = match self.kind {
            ObjectiveKind::Deviation => (Objective::Deviation, "deviation"),
            ObjectiveKind::Switches => (
                Objective::Switches {
                    max_deviation: take(&mut bound)?,
                },
                "switches",
            ),
            ObjectiveKind::Cost => (
                Objective::Cost {
                    max_deviation: take(&mut bound)?,
                },
                "cost",
            ),
            ObjectiveKind::Weighted => (
                Objective::Weighted {
                    switch_cost: take(&mut cost)?,
                },
                "weighted",
            ),
        };
        match (bound, cost) {
            ((place, Some(stray)), _) | (_, (place, Some(stray))) => {
                let expected = format!("left out when the kind is \"{kind}\"");
                Err(Error::invalid(place, number(stray), expected))
            }
            _ => Ok(objective),
        }
    }
}

impl From<Model> for ModelFile {
    fn from(model: Model) -> Self {
        let state = |State {
                         name,
                         initial,
                         rate,
                     }| StateFile {
            name,
            initial,
            rate,
        };
        Self {
            states: model.states.into_iter().map(state).collect(),
            controls: model.controls,
            coupling: model.coupling,
            cost: model.cost,
            final_cost: model.final_cost,
            horizon: model.horizon,
            integrator: IntegratorFile {
                method: model.integrator,
                steps: model.steps,
            },
        }
    }
}

impl From<ModelFile> for Model {
    fn from(file: ModelFile) -> Self {
        let state = |StateFile {
                         name,
                         initial,
                         rate,
                     }| State {
            name,
            initial,
            rate,
        };
        Self {
            states: file.states.into_iter().map(state).collect(),
            controls: file.controls,
            coupling: file.coupling,
            cost: file.cost,
            final_cost: file.final_cost,
            horizon: file.horizon,
            integrator: file.integrator.method,
            steps: file.integrator.steps,
        }
    }
}
