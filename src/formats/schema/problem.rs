//! The problem as a whole, and its version.

use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Deserializer, Serialize};

use super::clock::ClockFile;
use super::common::{CouplingName, is_default};
use super::control::ControlFile;
use super::model::ModelFile;
use super::objective::ObjectiveFile;
use crate::formats::data::Data;
use crate::formats::numbers::Numbers;
use crate::problem::{
    Clock, Control, Coupling, Error, Joint, Model, Series, Spec, TieBreak, number,
};

/// Every problem is written with it. That of a problem which is read only tells whether it is too new.
const VERSION: u32 = 3;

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
    model: Option<ModelFile<L>>,
    controls: Vec<ControlFile<L>>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    continuous: Vec<L>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<L>,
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
            &"1, 2 or 3",
        )),
    }
}

impl<L> ProblemFile<L> {
    /// `spec` with every default left out but the version. `list` makes each long list.
    pub fn of(spec: &Spec, list: impl Fn(&Series) -> L) -> Self {
        let pair = |&(from, to): &(usize, usize)| Transition(from as u32, to as u32);
        let cost =
            |&(from, to, cost): &(usize, usize, f64)| TransitionCost(from as u32, to as u32, cost);
        Self {
            version: Some(VERSION),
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
            model: (spec.model.as_ref()).map(|model| ModelFile::of(model, &list)),
            continuous: spec.continuous.iter().map(&list).collect(),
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
        Ok(Spec {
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
            continuous: self.continuous.into_iter().map(|list| list.0).collect(),
        })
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
