//! Forward dynamic programming on a thinned set of prefixes. It proves nothing, but it finds
//! patterns of runs that moving switching times cannot reach.
//!
//! Prefixes that have the same standing under the rules and nearly the same states have nearly the
//! same future, so only the most promising of them is kept. Nearness is measured on a lattice that
//! is fine around a reference trajectory and coarse far from it. Promise is the cost so far plus
//! the reference's cost to go, expanded to second order, with a price on each breach of a condition.

use std::collections::HashMap;

use super::refiner::Refiner;
use super::standing::Candidate;
use crate::model::expression::{LANES, Pack};
use crate::model::integrate::Stepper;
use crate::model::optimise::{Quadratic, cost_to_go};
use crate::model::score::Score;
use crate::problem::sort_by_number;
use crate::rounding::prefix::{Lane, Prefix};

/// The most prefixes that are remembered over all cells, at 8 bytes each.
const MOST_REMEMBERED: usize = 4_000_000;
/// The most numbers in the expansions along the reference.
const MOST_EXPANDED: usize = 4_000_000;
/// The lattice is about even within this share of a state's range from the reference.
const NEAR: f64 = 0.02;
/// How many of the best complete schedules are handed on.
const FINALISTS: usize = 2;

#[derive(Clone, Debug)]
struct Node {
    prefix: Prefix,
    lanes: Vec<Lane>,
    point: Vec<f64>,
    /// Of the conditions so far. It has Φ once the node is a whole schedule.
    score: Score,
    /// Its place among the nodes of the cell before.
    parent: u32,
}

/// A trajectory at the points of the grid, with the cost to go near it.
struct Reference {
    states: Vec<Vec<f64>>,
    to_go: Vec<Quadratic>,
    /// For each state, the distance within which the lattice is about even.
    near: Vec<f64>,
}

impl Refiner<'_> {
    /// The best schedules of a sweep that keeps `width` prefixes a cell, around the schedule
    /// `around` or else the relaxed control.
    pub(super) async fn sweep(&self, width: usize, around: Option<&[u32]>) -> Vec<Candidate> {
        let (grid, count) = (self.problem().grid(), self.dynamics.states());
        let width = width.min(MOST_REMEMBERED / grid.cells());
        let is_worthwhile = width >= 16
            && grid.cells() * (count + self.dynamics.continuous.len()).pow(2) <= MOST_EXPANDED;
        let Some(reference) = (if is_worthwhile {
            self.reference(around).await
        } else {
            None
        }) else {
            return Vec::new();
        };
        let mut stepper = Stepper::new(&self.dynamics, grid);
        let floor = self.dynamics.cost_floor(grid);
        // What is a little worse than the best may still descend to better.
        let best = self
            .best
            .get()
            .map(|best| best.score)
            .filter(|score| score.is_feasible());
        let cutoff = best.map_or(f64::INFINITY, |best| {
            best.objective + 0.02 * best.objective.abs()
        });

        let (prefix, lanes) = self.brancher.root();
        let mut nodes = vec![Node {
            prefix,
            lanes,
            point: [&self.dynamics.initial[..], &[0.0]].concat(),
            score: Score::default(),
            parent: 0,
        }];
        let (mut history, mut fineness) = (Vec::<Vec<(u32, u32)>>::new(), 1000.0);
        for cell in 0..grid.cells() {
            nodes = self.children(&nodes, cell, &mut stepper).await;
            let least_to_go = floor(grid.points()[cell + 1]);
            nodes.retain(|node| {
                node.point.iter().all(|x| x.is_finite()) && node.point[count] + least_to_go < cutoff
            });
            if nodes.len() > width && cell + 1 < grid.cells() {
                self.thin(&mut nodes, width, &reference, &mut fineness)
                    .await;
            }
            history.push(
                nodes
                    .iter()
                    .map(|node| (node.parent, node.prefix.values))
                    .collect(),
            );
        }

        let mut ranked = Vec::from_iter(
            nodes
                .iter()
                .map(|node| node.score.merit(self.price()))
                .zip(0..),
        );
        sort_by_number(&mut ranked, |ranked| ranked.0);
        let best = (0..nodes.len()).reduce(|a, b| {
            if nodes[b].score.beats(nodes[a].score) {
                b
            } else {
                a
            }
        });
        let mut finalists = Vec::from_iter(ranked.iter().take(FINALISTS).map(|ranked| ranked.1));
        finalists.extend(best.filter(|best| !finalists.contains(best)));
        let schedule = |mut place: usize| {
            let mut values = vec![0; grid.cells()];
            for (value, level) in values.iter_mut().zip(&history).rev() {
                (*value, place) = (level[place].1, level[place].0 as usize);
            }
            values
        };
        self.judge(finalists.into_iter().map(schedule).collect())
            .await
    }

    /// Of a breach.
    fn price(&self) -> f64 {
        10.0 * self.common.price
    }

    async fn reference(&self, around: Option<&[u32]>) -> Option<Reference> {
        let plan = around.map_or(self.plan(), |values| self.plan().under(values));
        let path = plan.simulate(&self.dynamics, self.meter).await.ok()?;
        let states: Vec<Vec<f64>> = (0..path.time.len())
            .map(|i| path.states.iter().map(|values| values[i]).collect())
            .collect();
        let of = self.common.transcriptions[0].as_ref()?;
        let to_go = cost_to_go(of, &plan, states.concat(), self.price(), self.meter).await?;
        let near = |values: &Vec<f64>| {
            let reach = values
                .iter()
                .map(|value| (value - values[0]).abs())
                .fold(0.0, f64::max);
            NEAR * reach.max(NEAR * values[0].abs()).max(1e-9)
        };
        Some(Reference {
            near: path.states.iter().map(near).collect(),
            states,
            to_go,
        })
    }

    /// Every way to go on for one cell that the rules allow.
    async fn children(
        &self,
        nodes: &[Node],
        cell: usize,
        stepper: &mut Stepper<Pack>,
    ) -> Vec<Node> {
        let mut children = Vec::new();
        for (parent, node) in (0..).zip(nodes) {
            for choice in 0..self.brancher.choices() {
                let mut lanes = node.lanes.clone();
                let prefix =
                    self.brancher
                        .extend(node.prefix, &mut lanes, self.brancher.values(choice));
                children.extend(prefix.map(|prefix| Node {
                    prefix,
                    lanes,
                    point: node.point.clone(),
                    score: node.score,
                    parent,
                }));
            }
            self.meter.spend(4 * self.brancher.choices() as usize).await;
        }
        let (mut point, mut excesses) = (stepper.start(), Vec::new());
        for batch in children.chunks_mut(LANES) {
            for (lane, node) in batch.iter().cycle().take(LANES).enumerate() {
                stepper.set_controls(lane, node.prefix.values);
                (point.iter_mut().zip(&node.point)).for_each(|(pack, &value)| pack.0[lane] = value);
            }
            stepper.cross(cell, &mut point, self.meter).await;
            stepper.excesses(cell + 1, &point, &mut excesses);
            let objectives =
                (cell + 1 == self.problem().grid().cells()).then(|| stepper.objective(&point));
            for (lane, node) in batch.iter_mut().enumerate() {
                (node.point.iter_mut().zip(&point)).for_each(|(value, pack)| *value = pack.0[lane]);
                for (condition, excess) in self.dynamics.conditions.iter().zip(&excesses) {
                    node.score.add(condition, excess.0[lane]);
                }
                node.score = objectives.map_or(node.score, |objectives| {
                    node.score.ended(objectives.0[lane])
                });
            }
        }
        children
    }

    /// Keeps the most promising node at each site of the lattice, which is made coarser until about
    /// `width` are left.
    async fn thin(
        &self,
        nodes: &mut Vec<Node>,
        width: usize,
        reference: &Reference,
        fineness: &mut f64,
    ) {
        let (point, count) = (nodes[0].prefix.depth as usize, self.dynamics.states());
        let (mut promises, mut places) = (
            Vec::with_capacity(nodes.len()),
            Vec::with_capacity(nodes.len() * count),
        );
        for node in nodes.iter() {
            let offset: Vec<f64> = node
                .point
                .iter()
                .zip(&reference.states[point])
                .map(|(x, centre)| x - centre)
                .collect();
            let to_go =
                Some(reference.to_go[point].change(&offset)).filter(|change| change.is_finite());
            promises.push(
                node.point[count] + to_go.unwrap_or(0.0) + self.price() * node.score.breaches,
            );
            places.extend(
                offset
                    .iter()
                    .zip(&reference.near)
                    .map(|(offset, near)| (offset / near).abs().ln_1p().copysign(*offset)),
            );
            self.meter.spend(2 * count).await;
        }
        *fineness *= 1.1;
        let mut kept: Vec<usize> = (0..nodes.len()).collect();
        while kept.len() > width && *fineness > 0.01 {
            let mut sites = HashMap::<u64, usize>::with_capacity(kept.len());
            for &i in &kept {
                let steps = places[i * count..][..count]
                    .iter()
                    .map(|place| (place * *fineness).round() as i64 as u64);
                let site = steps.fold(self.standing_of(&nodes[i]), mixed);
                sites
                    .entry(site)
                    .and_modify(|best| {
                        *best = if promises[i] < promises[*best] {
                            i
                        } else {
                            *best
                        }
                    })
                    .or_insert(i);
                self.meter.spend(2).await;
            }
            kept = sites.into_values().collect();
            sort_by_number(&mut kept, |&i| i as f64);
            *fineness *= if kept.len() > width { 0.8 } else { 1.0 };
        }
        if kept.len() > width {
            sort_by_number(&mut kept, |&i| promises[i]);
            kept.truncate(width);
            *fineness = 0.01;
        }
        *nodes = kept.into_iter().map(|i| nodes[i].clone()).collect();
    }

    /// A digest of what the rules still allow a node.
    fn standing_of(&self, node: &Node) -> u64 {
        let spec = self.problem().spec();
        let lanes =
            node.lanes
                .iter()
                .zip(&spec.controls)
                .enumerate()
                .map(|(k, (lane, control))| {
                    let is_counted = control.max_switches.or(spec.max_mode_changes).is_some();
                    2 * u64::from(if is_counted { lane.switches } else { 0 })
                        + u64::from(self.brancher.is_held(node.prefix, k, lane))
                });
        lanes.fold(node.prefix.values.into(), mixed)
    }
}

/// Two sites that collide only lose a prefix, so any quick mix will do.
fn mixed(digest: u64, part: u64) -> u64 {
    (digest.rotate_left(23) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
