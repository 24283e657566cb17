//! Back from the end of the horizon along the edges of a spread, depth first, for a sequence of modes
//! that has switching times.
//!
//! Each zone on the way is narrowed to the part from which the runs after it could follow. That finds
//! most of what the boxes forgot on the way out. A part from which no edges lead back to the start is
//! remembered as dead: none of its states can be reached with the switches to spare. If some did lead
//! back and only the chain failed, the runs after the part may be to blame, and it is not remembered.

use super::chain::Chain;
use super::graph::{Graph, NONE, START};
use super::outlook::PLENTY;
use super::rules::Rules;
use super::zone::{Span, holds};
use crate::rounding::exact::trial::question::Progress;

/// The memory for dead parts. Past it, no more are remembered.
const DEAD_BYTES: usize = 8 << 20;

#[derive(Debug)]
struct Visit {
    id: u32,
    /// The next edge to try.
    edge: u32,
    /// How many chains had failed before it.
    failures: u64,
}

#[derive(Debug)]
pub struct Retrace {
    path: Vec<Visit>,
    /// The part of each zone on the path, one after another.
    parts: Vec<Span>,
    /// The switches of each mode in the runs after the last zone on the path, and the changes of mode.
    used: Vec<u32>,
    /// How many modes have been tried as the last.
    ends: usize,
    chain: Option<Chain>,
    failures: u64,
    /// For each zone, one more than its newest dead part. For each of those, the same of the next.
    newest: Vec<u32>,
    older: Vec<u32>,
    dead: (Vec<Span>, Vec<u32>),
    scratch: Vec<Span>,
}

impl Retrace {
    pub fn new(rules: &Rules, graph: &Graph) -> Self {
        Self {
            path: Vec::new(),
            parts: Vec::new(),
            used: vec![0; rules.modes.len() + 1],
            ends: 0,
            chain: None,
            failures: 0,
            newest: vec![0; graph.nodes.len()],
            older: Vec::new(),
            dead: Default::default(),
            scratch: rules.open.clone(),
        }
    }

    /// The memory that has no bound of its own.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.parts[..]) + self.chain.as_ref().map_or(0, Chain::bytes)
    }

    /// Tries one edge, or takes one step with the chain.
    pub fn step(&mut self, rules: &mut Rules, graph: &Graph) -> Progress {
        if let Some(chain) = &mut self.chain {
            match chain.step(rules) {
                Progress::Exhausted => (self.chain, self.failures) = (None, self.failures + 1),
                progress => return progress,
            }
        }
        let Some(visit) = self.path.last_mut() else {
            if self.ends == rules.modes.len() {
                return Progress::Exhausted;
            }
            self.ends += 1;
            self.parts.extend(graph.get(self.ends as u32).0);
            self.enter(graph, self.ends as u32);
            return Progress::Searching;
        };
        let Some(edge) = graph.edges.get(visit.edge as usize) else {
            self.leave(graph);
            return Progress::Searching;
        };
        visit.edge = edge.next;
        let (id, length) = (visit.id, self.parts.len());
        if self.go_back(rules, graph, edge.from, id).is_none() {
            self.parts.truncate(length);
        }
        Progress::Searching
    }

    fn go_back(&mut self, rules: &mut Rules, graph: &Graph, from: u32, id: u32) -> Option<()> {
        let mode = |id: u32| usize::from(graph.nodes[id as usize].mode);
        let ((zone, left), size) = (graph.get(from), self.scratch.len());
        let (after, length) = (&mut self.scratch[..], self.parts.len());
        after.copy_from_slice(&self.parts[length - size..]);
        self.parts.extend_from_slice(zone);
        let before = &mut self.parts[length..];
        rules.join(before, after, [mode(from), mode(id)], from == START)?;
        if from == START {
            let modes = self.path.iter().rev().map(|visit| mode(visit.id) as u8);
            let modes = Vec::from_iter(modes);
            // The opening run has no switch before it, but may have one after.
            let last = u32::from(self.path.len() > 1);
            let is_allowed = self.used[mode(id)] + last <= count(left[mode(id)]);
            let zones = || self.parts.rchunks(size).flatten().copied().collect();
            self.chain = is_allowed.then(|| Chain::new(rules, modes, zones()));
            return None;
        }
        self.book(mode(id), 1);
        let is_allowed = self
            .used
            .iter()
            .zip(left)
            .all(|(&used, &left)| used <= count(left));
        if is_allowed && !self.is_dead(from) {
            self.enter(graph, from);
            return Some(());
        }
        self.book(mode(id), -1);
        None
    }

    /// Counts the run of mode `k` that ends in the last zone on the path, or with a `sign` of −1 takes it back.
    fn book(&mut self, k: usize, sign: i32) {
        let (switches, changes) = (if self.path.len() > 1 { 2 } else { 1 }, self.used.len() - 1);
        self.used[k] = self.used[k].wrapping_add_signed(sign * switches);
        self.used[changes] = self.used[changes].wrapping_add_signed(sign);
    }

    fn enter(&mut self, graph: &Graph, id: u32) {
        self.path.push(Visit {
            id,
            edge: graph.nodes[id as usize].edge,
            failures: self.failures,
        });
    }

    fn leave(&mut self, graph: &Graph) {
        let Some(visit) = self.path.pop() else { return };
        let place = self.parts.len() - self.scratch.len();
        if visit.failures == self.failures && size_of_val(&self.dead.0[..]) < DEAD_BYTES {
            let newest = &mut self.newest[visit.id as usize];
            self.older
                .push(std::mem::replace(newest, self.older.len() as u32 + 1));
            self.dead.0.extend_from_slice(&self.parts[place..]);
            let left = graph.get(visit.id).1;
            let counted = self.used.iter().zip(left);
            self.dead
                .1
                .extend(counted.map(|(&used, &left)| if count(left) == NONE { 0 } else { used }));
        }
        self.parts.truncate(place);
        if let Some(parent) = self.path.last() {
            self.book(graph.nodes[parent.id as usize].mode.into(), -1);
        }
    }

    /// Whether the last part, which is of zone `id`, lies within a dead one.
    fn is_dead(&self, id: u32) -> bool {
        let (size, counts) = (self.scratch.len(), self.used.len());
        let part = &self.parts[self.parts.len() - size..];
        let index = |link: u32| (link as usize).checked_sub(1);
        let mut all =
            std::iter::successors(index(self.newest[id as usize]), |&i| index(self.older[i]));
        all.any(|i| {
            let used = self.dead.1[i * counts..].iter().zip(&self.used);
            holds(&self.dead.0[i * size..][..size], part)
                && used.into_iter().all(|(dead, own)| dead <= own)
        })
    }
}

fn count(left: u16) -> u32 {
    if left == PLENTY { NONE } else { left.into() }
}
