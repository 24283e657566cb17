//! A record of Algorithm 1 on one control, to be stepped through in both directions.

use super::best_first::BestFirst;
use crate::problem::{Coupling, Objective, Problem};

/// The record ends here, unfinished.
const MOST_NODES: usize = 20_000;

#[derive(Clone, Debug, Default)]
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
    /// Its height in a drawing of the whole tree, in rows from the top.
    pub row: f64,
}

#[derive(Debug)]
pub struct Trace {
    /// In the order of their making, so a parent comes before its children.
    pub nodes: Vec<Node>,
    /// The node that each step took.
    pub order: Vec<usize>,
    pub cells: usize,
    pub is_cut_short: bool,
    /// How many rows that drawing has.
    pub rows: f64,
    /// The order that the user has asked for, in place of the queue's.
    pub picks: Option<Vec<u32>>,
    /// With picks: the steps of best-first search, and whether those reach the end.
    pub rival: Option<(usize, bool)>,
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
        (spec.joint, spec.transition_costs, spec.tie_break) = Default::default();
    })
}

impl Trace {
    /// The search on control `k`. With `picks`, it takes those nodes as long as they are open.
    pub fn new(problem: &Problem, k: usize, picks: Option<&[u32]>) -> Self {
        let own = alone(problem, k);
        let mut search = BestFirst::new(&own, usize::MAX);
        let rival = picks.map(|_| Self::new(problem, k, None));
        let mut trace = Self {
            nodes: vec![Node {
                deviation: own.controls()[0].carried(),
                ..Node::default()
            }],
            order: Vec::new(),
            cells: own.grid().cells(),
            is_cut_short: false,
            rows: 1.0,
            picks: picks.map(Vec::from),
            rival: rival.map(|rival| (rival.order.len(), !rival.is_cut_short)),
        };
        while trace.nodes.len() < MOST_NODES {
            let taken = match picks {
                None => search.step(),
                Some(picks) => (picks.get(trace.order.len()).copied())
                    .filter(|&id| trace.can_pick(id as usize))
                    .inspect(|&id| search.expand(id)),
            };
            let Some(taken) = taken else { break };
            trace.note(taken as usize, &search, &own);
        }
        trace.is_cut_short = picks.is_none() && !search.is_done();
        trace.lay_out();
        trace
    }

    /// Adds the step in which `search` has taken `parent`.
    fn note(&mut self, parent: usize, search: &BestFirst, problem: &Problem) {
        let (points, relaxed) = (problem.grid().points(), &problem.controls()[0].relaxed);
        let nodes = &mut self.nodes;
        self.order.push(parent);
        nodes[parent].taken = Some(self.order.len());
        for id in nodes.len()..search.nodes.len() {
            let (made, cell) = (search.nodes[id], nodes[parent].depth);
            let on = made.prefix.values == 1;
            nodes[parent].children[usize::from(on)] = Some(id);
            nodes.push(Node {
                parent,
                depth: cell + 1,
                on,
                switches: search.lanes_of(id as u32)[0].switches,
                deviation: nodes[parent].deviation
                    + (relaxed[cell] - f64::from(on)) * (points[cell + 1] - points[cell]),
                bound: search.value(id as u32),
                rank: made.bound,
                made: self.order.len(),
                ..Node::default()
            });
        }
    }

    /// Each leaf gets a row, and a child that a rule forbids half of one. Off goes up, as the
    /// deviation does.
    fn lay_out(&mut self) {
        let nodes = &mut self.nodes;
        let (mut rows, mut tops) = (vec![1.0; nodes.len()], vec![0.0; nodes.len()]);
        for (id, node) in nodes.iter().enumerate().rev() {
            if node.children != [None; 2] {
                let height = |child: Option<usize>| child.map_or(0.5, |child| rows[child]);
                rows[id] = node.children.map(height).iter().sum();
            }
        }
        for (id, node) in nodes.iter().enumerate().skip(1) {
            let above = nodes[node.parent].children[0].map_or(0.5, |sibling| rows[sibling]);
            tops[id] = tops[node.parent] + if node.on { above } else { 0.0 };
        }
        for id in (0..nodes.len()).rev() {
            let children = nodes[id].children.iter().flatten();
            let middle = children
                .map(|&child| nodes[child].row)
                .reduce(f64::midpoint);
            nodes[id].row = middle.unwrap_or(tops[id] + 0.5);
        }
        self.rows = rows[0];
    }

    /// The best whole schedule that has been taken.
    pub fn incumbent(&self) -> Option<usize> {
        let whole = (self.order.iter().copied()).filter(|&id| self.nodes[id].depth == self.cells);
        whole.min_by_key(|&id| self.nodes[id].rank)
    }

    /// Whether no open node can lead to anything better than the incumbent.
    pub fn is_settled(&self) -> bool {
        let least = self.incumbent().map_or(i64::MAX, |id| self.nodes[id].rank);
        (self.nodes.iter()).all(|node| node.taken.is_some() || node.rank >= least)
    }

    pub fn can_pick(&self, id: usize) -> bool {
        self.nodes.get(id).is_some_and(|node| node.taken.is_none()) && !self.is_settled()
    }

    /// The node that `step` took.
    pub fn taken_at(&self, step: usize) -> Option<usize> {
        self.order.get(step.checked_sub(1)?).copied()
    }

    /// `node` and its ancestors, up to the root.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&id| (id > 0).then(|| self.nodes[id].parent))
    }
}
