//! Text from a field, or from a slider that stands for one.

use super::{clock, modelling, rating, ruling};
use crate::app::drag::Drag;
use crate::app::editing::{Edit, MOST_SLIDER_CELLS};
use crate::app::rules::Blank;
use crate::app::state::State;
use crate::app::terms;
use crate::app::typed::Typed;
use crate::app::words;
use crate::problem::{Cause, Error, Objective, grouped};

#[derive(Clone, Debug)]
pub struct Entry {
    pub field: Field,
    pub typed: Typed,
    /// What the user knows the field by.
    pub label: String,
}

/// A field that does not name its control is of the selected one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Limit(usize),
    /// One limit for every control.
    AllLimits,
    Name(usize),
    Cells,
    Horizon,
    Start,
    Zone,
    Rating,
    /// In the sentence with this index.
    Blank(usize, Blank),
    MaxDeviation,
    SwitchCost,
    /// Of the model, by its index.
    Parameter(usize),
}

pub(super) fn apply(state: &mut State, entry: &Entry) -> Result<(), Error> {
    let edited = match entry.field {
        Field::Horizon => clock::set_horizon(state, &entry.typed, &entry.label),
        Field::Start => clock::set_start(state, &entry.typed, &entry.label),
        Field::Zone => clock::set_zone(state, &entry.typed, &entry.label),
        Field::Rating => rating::set(state, &entry.typed, &entry.label),
        Field::Blank(line, blank) => ruling::enter(state, line, blank, &entry.typed, &entry.label),
        Field::Parameter(k) => (entry.typed.required(&entry.label))
            .and_then(|value| modelling::set_parameter(state, k, value)),
        _ => read(state, entry).and_then(|edit| edit.map_or(Ok(()), |edit| state.edit(edit))),
    };
    // The user knows the field by its label, not by its place in the JSON format.
    edited.map_err(|error| match error.cause {
        Cause::Invalid { .. } => Error::new(&entry.label, error.cause),
        _ => error,
    })
}

fn read(
    state: &State,
    Entry {
        field,
        typed,
        label,
    }: &Entry,
) -> Result<Option<Edit>, Error> {
    let duration = || terms::read_eta(state.problem(), typed, label);
    let required = || duration()?.ok_or_else(|| Error::invalid(label, "empty", "a number"));
    Ok(Some(match *field {
        Field::Limit(k) => Edit::Limit(k, typed.count(label)?),
        Field::AllLimits => Edit::AllLimits(typed.count(label)?),
        Field::Name(k) => Edit::Rename(k, typed.text().into()),
        // Under a pointer that slider is logarithmic, and the browser's own value means nothing.
        Field::Cells if matches!(state.drag, Some((_, Drag::CellSlider))) => return Ok(None),
        Field::Cells => Edit::Cells(cells(state, typed.required(label)?, label)?),
        Field::Horizon
        | Field::Start
        | Field::Zone
        | Field::Rating
        | Field::Blank(..)
        | Field::Parameter(_) => return Ok(None),
        Field::MaxDeviation => {
            Edit::Objective(state.problem().spec().objective.within(required()?))
        }
        Field::SwitchCost => Edit::Objective(Objective::Weighted {
            switch_cost: required()?,
        }),
    }))
}

/// Data with more cells than the slider offers can get them all back.
fn cells(state: &State, cells: f64, label: &str) -> Result<usize, Error> {
    let source = state.document().source.as_ref();
    let own = source.map_or(0, |source| source.time.len() - 1);
    let most = MOST_SLIDER_CELLS
        .max(own)
        .max(state.problem().grid().cells());
    if cells.fract() != 0.0 || !(2.0..=most as f64).contains(&cells) {
        let expected = format!("a whole number from 2 to {}", grouped(most));
        return Err(Error::invalid(label, words::editable(cells), expected));
    }
    Ok(cells as usize)
}
