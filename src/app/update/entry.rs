//! Text from a field, or from a slider that stands for one.

use super::clock;
use crate::app::drag::Drag;
use crate::app::editing::{Edit, MOST_SLIDER_CELLS};
use crate::app::state::State;
use crate::app::terms::{self, Side};
use crate::app::typed::Typed;
use crate::app::words;
use crate::problem::{Cause, Error, Objective, Previous, RuleKind, Value, grouped};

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
    Rating,
    /// A rule that is one number.
    Rule(RuleKind),
    PreviousFor,
    /// The start or the end of the fixed window with this index.
    WindowFrom(usize),
    WindowTo(usize),
    MaxDeviation,
    SwitchCost,
}

pub(super) fn apply(state: &mut State, entry: &Entry) -> Result<(), Error> {
    let edited = match entry.field {
        Field::Horizon => clock::set_horizon(state, &entry.typed, &entry.label),
        Field::Start => clock::set_start(state, &entry.typed, &entry.label),
        _ => read(state, entry).and_then(|edit| edit.map_or(Ok(()), |edit| state.edit(edit))),
    };
    if let Some(warning) = edited
        .is_ok()
        .then(|| without_effect(state, entry))
        .flatten()
    {
        state.note(warning);
    }
    // The user knows the field by its label, not by its place in the JSON format.
    edited.map_err(|error| match error.cause {
        Cause::Invalid { .. } => Error::new(&entry.label, error.cause),
        _ => error,
    })
}

/// Says so if an entry that has been taken can hardly be what was meant.
fn without_effect(state: &State, entry: &Entry) -> Option<String> {
    let (problem, grid) = (state.problem(), state.problem().grid());
    problem.calendar()?;
    match entry.field {
        Field::Rule(kind) if matches!(kind.declaration().value, Value::Duration(..)) => {
            let bare = entry.typed.amount(&entry.label).ok()??;
            let (own, text) = (
                terms::duration_in_full(problem, bare),
                entry.typed.text().trim(),
            );
            (bare > 0.0 && bare < grid.smallest_cell()).then(|| format!("{text} was read as {own}, which is less than any cell. You can give a unit, as in {text} min."))
        }
        Field::WindowFrom(i) | Field::WindowTo(i) => {
            let window = problem.controls()[state.view.selected].fixed.get(i)?;
            (window.from >= grid.end() || window.to <= grid.start()).then(|| {
                format!(
                    "The window fixes nothing, since the horizon is {}.",
                    terms::extent(problem)
                )
            })
        }
        _ => None,
    }
}

fn read(
    state: &State,
    Entry {
        field,
        typed,
        label,
    }: &Entry,
) -> Result<Option<Edit>, Error> {
    let k = state.view.selected;
    let control = &state.problem().controls()[k];
    let duration = || typed.duration(label, terms::unit(state.problem()));
    let required = || duration()?.ok_or_else(|| Error::invalid(label, "empty", "a number"));
    Ok(Some(match *field {
        Field::Limit(k) => Edit::Limit(k, typed.count(label)?),
        Field::AllLimits => Edit::AllLimits(typed.count(label)?),
        Field::Name(k) => Edit::Rename(k, typed.text().into()),
        // Under a pointer that slider is logarithmic, and the browser's own value means nothing.
        Field::Cells if matches!(state.drag, Some((_, Drag::CellSlider))) => return Ok(None),
        Field::Cells => Edit::Cells(cells(state, typed.required(label)?, label)?),
        Field::Horizon | Field::Start => return Ok(None),
        Field::Rating => Edit::Rating(k, typed.rating(label)?),
        Field::Rule(kind) => match kind.declaration().value {
            Value::Count(..) => Edit::Amount(kind, k, typed.count(label)?.map(f64::from)),
            _ => Edit::Amount(kind, k, duration()?),
        },
        Field::PreviousFor => {
            let held_for = required()?;
            Edit::Previous(
                k,
                control.previous.map(|run| Previous::new(run.on, held_for)),
            )
        }
        Field::WindowFrom(i) | Field::WindowTo(i) => {
            let Some(mut window) = control.fixed.get(i).copied() else {
                return Ok(None);
            };
            let side = match *field {
                Field::WindowTo(_) => Side::End { start: window.from },
                _ => Side::Start {
                    before: window.from,
                },
            };
            match terms::read_time(state.problem(), typed, side, label)? {
                to if *field == Field::WindowTo(i) => window.to = to,
                from if from < window.to => window.from = from,
                // Moving the start past the end takes the window along.
                from => (window.from, window.to) = (from, from + (window.to - window.from)),
            }
            Edit::Window(k, i, Some(window))
        }
        Field::MaxDeviation => Edit::Objective(Objective::Switches {
            max_deviation: required()?,
        }),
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
