//! What the user says of a file, in the preview or in a call. Whatever is left out, the reader works out.

use serde::{Deserialize, Serialize};

use crate::problem::{Rating, TimeUnit};

/// How to read a table. `docs/tables.md` describes each field.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Choices {
    /// The name of a sheet or of a file in an archive, or the path of a list in JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    /// A comma, a semicolon, a tab, a bar or a space.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<String>,
    /// Whether each series runs along a line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub across: Option<bool>,
    /// Whether 01/02/2024 is in February.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day_first: Option<bool>,
    /// Whether 1,500 is one and a half, and 1.500 fifteen hundred, in a column that does not show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal_comma: Option<bool>,
    /// Which rows count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<RowChoice>,
    /// What any of the columns are.
    pub columns: Vec<ColumnChoice>,
    /// What the times stand for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub times: Option<Times>,
    /// If not, one row only bounds the grid: the last, or where times are ends, the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub every_row_is_cell: Option<bool>,
    /// What a missing value means.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gaps: Option<Gaps>,
    /// The IANA name of the zone that days and rules follow, or an empty text for none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    /// Whether times without an offset are those of a clock that is put forward in summer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock_changes: Option<bool>,
    /// Whether exactly one control is on at a time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sos1: Option<bool>,
}

/// The rows that have any of some values in a column.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RowChoice {
    /// Its name, or without one `"column 1"` for the first.
    pub column: String,
    /// With none, all rows count.
    pub values: Vec<String>,
}

/// What one column is.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ColumnChoice {
    /// Which it is, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<u32>,
    /// Which it is, if there is no `index`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What it is for. A `unit`, a `rating` or `values` make it [`Role::Rated`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// That of its numbers, such as `"kWh"`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// What its numbers say of each cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Values>,
    /// What "on" is, in place of its largest value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rating: Option<Rating>,
}

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Role {
    /// Where each cell begins. Hours and minutes may have a column each.
    Time,
    /// The day of a time of day. Year, month and day may have a column each.
    Date,
    /// Where each cell ends.
    End,
    /// How long each cell is.
    Length,
    /// A control from 0 to 1.
    Control,
    /// A control from 0 to 100.
    Percent,
    /// A control from 0 to its rating.
    Rated,
    /// None of those.
    Ignored,
}

/// What the numbers of a [rated](Role::Rated) column say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Values {
    /// Each is the power or the amount of its own cell.
    #[default]
    Each,
    /// They are a meter's running total, and a cell has the rise from its start to its end.
    Total,
    /// Those below 0 count as 0.
    Positive,
    /// Those above 0 count as 0, and the others without their sign.
    Negative,
}

/// What a missing value of a control means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Gaps {
    /// It is an error.
    #[default]
    Refuse,
    /// It is the value before it.
    Hold,
    /// The same, and a row in which no control has a value begins no cell.
    Skip,
    /// It is 0, and so is the time between rows that none of them covers.
    Zero,
}

/// What the times stand for, where their spelling does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Times {
    /// Dates, times of day, durations, or numbers without a unit.
    #[default]
    AsWritten,
    /// Numbers of them.
    Seconds,
    /// The same.
    Minutes,
    /// The same.
    Hours,
    /// The same.
    Days,
    /// Periods of the day, such as markets count.
    HalfHours,
    /// The same.
    QuarterHours,
    /// Seconds since 1970 in UTC, or thousandths, millionths or billionths of them.
    Unix,
    /// Days, as spreadsheets or MATLAB count them.
    Serial,
    /// Such as 2026011419.
    Digits,
    /// Such as 0915.
    HoursMinutes,
    /// Such as 01:30.
    MinutesSeconds,
}

impl RowChoice {
    /// The rows that have any of `values` in the column of this name.
    pub fn new(
        column: impl Into<String>,
        values: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            column: column.into(),
            values: values.into_iter().map(Into::into).collect(),
        }
    }
}

impl ColumnChoice {
    /// Gives the column of this name a role.
    pub fn new(name: impl Into<String>, role: Role) -> Self {
        Self {
            name: Some(name.into()),
            role: Some(role),
            ..Self::default()
        }
    }
}

impl Role {
    pub(crate) fn is_control(self) -> bool {
        matches!(self, Self::Control | Self::Percent | Self::Rated)
    }
}

impl Times {
    /// Whether it makes dates or clock times of the numbers.
    pub(super) fn is_real(self) -> bool {
        self != Self::AsWritten && self.unit().is_none()
    }

    pub(super) fn of(unit: Option<TimeUnit>) -> Self {
        unit.map_or(Self::AsWritten, |unit| {
            [Self::Seconds, Self::Minutes, Self::Hours, Self::Days][unit as usize]
        })
    }

    /// That of plain numbers.
    pub(super) fn unit(self) -> Option<TimeUnit> {
        TimeUnit::all().find(|&unit| Self::of(Some(unit)) == self)
    }
}
