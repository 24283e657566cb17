//! What follows from a new rating, for a curve that was measured and for the joint rules.

use super::document::Document;
use crate::app::{loads, terms};
use crate::problem::{Control, Coupling, Error, Joint, Objective, Rating, Spec, span};

impl Document {
    pub(super) fn rate(
        &mut self,
        spec: &mut Spec,
        k: usize,
        rating: Option<Rating>,
    ) -> Result<(), Error> {
        let before = spec.controls.clone();
        match (&before[k].rating, &rating) {
            // Modes must go on summing to 1.
            (Some(old), Some(new))
                if self.is_measured(k) && spec.coupling == Coupling::Independent =>
            {
                self.keep_readings(spec, k, old, new)?
            }
            (Some(old), None) if self.is_measured(k) => {
                let expected = format!(
                    "given, as {} is: the curve is a table’s readings",
                    terms::rating(old)
                );
                return Err(Error::invalid("The rating", "empty", expected));
            }
            _ => self.measured.retain(|&other| other != k),
        }
        spec.controls[k].rating = rating;
        for joint in spec.joint.iter_mut().filter(|joint| joint.need().is_none()) {
            reweigh(joint, &before, &spec.controls, k);
        }
        Ok(())
    }

    /// Makes shares of the `new` rating of what are shares of the `old`.
    fn keep_readings(
        &mut self,
        spec: &mut Spec,
        k: usize,
        old: &Rating,
        new: &Rating,
    ) -> Result<(), Error> {
        let (factor, is_alone) = (
            old.value_in(&new.unit).unwrap_or(old.value) / new.value,
            spec.controls.len() == 1,
        );
        let Control {
            relaxed, previous, ..
        } = &mut spec.controls[k];
        for curve in self
            .source
            .iter_mut()
            .map(|own| &mut own.relaxed[k])
            .chain([relaxed])
        {
            let peak = span(curve).1 * factor;
            if peak > 1.0 + 1e-9 {
                let least = terms::rating(&Rating::new(peak * new.value, &new.unit));
                return Err(Error::invalid(
                    "The rating",
                    terms::rating(new),
                    format!("at least {least}, the largest reading"),
                ));
            }
            curve.to_mut().iter_mut().for_each(|q| *q *= factor);
        }
        previous.iter_mut().for_each(|run| run.deviation *= factor);
        // What is allowed to be missing stays the same amount too.
        if let (Objective::Switches { max_deviation } | Objective::Cost { max_deviation }, true) =
            (&mut spec.objective, is_alone)
        {
            *max_deviation *= factor;
        }
        Ok(())
    }
}

/// A rule that adds up ratings goes on doing so, with that of control `k` as it is `after`.
fn reweigh(joint: &mut Joint, before: &[Control], after: &[Control], k: usize) {
    // Its rating may have been missing, or in a unit of something else.
    let mut others = joint.weights.clone();
    others[k] = 0.0;
    let of_others = || loads::unit(before, &others).filter(|_| !loads::is_count(&joint.weights));
    let Some(unit) = loads::unit(before, &joint.weights).or_else(of_others) else {
        let rated =
            (joint.at_most).and_then(|most| loads::meant_as_ratings(after, &joint.weights, most));
        return rated.into_iter().for_each(|rated| joint.weights = rated);
    };
    let weight = |control: &Control| loads::weight(control.rating.as_ref()?, unit);
    if weight(&before[k]).is_none_or(|own| own == joint.weights[k]) {
        joint.weights[k] = weight(&after[k]).unwrap_or(joint.weights[k]);
    }
}
