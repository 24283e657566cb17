//! The rows and the final cost, with their derivatives.

use std::sync::Arc;

use super::function::Function;
use super::iterate::{Derivatives, Row, Values};
use super::shooting::At;
use super::transcription::Transcription;
use crate::model::expression::{Machine, Number};
use crate::problem::Grid;
use crate::work::Meter;

pub struct Points {
    of: Arc<Transcription>,
    grid: Grid,
    pub rows: Vec<Row>,
    /// For every point and for the end: the values, and the derivatives.
    machines: [[Machine<f64>; 2]; 2],
}

impl Points {
    pub fn new(of: &Arc<Transcription>, grid: &Grid) -> Self {
        let (along, conditions) = (of.conditions_along(), &of.dynamics.conditions);
        let places = (1..=grid.cells()).flat_map(|point| (0..along).map(move |i| (point, i)));
        let row = |(point, i): (usize, usize)| Row {
            point,
            scale: of.scales_of_conditions[i],
            is_equality: conditions[i].is_equality,
        };
        let machines =
            |function: &Function| [&function.values, &function.curvature].map(Machine::new);
        Self {
            of: of.clone(),
            grid: grid.clone(),
            rows: (places.chain((along..conditions.len()).map(|i| (grid.cells(), i))))
                .map(row)
                .collect(),
            machines: [machines(&of.along), machines(&of.at_end)],
        }
    }

    /// Each point that has rows, and then the end, each with whether it is that.
    fn places(&self) -> impl Iterator<Item = (usize, bool)> + use<> {
        let (cells, has_rows) = (self.grid.cells(), self.of.conditions_along() > 0);
        ((1..=cells)
            .filter(move |_| has_rows)
            .map(|point| (point, false)))
        .chain([(cells, true)])
    }

    /// Runs for the derivatives if it is given `weights`.
    fn run(
        &mut self,
        at: At,
        (point, is_final): (usize, bool),
        weights: Option<&[f64]>,
    ) -> &Machine<f64> {
        let (inputs, count) = (&self.of.inputs, self.of.states);
        let machine = &mut self.machines[usize::from(is_final)][usize::from(weights.is_some())];
        let series = self.of.dynamics.series_at(&self.grid, point);
        let given = series
            .chain(at.widths)
            .chain(weights.unwrap_or_default().iter().copied());
        (machine.registers[inputs.series.start..]
            .iter_mut()
            .zip(given))
        .for_each(|(register, value)| *register = value);
        machine.run(
            self.grid.points()[point],
            &at.iterate.states[point * count..][..count],
        );
        machine
    }

    /// Sets the excesses, and adds the final cost to Φ.
    pub async fn evaluate(&mut self, at: At<'_>, values: &mut Values, meter: &Meter) {
        let counts =
            [&self.of.along, &self.of.at_end].map(|function| function.values.outputs.len());
        values.excesses.clear();
        for place @ (_, is_final) in self.places() {
            let machine = self.run(at, place, None);
            values.objective += if is_final { machine.output(0) } else { 0.0 };
            let outputs = usize::from(is_final)..counts[usize::from(is_final)];
            values.excesses.extend(outputs.map(|i| machine.output(i)));
            meter.spend(2 + machine.cost() / 16).await;
        }
    }

    pub async fn differentiate(&mut self, at: At<'_>, into: &mut Derivatives, meter: &Meter) {
        let (of, count, mut first) = (self.of.clone(), self.of.states, 0);
        into.gradients = vec![0.0; self.rows.len() * count];
        into.gradient_of_final_cost = vec![0.0; count];
        into.hessians_at_points = vec![0.0; self.grid.cells() * count * count];
        let mut weights = Vec::new();
        for place @ (point, is_final) in self.places() {
            let (function, skipped) = if is_final {
                (&of.at_end, 1)
            } else {
                (&of.along, 0)
            };
            let rows = first..first + function.values.outputs.len() - skipped;
            weights.clear();
            weights.resize(skipped, 1.0);
            weights.extend(rows.clone().map(|i| at.iterate.multiplier(i, self.rows[i])));
            let machine = self.run(at, place, Some(&weights));
            for (entry, &(i, j)) in function.jacobian.iter().enumerate() {
                *match i.checked_sub(skipped) {
                    Some(row) => &mut into.gradients[(first + row) * count + j],
                    None => &mut into.gradient_of_final_cost[j],
                } = machine.output(entry).finite();
            }
            for (entry, &(i, j)) in function.hessian.iter().enumerate() {
                let entry = machine.output(function.jacobian.len() + entry).finite();
                into.hessians_at_points[((point - 1) * count + i) * count + j] += entry;
            }
            first = rows.end;
            meter.spend(2 + machine.cost() / 16).await;
        }
    }
}
