//! A point in the record of Algorithm 1, which may lie within a turn of its loop.

use std::cmp::Reverse;

use super::trace::Trace;

/// A turn takes a node, and then tries this many children.
pub const CHILDREN: u8 = 2;

#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub trace: &'a Trace,
    /// The turn under way, or the last one.
    pub step: usize,
    /// The children that it has still to try.
    pub pending: u8,
}

impl Moment<'_> {
    /// The node of this turn.
    pub fn taken(self) -> Option<usize> {
        self.trace.taken_at(self.step)
    }

    pub fn is_open(self, id: usize) -> bool {
        (self.trace.nodes[id].taken).is_none_or(|taken| taken > self.step)
    }

    /// Whether the child of node `id` with this value has been made or ruled out.
    pub fn has_tried(self, id: usize, on: bool) -> bool {
        let is_pending = self.taken() == Some(id) && self.pending + u8::from(on) >= CHILDREN;
        !self.is_open(id) && !is_pending && self.trace.nodes[id].depth < self.trace.cells
    }

    /// How many nodes exist.
    pub fn made(self) -> usize {
        let waiting = self.taken().map_or(0, |id| {
            let children = self.trace.nodes[id].children.into_iter().zip([false, true]);
            (children.filter(|&(child, on)| child.is_some() && !self.has_tried(id, on))).count()
        });
        self.trace
            .nodes
            .partition_point(|node| node.made <= self.step)
            - waiting
    }

    /// Front first.
    pub fn queue(self) -> Vec<usize> {
        let nodes = &self.trace.nodes;
        let mut queue: Vec<usize> = (0..self.made()).filter(|&id| self.is_open(id)).collect();
        queue.sort_unstable_by_key(|&id| (nodes[id].rank, Reverse(nodes[id].depth), id));
        queue
    }
}
