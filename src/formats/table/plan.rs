//! What each column is for. The reader guesses a plan, and the user may then change it.

use serde::{Deserialize, Serialize};

use crate::problem::{Rating, TimeUnit};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub enum Role {
    /// Where each cell begins. Hours and minutes may have a column each.
    Time,
    /// The day of a time of day. Year, month and day may have a column each.
    Date,
    /// Where each cell ends.
    End,
    /// How long each cell is.
    Length,
    Control,
    /// A control from 0 to 100.
    Percent,
    /// A control from 0 to its rating.
    Rated,
    Ignored,
}

impl Role {
    pub fn is_control(self) -> bool {
        matches!(self, Self::Control | Self::Percent | Self::Rated)
    }
}

/// What the times stand for, where their spelling does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Times {
    #[default]
    AsWritten,
    Seconds,
    Minutes,
    Hours,
    Days,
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

impl Times {
    /// Whether it makes dates or clock times of the numbers.
    pub fn is_real(self) -> bool {
        self != Self::AsWritten && self.unit().is_none()
    }

    pub fn of(unit: Option<TimeUnit>) -> Self {
        unit.map_or(Self::AsWritten, |unit| {
            [Self::Seconds, Self::Minutes, Self::Hours, Self::Days][unit as usize]
        })
    }

    /// That of plain numbers.
    pub fn unit(self) -> Option<TimeUnit> {
        TimeUnit::all().find(|&unit| Self::of(Some(unit)) == self)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Plan {
    pub roles: Vec<Role>,
    /// For each column, what the user says "on" is. `None` leaves it to the largest value.
    #[serde(skip)]
    pub ratings: Vec<Option<Rating>>,
    pub times: Times,
    /// `None` leaves it to the sums of the rows.
    pub is_sos1: Option<bool>,
    /// If not, one row only bounds the grid: the last, or where times are ends, the first.
    pub is_every_row_a_cell: bool,
    /// Whether a missing value is taken to be the one before it.
    pub fills_gaps: bool,
    /// Whether local times that skip an hour on a night of clock changes have simply left it out.
    pub ignores_summer_time: bool,
    /// Where the guess could as well have been otherwise.
    pub questions: Vec<String>,
}

impl Plan {
    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&c| self.roles[c] == role)
    }

    pub fn first(&self, role: Role) -> Option<usize> {
        self.columns(role).next()
    }

    pub fn controls(&self) -> Vec<usize> {
        (0..self.roles.len())
            .filter(|&c| self.roles[c].is_control())
            .collect()
    }

    /// The column that orders the rows.
    pub fn axis(&self) -> Option<usize> {
        let time = self.first(Role::Time).or(self.first(Role::End));
        time.or(self.first(Role::Date))
    }

    /// Whether its times are those at which cells end.
    pub fn has_ends_alone(&self) -> bool {
        self.axis().is_some_and(|c| self.roles[c] == Role::End)
    }
}
