//! The units that an LP file counts in. Solvers have fixed tolerances, of about 1e-6, and so need
//! numbers near 1. All units are powers of ten, and the user's own wherever those will do.

use crate::problem::{Grid, Objective, number};

#[derive(Clone, Copy)]
pub struct Units {
    /// Of on-times and of η.
    pub time: f64,
    pub objective: f64,
    /// Of the row of a total up time, which must tell apart sums that differ by part of a short cell.
    pub total: f64,
}

/// The largest power of ten that is at most `value`, give or take round-off.
fn decade(value: f64) -> f64 {
    let power = format!("1e{}", value.log10().floor());
    power.parse().unwrap_or(1.0)
}

impl Units {
    pub fn of(grid: &Grid, objective: Objective) -> Self {
        let largest = grid.largest_cell();
        let time = match (0.1..=1e3).contains(&largest) {
            true => 1.0,
            false => decade(largest),
        };
        // A solver's tolerance on the objective is relative, unless that is small.
        let is_small = largest < 0.01 && grid.horizon() < 0.1;
        let is_plain = !is_small && grid.horizon() <= 1e9 || objective.max_deviation().is_some();
        Self {
            time,
            objective: if is_plain { 1.0 } else { time },
            total: decade(grid.smallest_cell().max(1e-4 * largest)),
        }
    }

    /// As lines of comment.
    pub fn note(self) -> String {
        let [time, objective] = [self.time, self.objective].map(number);
        format!(
            "\\ It is scaled to suit the tolerances of solvers. In the units of the problem,\n\
             \\   the objective is its value here times {objective}\n\
             \\   eta and the on-times are their values here times {time}\n"
        )
    }
}
