//! The models that come with Switchback.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::formats::numbers::Numbers;
use crate::formats::schema::ModelFile;
use crate::formats::{deserializer, json};
use crate::model::relax::blank_problem;
use crate::problem::{Clock, Error, Model, Problem, TimeUnit};

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    /// Links hold this name.
    pub id: String,
    pub title: String,
    /// What it shows.
    pub note: String,
    pub source: String,
    /// The relaxed optimum that the source gives, with how it was found if that is otherwise.
    pub published: Option<String>,
    cells: u32,
    limit: u32,
    #[serde(default)]
    is_in_hours: bool,
    #[serde(deserialize_with = "model")]
    pub model: Model,
}

fn model<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Model, D::Error> {
    ModelFile::<Numbers>::deserialize(deserializer).map(Model::from)
}

/// The first is the paper's problem (17).
pub static MODELS: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entries = json::parse(include_str!("gallery.json"))
        .and_then(|data| deserializer::read("gallery", data));
    entries.expect("the gallery is valid")
});

/// The entry with the same equations as `model`, whatever its parameters.
pub fn entry_of(model: &Model) -> Option<&'static Entry> {
    MODELS.iter().find(|Entry { model: own, .. }| {
        (&own.states, &own.cost, &own.final_cost) == (&model.states, &model.cost, &model.final_cost)
    })
}

impl Entry {
    /// The model on its own grid, not yet relaxed.
    pub fn problem(&self) -> Result<Problem, Error> {
        Ok(
            blank_problem(&self.model, self.cells as usize)?.loosened(|spec| {
                (spec.controls.iter_mut())
                    .for_each(|control| control.max_switches = Some(self.limit));
                spec.clock = (self.is_in_hours).then(|| Clock::new(TimeUnit::Hours));
            }),
        )
    }
}
