//! A model.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::common::{CouplingName, is_default};
use crate::formats::numbers::Numbers;
use crate::problem::{Continuous, Coupling, Input, Integrator, Model, Series, State};

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ModelFile<L> {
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
    #[serde(default, skip_serializing_if = "is_default")]
    parameters: Parameters,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    constraints: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    final_constraints: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    continuous: Vec<ContinuousFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    free_horizon: Option<Bounds>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    inputs: Vec<InputFile<L>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct StateFile {
    name: String,
    initial: f64,
    rate: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<f64>,
    #[serde(rename = "final", skip_serializing_if = "Option::is_none")]
    final_value: Option<f64>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ContinuousFile {
    name: String,
    lower: f64,
    upper: f64,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Bounds {
    lower: f64,
    upper: f64,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct InputFile<L> {
    name: String,
    time: L,
    values: L,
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

/// An object whose fields keep their order, which is that of the page's sliders.
#[derive(Default, PartialEq)]
struct Parameters(Vec<(String, f64)>);

impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Parameters {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Self, A::Error> {
        while let Some(field) = fields.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}

impl<L> ModelFile<L> {
    /// `list` makes each long list.
    pub fn of(model: &Model, list: impl Fn(&Series) -> L) -> Self {
        let state = |state: &State| StateFile {
            name: state.name.clone(),
            initial: state.initial,
            rate: state.rate.clone(),
            lower: state.lower,
            upper: state.upper,
            final_value: state.final_value,
        };
        let continuous = |control: &Continuous| ContinuousFile {
            name: control.name.clone(),
            lower: control.lower,
            upper: control.upper,
        };
        let input = |input: &Input| InputFile {
            name: input.name.clone(),
            time: list(&input.time),
            values: list(&input.values),
        };
        Self {
            states: model.states.iter().map(state).collect(),
            controls: model.controls.clone(),
            coupling: model.coupling,
            cost: model.cost.clone(),
            final_cost: model.final_cost.clone(),
            horizon: model.horizon,
            integrator: IntegratorFile {
                method: model.integrator,
                steps: model.steps,
            },
            parameters: Parameters(model.parameters.clone()),
            constraints: model.constraints.clone(),
            final_constraints: model.final_constraints.clone(),
            continuous: model.continuous.iter().map(continuous).collect(),
            free_horizon: (model.free_horizon).map(|(lower, upper)| Bounds { lower, upper }),
            inputs: model.inputs.iter().map(input).collect(),
        }
    }
}

impl From<ModelFile<Numbers>> for Model {
    fn from(file: ModelFile<Numbers>) -> Self {
        let state = |state: StateFile| State {
            name: state.name,
            initial: state.initial,
            rate: state.rate,
            lower: state.lower,
            upper: state.upper,
            final_value: state.final_value,
        };
        let continuous = |ContinuousFile { name, lower, upper }| Continuous { name, lower, upper };
        let input = |input: InputFile<Numbers>| Input {
            name: input.name,
            time: input.time.0,
            values: input.values.0,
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
            parameters: file.parameters.0,
            constraints: file.constraints,
            final_constraints: file.final_constraints,
            continuous: file.continuous.into_iter().map(continuous).collect(),
            free_horizon: file.free_horizon.map(|bounds| (bounds.lower, bounds.upper)),
            inputs: file.inputs.into_iter().map(input).collect(),
        }
    }
}
