//! Algorithm 1 of the paper: best-first branch and bound, one cell a level, with no linear program.
//!
//! The queue is ordered by the bound, and then by depth, deepest first; remaining ties go to the
//! older node. The first complete node to leave it is optimal. A node's children are all values of
//! the controls in the next cell that break no rule so far. The tree grows exponentially with the
//! switch limit, so this is the baseline and the textbook, not the method that drives the page.
//!
//! To break ties, the same search runs again among the nodes that are as good as the optimum, with
//! the squares so far as its bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::problem::{Objective, Problem, Solution, Status};
use crate::rounding::clock::WIDE_OPEN;
use crate::rounding::links::SAME_COST;
use crate::rounding::prefix::{Brancher, Lane, Prefix, binaries};
use crate::work::Work;

/// The memory for the tree and the queue. Growing lists briefly need half as much again.
const BYTES: usize = 128 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub prefix: Prefix,
    pub parent: u32,
    /// What orders the queue.
    pub bound: i64,
}

/// The order of the queue: bound, depth, age.
type Key = Reverse<(i64, Reverse<u32>, u32)>;

#[derive(Debug)]
pub struct BestFirst {
    pub brancher: Brancher,
    /// In the order of their making. The root is first.
    pub nodes: Vec<Node>,
    /// The lanes of all nodes, one after another.
    lanes: Vec<Lane>,
    lanes_each: usize,
    /// The cost of each node, if that is the objective.
    costs: Vec<f64>,
    /// The optimum, while ties are being broken, and the most that ties with it.
    optimum: Option<(Solution, f64)>,
    queue: BinaryHeap<Key>,
    /// The node being expanded, and the number of children considered so far.
    expanding: Option<(u32, u64)>,
    /// The objective that one step of a bound stands for. It is far below a tie and far above
    /// round-off, so bounds that are equal on paper are equal here.
    grain: f64,
    node_limit: usize,
    taken: u64,
    winner: Option<u32>,
}

impl BestFirst {
    /// A search that creates at most `node_limit` nodes, or as many as fit in its memory.
    pub fn new(problem: &Problem, node_limit: usize) -> Self {
        let brancher = Brancher::new(problem);
        let ((prefix, lanes), clock) = (brancher.root(), &brancher.clock);
        let objective = problem.spec().objective;
        let costs = Vec::from_iter(matches!(objective, Objective::Cost { .. }).then_some(0.0));
        let node_size = size_of::<Node>()
            + size_of::<Key>()
            + size_of_val(&lanes[..])
            + size_of_val(&costs[..]);
        let largest = objective.value(
            clock.time(WIDE_OPEN),
            (clock.cells * brancher.controls()) as f64,
            0.0,
        );
        let grain = match objective {
            Objective::Switches { .. } => 1.0,
            _ => clock
                .time(clock.resolution())
                .max(largest / WIDE_OPEN as f64),
        };
        Self {
            brancher,
            nodes: vec![Node {
                prefix,
                parent: 0,
                bound: 0,
            }],
            lanes_each: lanes.len(),
            lanes,
            costs,
            optimum: None,
            queue: BinaryHeap::from([Reverse((0, Reverse(0), 0))]),
            expanding: None,
            grain,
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

    pub fn advance(&mut self, work: &mut Work) {
        while !work.is_spent() && !self.is_done() {
            work.spend(self.lanes_each as u64);
            match self.expanding {
                Some((parent, choice)) => self.consider_child(parent, choice),
                None => _ = self.take(),
            }
            if self.winner.is_some()
                && self.optimum.is_none()
                && self.brancher.problem.spec().tie_break.is_some()
            {
                self.break_ties();
            }
        }
    }

    fn break_ties(&mut self) {
        let optimum = self.solution();
        let value = self.winner.take().map_or(0.0, |winner| self.value(winner));
        let tie = match self.brancher.problem.spec().objective {
            Objective::Deviation | Objective::Weighted { .. } => self.brancher.clock.grid.tie(),
            Objective::Switches { .. } | Objective::Cost { .. } => SAME_COST * value,
        };
        self.optimum = Some((optimum, value + tie));
        self.nodes.truncate(1);
        self.costs.truncate(1);
        self.lanes.truncate(self.lanes_each);
        self.queue = BinaryHeap::from([Reverse((0, Reverse(0), 0))]);
    }

    pub fn lanes_of(&self, node: u32) -> &[Lane] {
        &self.lanes[node as usize * self.lanes_each..][..self.lanes_each]
    }

    /// One turn of the paper's loop, whatever the node limit. Returns the node taken.
    pub fn step(&mut self) -> Option<u32> {
        let node = self.winner.is_none().then(|| self.take())??;
        while let Some((parent, choice)) = self.expanding {
            self.consider_child(parent, choice);
        }
        Some(node)
    }

    /// The same for an open node of the caller's choice. The queue is of no use after that.
    #[cfg(any(test, feature = "web"))]
    pub fn expand(&mut self, node: u32) {
        if (self.nodes[node as usize].prefix.depth as usize) < self.brancher.clock.cells {
            (0..self.brancher.choices()).for_each(|choice| self.consider_child(node, choice));
        }
    }

    /// The optimum once it is known. Until then the search has no schedule of its own, so the most
    /// promising node is completed by holding its values, if the rules allow that.
    pub fn solution(&self) -> Solution {
        let problem = &self.brancher.problem;
        if let Some(winner) = self.winner {
            return Solution {
                is_closest: self.optimum.is_some(),
                ..Solution::checked(problem, self.held(winner), self.taken).bounded(0.0, true)
            };
        }
        if let Some((optimum, _)) = &self.optimum {
            return optimum.clone();
        }
        let Some(node) = self.front() else {
            return Solution::without_schedule(f64::INFINITY, self.taken);
        };
        let lower_bound = self.value(node);
        let held = Solution::checked(problem, self.held(node), self.taken);
        match held.status {
            Status::Feasible => held.bounded(lower_bound, false),
            _ => Solution::without_schedule(lower_bound, self.taken),
        }
    }

    /// The objective of the prefix that `node` stands for.
    pub fn value(&self, node: u32) -> f64 {
        let cost = self.costs.get(node as usize).copied().unwrap_or(0.0);
        self.objective(self.nodes[node as usize].prefix, self.lanes_of(node), cost)
    }

    fn objective(&self, prefix: Prefix, lanes: &[Lane], cost: f64) -> f64 {
        let lanes = &lanes[..self.brancher.controls()];
        let switches: u32 = lanes.iter().map(|lane| lane.switches).sum();
        let (objective, eta) = (
            self.brancher.problem.spec().objective,
            self.brancher.clock.time(prefix.eta),
        );
        objective.value(eta, switches.into(), cost)
    }

    /// The values of the first cell of `node`.
    fn first_values(&self, node: u32) -> u32 {
        let mut node = self.nodes[node as usize];
        while node.prefix.depth > 1 {
            node = self.nodes[node.parent as usize];
        }
        node.prefix.values
    }

    /// The open node with the least bound.
    fn front(&self) -> Option<u32> {
        self.expanding
            .map(|(node, _)| node)
            .or(self.queue.peek().map(|key| key.0.2))
    }

    /// The schedule of `node`, with its last values held to the end.
    fn held(&self, node: u32) -> Vec<Vec<bool>> {
        let mut node = self.nodes[node as usize];
        let mut values = vec![node.prefix.values; self.brancher.clock.cells];
        while node.prefix.depth > 0 {
            values[node.prefix.depth as usize - 1] = node.prefix.values;
            node = self.nodes[node.parent as usize];
        }
        binaries(&values, self.brancher.controls())
    }

    fn take(&mut self) -> Option<u32> {
        let Reverse((_, Reverse(depth), node)) = self.queue.pop()?;
        self.taken += 1;
        if depth as usize == self.brancher.clock.cells {
            self.winner = Some(node);
        } else {
            self.expanding = Some((node, 0));
        }
        Some(node)
    }

    fn consider_child(&mut self, parent: u32, choice: u64) {
        self.expanding = (choice + 1 < self.brancher.choices()).then_some((parent, choice + 1));
        let (count, first_lane) = (self.lanes_each, self.lanes.len());
        self.lanes
            .extend_from_within(parent as usize * count..(parent as usize + 1) * count);
        let (before, values) = (
            self.nodes[parent as usize].prefix,
            self.brancher.values(choice),
        );
        let Some(prefix) = self
            .brancher
            .extend(before, &mut self.lanes[first_lane..], values)
        else {
            return self.lanes.truncate(first_lane);
        };
        let cost = (self.costs.get(parent as usize)).map(|cost| {
            cost + self
                .brancher
                .cost(before, prefix, || self.first_values(parent))
        });
        let lanes = &self.lanes[first_lane..];
        let objective = self.objective(prefix, lanes, cost.unwrap_or(0.0));
        // Numbers that are not negative are in the order of their bits.
        let bound = match (&self.optimum, cost) {
            (Some((_, most)), _) if objective > *most => return self.lanes.truncate(first_lane),
            (Some(_), _) => {
                let so_far = f64::from_bits(self.nodes[parent as usize].bound as u64);
                (so_far + self.brancher.squares(prefix, lanes)).to_bits() as i64
            }
            (None, Some(cost)) => cost.to_bits() as i64,
            (None, None) => (objective / self.grain).round() as i64,
        };
        self.costs.extend(cost);
        self.queue.push(Reverse((
            bound,
            Reverse(prefix.depth),
            self.nodes.len() as u32,
        )));
        self.nodes.push(Node {
            prefix,
            parent,
            bound,
        });
    }
}
