//! The stages of a refinement in their order, each with a fixed allowance of work.

use super::refiner::Refiner;
use super::standing::Stage;
use crate::model::simulate::{Detail, trajectory};
use crate::rounding::prefix::cell_values;
use crate::rounding::{Method, Search};

/// The most steps for the search for the rounded schedule, once it has any.
const ROUNDING_EFFORT: u64 = 20_000_000;
/// The most steps for one sweep, and a quarter as many for one descent.
const SWEEP_EFFORT: u64 = 24_000_000;
/// The most prefixes that a sweep keeps in a cell.
const WIDEST_SWEEP: usize = 1600;
/// Branch and bound is tried if a grid has at most 2 to this power schedules, rules aside.
const SMALL_GRID: f64 = 32.0;

impl Refiner {
    pub async fn run(&self) {
        if let Some(values) = self.round().await {
            let started = self.meter.spent();
            let grid = self.problem().grid();
            let outcome = trajectory(
                &self.dynamics,
                grid,
                |k, i| f64::from(values[i] >> k & 1),
                Detail::Grid,
                &self.meter,
            )
            .await;
            let rounded = outcome
                .as_ref()
                .map_or(f64::INFINITY, |trajectory| trajectory.objective);
            self.standing.with(|standing| {
                (standing.rounded, standing.fault) = (Some(rounded), outcome.err())
            });
            self.offer(rounded, &values);
            self.search((rounded, values), self.meter.spent() - started)
                .await;

            if grid.cells() as f64 * (self.brancher.choices() as f64).log2() <= SMALL_GRID {
                self.enter(Stage::Proving);
                if self
                    .branch(rounded, |standing, nodes| {
                        standing.with_cutoff = Some(nodes)
                    })
                    .await
                {
                    self.enter(Stage::Counting);
                    self.branch(f64::INFINITY, |standing, nodes| {
                        standing.without_cutoff = Some(nodes)
                    })
                    .await;
                }
            }
        }
        self.enter(Stage::Done);
    }

    async fn round(&self) -> Option<Vec<u32>> {
        let mut search = Search::new(self.problem(), Method::Exact);
        let mut next_look = ROUNDING_EFFORT;
        while !search.advance(1000) {
            self.meter.spend(1000).await;
            if self.meter.spent() > next_look {
                next_look += ROUNDING_EFFORT / 10;
                if !search.solution().controls.is_empty() {
                    break;
                }
            }
        }
        let controls = search.solution().controls;
        self.standing
            .with(|standing| standing.is_infeasible = controls.is_empty());
        (!controls.is_empty()).then(|| cell_values(&controls))
    }

    /// Sweeps ever wider, in turn around the relaxed control and around the best schedule.
    /// `effort` is that of one trajectory.
    async fn search(&self, rounded: (f64, Vec<u32>), effort: u64) {
        self.enter(Stage::Searching(0.0));
        self.descend(rounded, SWEEP_EFFORT / 4).await;
        // In lanes, a trajectory costs about a fifth as much.
        let widest = (5 * SWEEP_EFFORT / (effort * self.brancher.choices())) as usize;
        let rounds = [(16, false), (8, true), (1, false), (2, true)];
        for (round, (narrowing, is_around_best)) in rounds.into_iter().enumerate() {
            self.enter(Stage::Searching(
                (round + 1) as f64 / (rounds.len() + 1) as f64,
            ));
            let best = self
                .standing
                .with(|standing| standing.best.clone())
                .filter(|_| is_around_best);
            for start in self
                .sweep(
                    widest.min(WIDEST_SWEEP) / narrowing,
                    best.map(|best| best.1),
                )
                .await
            {
                self.offer(start.0, &start.1);
                self.descend(start, SWEEP_EFFORT / 4).await;
            }
        }
    }
}
