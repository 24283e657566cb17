//! The names of a model, and each of its texts as read with them.

use super::expression::{Comparison, Scope, Source, Term, is_name};
use crate::problem::{Error, Model, quoted};

pub struct Texts<'a> {
    pub model: &'a Model,
    pub scope: Scope,
}

impl<'a> Texts<'a> {
    pub fn new(model: &'a Model) -> Result<Self, Error> {
        let mut names: Vec<String> = Vec::new();
        let mut declare = |place: String, name: &str| {
            let expected = if !is_name(name) {
                "a letter followed by letters, digits or _"
            } else if name == "t" || names.iter().any(|other| other == name) {
                "a name that nothing else has; t is the time"
            } else {
                names.push(name.into());
                return Ok(());
            };
            Err(Error::invalid(place, quoted(name), expected))
        };
        for (i, state) in model.states.iter().enumerate() {
            declare(format!("model.states[{i}].name"), &state.name)?;
        }
        for (k, name) in model.controls.iter().enumerate() {
            declare(format!("model.controls[{k}]"), name)?;
        }
        for (k, control) in model.continuous.iter().enumerate() {
            declare(format!("model.continuous[{k}].name"), &control.name)?;
        }
        for (k, input) in model.inputs.iter().enumerate() {
            declare(format!("model.inputs[{k}].name"), &input.name)?;
        }
        for (k, (name, _)) in model.parameters.iter().enumerate() {
            declare(format!("model.parameters[{k}].name"), name)?;
        }
        let time = model.states.len();
        names.insert(time, "t".into());
        let scope = Scope {
            time,
            controls: time + 1..time + 1 + model.controls.len() + model.continuous.len(),
            first_parameter: names.len() - model.parameters.len(),
            names,
        };
        Ok(Self { model, scope })
    }

    fn source<'s>(&'s self, text: &'s str, place: &'s str, is_final: bool) -> Source<'s> {
        Source {
            text,
            place,
            scope: &self.scope,
            may_use_controls: false,
            is_final,
        }
    }

    /// After the states comes the cost.
    pub fn place_of_rate(&self, index: usize) -> String {
        match index < self.model.states.len() {
            true => format!("model.states[{index}].rate"),
            false => "model.cost".into(),
        }
    }

    pub fn rate(&self, index: usize) -> Result<Term, Error> {
        let (state, place) = (self.model.states.get(index), self.place_of_rate(index));
        let text = state.map_or(&self.model.cost, |state| &state.rate);
        let source = Source {
            may_use_controls: true,
            ..self.source(text, &place, false)
        };
        state.map_or_else(|| source.expression(), |_| source.rate(index))
    }

    pub fn final_cost(&self) -> Result<Term, Error> {
        let text = self.model.final_cost.as_deref().unwrap_or("0");
        self.source(text, "model.finalCost", true).expression()
    }

    /// The texts of one kind of constraint, each with its place.
    pub fn constraints(&self, is_final: bool) -> impl Iterator<Item = (String, &'a str)> + use<'a> {
        let (field, texts) = match is_final {
            true => ("finalConstraints", &self.model.final_constraints),
            false => ("constraints", &self.model.constraints),
        };
        (texts.iter().enumerate()).map(move |(i, text)| (format!("model.{field}[{i}]"), &**text))
    }

    pub fn constraint(
        &self,
        text: &str,
        place: &str,
        is_final: bool,
    ) -> Result<Vec<Comparison>, Error> {
        self.source(text, place, is_final).constraint()
    }
}
