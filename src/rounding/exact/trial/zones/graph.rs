//! The zones of a spread, and from which each can be reached.
//!
//! A zone is not kept if another of its mode holds it and has as many switches left, since whatever
//! follows it follows the other too. Its edge then leads to that other. A zone that has not been
//! followed yet may also be widened to hold another, which only adds false states. Either way, the states of
//! every true schedule lie along some path of edges.

use super::marks::Marks;
use super::outlook::Left;
use super::zone::{Span, Zone};

pub const NONE: u32 = u32::MAX;
/// The zone before the first run. The one at the end of the horizon in mode k is 1 + k.
pub const START: u32 = 0;
/// Zones are stored in pages of this many, so that growing never holds two copies.
const PAGE: usize = 1 << 12;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub mode: u8,
    /// Whether another has taken its place.
    pub is_dropped: bool,
    /// The newest edge into it.
    pub edge: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: u32,
    /// The next into the same zone.
    pub next: u32,
}

#[derive(Debug)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pages: Vec<(Vec<Span>, Vec<u16>)>,
    /// The length of a zone, and that of what it has left.
    sizes: (usize, usize),
    buckets: Vec<Vec<(Marks, u32)>>,
    tops: u64,
}

impl Graph {
    /// For about as many zones as `expected`.
    pub fn new(start: &Zone, left: &Left, expected: usize) -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            edges: Vec::new(),
            pages: Vec::new(),
            sizes: (start.len(), left.len()),
            buckets: vec![Vec::new(); (expected / 4).clamp(16, 1 << 14).next_power_of_two()],
            tops: Marks::tops(left.len() - 1),
        };
        graph.push(0, start, left);
        graph
    }

    pub fn bytes(&self) -> usize {
        let each = size_of::<Node>()
            + 2 * size_of::<(Marks, u32)>()
            + self.sizes.0 * size_of::<Span>()
            + self.sizes.1 * 2;
        self.nodes.len() * each + self.edges.len() * size_of::<Edge>()
    }

    #[inline(always)]
    pub fn get(&self, id: u32) -> (&Zone, &Left) {
        let ((zones, lefts), place) = (&self.pages[id as usize / PAGE], id as usize % PAGE);
        let (spans, counts) = self.sizes;
        (
            &zones[place * spans..][..spans],
            &lefts[place * counts..][..counts],
        )
    }

    /// Adds a zone that holds no others.
    pub fn push(&mut self, mode: usize, zone: &Zone, left: &Left) -> u32 {
        let id = self.nodes.len();
        self.pages.resize_with(id / PAGE + 1, Default::default);
        self.pages[id / PAGE].0.extend_from_slice(zone);
        self.pages[id / PAGE].1.extend_from_slice(left);
        self.nodes.push(Node {
            mode: mode as u8,
            is_dropped: false,
            edge: NONE,
        });
        id as u32
    }

    pub fn join(&mut self, from: u32, to: u32) {
        let next = std::mem::replace(&mut self.nodes[to as usize].edge, self.edges.len() as u32);
        self.edges.push(Edge { from, next });
    }

    /// Adds a zone that follows `from`, unless one holds it. Those from `fresh` on have not been followed,
    /// and it replaces the ones that it holds. If zones `may_merge`, those can also be widened downward, or
    /// widen it: the upper ends are what a proof turns on. Returns the steps that it took.
    pub fn offer(
        &mut self,
        from: u32,
        marks: Marks,
        (zone, left): (&mut Zone, &Left),
        fresh: u32,
        may_merge: bool,
    ) -> usize {
        let bucket = marks.bucket(self.buckets.len());
        let mut entries = std::mem::take(&mut self.buckets[bucket]);
        let (tops, mut compared) = (self.tops, 0);
        let holds_it = |&&(other, id): &&(Marks, u32)| {
            other.may_hold(marks, tops) && {
                compared += 1;
                covers(self.get(id), (zone, left), may_merge && id >= fresh)
            }
        };
        let id = match entries.iter().rev().find(holds_it) {
            Some(&(_, id)) => {
                widen(self.get_mut(id).0, zone);
                id
            }
            None => {
                let mut heir = NONE;
                // The fresh ones are the last.
                for place in (0..entries.len()).rev() {
                    let (other, id) = entries[place];
                    if id < fresh {
                        break;
                    }
                    let may_hold = marks.may_hold(other, tops);
                    compared += usize::from(may_hold);
                    if may_hold && covers((zone, left), self.get(id), may_merge) {
                        widen(zone, self.get(id).0);
                        heir = self.hand_over(entries.swap_remove(place).1, heir);
                    }
                }
                if heir == NONE {
                    heir = self.push(marks.mode.into(), zone, left);
                } else {
                    self.get_mut(heir).0.copy_from_slice(zone);
                    self.get_mut(heir).1.copy_from_slice(left);
                }
                entries.push((marks, heir));
                heir
            }
        };
        self.join(from, id);
        self.buckets[bucket] = entries;
        self.buckets[bucket].len() / 32 + compared / 2
    }

    /// Drops zone `id`, and gives its edges to `heir`. With no heir, its place is the heir's. Returns that.
    fn hand_over(&mut self, id: u32, heir: u32) -> u32 {
        if heir == NONE {
            return id;
        }
        self.nodes[id as usize].is_dropped = true;
        let mut edge = std::mem::replace(&mut self.nodes[id as usize].edge, NONE);
        while edge != NONE {
            let newest = std::mem::replace(&mut self.nodes[heir as usize].edge, edge);
            edge = std::mem::replace(&mut self.edges[edge as usize].next, newest);
        }
        heir
    }

    fn get_mut(&mut self, id: u32) -> (&mut Zone, &mut Left) {
        let ((zones, lefts), place) = (&mut self.pages[id as usize / PAGE], id as usize % PAGE);
        let (spans, counts) = self.sizes;
        (
            &mut zones[place * spans..][..spans],
            &mut lefts[place * counts..][..counts],
        )
    }
}

/// Whether `own` holds `other`, or would once it `may_widen`, and has as many switches left.
#[inline(always)]
fn covers(own: (&Zone, &Left), other: (&Zone, &Left), may_widen: bool) -> bool {
    for i in 0..own.0.len().min(other.0.len()) {
        if own.0[i].hi < other.0[i].hi || own.0[i].lo > other.0[i].lo && !may_widen {
            return false;
        }
    }
    own.1.iter().zip(other.1).all(|(own, other)| own >= other)
}

fn widen(own: &mut Zone, other: &Zone) {
    for (own, other) in own.iter_mut().zip(other) {
        own.lo = own.lo.min(other.lo);
    }
}
