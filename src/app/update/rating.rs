//! Giving the selected control a rating, with a word on what follows from that.

use crate::app::editing::Edit;
use crate::app::state::State;
use crate::app::typed::Typed;
use crate::app::{loads, terms, words};
use crate::problem::{Error, Joint, Rule};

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
    let joints = before.spec().joint.iter().zip(&after.spec().joint);
    let on_rule = |(i, (old, new)): (usize, (&Joint, &Joint))| {
        let (rule, weight) = (words::rule(after, Rule::Joint(i)), new.weights[k]);
        let is_weighted = weight != 0.0 && new.need().is_none() && !loads::is_count(&new.weights);
        let rated = loads::unit(after.controls(), &new.weights)
            .and_then(|unit| loads::weight(after.controls()[k].rating.as_ref()?, unit));
        match old != new {
            true => Some(format!("It counts in the rule “{rule}”.")),
            false => (is_weighted && rated != Some(weight)).then(|| {
                format!(
                    "The rule “{rule}” still counts it as {}.",
                    words::editable(weight)
                )
            }),
        }
    };
    notes.extend(joints.enumerate().find_map(on_rule));
    if !notes.is_empty() {
        state.note(notes.join(" "));
    }
    Ok(())
}
