//! Integration along a grid, and the conditions at its points.

use super::dynamics::Dynamics;
use super::expression::{Machine, Number};
use super::stepping::{Failure, Stepping};
use crate::problem::{Error, Grid, number};
use crate::work::Meter;

/// A horizon is cut into about this many pieces, so that plots are smooth, or into more, so that
/// slices are short.
const PIECES: usize = 250;
const MOST_COST_OF_A_PIECE: usize = 100_000;

/// Some equal steps within one cell, over which no given series changes.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub cell: usize,
    pub start: f64,
    pub step: f64,
    pub steps: usize,
}

impl Piece {
    pub fn end(self) -> f64 {
        self.start + self.step * self.steps as f64
    }

    /// The value of each given series on it.
    pub fn series(self, dynamics: &Dynamics) -> impl Iterator<Item = f64> {
        let time = self.start + self.step / 2.0;
        dynamics
            .model
            .inputs
            .iter()
            .map(move |input| input.after(time))
    }
}

/// A change of a given series within this share of a cell from its end gets no step of its own.
const SHORTEST_STRETCH: f64 = 1e-6;

/// The steps of a cell, in pieces of at `most` so many. They are shared out by length, so that their
/// total is as asked, and each stretch between two changes of a given series has at least one.
pub fn pieces(
    dynamics: &Dynamics,
    grid: &Grid,
    cell: usize,
    most: usize,
) -> impl Iterator<Item = Piece> + use<> {
    let (mut from, end) = (grid.points()[cell], grid.points()[cell + 1]);
    let slack = SHORTEST_STRETCH * grid.smallest_cell();
    let (start, horizon, total) = (grid.start(), grid.horizon(), dynamics.steps as f64);
    let splits = dynamics.splits;
    let before = move |time: f64| ((time - start) / horizon * total + 0.499) as usize;
    let series = Vec::from_iter(dynamics.model.inputs.iter().map(|input| input.time.clone()));
    let stretches = std::iter::from_fn(move || {
        let changes = series
            .iter()
            .filter_map(|times| times.get(times.partition_point(|&time| time <= from + slack)));
        let to = changes
            .copied()
            .filter(|&time| time < end - slack)
            .fold(end, f64::min);
        (from < end).then(|| (std::mem::replace(&mut from, to), to))
    });
    stretches.flat_map(move |(from, to)| {
        let steps = splits * (before(to) - before(from)).max(1);
        let step = (to - from) / steps as f64;
        (0..steps).step_by(most).map(move |done| Piece {
            cell,
            start: from + step * done as f64,
            step,
            steps: most.min(steps - done),
        })
    })
}

#[derive(Debug)]
pub struct Stepper<N> {
    pub dynamics: Dynamics,
    grid: Grid,
    pub stepping: Stepping<N>,
    along: Machine<N>,
    at_end: Machine<N>,
}

impl<N: Number> Stepper<N> {
    pub fn new(dynamics: &Dynamics, grid: &Grid) -> Self {
        Self {
            dynamics: dynamics.clone(),
            grid: grid.clone(),
            stepping: Stepping::new(&dynamics.equations),
            along: Machine::new(&dynamics.along),
            at_end: Machine::new(&dynamics.at_end),
        }
    }

    /// The point at the start of the horizon.
    pub fn start(&self) -> Vec<N> {
        self.dynamics
            .initial
            .iter()
            .chain(&[0.0])
            .map(|&value| N::all(value))
            .collect()
    }

    pub fn control(&mut self, k: usize) -> &mut N {
        &mut self.stepping.rates.registers[self.dynamics.states() + 1 + k]
    }

    /// Turns on, in one lane, the controls whose bits are set.
    pub fn set_controls(&mut self, lane: usize, values: u32) {
        (0..self.dynamics.controls)
            .for_each(|k| self.control(k).lanes_mut()[lane] = f64::from(values >> k & 1));
    }

    pub fn pieces(&self, cell: usize) -> impl Iterator<Item = Piece> + use<N> {
        let most = (self.dynamics.steps.div_ceil(PIECES))
            .min(MOST_COST_OF_A_PIECE.div_ceil(self.stepping.rates.cost()));
        pieces(&self.dynamics, &self.grid, cell, most)
    }

    /// Moves `point` across a cell, under the binary controls that have been set.
    pub async fn cross(&mut self, cell: usize, point: &mut [N], meter: &Meter) {
        for piece in self.pieces(cell) {
            meter.spend(self.advance(piece, point)).await;
        }
    }

    /// Gives the continuous controls and the series the values that they have on `piece`.
    pub fn enter(&mut self, piece: Piece) {
        let held = self
            .dynamics
            .continuous
            .iter()
            .map(|values| values[piece.cell]);
        let registers = &mut self.stepping.rates.registers[self.dynamics.first_continuous()..];
        for (register, value) in registers
            .iter_mut()
            .zip(held.chain(piece.series(&self.dynamics)))
        {
            *register = N::all(value);
        }
    }

    /// Returns the work done, in steps of a meter.
    pub fn advance(&mut self, piece: Piece, point: &mut [N]) -> usize {
        self.enter(piece);
        (self.stepping).advance(N::all(piece.start), N::all(piece.step), piece.steps, point)
    }

    /// Runs the tape for the end or the other one on `point`, at the point `index` of the grid.
    fn judge(&mut self, is_final: bool, index: usize, point: &[N]) -> &Machine<N> {
        let machine = if is_final {
            &mut self.at_end
        } else {
            &mut self.along
        };
        let registers = &mut machine.registers[self.dynamics.first_series()..];
        for (register, value) in registers
            .iter_mut()
            .zip(self.dynamics.series_at(&self.grid, index))
        {
            *register = N::all(value);
        }
        let time = self.grid.points()[index];
        machine.run(N::all(time), &point[..self.dynamics.states()]);
        if let Some(operation) = machine.first_failure() {
            (self.stepping.failure).get_or_insert((time, operation.complaint()));
        }
        machine
    }

    /// Sets `excesses` to that of each condition that holds at the point `index` of the grid.
    pub fn excesses(&mut self, index: usize, point: &[N], excesses: &mut Vec<N>) {
        let along = self.dynamics.along.outputs.len();
        excesses.clear();
        if along > 0 {
            let machine = self.judge(false, index, point);
            excesses.extend((0..along).map(|i| machine.output(i)));
        }
        let last = self.dynamics.conditions.len() - along;
        if last > 0 && index == self.grid.cells() {
            let machine = self.judge(true, index, point);
            excesses.extend((1..=last).map(|i| machine.output(i)));
        }
    }

    /// Φ of a point at the end of the horizon.
    pub fn objective(&mut self, point: &[N]) -> N {
        point[point.len() - 1] + self.judge(true, self.grid.cells(), point).output(0)
    }
}

impl Stepper<f64> {
    /// The first thing that has gone wrong since this was last asked.
    pub fn check(&mut self) -> Result<(), Error> {
        self.stepping
            .failure
            .take()
            .map_or(Ok(()), |failure| Err(failed(failure)))
    }
}

fn failed((time, complaint): Failure) -> Error {
    let how = format!(
        "{} at t = {}",
        complaint.unwrap_or("blows up"),
        roughly(time)
    );
    Error::malformed("The model", how)
}

/// To four digits, for a message.
pub fn roughly(value: f64) -> String {
    number(format!("{value:.3e}").parse().unwrap_or(value))
}
