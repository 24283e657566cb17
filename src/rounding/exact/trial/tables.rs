//! The tables of a group's controls for one question, within one allowance of memory.

use super::group::{Group, UNLIMITED};
use super::question::{Goal, Question};
use super::sweep::{Corridor, Table};
use crate::work::Work;

/// The staircase steps that a group's tables may hold together: 108 MB.
const TABLE_STEPS: usize = 9_000_000;
/// Beyond this many values the smallest tables would not fit, and the search goes without.
const MOST_TABLED_VALUES: usize = TABLE_STEPS / 6;
/// About the steps that a table takes for each cell.
const STEPS_A_CELL: u64 = 6;

/// How far the tables of a question have come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Filled {
    controls: usize,
    /// The switches that those need together.
    pub needed: u32,
}

/// About the steps that all tables of `group` take.
pub fn cost(group: &Group) -> u64 {
    STEPS_A_CELL * (group.clock.cells * group.tracks.len()) as u64
}

/// Whether the table of `control` has to count switches.
pub fn counts(group: &Group, question: Question, control: usize) -> bool {
    let mut quotas = group.tracks[control].quotas.windows();
    let is_priced = question.goal == Goal::Switches || question.goal.is_priced();
    question.switches.min(group.limits[control]) != UNLIMITED
        || question.takes_layers(group)
            && (is_priced || quotas.any(|window| window.starts != UNLIMITED))
}

impl Filled {
    /// Whether what is needed already refutes `question`.
    pub fn refutes(self, question: Question) -> bool {
        self.needed == UNLIMITED || self.needed > question.switches
    }

    /// Fills `tables` until they are complete or refute `question`. Returns false if the work runs out first.
    pub fn fill(
        &mut self,
        tables: &mut Vec<Table>,
        group: &Group,
        question: Question,
        work: &mut Work,
    ) -> bool {
        let count = group.tracks.len();
        while self.controls < count
            && count * group.clock.cells <= MOST_TABLED_VALUES
            && !self.refutes(question)
        {
            let corridor = Corridor {
                width: question.width,
                limit: group.limits[self.controls],
                counts: counts(group, question, self.controls),
            };
            tables.resize_with(count, || Table::new(TABLE_STEPS / count));
            let (table, track) = (&mut tables[self.controls], &group.tracks[self.controls]);
            table.reset(track, corridor);
            if !table.fill(track, work) {
                return false;
            }
            let own = table.needed_in_all(track);
            let needed = self.needed.saturating_add(own);
            let is_past_a_limit = own > corridor.limit || needed > group.total_limit;
            self.needed = if is_past_a_limit { UNLIMITED } else { needed };
            self.controls += 1;
        }
        true
    }
}
