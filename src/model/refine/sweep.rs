//! Forward dynamic programming on a thinned set of prefixes. It proves nothing, but it finds
//! patterns of runs that moving switching times cannot reach.
//!
//! Prefixes that have the same standing under the rules and nearly the same states have nearly the
//! same future, so only the most promising of them is kept. Nearness is measured on a lattice that
//! is fine around a reference trajectory and coarse far from it. Promise is the cost so far plus
//! the reference's cost to go, expanded to second order.

use std::collections::HashMap;

use super::refiner::Refiner;
use crate::model::expansion::{self, Quadratic};
use crate::model::integrate::Stepper;
use crate::model::simulate::{Detail, LANES, or_infinite, trajectory};
use crate::model::tape::Numbers;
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

impl Refiner {
    /// The best schedules of a sweep that keeps `width` prefixes a cell, around the schedule
    /// `around` or else the relaxed control.
    pub(super) async fn sweep(
        &self,
        width: usize,
        around: Option<Vec<u32>>,
    ) -> Vec<(f64, Vec<u32>)> {
        let (grid, count) = (self.problem().grid(), self.dynamics.states());
        let width = width.min(MOST_REMEMBERED / grid.cells());
        let is_worthwhile = width >= 16 && grid.cells() * count * count <= MOST_EXPANDED;
        let Some(reference) = (if is_worthwhile {
            self.reference(around).await
        } else {
            None
        }) else {
            return Vec::new();
        };
        let mut stepper = Stepper::new(&self.dynamics, grid, Numbers::Lanes(LANES));
        let floor = self.dynamics.cost_floor(grid.start(), grid.end());
        // What is a little worse than the best may still descend to better.
        let cutoff = self.best_value() + 0.02 * self.best_value().abs();

        let (prefix, lanes) = self.brancher.root();
        let mut nodes = vec![Node {
            prefix,
            lanes,
            point: [&self.dynamics.initial[..], &[0.0]].concat(),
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

        let (mut plain, mut ranked) = (
            Stepper::new(&self.dynamics, grid, Numbers::PLAIN),
            Vec::new(),
        );
        for (place, node) in nodes.iter().enumerate() {
            ranked.push((or_infinite(plain.objective(&node.point)[0]), place));
            self.meter
                .spend(4 + self.dynamics.final_cost.instructions.len() / 8)
                .await;
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let schedule = |&(objective, mut place): &(f64, usize)| {
            let mut values = vec![0; grid.cells()];
            for (value, level) in values.iter_mut().zip(&history).rev() {
                (*value, place) = (level[place].1, level[place].0 as usize);
            }
            (objective, values)
        };
        ranked.iter().take(FINALISTS).map(schedule).collect()
    }

    async fn reference(&self, around: Option<Vec<u32>>) -> Option<Reference> {
        let (problem, count) = (self.problem(), self.dynamics.states());
        let value = |k: usize, cell: usize| {
            around
                .as_ref()
                .map_or(problem.controls()[k].relaxed[cell], |values| {
                    f64::from(values[cell] >> k & 1)
                })
        };
        let path = trajectory(
            &self.dynamics,
            problem.grid(),
            value,
            Detail::Grid,
            &self.meter,
        )
        .await
        .ok()?;
        let states: Vec<Vec<f64>> = (0..path.time.len())
            .map(|i| path.states.iter().map(|values| values[i]).collect())
            .collect();
        let mut stepper = Stepper::new(&self.dynamics, problem.grid(), Numbers::Jets(count));
        let mut to_go = vec![expansion::at_end(
            &mut stepper,
            &states[states.len() - 1],
            count,
        )];
        for cell in (0..problem.grid().cells()).rev() {
            (0..self.dynamics.controls).for_each(|k| stepper.control(k)[0] = value(k, cell));
            let (earlier, _) = expansion::before(
                &mut stepper,
                cell,
                &states[cell],
                count,
                &to_go[to_go.len() - 1],
                &self.meter,
            )
            .await;
            to_go.push(earlier);
        }
        to_go.reverse();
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
    async fn children(&self, nodes: &[Node], cell: usize, stepper: &mut Stepper) -> Vec<Node> {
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
                    parent,
                }));
            }
            self.meter.spend(4 * self.brancher.choices() as usize).await;
        }
        let mut point = stepper.point(&self.dynamics.initial);
        for batch in children.chunks_mut(LANES) {
            for (lane, node) in batch.iter().cycle().take(LANES).enumerate() {
                stepper.set_controls(lane, node.prefix.values);
                point
                    .iter_mut()
                    .skip(lane)
                    .step_by(LANES)
                    .zip(&node.point)
                    .for_each(|(slot, &value)| *slot = value);
            }
            stepper.cross(cell, &mut point, &self.meter).await;
            for (lane, node) in batch.iter_mut().enumerate() {
                point
                    .iter()
                    .skip(lane)
                    .step_by(LANES)
                    .zip(&mut node.point)
                    .for_each(|(&slot, value)| *value = slot);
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
            promises.push(node.point[count] + to_go.unwrap_or(0.0));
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
            kept.sort_unstable();
            *fineness *= if kept.len() > width { 0.8 } else { 1.0 };
        }
        if kept.len() > width {
            kept.sort_by(|&a, &b| promises[a].total_cmp(&promises[b]));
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
