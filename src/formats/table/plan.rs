//! What each column is for. The reader guesses a plan, and the user may then change it.

use serde::{Deserialize, Serialize};

use super::choices::{Gaps, Role, Times, Values};
use super::question::Question;
use crate::problem::Rating;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Plan {
    pub roles: Vec<Role>,
    /// For each column, how it is read if it is rated.
    pub meters: Vec<Metering>,
    pub times: Times,
    /// `None` leaves it to the sums of the rows.
    pub is_sos1: Option<bool>,
    /// If not, one row only bounds the grid: the last, or where times are ends, the first.
    pub is_every_row_a_cell: bool,
    pub gaps: Gaps,
    /// The zone that the user has named. It is empty for none.
    pub zone: Option<String>,
    /// Whether local times follow the clock changes. `None` leaves it to the rows.
    pub has_clock_changes: Option<bool>,
    /// Where the guess could as well have been otherwise.
    #[serde(skip)]
    pub questions: Vec<Question>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Metering {
    /// It is empty if it is not known.
    pub unit: String,
    pub values: Values,
    /// `None` leaves it to the largest value.
    pub rating: Option<Rating>,
}

impl Plan {
    pub fn is_total(&self, c: usize) -> bool {
        self.roles[c] == Role::Rated && self.meters[c].values == Values::Total
    }

    /// Whether any control is a running total, which takes two rows to give a cell.
    pub fn has_totals(&self) -> bool {
        (0..self.roles.len()).any(|c| self.is_total(c))
    }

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
