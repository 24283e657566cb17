//! The rows of one control. Cells count from 1, and cell 0 is the state before the horizon.

use super::rows::{Rows, Term, constant, variable};
use super::units::Units;
use crate::problem::{Control, Grid, Problem};

#[derive(Clone, Copy)]
pub struct ControlRows<'a> {
    control: &'a Control,
    grid: &'a Grid,
    number: usize,
    finish_last_run: bool,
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
        }
    }

    pub fn on(self, cell: usize) -> Term {
        match cell {
            0 => constant(self.control.previous.is_some_and(|run| run.on).into()),
            _ => variable("p", self.number, cell),
        }
    }

    /// The cell that switches are counted from.
    fn first(self) -> usize {
        usize::from(self.control.previous.is_none())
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
    pub async fn write(self, rows: &mut Rows) {
        self.deviation(rows).await;
        self.switching(rows).await;
        if self.control.min_up.or(self.control.min_down).is_some() {
            self.define_sum("n", &|i| self.switch(i), rows).await;
        }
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
        let (mut asked, eta) = (0.0, variable("eta", 0, 0));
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
            if from < now {
                // Twice the number of such runs that began after cell `from`.
                let switches = [self.sum("n", cell), -self.sum("n", from)];
                let begun = switches
                    .into_iter()
                    .chain([self.on(cell) * sign, self.on(from) * -sign]);
                rows.at_most(kind, begun.chain(held.map(|term| term * 2.0)), 0.0);
            }
            if carried.is_some_and(|run| points[now] - points[0] + run.held_for < least) {
                rows.at_most(kind, held, -1.0);
            }
            rows.pause().await;
        }
    }

    /// Each stretch that is just too long has a cell that is off.
    pub async fn most_duration(self, most: f64, rows: &mut Rows) {
        let (points, most) = (self.grid.points(), most + self.grid.slack());
        self.define_sum("c", &|i| self.on(i), rows).await;
        for start in 0..self.grid.cells() {
            let carried = self.control.previous.filter(|run| run.on && start == 0);
            let age = carried.map_or(0.0, |run| run.held_for);
            let allowed =
                points[start + 1..].partition_point(|&end| end - points[start] + age <= most);
            if start + allowed < self.grid.cells() {
                let stretch = [self.sum("c", start + allowed + 1), -self.sum("c", start)];
                rows.at_most("maxUp", stretch, allowed as f64);
            }
            rows.pause().await;
        }
    }
}
