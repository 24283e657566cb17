//! The free variables of a cell, each from 0 to 1, and the slacks that keep them so.
//!
//! First come the binary controls, unless they are held. Under SOS1 the last mode is 1 less the others,
//! and no variable. Then come the continuous controls, as shares of their ranges.

use std::ops::Range;

use crate::model::expression::Operation::Subtract;
use crate::model::expression::{Graph, Id};
use crate::model::plan::Plan;
use crate::problem::{Grid, Series};

/// The sum of some variables, or 1 less that, which must stay positive.
#[derive(Clone, Debug)]
pub struct Slack {
    pub variables: Range<usize>,
    pub sign: f64,
}

impl Slack {
    pub fn change(&self, changes: &[f64]) -> f64 {
        self.sign * changes[self.variables.clone()].iter().sum::<f64>()
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        f64::from(self.sign < 0.0) + self.change(values)
    }
}

#[derive(Clone, Debug)]
pub struct Variables {
    controls: usize,
    /// Whether the binary controls are given.
    pub is_held: bool,
    is_sos1: bool,
    /// Of the continuous controls.
    ranges: Vec<(f64, f64)>,
}

impl Variables {
    pub fn new(controls: usize, is_held: bool, is_sos1: bool, ranges: Vec<(f64, f64)>) -> Self {
        let is_sos1 = is_sos1 && !is_held;
        Self {
            controls,
            is_held,
            is_sos1,
            ranges,
        }
    }

    fn binary(&self) -> usize {
        if self.is_held {
            0
        } else {
            self.controls - usize::from(self.is_sos1)
        }
    }

    pub fn count(&self) -> usize {
        self.binary() + self.ranges.len()
    }

    pub fn slacks(&self) -> Vec<Slack> {
        let slack = |variables: Range<usize>, sign: f64| Slack { variables, sign };
        let modes = if self.is_sos1 { self.binary() } else { 0 };
        let lower = (0..self.count()).map(|j| slack(j..j + 1, 1.0));
        let upper = (modes..self.count()).map(|j| slack(j..j + 1, -1.0));
        lower
            .chain(upper)
            .chain(self.is_sos1.then(|| slack(0..modes, -1.0)))
            .collect()
    }

    /// The node of each binary and each continuous control, from the inputs for the `variables` and for
    /// the controls that are `held`.
    pub fn nodes(&self, graph: &mut Graph, variables: &[Id], held: &[Id]) -> Vec<Id> {
        let (binary, shares) = variables.split_at(self.binary());
        let mut nodes = if self.is_held { held } else { binary }.to_vec();
        if self.is_sos1 {
            let one = graph.constant(1.0);
            nodes.push(
                binary
                    .iter()
                    .fold(one, |rest, &mode| graph.apply(Subtract, rest, mode)),
            );
        }
        let each = shares.iter().zip(&self.ranges);
        nodes.extend(
            each.map(|(&share, &(lower, upper))| graph.scaled(share, upper - lower, lower)),
        );
        nodes
    }

    /// The variables of `plan`, cell by cell, moved a `share` of the way to the centre.
    pub fn of(&self, plan: &Plan, share: f64) -> Vec<f64> {
        let centre = if self.is_sos1 {
            1.0 / self.controls as f64
        } else {
            0.5
        };
        let mut all = Vec::new();
        for cell in 0..plan.grid.cells() {
            let values = plan.controls.iter().map(|values| values[cell]);
            let sum: f64 = if self.is_sos1 {
                values.clone().sum()
            } else {
                1.0
            };
            all.extend(
                (values.take(self.binary()))
                    .map(|value| value / sum * (1.0 - share) + share * centre),
            );
            for (values, &(lower, upper)) in plan.continuous.iter().zip(&self.ranges) {
                let value = if lower < upper {
                    (values[cell] - lower) / (upper - lower)
                } else {
                    0.5
                };
                all.push(value.clamp(0.0, 1.0) * (1.0 - share) + share / 2.0);
            }
        }
        all
    }

    /// The binary and then the continuous controls of a cell, within their bounds. `tidy` has a say
    /// on each, as a share of its range.
    pub fn controls(
        &self,
        variables: &[f64],
        held: impl Iterator<Item = f64>,
        tidy: fn(f64) -> f64,
    ) -> Vec<f64> {
        let (binary, shares) = variables.split_at(self.binary());
        let mut values = Vec::from_iter(held.chain(binary.iter().copied()));
        values.extend(self.is_sos1.then(|| 1.0 - binary.iter().sum::<f64>()));
        values
            .iter_mut()
            .for_each(|value| *value = tidy(value.clamp(0.0, 1.0)));
        let sum: f64 = values.iter().sum();
        if self.is_sos1 && (sum - 1.0).abs() > 1e-9 {
            values.iter_mut().for_each(|value| *value /= sum);
        }
        for (&share, &(lower, upper)) in shares.iter().zip(&self.ranges) {
            values.push((lower + tidy(share.clamp(0.0, 1.0)) * (upper - lower)).min(upper));
        }
        values
    }

    /// The plan with these `controls` in each cell.
    pub fn plan(&self, grid: Grid, cells: &[Vec<f64>]) -> Plan {
        let series = |k: usize| cells.iter().map(|values| values[k]).collect::<Series>();
        Plan {
            grid,
            controls: (0..self.controls).map(series).collect(),
            continuous: (self.controls..self.controls + self.ranges.len())
                .map(series)
                .collect(),
        }
    }
}
