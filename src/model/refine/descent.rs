//! Local search over switching times: one at a time, in pairs, and in whole groups. A run that is
//! squeezed to nothing is gone, which frees its switches.

use super::refiner::Refiner;
use crate::model::simulate::{LANES, objectives};
use crate::problem::check;
use crate::rounding::prefix::binaries;

/// Switches move together with at most this many of those that follow.
const COMPANY: usize = 8;

/// The cell at whose start the controls with these bits change.
type Switch = (usize, u32);
/// Some switches, each with how many cells it moves.
type Move = Vec<(Switch, isize)>;

impl Refiner {
    /// Improves a schedule until no move helps, or `effort` is spent.
    pub(super) async fn descend(&self, (mut objective, mut values): (f64, Vec<u32>), effort: u64) {
        let (problem, end) = (self.problem(), self.meter.spent() + effort);
        let (mut stride, mut tried, mut turn) = ((values.len() / 100).max(1), 0, 0);
        let mut switches = self.switches(&values);
        while stride > 0 && self.meter.spent() < end {
            // Each switch leads some moves. They take turns until all have failed in a row.
            let mut candidates = Vec::new();
            while tried < switches.len() && candidates.len() < LANES {
                (tried, turn) = (tried + 1, (turn + 1) % switches.len());
                for candidate in moves(&switches[turn..], stride as isize)
                    .iter()
                    .map(|shifts| moved(&values, shifts))
                {
                    let report = check(problem, &binaries(&candidate, self.dynamics.controls));
                    if candidate != values
                        && report.is_ok_and(|report| report.violations.is_empty())
                    {
                        candidates.push(candidate);
                    }
                    self.meter
                        .spend(10 + values.len() * self.dynamics.controls / 4)
                        .await;
                }
            }
            for batch in candidates.chunks(LANES) {
                let found = objectives(&self.dynamics, problem.grid(), batch, &self.meter).await;
                let best = found
                    .into_iter()
                    .zip(batch)
                    .min_by(|a, b| a.0.total_cmp(&b.0));
                if let Some((value, better)) = best.filter(|best| best.0 < objective) {
                    (objective, values, tried) = (value, better.clone(), 0);
                    switches = self.switches(&values);
                    self.offer(objective, &values);
                }
            }
            if tried >= switches.len() {
                (stride, tried) = (stride / 2, 0);
            }
        }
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
fn moves(switches: &[Switch], stride: isize) -> Vec<Move> {
    let (first, mut moves) = (switches[0], Vec::new());
    for shift in [-stride, stride] {
        moves.extend([1, 2].map(|times| vec![(first, times * shift)]));
        for (i, &other) in switches.iter().enumerate().skip(1).take(COMPANY) {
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
