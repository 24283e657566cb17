//! What several parts of the format use.

use serde::{Deserialize, Serialize};

use crate::problem::Coupling;

#[derive(Deserialize, Serialize)]
#[serde(remote = "Coupling", rename_all = "camelCase")]
pub enum CouplingName {
    Independent,
    Sos1,
}

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
