//! Step functions from a run's level to the switches still needed from there.

use super::group::UNLIMITED;

/// From this level up to the next step's, this many switches are needed.
///
/// A staircase is a list of steps by rising level. No schedule finishes from below the first
/// step, and the last step says the same of all above it. Packed, since tables hold millions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(4))]
pub struct Step {
    from: i64,
    switches: u32,
}

#[inline]
pub fn value_at(stairs: &[Step], level: i64) -> u32 {
    // Most have a handful of steps, and are quicker to climb than to bisect.
    let near = match stairs.len() {
        ..=12 => 0,
        _ => stairs
            .partition_point(|step| step.from <= level)
            .saturating_sub(1),
    };
    let mut switches = UNLIMITED;
    for step in &stairs[near..] {
        if step.from > level {
            break;
        }
        switches = step.switches;
    }
    switches
}

/// Adds a step at the top, unless it changes nothing.
#[inline]
fn push(out: &mut Vec<Step>, from: i64, switches: u32) {
    if out.last().map_or(UNLIMITED, |step| step.switches) != switches {
        out.push(Step { from, switches });
    }
}

/// No more switches are needed from the levels `lowest..=highest`, and no other level will do.
pub fn finished(lowest: i64, highest: i64, out: &mut Vec<Step>) {
    out.clear();
    if lowest <= highest {
        push(out, lowest, 0);
        push(out, highest + 1, UNLIMITED);
    }
}

/// `stairs` as seen from the run before a switch at time `now`, when the two levels sum to `now`.
/// Adds `cost` for that switch, and drops what then needs more than `limit`.
#[inline]
pub fn before_switch(stairs: &[Step], now: i64, cost: u32, limit: u32, out: &mut Vec<Step>) {
    out.clear();
    for (i, step) in stairs.iter().enumerate().rev() {
        let below = i.checked_sub(1).map_or(UNLIMITED, |i| stairs[i].switches);
        let switches = below.saturating_add(cost);
        let allowed = if switches > limit {
            UNLIMITED
        } else {
            switches
        };
        push(out, now - step.from + 1, allowed);
    }
}

/// The smaller of `a` and `b` at every level up to `highest`.
#[inline]
pub fn least(a: &[Step], b: &[Step], highest: i64, out: &mut Vec<Step>) {
    out.clear();
    let (mut i, mut j, mut in_a, mut in_b) = (0, 0, UNLIMITED, UNLIMITED);
    loop {
        let next_a = a.get(i).map_or(i64::MAX, |step| step.from);
        let next_b = b.get(j).map_or(i64::MAX, |step| step.from);
        let from = next_a.min(next_b);
        if from > highest {
            return push(out, highest + 1, UNLIMITED);
        }
        if next_a == from {
            in_a = a[i].switches;
            i += 1;
        }
        if next_b == from {
            in_b = b[j].switches;
            j += 1;
        }
        push(out, from, in_a.min(in_b));
    }
}

/// Lowers `stairs` to one of at most `most` ≥ 2 steps, by taking the least within equal buckets
/// of levels. Returns whether it had more.
#[inline]
pub fn coarsen(stairs: &mut Vec<Step>, most: usize) -> bool {
    if stairs.len() <= most {
        return false;
    }
    let (lowest, end) = (stairs[0].from, stairs[stairs.len() - 1].from);
    // Half of the room, so that the next cell does not have to coarsen again.
    let mut buckets = vec![UNLIMITED; most / 2];
    let size = (end - lowest - 1) / buckets.len() as i64 + 1;
    let bucket = |level: i64| ((level - lowest) / size) as usize;
    for pair in stairs.windows(2) {
        for switches in &mut buckets[bucket(pair[0].from)..=bucket(pair[1].from - 1)] {
            *switches = pair[0].switches.min(*switches);
        }
    }
    stairs.clear();
    for (i, &switches) in buckets[..=bucket(end - 1)].iter().enumerate() {
        push(stairs, lowest + i as i64 * size, switches);
    }
    push(stairs, end, UNLIMITED);
    true
}

/// A list of staircases, in pages so that growing never holds two copies.
#[derive(Debug, Default)]
pub struct Shelf {
    pages: Vec<Vec<Step>>,
    /// For each staircase: its page, and its first step and length there.
    places: Vec<(u16, u16, u16)>,
    steps: usize,
}

impl Shelf {
    /// The most steps in one staircase.
    pub const LONGEST: usize = 1 << 14;
    const PAGE: usize = u16::MAX as usize;

    pub fn clear(&mut self) {
        self.pages.truncate(1);
        self.pages.iter_mut().for_each(Vec::clear);
        self.places.clear();
        self.steps = 0;
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// The steps stored. A staircase that equals the one before it takes none.
    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[Step] {
        let (page, first, length) = self.places[index];
        &self.pages[usize::from(page)][usize::from(first)..][..usize::from(length)]
    }

    #[inline]
    pub fn push(&mut self, stairs: &[Step]) {
        if let Some(&place) = self.places.last()
            && self.get(self.len() - 1) == stairs
        {
            return self.places.push(place);
        }
        match self.pages.last() {
            Some(page) if page.len() + stairs.len() <= Self::PAGE => {}
            Some(_) => self.pages.push(Vec::with_capacity(Self::PAGE)),
            None => self.pages.push(Vec::new()),
        }
        let page = self.pages.len() - 1;
        let first = self.pages[page].len();
        self.places
            .push((page as u16, first as u16, stairs.len() as u16));
        self.pages[page].extend_from_slice(stairs);
        self.steps += stairs.len();
    }
}
