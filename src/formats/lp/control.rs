//! The rows of one control. Cells count from 1, and cell 0 is the state before the horizon, or the
//! last cell of a cycle.

use std::ops::Range;

use super::rows::{Rows, Term, constant, variable};
use super::units::Units;
use crate::problem::{Control, Grid, Problem, Quota};

#[derive(Clone, Copy)]
pub struct ControlRows<'a> {
    control: &'a Control,
    grid: &'a Grid,
    number: usize,
    finish_last_run: bool,
    is_cyclic: bool,
    units: Units,
}

impl<'a> ControlRows<'a> {
    pub fn new(problem: &'a Problem, k: usize, units: Units) -> Self {
        Self {
            units,
            control: &problem.controls()[k],
            grid: problem.grid(),
            number: k + 1,
            finish_last_run: problem.spec().finish_last_run,
            is_cyclic: problem.spec().cyclic,
        }
    }

    pub fn on(self, cell: usize) -> Term {
        match cell {
            0 if self.is_cyclic => self.on(self.grid.cells()),
            0 => constant(self.control.previous.is_some_and(|run| run.on).into()),
            _ => variable("p", self.number, cell),
        }
    }

    /// The cell that switches are counted from.
    fn first(self) -> usize {
        usize::from(self.control.previous.is_none() && !self.is_cyclic)
    }

    pub fn switches(self) -> impl Iterator<Item = Term> {
        (self.first() + 1..=self.grid.cells()).map(move |cell| self.switch(cell))
    }

    /// Without a previous state, an on-run in the first cell begins like any other, though that
    /// is not counted as a switch.
    fn switch(self, cell: usize) -> Term {
        if cell <= self.first() {
            self.on(1)
        } else {
            variable("s", self.number, cell)
        }
    }

    /// Their sum is the number of starts in the cells `after + 1..=last`: half of the switches, and
    /// of the rise from end to end.
    pub fn starts(self, after: usize, last: usize) -> impl Iterator<Item = Term> {
        let terms = [
            self.sum("n", last),
            -self.sum("n", after),
            self.on(last),
            -self.on(after),
        ];
        terms.into_iter().map(|term| term * 0.5)
    }

    /// A running sum, up to and including `cell`.
    fn sum(self, letter: &'static str, cell: usize) -> Term {
        if cell == 0 {
            constant(0.0)
        } else {
            variable(letter, self.number, cell)
        }
    }

    fn width(self, cell: usize) -> f64 {
        self.grid.points()[cell] - self.grid.points()[cell - 1]
    }

    async fn define_sum(
        self,
        letter: &'static str,
        part: &(dyn Fn(usize) -> Term + Sync),
        rows: &mut Rows,
    ) {
        for i in 1..=self.grid.cells() {
            rows.equal(
                "sum",
                [self.sum(letter, i), -self.sum(letter, i - 1), -part(i)],
                0.0,
            );
            rows.pause().await;
        }
    }

    /// The rows that a control has whatever its rules.
    pub async fn write(self, has_costs: bool, rows: &mut Rows) {
        self.deviation(rows).await;
        self.switching(rows).await;
        let Control {
            min_up,
            min_down,
            max_up,
            max_down,
            quotas,
            ..
        } = self.control;
        if has_costs || min_up.or(*min_down).is_some() || !quotas.is_empty() {
            self.define_sum("n", &|i| self.switch(i), rows).await;
        }
        if max_up.or(*max_down).is_some() {
            self.define_sum("c", &|i| self.on(i), rows).await;
        }
    }

    /// Short windows are summed cell by cell, as the total is. Long ones would make the file quadratic.
    pub fn quota(self, quota: Quota, rows: &mut Rows) {
        let (inside, unit) = (self.grid.overlap(quota.from, quota.to), self.units.total);
        let (Range { start, end }, points) = (inside.cells, self.grid.points());
        let part = |i: usize| {
            let length = points[i + 1].min(inside.to) - points[i].max(inside.from);
            self.on(i + 1) * (length / unit)
        };
        let is_short = (end - start) * self.control.quotas.len() <= 8 * self.grid.cells();
        let on_time: Vec<Term> = match is_short || end - start < 3 {
            true => (start..end).map(part).collect(),
            false => {
                let between = [self.sum("y", end - 1), -self.sum("y", start + 1)];
                let between = between.map(|term| term * (self.units.time / unit));
                [between, [start, end - 1].map(part)].concat()
            }
        };
        for (limit, sign) in [(quota.min_on, -1.0), (quota.max_on, 1.0)] {
            if let Some(limit) = limit {
                let most = sign * limit.min(2.0 * self.grid.horizon()) + self.grid.slack();
                rows.at_most(
                    "quota",
                    on_time.iter().map(|&term| term * sign),
                    most / unit,
                );
            }
        }
        if let Some(most) = quota.max_starts {
            let cells = self.grid.cells_starting(quota.from, quota.to);
            rows.at_most("starts", self.starts(cells.start, cells.end), most.into());
        }
    }

    pub fn vanishing(self, rows: &mut Rows) {
        let cells = (1..=self.grid.cells()).filter(|i| self.control.relaxed[i - 1] <= 0.0);
        rows.at_most("vanishing", cells.map(|i| self.on(i)), 0.0);
    }

    /// On the cells themselves, since each step of a running sum would add a solver's tolerance.
    pub fn total_up(self, most: f64, rows: &mut Rows) {
        let unit = self.units.total;
        let total = (1..=self.grid.cells()).map(|i| self.on(i) * (self.width(i) / unit));
        let most = most.min(2.0 * self.grid.horizon()) + self.grid.slack();
        rows.at_most("totalUp", total, most / unit);
    }

    pub async fn windows(self, rows: &mut Rows) {
        for on in [true, false] {
            for cells in self.grid.cells_fixed(&self.control.fixed, on) {
                let count = if on { cells.len() as f64 } else { 0.0 };
                rows.equal("fixed", cells.map(|i| self.on(i + 1)), count);
                rows.pause().await;
            }
        }
    }

    /// Inequalities (16).
    async fn deviation(self, rows: &mut Rows) {
        let width = |i: usize| self.width(i) / self.units.time;
        self.define_sum("y", &|i| self.on(i) * width(i), rows).await;
        let (mut asked, eta) = (
            self.control.carried() / self.units.time,
            variable("eta", 0, 0),
        );
        for i in 1..=self.grid.cells() {
            asked += self.control.relaxed[i - 1] * width(i);
            rows.at_most("behind", [-self.sum("y", i), -eta], -asked);
            rows.at_most("ahead", [self.sum("y", i), -eta], asked);
            rows.pause().await;
        }
    }

    /// Inequalities (14).
    async fn switching(self, rows: &mut Rows) {
        for i in self.first() + 1..=self.grid.cells() {
            let (before, now, switch) = (self.on(i - 1), self.on(i), self.switch(i));
            rows.at_most("switch", [before, -now, -switch], 0.0);
            rows.at_most("switch", [-before, now, -switch], 0.0);
            rows.at_most("switch", [-before, -now, switch], 0.0);
            rows.at_most("switch", [before, now, switch], 2.0);
            rows.pause().await;
        }
    }

    /// Inequality (15a), and (15b) or (15c).
    pub async fn limit(self, most: u32, rows: &mut Rows) {
        let (first, last) = (self.on(self.first()), self.on(self.grid.cells()));
        let ends = match most % 2 {
            0 => [first, -last, constant(0.0)],
            _ => [first, last, constant(-1.0)],
        };
        rows.at_most("limit", self.switches(), most.into());
        for sign in [1.0, -1.0] {
            rows.pause().await;
            rows.at_most(
                "parity",
                self.switches().chain(ends.map(|end| end * sign)),
                most.into(),
            );
        }
    }

    /// A cell has the value `on` if a run of it began less than `least` before (Rajan and Takriti).
    pub async fn least_duration(self, on: bool, least: f64, rows: &mut Rows) {
        let least = least - self.grid.slack();
        let (points, cells) = (self.grid.points(), self.grid.cells());
        let (kind, sign) = if on {
            ("minUp", 1.0)
        } else {
            ("minDown", -1.0)
        };
        let has_value = |i: usize| [self.on(i) * sign, constant((!on).into())];
        let carried = self.control.previous.filter(|run| run.on == on);
        // Point `now` is the start of the next cell, or the end of the horizon.
        for now in 0..cells + usize::from(self.finish_last_run) {
            let (cell, is_end) = ((now + 1).min(cells), now == cells);
            let held = has_value(cell).map(|term| if is_end { constant(0.0) } else { -term });
            let from = points[..now].partition_point(|&start| points[now] - start >= least);
            // In a cycle, such a run may have begun in the later cells of the round before.
            let is_old = |&start: &f64| {
                !self.is_cyclic || points[now] - points[0] + (points[cells] - start) >= least
            };
            let lapped = now + 1 + points[(now + 1).min(cells)..cells].partition_point(is_old);
            if from < now || lapped < cells {
                // Twice the number of such runs that began after one cell, and up to another.
                let begun = |after: usize, last: usize| {
                    [
                        self.sum("n", last),
                        -self.sum("n", after),
                        self.on(last) * sign,
                        self.on(after) * -sign,
                    ]
                };
                let terms = begun(from, cell)
                    .into_iter()
                    .chain(begun(lapped.min(cells), cells));
                rows.at_most(kind, terms.chain(held.map(|term| term * 2.0)), 0.0);
            }
            if carried.is_some_and(|run| points[now] - points[0] + run.held_for < least) {
                rows.at_most(kind, held, -1.0);
            }
            rows.pause().await;
        }
    }

    /// Each stretch that is just too long for a run of value `on` has a cell of the other value. In a
    /// cycle a stretch may cross the seam, and the whole round counts as too long.
    pub async fn most_duration(self, on: bool, most: f64, rows: &mut Rows) {
        let (points, cells, most) = (
            self.grid.points(),
            self.grid.cells(),
            most + self.grid.slack(),
        );
        for start in 0..cells {
            let carried = self
                .control
                .previous
                .filter(|run| run.on == on && start == 0);
            let age = carried.map_or(0.0, |run| run.held_for);
            let allowed =
                points[start + 1..].partition_point(|&end| end - points[start] + age <= most);
            let (end, lapped) = match start + allowed {
                last if last < cells => (last + 1, 0),
                _ if self.is_cyclic => {
                    let fits =
                        |&end: &f64| end - points[0] + (points[cells] - points[start]) <= most;
                    (cells, (points[1..].partition_point(fits) + 1).min(start))
                }
                _ => continue,
            };
            let on_cells = [
                self.sum("c", end),
                -self.sum("c", start),
                self.sum("c", lapped),
            ];
            match on {
                true => rows.at_most("maxUp", on_cells, (end - start + lapped - 1) as f64),
                false => rows.at_most("maxDown", on_cells.map(|term| -term), -1.0),
            }
            rows.pause().await;
        }
    }
}
