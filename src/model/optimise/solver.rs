//! The barrier problem: where it stands, how it begins, and how it is tightened.

use std::sync::Arc;

use super::iterate::{Derivatives, Iterate, Values};
use super::points::Points;
use super::riccati::Quadratic;
use super::shooting::{At, Shooting};
use super::transcription::Transcription;
use crate::model::plan::Plan;
use crate::problem::{Error, Grid, Series};
use crate::work::Meter;

const MOST_PRICE: f64 = 1e8;

pub struct Solver {
    pub(super) of: Arc<Transcription>,
    pub(super) grid: Grid,
    pub(super) shooting: Shooting,
    pub(super) points: Points,
    pub(super) held: Vec<Series>,
    pub(super) iterate: Iterate,
    pub(super) values: Values,
    pub(super) derivatives: Derivatives,
    pub(super) to_go: Vec<Quadratic>,
    /// As a share of the scale of Φ, over all cells.
    pub barrier: f64,
    /// Of a surplus, in the scales of Φ and of its row.
    pub price: f64,
    pub(super) damping: f64,
    /// How many steps in a row the bounds have cut short, and how often that has raised the barrier.
    pub(super) jams: (u32, u32),
    pub iterations: u32,
}

/// How far an iterate is from closing, and its barrier function, both in their scales.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub gap: f64,
    pub merit: f64,
}

impl Solver {
    /// On `grid`, which must have the horizon of the transcription if that is free.
    pub async fn new(of: &Arc<Transcription>, grid: &Grid, meter: &Meter) -> Result<Self, Error> {
        Ok(Self {
            of: of.clone(),
            grid: grid.clone(),
            shooting: Shooting::new(of, grid, meter).await?,
            points: Points::new(of, grid),
            held: Vec::new(),
            iterate: Iterate::default(),
            values: Values::default(),
            derivatives: Derivatives::default(),
            to_go: Vec::new(),
            barrier: 0.0,
            price: 0.0,
            damping: 0.0,
            jams: (0, 0),
            iterations: 0,
        })
    }

    /// Begins at `plan`, with each state's value at each point. Returns whether every cell can be
    /// integrated from there.
    pub async fn start(
        &mut self,
        plan: &Plan,
        states: &[Vec<f64>],
        [barrier, price]: [f64; 2],
        meter: &Meter,
    ) -> bool {
        let (of, cells, inward) = (self.of.clone(), self.grid.cells(), barrier.min(0.01));
        (self.barrier, self.price, self.damping, self.iterations) = (barrier, price, 0.0, 0);
        self.jams = (0, 0);
        self.to_go.clear();
        self.held = if of.variables.is_held {
            plan.controls.clone()
        } else {
            Vec::new()
        };
        let stretch = of.stretch.map(|(lower, upper)| {
            let room = inward * (upper - lower).min(lower);
            (plan.grid.horizon() / self.grid.horizon()).clamp(lower + room, upper - room)
        });
        let at_point = |point: usize| {
            states
                .iter()
                .map(move |values| values[point])
                .chain(stretch)
        };
        let mut iterate = Iterate {
            states: (0..=cells).flat_map(at_point).collect(),
            variables: of.variables.of(plan, inward),
            costates: vec![0.0; cells * of.states],
            ..Iterate::default()
        };
        self.values = self.evaluate(&iterate, meter).await;
        let weight = self.weight();
        for (row, excess) in self.points.rows.iter().zip(&self.values.excesses) {
            let price = self.price * of.scales.objective / row.scale;
            let margin = if row.is_equality {
                weight / price
            } else {
                (-excess).max(inward * row.scale)
            };
            let dual = if row.is_equality {
                price
            } else {
                (weight / margin).min(price / 2.0)
            };
            let other = if row.is_equality { price } else { price - dual };
            iterate.slacks.extend([margin, weight / other]);
            iterate.duals.extend([dual, other]);
        }
        for cell in 0..cells {
            let variables = &iterate.variables[cell * of.variables.count()..];
            (iterate.slacks).extend(of.slacks.iter().map(|slack| slack.value(variables)));
        }
        if let Some((value, (lower, upper))) = stretch.zip(of.stretch) {
            iterate.slacks.extend([value - lower, upper - value]);
        }
        let others = &iterate.slacks[iterate.duals.len()..];
        iterate
            .duals
            .extend(others.iter().map(|slack| weight / slack));
        self.iterate = iterate;
        let standing = self.standing(&self.iterate, &self.values);
        (standing.gap + standing.merit).is_finite()
    }

    /// The weight of the logarithm of one slack.
    pub(super) fn weight(&self) -> f64 {
        self.barrier * self.of.scales.objective / self.grid.cells() as f64
    }

    pub(super) fn widths(&self) -> [f64; 2] {
        // A jump that is sharper than a step of the integrator has no slope to follow.
        [self.barrier, self.barrier.sqrt().clamp(1e-4, 0.03)]
    }

    pub(super) async fn evaluate(&mut self, iterate: &Iterate, meter: &Meter) -> Values {
        let (at, mut values) = (
            At {
                iterate,
                held: &self.held,
                widths: self.widths(),
            },
            Values::default(),
        );
        self.shooting.evaluate(at, &mut values, meter).await;
        self.points.evaluate(at, &mut values, meter).await;
        meter.spend(iterate.slacks.len() / 2).await;
        values
    }

    /// The price of the surpluses and of the margins of equations in `slacks`, in the scale of Φ.
    pub(super) fn fine(&self, slacks: &[f64]) -> f64 {
        let rows = self.points.rows.iter().zip(slacks.chunks(2));
        self.price
            * rows
                .map(|(row, pair)| (pair[1] + f64::from(row.is_equality) * pair[0]) / row.scale)
                .sum::<f64>()
    }

    pub(super) fn standing(&self, iterate: &Iterate, values: &Values) -> Standing {
        let scales = &self.of.scales;
        let defects = values.defects.iter().zip(scales.states.iter().cycle());
        let rows = self.points.rows.iter().enumerate();
        let residuals = rows.map(|(i, row)| iterate.residual(i, values).abs() / row.scale);
        let logarithms: f64 = iterate
            .slacks
            .chunks(4)
            .map(|some| some.iter().product::<f64>().ln())
            .sum();
        Standing {
            gap: defects
                .map(|(defect, scale)| defect.abs() / scale)
                .chain(residuals)
                .sum(),
            merit: (values.objective - self.weight() * logarithms) / scales.objective
                + self.fine(&iterate.slacks),
        }
    }

    /// How much Φ varies.
    pub fn scale(&self) -> f64 {
        self.of.scales.objective
    }

    /// Whether the model has kinks or jumps, which are smoothed by the barrier.
    pub fn is_rough(&self) -> bool {
        self.of.is_rough
    }

    pub fn objective(&self) -> f64 {
        self.values.objective
    }

    /// The sum of the defects and of the breaches, each in its scale.
    pub fn infeasibility(&self) -> f64 {
        let rows = self.points.rows.iter().zip(&self.values.excesses);
        let breaches = rows.map(|(row, excess)| if row.is_equality { excess.abs() } else { excess.max(0.0) } / row.scale);
        self.standing(&self.iterate, &self.values).gap + breaches.sum::<f64>()
    }

    /// Whether some row is broken by more than the barrier accounts for.
    pub fn has_surplus(&self) -> bool {
        let most = (100.0 * self.barrier / self.price).max(1e-11);
        let mut rows = self.points.rows.iter().zip(self.iterate.slacks.chunks(2));
        rows.any(|(row, pair)| pair[1].max(f64::from(row.is_equality) * pair[0]) > most * row.scale)
    }

    /// After it has settled: raises the price of a surplus if there is one and that is below `most`, and
    /// else lowers the barrier. Returns false if that is at `least` already.
    pub async fn tighten(&mut self, least: f64, most: f64, meter: &Meter) -> bool {
        if self.has_surplus() && self.price < most.min(MOST_PRICE) {
            for (row, duals) in self
                .points
                .rows
                .iter()
                .zip(self.iterate.duals.chunks_mut(2))
            {
                let rise = 29.0 * self.price * self.of.scales.objective / row.scale;
                duals[0] += f64::from(row.is_equality) * rise;
                duals[1] += rise;
            }
            self.price *= 30.0;
            return true;
        }
        // What is left of a kink's width is below round-off long before the barrier is.
        let least = if self.of.is_rough {
            least.max(1e-9)
        } else {
            least
        };
        if self.barrier <= least {
            return false;
        }
        let factor = if self.barrier > 1e-4 || self.of.is_rough {
            0.2
        } else {
            0.07
        };
        self.set_barrier((self.barrier * factor).max(least), meter)
            .await;
        true
    }

    pub(super) async fn set_barrier(&mut self, barrier: f64, meter: &Meter) {
        self.barrier = barrier;
        if self.of.is_rough {
            self.values = self.evaluate(&self.iterate.clone(), meter).await;
        }
    }
}
