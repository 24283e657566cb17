//! The texts of a draft, and the changes to them.

use super::part::{List, Part};
use crate::app::words;
use crate::model::Dynamics;
use crate::model::expression::left_side;
use crate::problem::{Coupling, Input, Integrator, Model, Problem, State, number};

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// The model that it began as.
    pub(in crate::app) origin: Model,
    /// The rows of each of [`List::ALL`].
    lists: [Vec<Vec<String>>; 6],
    /// In the order of [`Part::OF_MODEL`].
    others: [String; 7],
    /// For each input: its series, and where that has come from. Its name is in its row.
    pub series: Vec<(Input, String)>,
    pub coupling: Coupling,
    pub integrator: Integrator,
    /// Where the horizon starts.
    pub(super) start: f64,
    /// Why a column of a table has just been refused.
    pub refusal: Option<String>,
}

impl Draft {
    pub(in crate::app) fn new(model: Model, start: f64) -> Self {
        let optional = |value: Option<f64>| value.map_or(String::new(), number);
        let state = |own: &State| {
            let numbers = [Some(own.initial), own.lower, own.upper, own.final_value].map(optional);
            [&[own.name.clone(), own.rate.clone()], &numbers[..]].concat()
        };
        let texts = |texts: &[String]| texts.iter().map(|text| vec![text.clone()]).collect();
        Self {
            lists: [
                model.states.iter().map(state).collect(),
                Vec::from_iter(
                    model
                        .parameters
                        .iter()
                        .map(|(name, value)| vec![name.clone(), number(*value)]),
                ),
                Vec::from_iter(
                    model
                        .continuous
                        .iter()
                        .map(|own| vec![own.name.clone(), number(own.lower), number(own.upper)]),
                ),
                Vec::from_iter(model.inputs.iter().map(|input| vec![input.name.clone()])),
                texts(&model.constraints),
                texts(&model.final_constraints),
            ],
            others: [
                model.controls.join(", "),
                model.cost.clone(),
                model.final_cost.clone().unwrap_or_default(),
                words::editable(model.horizon),
                optional(model.free_horizon.map(|bounds| bounds.0)),
                optional(model.free_horizon.map(|bounds| bounds.1)),
                optional(model.steps.map(f64::from)),
            ],
            series: Vec::from_iter(
                model
                    .inputs
                    .iter()
                    .map(|input| (input.clone(), String::new())),
            ),
            coupling: model.coupling,
            integrator: model.integrator,
            origin: model,
            start,
            refusal: None,
        }
    }

    pub fn rows(&self, list: List) -> usize {
        self.lists[list as usize].len()
    }

    pub fn text(&self, part: Part) -> &str {
        let text = match part {
            Part::Cell(list, row, column) => self.lists[list as usize]
                .get(row)
                .and_then(|row| row.get(column)),
            _ => (Part::OF_MODEL.iter().zip(&self.others))
                .find_map(|(own, text)| (*own == part).then_some(text)),
        };
        text.map_or("", |text| text)
    }

    /// The whole equation of a state that is new to the draft names that state.
    pub(in crate::app) fn set(&mut self, part: Part, text: String) {
        if let (Part::Cell(List::States, row, 1), Some((name, _))) = (part, left_side(&text))
            && !self.has_name(&name)
        {
            self.set(Part::Cell(List::States, row, 0), name);
        }
        let own = match part {
            Part::Cell(list, row, column) => self.lists[list as usize]
                .get_mut(row)
                .and_then(|row| row.get_mut(column)),
            _ => (Part::OF_MODEL.iter().zip(&mut self.others))
                .find_map(|(own, text)| (*own == part).then_some(text)),
        };
        own.into_iter().for_each(|own| own.clone_from(&text));
    }

    pub(super) fn controls(&self) -> impl Iterator<Item = &str> {
        let names = self
            .text(Part::Controls)
            .split(|c: char| c == ',' || c.is_whitespace());
        names.filter(|name| !name.is_empty())
    }

    fn has_name(&self, name: &str) -> bool {
        let named = self.lists[..=List::Inputs as usize]
            .iter()
            .flatten()
            .map(|row| row[0].trim());
        named
            .chain(self.controls())
            .chain(["t"])
            .any(|other| other == name)
    }

    /// `wanted` if it is free, and else that with a number.
    fn free_name(&self, wanted: &str) -> String {
        let mut names = [wanted.into()]
            .into_iter()
            .chain((2..).map(|count| format!("{wanted}{count}")));
        names.find(|name| !self.has_name(name)).unwrap_or_default()
    }

    /// Adds a row that is valid as it stands, unless it is a constraint. Inputs come with their series.
    pub(in crate::app) fn add(&mut self, list: List, name: Option<&str>) {
        let (usual, rest): (_, &[&str]) = match list {
            List::States => ("x", &["0", "0", "", "", ""]),
            List::Parameters => ("k", &["1"]),
            List::Continuous => ("u", &["0", "1"]),
            List::Inputs => return,
            List::Constraints | List::FinalConstraints => {
                return self.lists[list as usize].push(vec![String::new()]);
            }
        };
        let name = self.free_name(name.unwrap_or(usual));
        self.lists[list as usize].push(
            [name]
                .into_iter()
                .chain(rest.iter().map(|&text| text.into()))
                .collect(),
        );
    }

    /// Gives the input in `row` another series, or adds one if there is no such row.
    pub(in crate::app) fn set_input(&mut self, row: usize, series: (Input, String)) {
        match self.series.get_mut(row) {
            Some(own) => *own = series,
            None => {
                let name = self.free_name(&series.0.name);
                self.lists[List::Inputs as usize].push(vec![name]);
                self.series.push(series);
            }
        }
    }

    pub(in crate::app) fn remove(&mut self, list: List, row: usize) {
        if row < self.rows(list) {
            self.lists[list as usize].remove(row);
            if list == List::Inputs {
                self.series.remove(row);
            }
        }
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
