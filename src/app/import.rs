//! A file on its way in. Nothing on the page changes until the user accepts the preview.

use std::sync::Arc;

use super::editing::Origin;
use super::effect::Ticket;
use super::{terms, words};
use crate::formats::table::{Choices, Preview, Role, RowChoice};
use crate::problem::Error;

#[derive(Debug)]
pub struct Import {
    pub name: String,
    pub(super) bytes: Arc<Vec<u8>>,
    pub choices: Choices,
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
    /// What the preview asks, each with the labels of its alternatives.
    pub fn questions(&self) -> Vec<(String, Vec<String>)> {
        let Some(Preview { outline, .. }) = &self.preview else {
            return Vec::new();
        };
        let labels = |i: u32| {
            outline
                .alternatives
                .iter()
                .filter(move |own| own.question == i)
                .map(|own| words::cut(&own.label, 60))
        };
        let asked = (0..)
            .zip(&outline.questions)
            .map(|(i, text)| (text.clone(), labels(i).collect()));
        asked
            .chain(self.rating_question().map(|text| (text, Vec::new())))
            .collect()
    }

    /// The choices of an alternative, by its place among those to its `question`.
    pub(super) fn alternative(&self, question: usize, place: usize) -> Option<&Choices> {
        let all = self.preview.as_ref()?.outline.alternatives.iter();
        all.filter(|own| own.question as usize == question)
            .nth(place)
            .map(|own| &own.choices)
    }

    /// The rows that can be chosen, from all of them on, and the place of those that were read.
    pub fn row_options(&self) -> (Vec<RowChoice>, usize) {
        let Some(Preview { outline, .. }) = &self.preview else {
            return Default::default();
        };
        let keys = outline.table.iter().flat_map(|table| &table.keys);
        let each = keys.flat_map(|key| {
            key.values
                .iter()
                .map(|value| RowChoice::new(&key.column, [value]))
        });
        let mut options = Vec::from_iter([RowChoice::default()].into_iter().chain(each));
        let used = outline.choices.rows.clone().unwrap_or_default();
        let place = options
            .iter()
            .position(|own| *own == used)
            .unwrap_or(options.len());
        options.extend((place == options.len()).then_some(used));
        (options, place)
    }

    /// A rating that nobody has given is asked about here, where it can be.
    fn rating_question(&self) -> Option<String> {
        let Preview { outcome, outline } = self.preview.as_ref()?;
        let (reading, table) = (outcome.as_ref().ok()?, outline.table.as_ref()?);
        let is_given = |c: usize| table.plan.meters[c].rating.is_some();
        let controls = table
            .plan
            .controls()
            .into_iter()
            .zip(reading.problem.controls());
        let guessed = controls.filter(|&(c, _)| table.plan.roles[c] == Role::Rated && !is_given(c));
        let ratings: Vec<String> = guessed
            .filter_map(|(_, control)| control.rating.as_ref().map(terms::rating))
            .collect();
        (!ratings.is_empty()).then(|| {
            format!("Is “on” {}? That is the largest value. If the plant delivers more, say so under its column.", ratings.join(", and "))
        })
    }

    pub(super) fn origin(&self) -> Origin {
        Origin::new(true, Some(&self.name))
    }
}
