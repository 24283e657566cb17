//! The clock.

use serde::{Deserialize, Serialize};

use crate::problem::{Clock, ClockChange, TimeUnit};

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ClockFile {
    #[serde(with = "UnitName")]
    unit: TimeUnit,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_of_day: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zone: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    changes: Vec<ChangeFile>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(remote = "TimeUnit")]
enum UnitName {
    #[serde(rename = "s")]
    Seconds,
    #[serde(rename = "min")]
    Minutes,
    #[serde(rename = "h")]
    Hours,
    #[serde(rename = "d")]
    Days,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ChangeFile {
    at: f64,
    minutes: i32,
}

impl From<Clock> for ClockFile {
    fn from(clock: Clock) -> Self {
        let change = |ClockChange { at, minutes }| ChangeFile { at, minutes };
        Self {
            unit: clock.unit,
            start: clock.start,
            time_of_day: clock.time_of_day,
            zone: clock.zone,
            changes: clock.changes.into_iter().map(change).collect(),
        }
    }
}

impl From<ClockFile> for Clock {
    fn from(file: ClockFile) -> Self {
        let change = |ChangeFile { at, minutes }| ClockChange { at, minutes };
        Self {
            unit: file.unit,
            start: file.start,
            time_of_day: file.time_of_day,
            zone: file.zone,
            changes: file.changes.into_iter().map(change).collect(),
        }
    }
}
