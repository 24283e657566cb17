//! The objective.

use serde::{Deserialize, Serialize};

use crate::problem::{Cause, Error, Objective, number};

/// Not a tagged enum, since serde buffers those and so loses the place of an error.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ObjectiveFile {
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

impl ObjectiveFile {
    pub fn of(objective: Objective) -> Option<Self> {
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

    pub fn into_objective(self) -> Result<Objective, Error> {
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
