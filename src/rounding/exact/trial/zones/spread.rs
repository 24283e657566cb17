//! The zones after one run, after two, and so on. A *whole* spread follows every run, and gives up when
//! a layer grows too wide for its effort.
//!
//! A *pinned* spread follows only a beam of the most promising runs, each from one start. A zone is then a
//! line of states, all of which can be reached. Such a spread proves nothing. But among many modes, where
//! boxes soon hold mostly false states, it is the one that finds a schedule.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::bids::{Bid, Origin, SURE};
use super::graph::{Graph, START};
use super::outlook::{Outlook, use_one};
use super::rules::Rules;
use super::zone::{ON_TIMES, Span, TIME, extent};
use crate::rounding::links::members;

/// The memory for zones and bids.
const BYTES: usize = 40 << 20;
/// While it has effort left, a whole spread may be this many times as wide as its beam. One that dies
/// out is wide in a few layers only.
const GRACE: usize = 4;

#[derive(Debug)]
pub struct Spread {
    pub graph: Graph,
    beam: usize,
    effort_left: u64,
    is_pinned: bool,
    /// The zones that have yet to make their bids. Those that follow them are numbered from the end of this.
    layer: Range<u32>,
    bids: BinaryHeap<Bid>,
    /// Whether a zone has reached the end of the horizon.
    pub has_arrivals: bool,
    /// Whether no run was passed over.
    pub is_whole: bool,
    /// The zone that is being made, the one before it, and what it has left.
    after: Vec<Span>,
    before: Vec<Span>,
    left: Vec<u16>,
}

impl Spread {
    /// With a beam that takes about `effort` steps.
    pub fn new(rules: &Rules, outlook: &Outlook, effort: u64, is_pinned: bool) -> Self {
        let zones = (effort / (3 * rules.modes.len() as u64 + 6)).min(BYTES as u64) as usize;
        let mut graph = Graph::new(&rules.start, &outlook.at_first, zones);
        for k in 0..rules.modes.len() {
            graph.push(k, &rules.end(k), &outlook.at_first);
        }
        let opening = |k| [true, false].map(|is_last| Bid::sure(START, k, is_last, rules.cells));
        Self {
            layer: graph.nodes.len() as u32..graph.nodes.len() as u32,
            graph,
            beam: (zones / (outlook.fewest_runs + 1)).max(1),
            effort_left: effort,
            is_pinned,
            bids: members(rules.openings).flat_map(opening).collect(),
            has_arrivals: false,
            is_whole: !is_pinned,
            after: rules.open.clone(),
            before: rules.open.clone(),
            left: outlook.at_first.clone(),
        }
    }

    /// Takes the bids of one zone, or follows one bid, or moves on to the next layer. Returns whether
    /// the spread has ended, and the steps that this took.
    pub fn step(&mut self, rules: &mut Rules, outlook: &mut Outlook) -> (bool, u64) {
        let modes = rules.modes.len() as u64;
        if self.graph.bytes() + self.bids.capacity() * size_of::<Bid>() > BYTES {
            self.is_whole = false;
            return (true, 1);
        }
        if let Some(id) = self.layer.next() {
            let node = self.graph.nodes[id as usize];
            if !node.is_dropped {
                let (zone, left) = self.graph.get(id);
                self.before.copy_from_slice(zone);
                let origin = Origin {
                    id,
                    mode: node.mode.into(),
                    zone: &mut self.before,
                    left,
                };
                origin.bid(rules, outlook, self.is_pinned, &mut self.bids);
            }
            return (false, 2 + 2 * modes);
        }
        let (fresh, made) = (
            self.layer.end,
            self.graph.nodes.len() - self.layer.end as usize,
        );
        let has_grace = self.is_whole && self.effort_left > 0;
        let has_room = made < self.beam * if has_grace { GRACE } else { 1 };
        match self.bids.pop() {
            Some(bid) if has_room || bid.rank == SURE => {
                let mut steps = 2 + modes;
                if self.follow(bid, rules, outlook).is_some() {
                    let marks = outlook.marks(bid.mode, &self.after);
                    let zone = (&mut self.after[..], &self.left[..]);
                    let (graph, may_merge) = (&mut self.graph, !self.is_pinned);
                    steps += 2 + graph.offer(bid.from, marks, zone, fresh, may_merge) as u64;
                }
                self.effort_left = self.effort_left.saturating_sub(steps);
                return (false, steps);
            }
            bid => self.is_whole &= bid.is_none(),
        }
        self.bids.clear();
        self.layer = fresh..self.graph.nodes.len() as u32;
        let is_over = if self.is_pinned {
            self.has_arrivals
        } else {
            !self.is_whole
        };
        (made == 0 || is_over, 1)
    }

    /// Makes the zone in which the run of `bid` ends. The last run gets an edge to the end instead.
    fn follow(&mut self, bid: Bid, rules: &mut Rules, outlook: &mut Outlook) -> Option<()> {
        let (k, is_opening, count) = (usize::from(bid.mode), bid.from == START, rules.modes.len());
        let mode_before = usize::from(self.graph.nodes[bid.from as usize].mode);
        let (before, after, left) = (
            &mut self.before[..],
            &mut self.after[..],
            &mut self.left[..],
        );
        before.copy_from_slice(self.graph.get(bid.from).0);
        if bid.is_last {
            after.copy_from_slice(self.graph.get(1 + k as u32).0);
            rules.join(before, after, [mode_before, k], is_opening)?;
            self.graph.join(bid.from, 1 + k as u32);
            self.has_arrivals = true;
            return None;
        }
        left.copy_from_slice(self.graph.get(bid.from).1);
        if !is_opening {
            (left[k], left[count]) = (use_one(left[k])?, use_one(left[count])?);
        }
        left[k] = use_one(left[k])?;
        if self.is_pinned {
            before[TIME].within(bid.start, bid.start)?;
            rules.narrow(before, mode_before)?;
        }
        after.copy_from_slice(&rules.open);
        after[TIME].within(0, bid.latest_end)?;
        after[ON_TIMES + k].within(bid.least, rules.cells)?;
        rules.link(before, after, k, is_opening)?;
        rules.narrow(after, k)?;
        let size = extent(after);
        outlook.count_runs(rules, after, left)?;
        // The bid has seen to most of this. It is only worth the rest to keep a dead zone out of a beam.
        if self.is_pinned {
            outlook.order_runs(rules, after, left)?;
        }
        if extent(after) < size {
            rules.narrow(after, k)?;
        }
        // A wait that is over must not tell zones apart.
        let now = after[TIME].lo;
        for ready in after[ON_TIMES + count..]
            .iter_mut()
            .filter(|ready| ready.lo <= now)
        {
            ready.lo = 0;
        }
        Some(())
    }
}
