//! A control, with its rules.

use serde::{Deserialize, Serialize};

use super::common::is_default;
use crate::formats::numbers::Numbers;
use crate::problem::{Control, Previous, Quota, Rating, Series, Window};

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ControlFile<L> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rating: Option<Rating>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_switches: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_up: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_down: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_up: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_down: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_up: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    fixed: Vec<WindowFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    quotas: Vec<QuotaFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous: Option<PreviousFile>,
    relaxed: L,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WindowFile {
    from: f64,
    to: f64,
    on: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct PreviousFile {
    on: bool,
    r#for: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    deviation: f64,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct QuotaFile {
    from: f64,
    to: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_on: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_on: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_starts: Option<u32>,
}

impl<L> ControlFile<L> {
    pub fn of(control: &Control, list: impl Fn(&Series) -> L) -> Self {
        let window = |&Window { from, to, on }: &Window| WindowFile { from, to, on };
        Self {
            name: control.name.clone(),
            rating: control.rating.clone(),
            max_switches: control.max_switches,
            min_up: control.min_up,
            min_down: control.min_down,
            max_up: control.max_up,
            max_down: control.max_down,
            total_up: control.total_up,
            quotas: control.quotas.iter().map(QuotaFile::from).collect(),
            start_cost: control.start_cost,
            fixed: control.fixed.iter().map(window).collect(),
            previous: control.previous.map(|run| PreviousFile {
                on: run.on,
                r#for: run.held_for,
                deviation: run.deviation,
            }),
            relaxed: list(&control.relaxed),
        }
    }
}

impl From<ControlFile<Numbers>> for Control {
    fn from(file: ControlFile<Numbers>) -> Self {
        let window = |WindowFile { from, to, on }| Window { from, to, on };
        Self {
            name: file.name,
            rating: file.rating,
            relaxed: file.relaxed.0,
            max_switches: file.max_switches,
            min_up: file.min_up,
            min_down: file.min_down,
            max_up: file.max_up,
            max_down: file.max_down,
            total_up: file.total_up,
            quotas: file.quotas.into_iter().map(Quota::from).collect(),
            start_cost: file.start_cost,
            fixed: file.fixed.into_iter().map(window).collect(),
            previous: file.previous.map(|run| Previous {
                on: run.on,
                held_for: run.r#for,
                deviation: run.deviation,
            }),
        }
    }
}

impl From<&Quota> for QuotaFile {
    fn from(quota: &Quota) -> Self {
        Self {
            from: quota.from,
            to: quota.to,
            min_on: quota.min_on,
            max_on: quota.max_on,
            max_starts: quota.max_starts,
        }
    }
}

impl From<QuotaFile> for Quota {
    fn from(file: QuotaFile) -> Self {
        Self {
            from: file.from,
            to: file.to,
            min_on: file.min_on,
            max_on: file.max_on,
            max_starts: file.max_starts,
        }
    }
}
