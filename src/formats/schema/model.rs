//! A model.

use serde::{Deserialize, Serialize};

use super::common::{CouplingName, is_default};
use crate::problem::{Coupling, Integrator, Model, State};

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
