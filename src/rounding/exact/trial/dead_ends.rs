//! States from which the run search has proved that the horizon cannot be finished.
//!
//! A run in a given mode, with a given time in each other mode, passes through the same
//! states wherever it began: call that its *line*. An entry says that a range of exits on a line
//! is dead. It also holds for any search with a corridor no wider, no more switches left, and no
//! more choice of when a wait ends, so entries outlive the trial that made them.

use std::ops::RangeInclusive;

/// The memory for entries. When it is full they are all forgotten, which only costs time.
const BYTES: usize = 48 << 20;
const NONE: u32 = u32::MAX;

/// What the search knows of one control.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lane {
    /// In units, up to the start of the present run.
    pub on_time: i64,
    pub switches_left: u32,
    /// The first cell in which the control, being off, may come on.
    pub ready: u32,
    /// The last one, by its rules alone.
    pub due: u32,
}

/// A run's line, and all else that decides whether the horizon can be finished from its exits.
#[derive(Debug)]
pub struct Line<'a> {
    pub mode: usize,
    /// The time that the run's own control has been off. A control alone has no other lane to tell it.
    pub level: i64,
    pub lanes: &'a [Lane],
    pub switches_left: u32,
    pub width: i64,
    /// The run's first exit.
    pub earliest: u32,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    width: i64,
    level: i64,
    next: u32,
    mode: u32,
    switches_left: u32,
    earliest: u32,
    latest: u32,
}

/// A hash table by line. Keys are stored in full, so a collision cannot spoil a proof.
#[derive(Debug, Default)]
pub struct DeadEnds {
    buckets: Vec<u32>,
    entries: Vec<Entry>,
    /// The lanes of all entries, one after another.
    lanes: Vec<Lane>,
}

impl DeadEnds {
    /// The first of the dead exits that lead up to `latest`, or `latest + 1` if it is not dead.
    #[inline]
    pub fn dead_from(&self, line: &Line, latest: u32) -> u32 {
        let mut from = latest + 1;
        for index in self.chain(line) {
            let (entry, dead) = (&self.entries[index], self.line(index, line.lanes.len()));
            if entry.earliest < from && entry.latest + 1 >= from && dead.covers(line) {
                from = entry.earliest;
                if from <= line.earliest {
                    break;
                }
            }
        }
        from
    }

    /// Records that `exits` of `line` are dead.
    pub fn insert(&mut self, line: &Line, exits: RangeInclusive<u32>) {
        let count = line.lanes.len();
        let mut entry = Entry {
            width: line.width,
            level: line.level,
            next: NONE,
            mode: line.mode as u32,
            switches_left: line.switches_left,
            earliest: *exits.start(),
            latest: *exits.end(),
        };
        let is_outdone = |&index: &usize| {
            let old = &self.entries[index];
            exits.contains(&old.earliest)
                && exits.contains(&old.latest)
                && line.covers(&self.line(index, count))
        };
        let outdone = self.chain(line).find(is_outdone);
        if let Some(index) = outdone {
            entry.next = self.entries[index].next;
            self.entries[index] = entry;
            return self.lanes[index * count..][..count].copy_from_slice(line.lanes);
        }
        if self.entries.len() == self.buckets.len() {
            self.make_room(count);
        }
        let bucket = self.bucket(line);
        entry.next = std::mem::replace(&mut self.buckets[bucket], self.entries.len() as u32);
        self.entries.push(entry);
        self.lanes.extend_from_slice(line.lanes);
    }

    /// Starts afresh with more room, up to the limit. Forgetting keeps the pause short.
    fn make_room(&mut self, count: usize) {
        let most = BYTES / (4 + size_of::<Entry>() + count * size_of::<Lane>());
        let size = (self.buckets.len() * 8).clamp(1024, most);
        *self = Self::default();
        self.buckets = vec![NONE; size];
        self.entries.reserve_exact(size);
        self.lanes.reserve_exact(size * count);
    }

    #[inline]
    fn line(&self, index: usize, count: usize) -> Line<'_> {
        let entry = &self.entries[index];
        Line {
            mode: entry.mode as usize,
            level: entry.level,
            lanes: &self.lanes[index * count..][..count],
            switches_left: entry.switches_left,
            width: entry.width,
            earliest: entry.earliest,
        }
    }

    #[inline]
    fn chain(&self, line: &Line) -> impl Iterator<Item = usize> {
        let link = |index: u32| (index != NONE).then_some(index as usize);
        let first = self.buckets.get(self.bucket(line)).copied().and_then(link);
        std::iter::successors(first, move |&index| link(self.entries[index].next))
    }

    #[inline]
    fn bucket(&self, line: &Line) -> usize {
        const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
        let mut hash = line.mode as u64 ^ (line.level as u64) << 5;
        for (k, lane) in line.lanes.iter().enumerate() {
            let on_time = if k == line.mode {
                0
            } else {
                lane.on_time as u64
            };
            hash = (hash.rotate_left(29) ^ on_time).wrapping_mul(GOLDEN);
        }
        (((hash >> 32) * self.buckets.len() as u64) >> 32) as usize
    }
}

impl Line<'_> {
    /// Whether this is the same line as `other`, with at least as much freedom.
    #[inline]
    fn covers(&self, other: &Line) -> bool {
        let mut lanes = self.lanes.iter().zip(other.lanes).enumerate();
        self.mode == other.mode
            && self.level == other.level
            && self.width >= other.width
            && self.switches_left >= other.switches_left
            && lanes.all(|(k, (own, lane))| {
                let is_same_wait =
                    own.ready <= lane.ready.max(other.earliest) && own.due >= lane.due;
                own.switches_left >= lane.switches_left
                    && (k == self.mode || own.on_time == lane.on_time && is_same_wait)
            })
    }
}
