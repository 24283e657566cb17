//! Each cell integrated from states of its own, with the cells side by side in lanes.
//!
//! The derivatives are those of the steps as they are taken. A pass forward records the states of each
//! stage, a pass back finds the weight of its rates in the Lagrangian, and a second pass forward
//! carries the sensitivities and sums the curvature.

use std::sync::Arc;

use super::iterate::{Derivatives, Iterate, Values};
use super::transcription::Transcription;
use crate::model::expression::{LANES, Machine, Number, Pack};
use crate::model::integrate::pieces;
use crate::model::linear::{self, add};
use crate::model::stepping::{Stepping, stages};
use crate::problem::{Error, Grid, Series, within};
use crate::work::Meter;

/// The most packs in the record of one batch, of which there are two: 128 MB in all.
const MOST_RECORDED: usize = 500_000;

/// The steps of up to [`LANES`] cells. A cell with fewer than the others ends in steps of no length.
struct Batch {
    cells: [usize; LANES],
    /// For each step: its start, its length, and the value of each given series.
    steps: Vec<Pack>,
}

pub struct Shooting {
    of: Arc<Transcription>,
    batches: Vec<Batch>,
    stepping: Stepping<Pack>,
    slopes: Machine<Pack>,
    curvature: Machine<Pack>,
    /// For each stage of a batch, its states, and the weight of each of its rates.
    record: [Vec<Pack>; 2],
}

impl Shooting {
    pub async fn new(of: &Arc<Transcription>, grid: &Grid, meter: &Meter) -> Result<Self, Error> {
        let (width, mut batches) = (2 + of.inputs.series.len(), Vec::new());
        let most_steps = MOST_RECORDED / (stages(of.equations.method).len() * (of.states + 1));
        for first in (0..grid.cells()).step_by(LANES) {
            let cells = std::array::from_fn(|lane| (first + lane).min(grid.cells() - 1));
            let own = cells.map(|cell| {
                Vec::from_iter(pieces(&of.dynamics, grid, cell, 1).take(most_steps + 1))
            });
            let count = own.iter().map(Vec::len).max().unwrap_or(0);
            within("A cell to optimise", count, most_steps, "steps")?;
            let mut steps = vec![Pack::default(); count * width];
            for (lane, own) in own.iter().enumerate() {
                for (i, step) in steps.chunks_mut(width).enumerate() {
                    let piece = own[i.min(own.len() - 1)];
                    let timing = if i < own.len() {
                        [piece.start, piece.step]
                    } else {
                        [piece.end(), 0.0]
                    };
                    let values = timing.into_iter().chain(piece.series(&of.dynamics));
                    step.iter_mut()
                        .zip(values)
                        .for_each(|(pack, value)| pack.0[lane] = value);
                }
                meter.spend(count * width).await;
            }
            batches.push(Batch { cells, steps });
        }
        Ok(Self {
            of: of.clone(),
            batches,
            stepping: Stepping::new(&of.equations),
            slopes: Machine::new(&of.rates.slopes),
            curvature: Machine::new(&of.rates.curvature),
            record: Default::default(),
        })
    }

    /// Sets the defects, and Φ without its final cost.
    pub async fn evaluate(&mut self, at: At<'_>, values: &mut Values, meter: &Meter) {
        let (states, cells) = (self.of.states, at.iterate.costates.len() / self.of.states);
        values.defects.clear();
        values.objective = 0.0;
        for batch in 0..self.batches.len() {
            let ends = self.forward(batch, at, meter).await;
            for (lane, cell) in (batch * LANES..cells).take(LANES).enumerate() {
                let next = &at.iterate.states[(cell + 1) * states..][..states];
                (values.defects)
                    .extend(ends.iter().zip(next).map(|(end, next)| end.0[lane] - next));
                values.objective += ends[states].0[lane];
            }
        }
    }

    /// Sets the Jacobian and the Hessian of each cell.
    pub async fn differentiate(&mut self, at: At<'_>, into: &mut Derivatives, meter: &Meter) {
        let cells = at.iterate.costates.len() / self.of.states;
        into.jacobians.clear();
        into.hessians.clear();
        for batch in 0..self.batches.len() {
            self.record[0].clear();
            self.stepping.record = Some(std::mem::take(&mut self.record[0]));
            self.forward(batch, at, meter).await;
            self.record[0] = self.stepping.record.take().unwrap_or_default();
            let given = ..self.of.inputs.weights.start;
            for machine in [&mut self.slopes, &mut self.curvature] {
                machine.registers[given].copy_from_slice(&self.stepping.rates.registers[given]);
            }
            self.backward(batch, at.iterate, meter).await;
            let (jacobian, hessian) = self.sensitivities(batch, meter).await;
            for lane in 0..LANES.min(cells - batch * LANES) {
                into.jacobians
                    .extend(jacobian.iter().map(|entry| entry.0[lane]));
                into.hessians
                    .extend(hessian.iter().map(|entry| entry.0[lane]));
            }
            meter.spend(hessian.len()).await;
        }
    }

    /// The points at which the cells of a batch end.
    async fn forward(&mut self, batch: usize, at: At<'_>, meter: &Meter) -> Vec<Pack> {
        let (Batch { cells, steps }, inputs) = (&self.batches[batch], &self.of.inputs);
        let registers = &mut self.stepping.rates.registers;
        let variables = gathered(&at.iterate.variables, inputs.variables.len(), cells);
        registers[inputs.variables.clone()].copy_from_slice(&variables);
        for (register, values) in registers[inputs.held.clone()].iter_mut().zip(at.held) {
            *register = gathered(values, 1, cells)[0];
        }
        registers[inputs.widths.clone()].copy_from_slice(&at.widths.map(Pack::all));
        let mut point = gathered(&at.iterate.states, self.of.states, cells);
        point.push(Pack::default());
        for step in steps.chunks(2 + inputs.series.len()) {
            self.stepping.rates.registers[inputs.series.clone()].copy_from_slice(&step[2..]);
            meter
                .spend(self.stepping.advance(step[0], step[1], 1, &mut point))
                .await;
        }
        point
    }

    async fn backward(&mut self, batch: usize, iterate: &Iterate, meter: &Meter) {
        let (of, Batch { cells, steps }) = (&*self.of, &self.batches[batch]);
        let (count, stages, [states, weights]) =
            (of.states, stages(of.equations.method), &mut self.record);
        weights.resize(states.len() / count * (count + 1), Pack::default());
        let mut recorded = states
            .chunks(count)
            .zip(weights.chunks_mut(count + 1))
            .rev();
        // The derivatives of the Lagrangian by the states: after the step, before it, and of a stage.
        let mut before = gathered(&iterate.costates, count, cells);
        let (mut after, mut own) = (before.clone(), before.clone());
        for step in steps.chunks(2 + of.inputs.series.len()).rev() {
            self.slopes.registers[of.inputs.series.clone()].copy_from_slice(&step[2..]);
            after.copy_from_slice(&before);
            let mut passed_on = None;
            for (stage, (states, weights)) in stages.iter().rev().zip(&mut recorded) {
                let reach = step[1] * Pack::all(stage.reach);
                weights.fill(Pack::default());
                weights[count] = step[1] * Pack::all(stage.weight_of_cost);
                add(weights, &(step[1] * Pack::all(stage.weight)), &after);
                if let Some(reach) = passed_on.take() {
                    add(weights, &reach, &own);
                }
                self.slopes.run(step[0] + reach, states);
                own.fill(Pack::default());
                for (entry, &(i, j)) in of
                    .rates
                    .jacobian
                    .iter()
                    .enumerate()
                    .take_while(|entry| entry.1.1 < count)
                {
                    own[j] += weights[i] * self.slopes.output(entry).finite();
                }
                if stage.is_implicit {
                    linear::solve(
                        &mut implicit(of, &self.slopes, reach, true),
                        count,
                        &mut own,
                    );
                    add(weights, &reach, &own);
                } else {
                    passed_on = Some(reach);
                }
                add(&mut before, &Pack::all(1.0), &own);
            }
            meter.spend(stages.len() * self.slopes.cost() / 8).await;
        }
    }

    /// The Jacobian and the Hessian of the cells of a batch.
    async fn sensitivities(&mut self, batch: usize, meter: &Meter) -> (Vec<Pack>, Vec<Pack>) {
        let (of, machine, [states, weights]) = (&*self.of, &mut self.curvature, &self.record);
        let (count, size, stages) = (of.states, of.directions(), stages(of.equations.method));
        let mut recorded = states.chunks(count).zip(weights.chunks(count + 1));
        let zeros = |rows: usize| vec![Pack::default(); rows * size];
        // Row by row, how these change in each direction: the point, its states before the step, the
        // states of a stage, and its rates.
        let (mut point, mut before, mut own, mut rates) = (
            zeros(count + 1),
            zeros(count),
            zeros(count),
            zeros(count + 1),
        );
        (0..count).for_each(|i| point[i * size + i] = Pack::all(1.0));
        let (mut hessian, mut curved) = (zeros(size), zeros(size));
        let is_curved = Vec::from_iter(
            (0..size).map(|i| of.rates.hessian.iter().any(|&(a, b)| a == i || b == i)),
        );
        let work =
            (of.rates.jacobian.len() + 2 * of.rates.hessian.len() + 3 * count + count * size / 2)
                * size
                / 5;
        // Adds a multiple of how direction `j` of a stage changes.
        let follow = |row: &mut [Pack], factor: Pack, j: usize, own: &[Pack]| match j < count {
            true => add(row, &factor, &own[j * size..][..size]),
            false => row[j] += factor,
        };
        for step in self.batches[batch].steps.chunks(2 + of.inputs.series.len()) {
            machine.registers[of.inputs.series.clone()].copy_from_slice(&step[2..]);
            before.copy_from_slice(&point[..count * size]);
            for (stage, (states, weights)) in stages.iter().zip(&mut recorded) {
                let reach = step[1] * Pack::all(stage.reach);
                machine.registers[of.inputs.weights.start..][..=count].copy_from_slice(weights);
                machine.run(step[0] + reach, states);
                let slopes = of.rates.jacobian.iter().enumerate();
                own.copy_from_slice(&before);
                if stage.is_implicit {
                    for (entry, &(i, j)) in slopes
                        .clone()
                        .filter(|&(_, &(i, j))| i < count && j >= count)
                    {
                        own[i * size + j] += reach * machine.output(entry).finite();
                    }
                    linear::solve(&mut implicit(of, machine, reach, false), count, &mut own);
                } else if stage.reach > 0.0 {
                    add(&mut own, &reach, &rates);
                }
                rates.fill(Pack::default());
                for (entry, &(i, j)) in slopes {
                    follow(
                        &mut rates[i * size..][..size],
                        machine.output(entry).finite(),
                        j,
                        &own,
                    );
                }
                let (of_states, of_cost) = point.split_at_mut(count * size);
                add(of_states, &(step[1] * Pack::all(stage.weight)), &rates);
                add(
                    of_cost,
                    &(step[1] * Pack::all(stage.weight_of_cost)),
                    &rates[count * size..],
                );

                for (entry, &(i, j)) in of.rates.hessian.iter().enumerate() {
                    let entry = machine.output(of.rates.jacobian.len() + entry).finite();
                    follow(&mut curved[i * size..][..size], entry, j, &own);
                    if i != j {
                        follow(&mut curved[j * size..][..size], entry, i, &own);
                    }
                }
                for (i, row) in curved
                    .chunks_mut(size)
                    .enumerate()
                    .filter(|row| is_curved[row.0])
                {
                    if i < count {
                        (0..size).for_each(|a| {
                            add(&mut hessian[a * size..][..=a], &own[i * size + a], row)
                        });
                    } else {
                        add(&mut hessian[i * size..][..=i], &Pack::all(1.0), row);
                    }
                    row.fill(Pack::default());
                }
            }
            meter
                .spend(stages.len() * (machine.cost() / 16 + work))
                .await;
        }
        (point, hessian)
    }
}

/// What an evaluation is of.
#[derive(Clone, Copy)]
pub struct At<'a> {
    pub iterate: &'a Iterate,
    /// The binary controls, if they are held.
    pub held: &'a [Series],
    /// That of kinks, and that of jumps.
    pub widths: [f64; 2],
}

/// From `values`, which has rows of this `width`, one pack for each column with these `rows` in its lanes.
pub fn gathered(values: &[f64], width: usize, rows: &[usize; LANES]) -> Vec<Pack> {
    Vec::from_iter((0..width).map(|column| Pack(rows.map(|row| values[row * width + column]))))
}

/// The matrix of an implicit stage, or its transpose, from a `machine` that has just run on it.
fn implicit(
    of: &Transcription,
    machine: &Machine<Pack>,
    reach: Pack,
    is_transposed: bool,
) -> Vec<Pack> {
    let count = of.states;
    let mut matrix =
        Vec::from_iter((0..count * count).map(|at| Pack::all(f64::from(at % (count + 1) == 0))));
    for (entry, &(i, j)) in of
        .rates
        .jacobian
        .iter()
        .enumerate()
        .filter(|&(_, &(i, j))| i.max(j) < count)
    {
        let at = if is_transposed {
            j * count + i
        } else {
            i * count + j
        };
        matrix[at] = matrix[at] - reach * machine.output(entry).finite();
    }
    matrix
}
