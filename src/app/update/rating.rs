//! Giving the selected control a rating, with a word on what follows from that.

use crate::app::editing::Edit;
use crate::app::state::State;
use crate::app::typed::Typed;
use crate::app::{terms, words};
use crate::problem::{Error, Rule};

pub(super) fn set(state: &mut State, typed: &Typed, label: &str) -> Result<(), Error> {
    let (before, k) = (state.problem().clone(), state.view.selected);
    let (old, mut new) = (before.controls()[k].rating.as_ref(), typed.rating(label)?);
    if let (Some(old), Some(new)) = (old, new.as_mut().filter(|new| new.unit.is_empty())) {
        new.unit.clone_from(&old.unit);
    }
    // Its field shows fewer digits than a rating may have.
    if old.map(terms::rating) == new.as_ref().map(terms::rating) {
        return Ok(());
    }
    state.edit(Edit::Rating(k, new.clone()))?;
    let (after, mut notes) = (state.problem(), Vec::new());
    if let Some((old, new)) = old
        .zip(new)
        .filter(|(old, new)| old.value_in(&new.unit) != Some(new.value))
    {
        let [old, new] = [old, &new].map(terms::rating);
        notes.push(match state.document().is_measured(k) {
            true => format!("The readings stay as they are, and are now shares of {new}."),
            false => {
                format!("The curve is a share of the rating, so what was {old} on it is now {new}.")
            }
        });
    }
    let joints = before
        .spec()
        .joint
        .iter()
        .zip(&after.spec().joint)
        .enumerate();
    for (i, _) in joints.filter(|(_, (old, new))| old != new).take(1) {
        notes.push(format!(
            "It counts in the rule “{}”.",
            words::rule(after, Rule::Joint(i))
        ));
    }
    if !notes.is_empty() {
        state.note(notes.join(" "));
    }
    Ok(())
}
