//! A model while it is being written: the text of each field, right or wrong.

use super::typed::Typed;
use super::words;
use crate::model::Dynamics;
use crate::problem::{Coupling, Error, Integrator, Model, Problem, State, number};

/// A text field of the draft. A number is the index of a state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Name(usize),
    Rate(usize),
    Initial(usize),
    Controls,
    Cost,
    FinalCost,
    Horizon,
    Steps,
}

impl Part {
    pub const OF_STATE: [fn(usize) -> Self; 3] = [Self::Name, Self::Rate, Self::Initial];
    pub const OF_MODEL: [Self; 5] = [
        Self::Controls,
        Self::Cost,
        Self::FinalCost,
        Self::Horizon,
        Self::Steps,
    ];

    /// Its place in the JSON format, which is how errors name it.
    pub fn place(self) -> String {
        match self {
            Self::Name(i) => format!("model.states[{i}].name"),
            Self::Rate(i) => format!("model.states[{i}].rate"),
            Self::Initial(i) => format!("model.states[{i}].initial"),
            Self::Controls => "model.controls".into(),
            Self::Cost => "model.cost".into(),
            Self::FinalCost => "model.finalCost".into(),
            Self::Horizon => "model.horizon".into(),
            Self::Steps => "model.integrator.steps".into(),
        }
    }

    pub fn label(self) -> String {
        match self {
            Self::Name(i) => format!("Name of state {}", i + 1),
            Self::Rate(i) => format!("Rate of state {}", i + 1),
            Self::Initial(i) => format!("Initial value of state {}", i + 1),
            Self::Controls => "Names of the controls".into(),
            Self::Cost => "Cost".into(),
            Self::FinalCost => "Final cost".into(),
            Self::Horizon => "Horizon of the model".into(),
            Self::Steps => "Steps".into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// The model that it began as.
    pub(super) origin: Model,
    /// In the order of [`Part::OF_STATE`].
    states: Vec<[String; 3]>,
    /// In the order of [`Part::OF_MODEL`].
    others: [String; 5],
    pub coupling: Coupling,
    pub integrator: Integrator,
}

/// What is wrong with a draft, and the field to blame if there is one.
pub type Fault = (Option<Part>, Error);

impl Draft {
    pub(super) fn new(model: Model) -> Self {
        let state = |state: &State| {
            [
                state.name.clone(),
                state.rate.clone(),
                number(state.initial),
            ]
        };
        Self {
            states: model.states.iter().map(state).collect(),
            others: [
                model.controls.join(", "),
                model.cost.clone(),
                model.final_cost.clone().unwrap_or_default(),
                words::editable(model.horizon),
                model.steps.map_or(String::new(), |steps| steps.to_string()),
            ],
            coupling: model.coupling,
            integrator: model.integrator,
            origin: model,
        }
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    fn parts(&self) -> impl Iterator<Item = Part> + use<> {
        let of_states = (0..self.states()).flat_map(|i| Part::OF_STATE.map(|part| part(i)));
        of_states.chain(Part::OF_MODEL)
    }

    pub fn text(&self, part: Part) -> &str {
        let mut texts = self
            .parts()
            .zip(self.states.iter().flatten().chain(&self.others));
        texts
            .find(|(other, _)| *other == part)
            .map_or("", |(_, text)| text)
    }

    pub(super) fn set(&mut self, part: Part, text: String) {
        let mut texts = self
            .parts()
            .zip(self.states.iter_mut().flatten().chain(&mut self.others));
        if let Some((_, own)) = texts.find(|(other, _)| *other == part) {
            *own = text;
        }
    }

    pub(super) fn add_state(&mut self) {
        self.states
            .push([format!("x{}", self.states() + 1), "0".into(), "0".into()]);
    }

    pub(super) fn remove_state(&mut self, index: usize) {
        if index < self.states() {
            self.states.remove(index);
        }
    }

    pub fn model(&self) -> Result<Model, Fault> {
        self.read().map_err(|error| {
            // The names of all controls share one field.
            let is_at = |part: &Part| match error.place.strip_prefix(&part.place()) {
                Some(rest) => rest.is_empty() || *part == Part::Controls,
                None => false,
            };
            (self.parts().find(is_at), error)
        })
    }

    fn read(&self) -> Result<Model, Error> {
        let typed = |part: Part| Typed::Text(self.text(part).into());
        let required = |part: Part| typed(part).required(&part.place());
        let state = |i: usize| {
            let initial = required(Part::Initial(i))?;
            Ok(State::new(
                self.text(Part::Name(i)).trim(),
                initial,
                self.text(Part::Rate(i)),
            ))
        };
        let names = self
            .text(Part::Controls)
            .split([',', ' '])
            .filter(|name| !name.is_empty());
        let model = Model {
            states: (0..self.states())
                .map(state)
                .collect::<Result<_, Error>>()?,
            controls: names.map(String::from).collect(),
            coupling: self.coupling,
            cost: self.text(Part::Cost).into(),
            final_cost: Some(self.text(Part::FinalCost).to_owned())
                .filter(|cost| !cost.trim().is_empty()),
            horizon: required(Part::Horizon)?,
            integrator: self.integrator,
            steps: typed(Part::Steps).count(&Part::Steps.place())?,
        };
        let is_sos1 = model.coupling == Coupling::Sos1;
        if is_sos1 && model.controls.len() == 1 {
            let expected = "two or more, for one to be on at a time";
            return Err(Error::invalid(Part::Controls.place(), "one name", expected));
        }
        Dynamics::new(&model, is_sos1).map(|_| model)
    }
}

/// What a user without a model starts from.
pub fn first_draft(problem: &Problem) -> Model {
    let given: Vec<&str> = problem
        .controls()
        .iter()
        .filter_map(|control| control.name.as_deref())
        .collect();
    let numbered: Vec<String> = (1..=problem.controls().len())
        .map(|k| format!("w{k}"))
        .collect();
    let draft = |names: &[&str]| Model {
        coupling: problem.spec().coupling,
        ..Model::new(
            [State::new("x", 0.0, &format!("{} - 0.5*x", names[0]))],
            names,
            "(x - 1)^2",
            problem.grid().horizon(),
        )
    };
    let own = (given.len() == numbered.len())
        .then(|| draft(&given))
        .filter(|model| Dynamics::new(model, problem.is_sos1()).is_ok());
    own.unwrap_or_else(|| {
        draft(&if numbered.len() == 1 {
            vec!["w"]
        } else {
            numbered.iter().map(String::as_str).collect()
        })
    })
}
