//! Local search over switching times: one at a time, in pairs, and in whole groups. A run that is
//! squeezed to nothing is gone, which frees its switches, and spare switches make new runs.

use super::refiner::Refiner;
use super::standing::Candidate;
use crate::model::expression::LANES;

/// So many schedules are tried before the best of them is taken.
const BATCH: usize = 2 * LANES;
/// A new run is tried in about so many places.
const PLACES: usize = 100;
/// Switches move together with at most this many of those that follow.
const COMPANY: usize = 8;

/// The cell at whose start the controls with these bits change.
type Switch = (usize, u32);
/// Some switches, each with how many cells it moves.
type Move = Vec<(Switch, isize)>;

impl Refiner<'_> {
    /// Improves a schedule of this setting until no move helps, or `effort` is spent. While it breaks a
    /// condition, the price of that rises.
    pub(super) async fn descend(&self, mut from: Candidate, effort: u64) -> Candidate {
        let end = self.meter.spent() + effort;
        for factor in [1.0, 10.0, 1e3] {
            from = self.descend_at(from, factor * self.common.price, end).await;
            if from.score.is_feasible() {
                break;
            }
        }
        from
    }

    async fn descend_at(&self, mut best: Candidate, price: f64, end: u64) -> Candidate {
        let widest = (best.values.len() / PLACES).max(1);
        let (mut stride, mut tried, mut turn) = (widest, 0, 0);
        while self.meter.spent() < end {
            // Each switch leads some moves. They take turns until all have failed in a row.
            let (switches, mut schedules) = (self.switches(&best.values), Vec::new());
            while tried < switches.len() && schedules.len() < BATCH {
                (tried, turn) = (tried + 1, (turn + 1) % switches.len());
                for shifts in moves(&switches[turn..], stride as isize, COMPANY) {
                    self.admit(moved(&best.values, &shifts), &best.values, &mut schedules)
                        .await;
                }
            }
            if stride == 0 {
                self.add_runs(&best.values, widest, &mut schedules).await;
            }
            let found = self.judge(schedules).await.into_iter();
            let found = found.min_by(|a, b| a.score.merit(price).total_cmp(&b.score.merit(price)));
            if let Some(better) =
                found.filter(|found| found.score.merit(price) < best.score.merit(price))
            {
                (best, tried, stride) = (better, 0, if stride == 0 { widest } else { stride });
            } else if stride == 0 {
                break;
            } else if tried >= switches.len() {
                stride /= 2;
                tried = if stride == 0 { usize::MAX } else { 0 };
            }
        }
        best
    }

    async fn admit(&self, values: Vec<u32>, origin: &[u32], schedules: &mut Vec<Vec<u32>>) {
        if values != origin && self.obeys(self.problem(), &values).await {
            schedules.push(values);
        }
    }

    /// Adds each schedule that differs from `values` in one control or mode over a stretch of `length`.
    async fn add_runs(&self, values: &[u32], length: usize, schedules: &mut Vec<Vec<u32>>) {
        for first in (0..values.len()).step_by(length) {
            for bit in (0..self.dynamics.controls).map(|k| 1 << k) {
                let (mut other, is_sos1) = (values.to_vec(), self.problem().is_sos1());
                let run = other.iter_mut().skip(first).take(length);
                run.for_each(|bits| {
                    *bits = if is_sos1 {
                        bit
                    } else {
                        *bits & !bit | !values[first] & bit
                    }
                });
                self.admit(other, values, schedules).await;
            }
        }
    }

    /// The schedules that obey the rules with one switch of `values` moved, or two in a row.
    pub(super) async fn neighbours(&self, values: &[u32]) -> Vec<Vec<u32>> {
        let (switches, mut schedules) = (self.switches(values), Vec::new());
        for first in 0..switches.len().min(PLACES) {
            for shifts in moves(&switches[first..], 1, 1) {
                self.admit(moved(values, &shifts), values, &mut schedules)
                    .await;
            }
        }
        schedules
    }

    fn switches(&self, values: &[u32]) -> Vec<Switch> {
        let channels: Vec<u32> = match self.problem().is_sos1() {
            true => vec![u32::MAX],
            false => (0..self.dynamics.controls).map(|k| 1 << k).collect(),
        };
        let all = (1..values.len()).flat_map(|cell| channels.iter().map(move |&bits| (cell, bits)));
        all.filter(|&(cell, bits)| (values[cell] ^ values[cell - 1]) & bits != 0)
            .collect()
    }
}

/// The moves that the first of `switches` leads.
fn moves(switches: &[Switch], stride: isize, company: usize) -> Vec<Move> {
    let (first, mut moves) = (switches[0], Vec::new());
    for shift in [-stride, stride] {
        moves.extend([1, 2].map(|times| vec![(first, times * shift)]));
        for (i, &other) in switches.iter().enumerate().skip(1).take(company) {
            moves.push(
                switches[..=i]
                    .iter()
                    .map(|&switch| (switch, shift))
                    .collect(),
            );
            moves.push(vec![(first, shift), (other, -shift)]);
            moves.extend((i > 1).then(|| vec![(first, shift), (other, shift)]));
        }
    }
    moves
}

fn moved(values: &[u32], shifts: &Move) -> Vec<u32> {
    let mut result = values.to_vec();
    // Those in front move first, so that a group keeps its runs.
    let (earlier, later) = (
        shifts.iter().filter(|shift| shift.1 < 0),
        shifts.iter().rev().filter(|shift| shift.1 > 0),
    );
    for &((cell, bits), shift) in earlier.chain(later) {
        let to = cell.saturating_add_signed(shift).min(values.len());
        let spread = values[if shift < 0 { cell } else { cell - 1 }] & bits;
        result[cell.min(to)..cell.max(to)]
            .iter_mut()
            .for_each(|value| *value = *value & !bits | spread);
    }
    result
}
