//! A record of Algorithm 1 on one control, to be stepped through in both directions.

use std::cmp::Reverse;

use super::best_first::BestFirst;
use crate::problem::{Coupling, Objective, Problem};

/// The record ends here, unfinished.
const MOST_NODES: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Node {
    pub parent: usize,
    /// The children for off and for on, unless a rule forbids them or they were never made.
    pub children: [Option<usize>; 2],
    pub depth: usize,
    pub on: bool,
    pub switches: u32,
    /// At the end of its last cell.
    pub deviation: f64,
    /// The largest size of the deviation so far.
    pub bound: f64,
    /// The bound as the queue compares it.
    pub rank: i64,
    /// The step that made it. Steps count from 1, and the root is there at step 0.
    pub made: usize,
    /// The step that took it from the queue.
    pub taken: Option<usize>,
}

#[derive(Debug)]
pub struct Trace {
    /// In the order of their making, so a parent comes before its children.
    pub nodes: Vec<Node>,
    /// The node that each step took.
    pub order: Vec<usize>,
    pub cells: usize,
    pub is_cut_short: bool,
}

/// Control `k` alone, for the least deviation.
pub fn alone(problem: &Problem, k: usize) -> Problem {
    problem.loosened(|spec| {
        spec.controls = vec![spec.controls[k].clone()];
        (spec.coupling, spec.objective) = (Coupling::Independent, Objective::Deviation);
        (
            spec.max_mode_changes,
            spec.forbidden_transitions,
            spec.model,
        ) = (None, Vec::new(), None);
    })
}

impl Trace {
    pub fn new(problem: &Problem, k: usize) -> Self {
        let (points, relaxed) = (problem.grid().points(), &problem.controls()[k].relaxed);
        let mut search = BestFirst::new(&alone(problem, k), usize::MAX);
        let root = Node {
            parent: 0,
            children: [None; 2],
            depth: 0,
            on: false,
            switches: 0,
            deviation: 0.0,
            bound: 0.0,
            rank: 0,
            made: 0,
            taken: None,
        };
        let (mut nodes, mut order) = (vec![root], Vec::new());
        while let Some(parent) = (nodes.len() < MOST_NODES)
            .then(|| search.step())
            .flatten()
            .map(|node| node as usize)
        {
            order.push(parent);
            nodes[parent].taken = Some(order.len());
            for id in nodes.len()..search.nodes.len() {
                let (made, cell) = (search.nodes[id], nodes[parent].depth);
                let on = made.prefix.values == 1;
                nodes[parent].children[usize::from(on)] = Some(id);
                nodes.push(Node {
                    parent,
                    children: [None; 2],
                    depth: cell + 1,
                    on,
                    switches: search.lanes[id].switches,
                    deviation: nodes[parent].deviation
                        + (relaxed[cell] - f64::from(on)) * (points[cell + 1] - points[cell]),
                    bound: search.value(id as u32),
                    rank: made.bound,
                    made: order.len(),
                    taken: None,
                });
            }
        }
        Self {
            nodes,
            order,
            cells: relaxed.len(),
            is_cut_short: !search.is_done(),
        }
    }

    /// The nodes that exist after `step`.
    pub fn made_by(&self, step: usize) -> &[Node] {
        &self.nodes[..self.nodes.partition_point(|node| node.made <= step)]
    }

    /// The node that `step` took.
    pub fn taken_at(&self, step: usize) -> Option<usize> {
        self.order.get(step.checked_sub(1)?).copied()
    }

    /// The queue after `step`, front first.
    pub fn queue(&self, step: usize) -> Vec<usize> {
        let is_open = |&id: &usize| self.nodes[id].taken.is_none_or(|taken| taken > step);
        let mut queue: Vec<usize> = (0..self.made_by(step).len()).filter(is_open).collect();
        queue.sort_by_key(|&id| (self.nodes[id].rank, Reverse(self.nodes[id].depth)));
        queue
    }

    /// `node` and its ancestors, up to the root.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&id| (id > 0).then(|| self.nodes[id].parent))
    }
}
