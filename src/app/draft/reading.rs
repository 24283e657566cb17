//! The model that a draft comes to, or what is wrong with it.

use super::fields::Draft;
use super::part::{List, Part};
use crate::app::typed::Typed;
use crate::model::Dynamics;
use crate::model::expression::UNKNOWN_NAME;
use crate::problem::{
    Cause, Continuous, Coupling, Error, Grid, Input, Model, State, check_cover, number,
};

/// What is wrong with a draft, and the field to blame if there is one.
pub type Fault = (Option<Part>, Error);

/// Reads the number in a field, if it has one.
type Amount<'a> = &'a dyn Fn(Part) -> Result<Option<f64>, Error>;

impl Draft {
    pub fn model(&self) -> Result<Model, Fault> {
        self.checked()
            .map_err(|error| (Part::at(&error.place), error))
    }

    /// The name that `fault` finds unknown, if that is what it is about.
    pub fn unknown_name(&self, (part, error): &Fault) -> Option<String> {
        match &error.cause {
            Cause::Syntax { how, at, length } if how.starts_with(UNKNOWN_NAME) => Some(
                self.text((*part)?)
                    .chars()
                    .skip(*at)
                    .take(*length)
                    .collect(),
            ),
            _ => None,
        }
    }

    fn checked(&self) -> Result<Model, Error> {
        let typed = |part: Part| Typed::Text(self.text(part).into());
        let finite = |part: Part| match typed(part).amount(&part.place())? {
            Some(value) if !value.is_finite() => Err(Error::invalid(
                part.place(),
                number(value),
                "a finite number",
            )),
            amount => Ok(amount),
        };
        let mut model = self.read(&finite)?;
        model.steps = typed(Part::Steps).count(&Part::Steps.place())?;
        // Nobody asks for the digits that a field leaves out.
        if (model.horizon / self.origin.horizon - 1.0).abs() < 1e-12 {
            model.horizon = self.origin.horizon;
        }
        let is_sos1 = model.coupling == Coupling::Sos1;
        if is_sos1 && model.controls.len() == 1 {
            let expected = "two or more, for one to be on at a time";
            return Err(Error::invalid(Part::Controls.place(), "one name", expected));
        }
        Dynamics::new(&model, is_sos1)?;
        check_cover(
            &model,
            &Grid::new([self.start, self.start + model.horizon].into())?,
        )
        .map(|()| model)
    }

    /// Without its steps, and unchecked.
    pub(super) fn read(&self, amount: Amount) -> Result<Model, Error> {
        let required = |part: Part| {
            amount(part)?.ok_or_else(|| Error::invalid(part.place(), "empty", "a number"))
        };
        let first = |list: List, row: usize| self.text(Part::Cell(list, row, 0)).trim().to_owned();
        let texts = |list: List| {
            (0..self.rows(list))
                .map(|row| self.text(Part::Cell(list, row, 0)).into())
                .collect()
        };
        let mut model = Model::new(
            [],
            &Vec::from_iter(self.controls()),
            self.text(Part::Cost),
            0.0,
        );
        for row in 0..self.rows(List::States) {
            let cell = |column: usize| Part::Cell(List::States, row, column);
            let mut state = State::new(
                &first(List::States, row),
                required(cell(2))?,
                self.text(cell(1)),
            );
            (state.lower, state.upper, state.final_value) =
                (amount(cell(3))?, amount(cell(4))?, amount(cell(5))?);
            model.states.push(state);
        }
        for row in 0..self.rows(List::Parameters) {
            let value = required(Part::Cell(List::Parameters, row, 1))?;
            model.parameters.push((first(List::Parameters, row), value));
        }
        for row in 0..self.rows(List::Continuous) {
            let bound = |column: usize| required(Part::Cell(List::Continuous, row, column));
            model.continuous.push(Continuous {
                name: first(List::Continuous, row),
                lower: bound(1)?,
                upper: bound(2)?,
            });
        }
        for (row, (input, _)) in self.series.iter().enumerate() {
            model.inputs.push(Input {
                name: first(List::Inputs, row),
                ..input.clone()
            });
        }
        (model.constraints, model.final_constraints) =
            (texts(List::Constraints), texts(List::FinalConstraints));
        model.final_cost =
            Some(self.text(Part::FinalCost).to_owned()).filter(|cost| !cost.trim().is_empty());
        (model.horizon, model.coupling, model.integrator) =
            (required(Part::Horizon)?, self.coupling, self.integrator);
        if amount(Part::Shortest)?.or(amount(Part::Longest)?).is_some() {
            model.free_horizon = Some((required(Part::Shortest)?, required(Part::Longest)?));
        }
        Ok(model)
    }
}
