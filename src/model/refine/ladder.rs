//! The stages of a refinement in their order, each with a fixed allowance of work.
//!
//! The search climbs a ladder: rung r has every control's limit capped at r, and starts from the rung
//! below. What happens on a rung does not depend on how high the ladder goes. So the search for a limit
//! contains the whole search for each smaller one, and cannot end worse.

use super::refiner::{Common, Refiner};
use super::standing::{Candidate, Limits, Rung, Stage, Standing};
use crate::model::expression::LANES;
use crate::model::score::{Score, scores};
use crate::rounding::prefix::cell_values;
use crate::rounding::{Method, Search};
use crate::work::Progress;

/// The most steps for the search for the rounded schedule, once it has any.
const ROUNDING_EFFORT: u64 = 20_000_000;
/// The most steps for the widest sweep of a rung, and a quarter as many for each descent.
const EFFORT: u64 = 24_000_000;
/// The most prefixes that such a sweep keeps in a cell.
const WIDEST_SWEEP: f64 = 1600.0;
/// Branch and bound is tried if a grid has at most 2 to this power schedules, rules aside.
const SMALL_GRID: f64 = 32.0;
/// Its multiples fill an interval evenly.
const GOLDEN_RATIO: f64 = 0.618_034;
/// Above this rung, the next is the problem's own.
const LAST_RUNG: u32 = 40;

/// The share of the effort that a rung gets. High ones have less to gain, and are many.
fn share_of(rung: u32) -> f64 {
    match rung {
        0..=LAST_RUNG => (8.0 / f64::from(rung.max(8))).powi(3) / 7.0,
        _ => 1.0,
    }
}

impl Common {
    fn enter(&self, stage: Stage) {
        self.standing.with(|standing| standing.stage = stage);
    }

    /// Unless it `is_for_all` limits, a proof for its own spares it the ladder.
    pub async fn climb(&self, is_for_all: bool) {
        let limits = Limits::of(&self.problem);
        let own = Refiner::new(self, &limits, &self.problem, &Progress::default());
        // Its own rounded schedule comes first, so that an early stop has a good answer.
        if let Some(rounded) = own.round().await {
            self.note(&own, &rounded).await;
            self.enter(Stage::Searching(0.0));
            own.improve(rounded.clone(), own.effort() / 4).await;
            if is_for_all || !self.prove(&own, &rounded).await {
                self.rungs(&limits, own).await;
            }
        } else {
            self.standing.with(|standing| standing.is_infeasible = true);
        }
        self.enter(Stage::Done);
    }

    async fn note(&self, own: &Refiner<'_>, rounded: &Candidate) {
        let (plan, mut fault) = (own.plan().under(&rounded.values), None);
        if let Err(error) = plan.simulate(&self.dynamics, &self.meter).await {
            fault = Some(plan.explained(error, &self.dynamics, &self.meter).await);
        }
        (self.standing)
            .with(|standing| (standing.rounded, standing.fault) = (Some(rounded.score), fault));
    }

    /// Returns whether the best schedule is proved best.
    async fn prove(&self, own: &Refiner<'_>, rounded: &Candidate) -> bool {
        if !own.is_provable() {
            return false;
        }
        self.enter(Stage::Proving);
        let report = |standing: &mut Standing, nodes| standing.with_cutoff = Some(nodes);
        let is_proved = own.branch(rounded.score, report).await;
        if is_proved {
            self.enter(Stage::Counting);
            own.branch(Score::FAILED, |standing, nodes| {
                standing.without_cutoff = Some(nodes)
            })
            .await;
        }
        is_proved
    }

    /// `own` is the last, on which the rounded schedule has been improved already.
    async fn rungs(&self, limits: &Limits, own: Refiner<'_>) {
        let top = limits.largest();
        let heights = Vec::from_iter((0..top.min(LAST_RUNG + 1)).chain([top]));
        let (total, mut done) = (heights.iter().copied().map(share_of).sum::<f64>(), 0.0);
        let mut below: Option<Rung> = None;
        for height in heights {
            self.enter(Stage::Searching(done / total));
            done += share_of(height);
            let limits = limits.capped(height);
            let known = (self.standing).with(|standing| {
                standing
                    .rungs
                    .iter()
                    .find(|rung| rung.limits == limits)
                    .cloned()
            });
            let rung = match known {
                Some(rung) => rung,
                None if height == top => own.search(below).await,
                None => {
                    let refiner = Refiner::new(self, &limits, &self.problem, &Progress::default());
                    if let Some(rounded) = refiner.round().await {
                        refiner.improve(rounded, refiner.effort() / 4).await;
                    }
                    refiner.search(below).await
                }
            };
            self.standing.with(|standing| {
                standing.rungs.retain(|other| other.limits != limits);
                standing.rungs.push(rung.clone());
            });
            below = Some(rung);
        }
    }
}

impl Refiner<'_> {
    fn share(&self) -> f64 {
        share_of(Limits::of(self.problem()).largest())
    }

    fn effort(&self) -> u64 {
        (self.share() * EFFORT as f64) as u64
    }

    fn is_provable(&self) -> bool {
        let schedules =
            self.problem().grid().cells() as f64 * (self.brancher.choices() as f64).log2();
        schedules <= SMALL_GRID && !self.dynamics.has_freedom()
    }

    async fn round(&self) -> Option<Candidate> {
        let mut search = Search::new(self.problem(), Method::Exact);
        let mut next_look = self.meter.spent() + ROUNDING_EFFORT;
        self.meter
            .spend(self.problem().grid().cells() * self.dynamics.controls)
            .await;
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
        let schedule = (!controls.is_empty()).then(|| cell_values(&controls));
        self.judge(Vec::from_iter(schedule)).await.pop()
    }

    /// All of a rung but its rounded schedule.
    async fn search(&self, below: Option<Rung>) -> Rung {
        let is_provable =
            self.is_provable() && below.as_ref().is_none_or(|below| below.is_provable);
        if let Some(best) = below.and_then(|below| below.best) {
            self.best.with(|own| best.challenge(own));
            self.improve(best, self.effort() / 4).await;
        }
        let is_provable = is_provable
            && self
                .branch(
                    self.best.get().map_or(Score::FAILED, |best| best.score),
                    |_, _| {},
                )
                .await;
        if !is_provable {
            self.sweeps().await;
        }
        Rung {
            limits: Limits::of(self.problem()),
            best: self.best.get(),
            is_provable,
        }
    }

    /// Around the relaxed control, and then around the best schedule.
    async fn sweeps(&self) {
        let (grid, started) = (self.problem().grid(), self.meter.spent());
        scores(&self.dynamics, grid, &[vec![1; grid.cells()]], self.meter).await;
        let each = (self.meter.spent() - started) * self.brancher.choices();
        let widest = ((LANES as u64 * self.effort() / each) as usize)
            .min((self.share() * WIDEST_SWEEP) as usize);
        for is_around_best in [false, true] {
            let best = self.best.get().filter(|_| is_around_best);
            let own = self.moved_to(best.as_ref().map_or(&self.setting, |best| &best.setting));
            let around = best.as_ref().map(|best| &best.values[..]);
            let starts = own
                .sweep(widest >> usize::from(is_around_best), around)
                .await;
            for start in starts.into_iter().take(if self.dynamics.has_freedom() {
                1
            } else {
                usize::MAX
            }) {
                self.improve(start, self.effort() / 4).await;
            }
        }
        // Which states the cells can reach exactly depends on their length.
        let (grid, height) = (self.problem().grid(), Limits::of(self.problem()).largest());
        for turn in 3 * height..3 * height + 3 {
            let is_met = self.best.get().is_some_and(|best| best.score.is_feasible());
            let Some((lower, upper)) = self.dynamics.model.free_horizon.filter(|_| !is_met) else {
                return;
            };
            let factor = 0.98 + 0.12 * (f64::from(turn) * GOLDEN_RATIO).fract();
            if let Some(setting) = self.stretched((factor * grid.horizon()).clamp(lower, upper)) {
                for start in self.moved_to(&setting).sweep(widest, None).await {
                    self.improve(start, 0).await;
                }
            }
        }
    }
}
