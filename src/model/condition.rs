//! Bounds, final values and constraints, all in one form: an excess that should not be above 0.

use super::expression::{Graph, Id, Relation};
use super::texts::Texts;
use crate::problem::{Error, number};

/// A breach up to this size, in the constraint's own units, counts as none.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Condition {
    /// The field that states it.
    pub place: String,
    /// As the user would write it.
    pub text: String,
    pub excess: Id,
    /// Whether the excess may not be below 0 either.
    pub is_equality: bool,
    /// Whether it holds at the horizon alone.
    pub is_final: bool,
}

impl Condition {
    /// Those that hold at every point, and then the final ones.
    pub fn all(texts: &Texts, graph: &mut Graph, names: &[Id]) -> Result<Vec<Self>, Error> {
        let mut all = Vec::new();
        for (i, state) in texts.model.states.iter().enumerate() {
            for (field, value, relation, sign) in [
                ("lower", state.lower, "≥", -1.0),
                ("upper", state.upper, "≤", 1.0),
                ("final", state.final_value, "=", 1.0),
            ] {
                all.extend(value.map(|value| Self {
                    place: format!("model.states[{i}].{field}"),
                    text: format!("{} {relation} {}", state.name, number(value)),
                    excess: graph.scaled(i, sign, -sign * value),
                    is_equality: field == "final",
                    is_final: field == "final",
                }));
            }
        }
        for is_final in [false, true] {
            for (place, text) in texts.constraints(is_final) {
                for comparison in texts.constraint(text, &place, is_final)? {
                    all.push(Self {
                        place: place.clone(),
                        text: text.trim().into(),
                        excess: graph.excess(&comparison, names),
                        is_equality: comparison.relation == Relation::Equal,
                        is_final,
                    });
                }
            }
        }
        let (last, along): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|condition| condition.is_final);
        Ok([along, last].concat())
    }

    /// By how much it is broken. NaN is passed on.
    pub fn breach(&self, excess: f64) -> f64 {
        if excess < 0.0 && !self.is_equality {
            0.0
        } else {
            excess.abs()
        }
    }
}
