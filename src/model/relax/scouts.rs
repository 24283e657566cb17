//! *Scouts* go from the guesses to rough optima, on a coarse grid and with few steps.

use std::sync::Arc;

use super::course::Course;
use super::guesses::{CONSTANT, cheapest, guess, straight_states};
use crate::model::dynamics::Dynamics;
use crate::model::optimise::{End, Scales, Solver, Transcription};
use crate::model::plan::Plan;
use crate::model::simulate::Trajectory;
use crate::problem::{Error, Grid, span};
use crate::work::Meter;

/// A grid of up to the first of these many cells is scouted as it is, and a finer one on the second.
const CELLS: [usize; 2] = [100, 50];
/// The most scouts: while all have agreed, and once they have not.
const SCOUTS: [usize; 2] = [12, 32];
/// The same for the steps of work, which do not cut the constant guesses short.
const EFFORT: [u64; 2] = [8_000_000, 40_000_000];
/// At the first barrier, a scout that stands where another has stood turns back. At the second, optima
/// are ranked.
const BARRIER: [f64; 2] = [1e-3, 1e-5];
const MOST_PRICE: f64 = 1e3;
const MOST_ITERATIONS: u32 = 150;

/// Its infeasibility, if it has any to speak of, and its Φ.
type Rank = (f64, f64);

pub struct Scout {
    pub course: Course,
    rank: Rank,
}

impl Scout {
    pub fn is_feasible(&self) -> bool {
        self.rank.0 == 0.0
    }
}

/// What one advance has brought.
pub struct News {
    /// If it may be the best so far.
    pub plan: Option<Plan>,
    pub iterations: u32,
    /// Of the scouting that is done.
    pub share: f64,
}

pub struct Scouts {
    of: Arc<Transcription>,
    grid: Grid,
    solver: Solver,
    /// The distinct optima, the best first.
    pub found: Vec<Scout>,
    /// Where scouts have stood at the first barrier.
    passed: Vec<Rank>,
    /// The guess that is next, or under way.
    index: usize,
    is_under_way: bool,
    is_agreed: bool,
    started: u64,
}

impl Scouts {
    pub async fn new(
        dynamics: &Dynamics,
        grid: &Grid,
        scales: &Scales,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let cells = grid.cells();
        let stride = if cells <= CELLS[0] {
            1
        } else {
            cells / CELLS[1]
        };
        let points = grid.points()[..cells].iter().step_by(stride).copied();
        let grid = Grid::new(points.chain([grid.end()]).collect())?;
        let dynamics = cheapest(dynamics, &grid, scales, meter).await;
        let of = Transcription::new(
            &dynamics,
            &grid,
            false,
            dynamics.model.free_horizon,
            scales.clone(),
            meter,
        );
        let of = Arc::new(of.await?);
        Ok(Self {
            solver: Solver::new(&of, &grid, meter).await?,
            of,
            grid,
            found: Vec::new(),
            passed: Vec::new(),
            index: 0,
            is_under_way: false,
            is_agreed: true,
            started: meter.spent(),
        })
    }

    /// Sends out one scout, unless there have been enough. The first goes in stages, so that the page
    /// has something to watch.
    pub async fn advance(&mut self, meter: &Meter) -> Option<News> {
        let allowance = usize::from(!self.is_agreed);
        let share = ((meter.spent() - self.started) as f64 / EFFORT[allowance] as f64)
            .max(self.index as f64 / SCOUTS[allowance] as f64);
        if self.index >= CONSTANT && share >= 1.0 {
            return None;
        }
        let mut news = News {
            plan: None,
            iterations: 0,
            share: share.min(1.0),
        };
        if !self.is_under_way && !self.set_out(meter).await {
            (self.index, self.is_agreed) = (self.index + 1, false);
            return Some(news);
        }
        let before = self.solver.iterations;
        let stop = if self.index == 0 {
            (self.solver.barrier / 4.0).max(BARRIER[0])
        } else {
            BARRIER[0]
        };
        let end = self
            .solver
            .descend_to(stop, MOST_PRICE, MOST_ITERATIONS, meter)
            .await;
        self.is_under_way = end == End::Settled && self.solver.barrier > BARRIER[0];
        news.plan = match self.is_under_way {
            true => Some(self.solver.plan()),
            false => self.finish(end, meter).await,
        };
        news.iterations = self.solver.iterations - before;
        Some(news)
    }

    /// The barrier, the price and the first states vary too, since each has a say in where a scout ends.
    async fn set_out(&mut self, meter: &Meter) -> bool {
        let (dynamics, index) = (&self.of.dynamics, self.index);
        let plan = guess(dynamics, &self.grid, index);
        let is_tame = |path: &Trajectory| {
            let mut each =
                (path.states.iter().map(|values| span(values))).zip(&self.of.scales.states);
            each.all(|((least, most), scale)| most - least < 30.0 * scale)
        };
        let path = plan
            .simulate(dynamics, meter)
            .await
            .ok()
            .filter(|path| index % 4 != 3 && is_tame(path));
        let states = path.map_or_else(
            || straight_states(dynamics, self.grid.cells()),
            |path| path.states,
        );
        let setting = [[1e-1, 1e-2, 1e-3][index % 3], [1e2, 10.0][index % 2]];
        self.solver.start(&plan, &states, setting, meter).await
    }

    /// Returns the scout's plan if it is the best.
    async fn finish(&mut self, mut end: End, meter: &Meter) -> Option<Plan> {
        self.index += 1;
        if end == End::Settled {
            let rank = self.rank(end);
            if self
                .passed
                .iter()
                .any(|&other| self.is_same(other, rank, 1e-4))
            {
                return None;
            }
            self.passed.push(rank);
            end = self
                .solver
                .descend_to(BARRIER[1], MOST_PRICE, MOST_ITERATIONS, meter)
                .await;
        }
        let rank = self.rank(end);
        if self
            .found
            .iter()
            .any(|other| self.is_same(other.rank, rank, 1e-5))
        {
            return None;
        }
        self.is_agreed &= self.found.is_empty() && rank.0 == 0.0;
        let course = Course {
            plan: self.solver.steered_plan(meter).await,
            states: self.solver.states(),
        };
        let place = self.found.partition_point(|other| other.rank <= rank);
        let plan = (place == 0).then(|| course.plan.clone());
        self.found.insert(place, Scout { course, rank });
        plan
    }

    fn rank(&self, end: End) -> Rank {
        let counts = |&sum: &f64| {
            if end == End::Settled {
                self.solver.has_surplus()
            } else {
                sum > 1e-3
            }
        };
        (
            Some(self.solver.infeasibility())
                .filter(counts)
                .unwrap_or(0.0),
            self.solver.objective(),
        )
    }

    fn is_same(&self, a: Rank, b: Rank, tolerance: f64) -> bool {
        (a.0 - b.0).abs() <= 1e-3 * a.0 && (a.1 - b.1).abs() <= tolerance * self.of.scales.objective
    }
}
