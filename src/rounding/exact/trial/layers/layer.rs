//! The labels at one point, of which none covers another.

use super::lane::Stock;
use super::stepper::Stepper;
use crate::rounding::exact::trial::question::Score;

const NONE: u32 = u32::MAX;
/// In place of the next label, for one that is being dropped.
const GONE: u32 = u32::MAX - 1;

/// Whatever the goal and the limits do not ask about is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Label {
    pub score: Score,
    /// The largest deviation so far, or the least that any schedule has if that is more.
    pub eta: i64,
    pub switches: u32,
    /// No schedule from here costs less.
    pub bound: f64,
    /// Among equal bounds, the lowest is kept in the beam.
    pub rank: f64,
    /// The pattern of its last cell.
    pub values: u32,
    /// Its place in the trail.
    pub trail: u32,
    /// The sum of its lanes' keys.
    pub key: u32,
    /// The next label in its bucket.
    pub next: u32,
}

#[derive(Debug, Default)]
pub struct Layer {
    pub labels: Vec<Label>,
    /// The lanes of all labels, one label after another.
    lanes: Vec<u32>,
    buckets: Vec<u32>,
    /// The places of labels that have been covered.
    free: Vec<u32>,
}

#[inline]
fn covers(own: (&Label, &[u32]), other: (&Label, &[u32]), steppers: &[Stepper]) -> bool {
    let has_room = |((stock, &a), &b): ((&Stock, &u32), &u32)| a == b || stock.covers(a, b);
    own.0.eta <= other.0.eta
        && own.0.switches <= other.0.switches
        && !other.0.score.is_below(own.0.score)
        && steppers
            .iter()
            .map(|own| &own.after)
            .zip(own.1)
            .zip(other.1)
            .all(has_room)
}

impl Layer {
    /// Empties it, for about as many labels as `expected`.
    pub fn clear(&mut self, expected: usize) {
        self.labels.clear();
        self.lanes.clear();
        self.free.clear();
        self.buckets.clear();
        self.buckets
            .resize((4 * expected).next_power_of_two(), NONE);
    }

    #[inline]
    pub fn lanes_of(&self, index: usize, count: usize) -> &[u32] {
        &self.lanes[index * count..][..count]
    }

    /// Adds `label` unless one covers it, and drops those that it covers. Returns how many it met.
    #[inline]
    pub fn offer(&mut self, mut label: Label, lanes: &[u32], steppers: &[Stepper]) -> usize {
        let (bucket, count) = (label.key as usize & (self.buckets.len() - 1), lanes.len());
        let (mut index, mut before, mut met) = (self.buckets[bucket], NONE, 0);
        while index != NONE {
            met += 1;
            let (new, old) = (
                (&label, lanes),
                (
                    &self.labels[index as usize],
                    self.lanes_of(index as usize, count),
                ),
            );
            let (next, is_alike) = (old.0.next, old.0.key == label.key);
            if is_alike && covers(old, new, steppers) {
                return met;
            }
            if is_alike && covers(new, old, steppers) {
                self.free.push(index);
                match before {
                    NONE => self.buckets[bucket] = next,
                    _ => self.labels[before as usize].next = next,
                }
            } else {
                before = index;
            }
            index = next;
        }
        label.next = self.buckets[bucket];
        self.buckets[bucket] = match self.free.pop() {
            Some(place) => {
                self.labels[place as usize] = label;
                (self.lanes[place as usize * count..].iter_mut().zip(lanes))
                    .for_each(|(own, &lane)| *own = lane);
                place
            }
            None => {
                self.labels.push(label);
                lanes.iter().for_each(|&lane| self.lanes.push(lane));
                self.labels.len() as u32 - 1
            }
        };
        met
    }

    /// Keeps the `beam` most promising labels, with no gaps between them. Returns whether any had
    /// to go. Offers need [`reopen`](Self::reopen) after it.
    pub fn thin(&mut self, beam: usize, count: usize) -> bool {
        self.close_gaps(count);
        if self.labels.len() <= beam {
            return false;
        }
        let labels = &self.labels;
        self.free.extend(0..labels.len() as u32);
        self.free
            .select_nth_unstable_by(labels.len() - beam, |&a, &b| {
                let (a, b) = (&labels[a as usize], &labels[b as usize]);
                b.bound.total_cmp(&a.bound).then(b.rank.total_cmp(&a.rank))
            });
        self.free.truncate(labels.len() - beam);
        self.close_gaps(count);
        true
    }

    /// Moves the last labels into the free places.
    fn close_gaps(&mut self, count: usize) {
        let (kept, mut last) = (self.labels.len() - self.free.len(), self.labels.len());
        for &place in &self.free {
            self.labels[place as usize].next = GONE;
        }
        while let Some(place) = self.free.pop().map(|place| place as usize) {
            if place < kept {
                last -= 1;
                while self.labels[last].next == GONE {
                    last -= 1;
                }
                self.labels[place] = self.labels[last];
                (0..count)
                    .for_each(|k| self.lanes[place * count + k] = self.lanes[last * count + k]);
            }
        }
        self.labels.truncate(kept);
        self.lanes.truncate(kept * count);
    }

    pub fn reopen(&mut self) {
        self.buckets.clear();
        self.buckets
            .resize((4 * self.labels.len()).next_power_of_two(), NONE);
        for (index, label) in (0..).zip(&mut self.labels) {
            let bucket = label.key as usize & (self.buckets.len() - 1);
            label.next = std::mem::replace(&mut self.buckets[bucket], index);
        }
    }

    /// Whether it has outgrown its buckets.
    #[inline]
    pub fn is_crowded(&self) -> bool {
        self.labels.len() > 2 * self.buckets.len()
    }
}
