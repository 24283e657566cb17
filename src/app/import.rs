//! A file on its way in. Nothing on the page changes until the user accepts the preview.

use std::sync::Arc;

use super::editing::Origin;
use super::effect::Ticket;
use super::terms;
use crate::formats::table::{Choice, Preview, Role};
use crate::problem::Error;

#[derive(Debug)]
pub struct Import {
    pub name: String,
    pub(super) bytes: Arc<Vec<u8>>,
    pub choices: Vec<Choice>,
    /// The reading that is under way, and the share of it that is done.
    pub pending: Option<(Ticket, f64)>,
    /// Whether there have been choices since that began.
    pub(super) is_outdated: bool,
    /// The last that has ended.
    pub preview: Option<Preview>,
    /// Why the user's last choice was not taken.
    pub refusal: Option<Error>,
    /// Whether the user has accepted a choice before its reading has ended.
    pub(super) is_accepted: bool,
    /// Whether it was opened from the equations, for their inputs.
    pub is_for_model: bool,
}

impl Import {
    /// What the preview asks. A rating that nobody has given is asked about here, where it can be.
    pub fn questions(&self) -> Vec<String> {
        let Some(Preview { outcome, outline }) = &self.preview else {
            return Vec::new();
        };
        let (Ok(reading), Some(table)) = (outcome, &outline.table) else {
            return outline
                .table
                .iter()
                .flat_map(|table| table.plan.questions.clone())
                .collect();
        };
        let is_given = |c: usize| {
            let last = self
                .choices
                .iter()
                .rfind(|choice| matches!(choice, Choice::Rating(own, _) if *own == c));
            matches!(last, Some(Choice::Rating(_, Some(_))))
        };
        let controls = table
            .plan
            .controls()
            .into_iter()
            .zip(reading.problem.controls());
        let guessed = controls.filter(|&(c, _)| table.plan.roles[c] == Role::Rated && !is_given(c));
        let ratings: Vec<String> = guessed
            .filter_map(|(_, control)| control.rating.as_ref().map(terms::rating))
            .collect();
        let question = (!ratings.is_empty()).then(|| {
            format!("Is “on” {}? That is the largest value. If the plant delivers more, say so under its column.", ratings.join(", and "))
        });
        reading.questions.iter().cloned().chain(question).collect()
    }

    pub(super) fn origin(&self) -> Origin {
        Origin::new(true, Some(&self.name))
    }
}
