//! The runs that might follow a zone, each judged at a glance, so that a beam need only work out the
//! most promising. The glance takes the bounds that `rules.rs` and `outlook.rs` would reach first, and so
//! turns down no run that they would allow.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::outlook::{Left, Outlook, use_one};
use super::rules::Rules;
use super::zone::{ON_TIMES, Span, TIME, Zone};
use crate::problem::MAX_CONTROLS;
use crate::rounding::links::members;

/// The rank of a bid that is followed whatever the beam.
pub const SURE: f32 = f32::MIN;

/// A run after zone `from`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bid {
    /// Lower is more promising.
    pub rank: f32,
    pub from: u32,
    pub mode: u8,
    /// Whether it lasts to the end of the horizon. Then only the above matter.
    pub is_last: bool,
    /// Where it starts, if the spread is pinned.
    pub start: i32,
    pub latest_end: i32,
    /// The least on-time that it must bring its mode to.
    pub least: i32,
}

impl Bid {
    pub fn sure(from: u32, mode: usize, is_last: bool, cells: i32) -> Self {
        Self {
            rank: SURE,
            from,
            mode: mode as u8,
            is_last,
            start: 0,
            latest_end: cells - 1,
            least: 0,
        }
    }
}

impl Eq for Bid {}

impl PartialOrd for Bid {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The most promising is the greatest.
impl Ord for Bid {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.rank.total_cmp(&self.rank)
    }
}

/// A copy of a zone that is to be followed.
pub struct Origin<'a> {
    pub id: u32,
    pub mode: usize,
    pub zone: &'a mut Zone,
    pub left: &'a Left,
}

impl Origin<'_> {
    /// Adds its bids. If they are pinned, a mode has up to two: the latest start, and the latest that
    /// gives the run its full length.
    pub fn bid(
        self,
        rules: &mut Rules,
        outlook: &mut Outlook,
        is_pinned: bool,
        bids: &mut BinaryHeap<Bid>,
    ) -> Option<()> {
        let (
            Self {
                id,
                mode: before,
                zone,
                left,
            },
            cells,
        ) = (self, rules.cells);
        use_one(left[rules.modes.len()])?;
        outlook.count_runs(rules, zone, left)?;
        outlook.order_runs(rules, zone, left)?;
        let (time, on_times) = (zone[TIME], &zone[ON_TIMES..][..rules.modes.len()]);
        let (ends, mut strains) = (outlook.latest_ends(cells), [0.0; MAX_CONTROLS]);
        let (mut rank, mut least_in_all) = (0.0, 0);
        for (j, on_time) in on_times.iter().enumerate() {
            strains[j] = outlook.strain(j, on_time.hi, left[j]);
            rank += strains[j];
            least_in_all += on_time.lo;
        }
        for k in members(rules.modes[before].followers) {
            let Some(switches) = use_one(left[k]) else {
                continue;
            };
            let (length, walls, had) = (
                rules.modes[k].length,
                &mut rules.modes[k].walls,
                on_times[k],
            );
            let level = Span {
                lo: (time.lo - had.hi).max(least_in_all - had.lo),
                hi: time.hi - had.lo.max(walls.least(time.hi)),
            };
            let end = ends[k]
                .min(walls.reach(true, level.hi))
                .min(time.hi + length.hi);
            if end == cells {
                bids.push(Bid::sure(id, k, true, cells));
            }
            let end = end.min(cells - 1);
            let Some(switches) = use_one(switches).filter(|_| end >= time.lo + length.lo) else {
                continue;
            };
            let least = outlook.least_on_time(k, left[k], 1).max(had.lo + length.lo);
            let most = walls.most(end).min(end - level.lo);
            if most < least {
                continue;
            }
            let start_for =
                |has: i32| (end - (has - had.hi).max(length.lo)).clamp(time.lo, time.hi);
            let (late, early) = (start_for(least), start_for(most));
            for start in [early, late]
                .into_iter()
                .take(1 + usize::from(is_pinned && early < late))
            {
                let has = most.min(had.hi + (end - start).min(length.hi));
                let mut rank = rank - strains[k] + outlook.strain(k, has, switches);
                if is_pinned && start < time.hi {
                    let cut_short = on_times[before].hi - (time.hi - start);
                    rank += outlook.strain(before, cut_short, left[before]) - strains[before];
                }
                bids.push(Bid {
                    rank,
                    start,
                    latest_end: end,
                    least,
                    ..Bid::sure(id, k, false, cells)
                });
            }
        }
        Some(())
    }
}
