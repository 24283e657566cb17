//! Algorithm 1 of the paper: best-first branch and bound, one cell a level, with no linear program.
//!
//! The queue is ordered by the bound, and then by depth, deepest first; remaining ties go to the
//! older node. The first complete node to leave it is optimal. A node's children are all values of
//! the controls in the next cell that break no rule so far. The tree grows exponentially with the
//! switch limit, so this is the baseline and the textbook, not the method that drives the page.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::clock::{Clock, WIDE_OPEN};
use super::track::{Exits, Track};
use super::work::Work;
use crate::problem::{Objective, Problem, Solution, Status};

/// The memory for the tree and the queue. Growing lists briefly need half as much again.
const BYTES: usize = 128 << 20;

/// A partial schedule.
#[derive(Clone, Copy, Debug)]
struct Node {
    /// The largest deviation so far, in ticks.
    eta: i64,
    parent: u32,
    depth: u32,
    /// Which controls are on in its last cell.
    values: u32,
}

/// One control at a node.
#[derive(Clone, Copy, Debug)]
struct Lane {
    on_time: i64,
    switches: u32,
    /// Where its present run began; `None` for the run that the horizon opened in.
    run_start: Option<std::num::NonZeroU32>,
}

/// The order of the queue: bound, depth, age.
type Key = Reverse<(i64, Reverse<u32>, u32)>;

#[derive(Debug)]
pub struct BestFirst {
    clock: Arc<Clock>,
    tracks: Vec<Track>,
    nodes: Vec<Node>,
    /// The lanes of all nodes, one after another.
    lanes: Vec<Lane>,
    queue: BinaryHeap<Key>,
    /// The node being expanded, with its bound and the number of children considered so far.
    expanding: Option<(u32, i64, u64)>,
    node_limit: usize,
    taken: u64,
    winner: Option<u32>,
}

impl BestFirst {
    /// A search that creates at most `node_limit` nodes, or as many as fit in its memory.
    pub fn new(problem: &Problem, node_limit: usize) -> Self {
        let clock = Arc::new(Clock::new(problem.grid()));
        let controls = problem.controls().iter().enumerate();
        let was_on = controls.map(|(k, c)| u32::from(c.previous.is_some_and(|run| run.on)) << k);
        let root = Node {
            eta: 0,
            parent: 0,
            depth: 0,
            values: was_on.sum(),
        };
        let lane = Lane {
            on_time: 0,
            switches: 0,
            run_start: None,
        };
        let count = problem.controls().len();
        let node_size = size_of::<Node>() + size_of::<Key>() + count * size_of::<Lane>();
        Self {
            tracks: (0..count)
                .map(|k| Track::new(problem, k, clock.clone()))
                .collect(),
            clock,
            nodes: vec![root],
            lanes: vec![lane; count],
            queue: BinaryHeap::from([Reverse((0, Reverse(0), 0))]),
            expanding: None,
            node_limit: node_limit.min(1 << (BYTES / node_size).ilog2()),
            taken: 0,
            winner: None,
        }
    }

    /// Whether the search has its answer, or has reached its node limit.
    pub fn is_done(&self) -> bool {
        let is_full = self.expanding.is_some() && self.nodes.len() >= self.node_limit;
        self.winner.is_some() || self.front().is_none() || is_full
    }

    pub fn advance(&mut self, problem: &Problem, work: &mut Work) {
        let count = self.tracks.len();
        let children = if problem.is_sos1() {
            count as u64
        } else {
            1 << count
        };
        while !work.is_spent() && !self.is_done() {
            work.spend(count as u64);
            if let Some((parent, bound, child)) = self.expanding {
                let values = if problem.is_sos1() {
                    1 << child
                } else {
                    child as u32
                };
                self.push_child(problem, parent, values);
                self.expanding = (child + 1 < children).then_some((parent, bound, child + 1));
            } else if let Some(Reverse((bound, Reverse(depth), node))) = self.queue.pop() {
                self.taken += 1;
                if depth as usize == self.clock.cells {
                    self.winner = Some(node);
                } else {
                    self.expanding = Some((node, bound, 0));
                }
            }
        }
    }

    /// The optimum once it is known. Until then the search has no schedule of its own, so the most
    /// promising node is completed by holding its values, if the rules allow that.
    pub fn solution(&self, problem: &Problem) -> Solution {
        if let Some(winner) = self.winner {
            return Solution::checked(problem, self.held(winner), self.taken).bounded(0.0, true);
        }
        let Some((node, bound)) = self.front() else {
            return Solution::without_schedule(f64::INFINITY, self.taken);
        };
        let lower_bound = match problem.spec().objective {
            Objective::Switches { .. } => bound as f64,
            _ => self.clock.time(bound) * self.key_scale(problem),
        };
        let held = Solution::checked(problem, self.held(node), self.taken);
        match held.status {
            Status::Feasible => held.bounded(lower_bound, false),
            _ => Solution::without_schedule(lower_bound, self.taken),
        }
    }

    /// The open node with the least bound.
    fn front(&self) -> Option<(u32, i64)> {
        let queued = self.queue.peek().map(|key| (key.0.2, key.0.0));
        self.expanding
            .map(|(node, bound, _)| (node, bound))
            .or(queued)
    }

    /// The schedule of `node`, with its last values held to the end.
    fn held(&self, node: u32) -> Vec<Vec<bool>> {
        let last = self.nodes[node as usize];
        let mut values = vec![last.values; self.clock.cells];
        let mut node = last;
        while node.depth > 0 {
            values[node.depth as usize - 1] = node.values;
            node = self.nodes[node.parent as usize];
        }
        let binary = |k: usize| values.iter().map(|set| set >> k & 1 == 1).collect();
        (0..self.tracks.len()).map(binary).collect()
    }

    fn push_child(&mut self, problem: &Problem, parent: u32, values: u32) {
        let (spec, count) = (problem.spec(), self.tracks.len());
        let before = self.nodes[parent as usize];
        let first_lane = self.lanes.len();
        let (mut eta, mut switches) = (before.eta, 0);
        for k in 0..count {
            let Some(lane) = self.next_lane(problem, parent, k, values >> k & 1 == 1) else {
                return self.lanes.truncate(first_lane);
            };
            eta = eta.max(self.tracks[k].deviation(before.depth as usize + 1, lane.on_time));
            switches += lane.switches;
            self.lanes.push(lane);
        }
        let change = (
            before.values.trailing_zeros() as usize,
            values.trailing_zeros() as usize,
        );
        let is_allowed = spec
            .max_mode_changes
            .is_none_or(|most| switches / 2 <= most)
            && !spec.forbidden_transitions.contains(&change);
        let Some(bound) = self.bound(problem, eta, switches).filter(|_| is_allowed) else {
            return self.lanes.truncate(first_lane);
        };
        let depth = before.depth + 1;
        self.queue
            .push(Reverse((bound, Reverse(depth), self.nodes.len() as u32)));
        self.nodes.push(Node {
            eta,
            parent,
            depth,
            values,
        });
    }

    /// Control `k` after one more cell with the value `on`, unless that breaks one of its rules.
    fn next_lane(&self, problem: &Problem, parent: u32, k: usize, on: bool) -> Option<Lane> {
        let (track, before) = (&self.tracks[k], self.nodes[parent as usize]);
        let mut lane = self.lanes[parent as usize * self.tracks.len() + k];
        let exits = |lane: &Lane, on: bool| -> Exits {
            match lane.run_start {
                Some(point) => track.exits(on, point.get() as usize - 1),
                None => track.opening_exits(on),
            }
        };
        let (cell, was_on) = (before.depth as usize, before.values >> k & 1 == 1);
        if was_on != on && (cell > 0 || track.previous.is_some()) {
            if exits(&lane, was_on).earliest > cell {
                return None;
            }
            lane.switches += 1;
            lane.run_start = std::num::NonZeroU32::new(before.depth + 1);
        }
        if on {
            lane.on_time += self.clock.at(cell + 1) - self.clock.at(cell);
        }
        let run = exits(&lane, on);
        let is_allowed = cell < run.latest
            && (!track.finish_last_run || cell + 1 < self.clock.cells || run.earliest <= cell + 1)
            && lane.on_time <= track.total_up
            && problem.controls()[k]
                .max_switches
                .is_none_or(|most| lane.switches <= most);
        is_allowed.then_some(lane)
    }

    /// The objective so far as a key for the queue, unless the deviation is past its bound.
    fn bound(&self, problem: &Problem, eta: i64, switches: u32) -> Option<i64> {
        match problem.spec().objective {
            Objective::Deviation => Some(eta),
            Objective::Switches { max_deviation } => {
                (eta <= self.clock.width_for(max_deviation)).then_some(switches.into())
            }
            objective @ Objective::Weighted { .. } => {
                let value = objective.value(self.clock.time(eta), switches.into());
                Some((value / self.key_scale(problem) / self.clock.time(1)) as i64)
            }
        }
    }

    /// The ticks in one step of a key, chosen so that the largest weighted value fits.
    fn key_scale(&self, problem: &Problem) -> f64 {
        let most_switches = (self.clock.cells * self.tracks.len()) as f64;
        let horizon = self.clock.time(WIDE_OPEN);
        problem.spec().objective.value(horizon, most_switches) / horizon
    }
}
