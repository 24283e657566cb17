//! How far the controls of a joint rule must have got, together, to keep the corridor.
//!
//! Under Σ weight × p ≤ most, the weighted sum of the on-times grows by at most `most` in a unit of
//! time. So what the corridor asks of that sum at one point asks nearly as much at the point before.
//! This makes loads run ahead of their curves before a time in which the fuse is too small for them.

use crate::rounding::exact::trial::group::Group;
use crate::rounding::links::members;

/// Each takes a number for every point, so only the first few limits get one.
const MOST_BACKLOGS: usize = 6;
/// Of the largest sum. It is far above the round-off of a million cells.
const MARGIN: f64 = 1e-9;

#[derive(Debug)]
pub struct Backlog {
    weights: Vec<f64>,
    /// The least weighted sum at each point, in units. Infinite if no schedule has it.
    least: Vec<f64>,
}

/// Some largest sets of controls of which no two are ever on together. They say more than the weights
/// do, which treat the room that is left under a limit as if it could be used.
fn rivals(controls: u32, patterns: &[u32]) -> Vec<u32> {
    let grown = |set: u32, k: usize| match patterns
        .iter()
        .all(|values| (values & (set | 1 << k)).count_ones() <= 1)
    {
        true => set | 1 << k,
        false => set,
    };
    let mut sets = Vec::new();
    for set in members(controls).map(|k| members(controls).fold(1 << k, grown)) {
        sets.extend((set.count_ones() > 1 && !sets.contains(&set)).then_some(set));
    }
    sets
}

impl Backlog {
    /// `patterns` are all that are allowed, if they are known.
    pub fn all(group: &Group, width: i64, patterns: Option<&[u32]>) -> Vec<Self> {
        let sides = group
            .links
            .sums
            .iter()
            .flat_map(|sum| [(sum, 1.0, sum.most), (sum, -1.0, -sum.least)]);
        let backlogs = sides
            .filter(|side| side.2.is_finite())
            .map(|(sum, sign, most)| {
                let weights = Vec::from_iter(sum.weights.iter().map(|weight| sign * weight));
                let load = |&values: &u32| {
                    (0..)
                        .zip(&weights)
                        .map(|(k, weight)| f64::from(values >> k & 1) * weight)
                        .sum()
                };
                let most = patterns
                    .and_then(|all| all.iter().map(load).reduce(f64::max))
                    .unwrap_or(most);
                Self::new(group, width, weights, most)
            });
        let of_set = |set: u32| {
            let weights = (0..group.tracks.len()).map(|k| f64::from(set >> k & 1));
            Self::new(group, width, weights.collect(), 1.0)
        };
        let sets = patterns
            .filter(|_| !group.links.is_sos1)
            .map_or(Vec::new(), |all| rivals(group.links.all, all));
        sets.into_iter()
            .map(of_set)
            .chain(backlogs)
            .take(MOST_BACKLOGS)
            .collect()
    }

    fn new(group: &Group, width: i64, weights: Vec<f64>, most: f64) -> Self {
        let clock = &group.clock;
        let margin = MARGIN
            * weights.iter().map(|weight| weight.abs()).sum::<f64>()
            * clock.at(clock.cells) as f64;
        let (mut least, mut asked) = (vec![0.0; clock.cells + 1], f64::NEG_INFINITY);
        for point in (1..=clock.cells).rev() {
            let (mut lowest, mut highest) = (0.0, 0.0);
            for (track, weight) in group.tracks.iter().zip(&weights) {
                let (least, most) = track.on_times(point, width);
                let ends = [weight * least as f64, weight * most as f64];
                lowest += ends[0].min(ends[1]);
                highest += ends[0].max(ends[1]);
            }
            asked = if asked - margin > highest {
                f64::INFINITY
            } else {
                asked.max(lowest)
            };
            least[point] = asked - margin;
            asked -= most * clock.length(point - 1) as f64;
        }
        Self { weights, least }
    }

    /// Whether the controls may have these on-times at `point`.
    #[inline]
    pub fn allows(&self, point: usize, on_time: impl Fn(usize) -> i64) -> bool {
        let parts = self
            .weights
            .iter()
            .enumerate()
            .map(|(k, weight)| weight * on_time(k) as f64);
        parts.sum::<f64>() >= self.least[point]
    }
}
