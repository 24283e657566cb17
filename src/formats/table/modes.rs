//! Controls that sum to 1, and so are the modes of one choice.

use std::ops::Range;

use super::column::{Kind, sample};
use super::columns::Table;
use super::names::Hint;
use super::plan::Plan;
use super::question::{Choice, Question, Remarks};
use crate::problem::{
    Control, Coupling, Error, MAX_CONTROLS, is_relaxed_value, is_sum_of_modes, number,
};

/// Modes whose sum a solver has only penalised may miss 1 by this much in a row.
const WORST_MISS: f64 = 0.05;
/// Independent controls would not come this near in half of their rows.
const USUAL_MISS: f64 = 0.005;

impl Table {
    /// How far printing may have moved the sum of these columns.
    fn printing_error(&self, columns: &[usize]) -> f64 {
        let decimals = |&c: &usize| {
            let is_percent = self.is_in_percent(c) || self.columns[c].kind == Kind::Percent;
            self.digits(c).decimals() + if is_percent { 2 } else { 0 }
        };
        match columns.iter().map(decimals).max() {
            Some(decimals @ 2..) => columns.len() as f64 * 0.5 * 10_f64.powi(-decimals),
            _ => 0.0,
        }
    }

    /// The widest stretch of `candidates` whose values sum to about 1 in nearly every row.
    pub(super) fn modes(&self, candidates: &[usize]) -> Option<Range<usize>> {
        let rows: Vec<usize> = sample(0..self.rows().saturating_sub(1).max(1)).collect();
        let scale = |&c: &usize| if self.is_in_percent(c) { 100.0 } else { 1.0 };
        let scales: Vec<f64> = candidates.iter().map(scale).collect();
        // The last row may only close the grid, but among so few it counts.
        let last = (candidates.iter().zip(&scales))
            .map(|(&c, scale)| self.columns[c].values[self.rows() - 1] / scale);
        let is_last_far = (last.sum::<f64>() - 1.0).abs() > WORST_MISS;
        let mut widest = 0..0;
        for start in 0..candidates.len() {
            let mut sums = vec![0.0; rows.len()];
            for end in (start..candidates.len()).take(MAX_CONTROLS) {
                for (sum, &row) in sums.iter_mut().zip(&rows) {
                    let value = self.columns[candidates[end]].values[row] / scales[end];
                    *sum += if is_relaxed_value(value) {
                        value
                    } else {
                        f64::NAN
                    };
                }
                // Each column that is printed with two digits may add half a hundredth.
                let near = (0.0051 * (end + 1 - start) as f64).clamp(0.016, WORST_MISS);
                let hits = sums.iter().filter(|sum| (*sum - 1.0).abs() < near).count();
                let is_all_near = end + 1 - start == candidates.len()
                    && (rows.len() >= 4 || !is_last_far)
                    && sums.iter().all(|sum| (sum - 1.0).abs() <= WORST_MISS);
                if (hits >= rows.len() - rows.len() / 10 || is_all_near)
                    && end + 1 - start > widest.len().max(1)
                {
                    widest = start..end + 1;
                }
            }
        }
        // A few rows can sum to 1 by chance, which is no reason to ignore other columns.
        let is_telling = rows.len() >= 5 || widest.len() == candidates.len() || self.has_header();
        let is_switch =
            |&c: &usize| self.columns[c].kind == Kind::Switch && self.columns[c].hint == Hint::None;
        (!widest.is_empty() && is_telling && !candidates[widest.clone()].iter().any(is_switch))
            .then_some(widest)
    }

    /// The coupling of `controls`, which come from `rows`. Modes that only nearly sum to 1 are rescaled.
    pub(super) fn couple(
        &self,
        plan: &Plan,
        controls: &mut [Control],
        rows: &[u32],
        remarks: &mut Remarks,
    ) -> Result<Coupling, Error> {
        let (chosen, columns) = (plan.is_sos1, plan.controls());
        if chosen == Some(false) || chosen.is_none() && controls.len() == 1 {
            return Ok(Coupling::Independent);
        }
        let sum = |i: usize| {
            controls
                .iter()
                .map(|control| control.relaxed[i].clamp(0.0, 1.0))
                .sum::<f64>()
        };
        let sums: Vec<f64> = (0..rows.len()).map(sum).collect();
        let miss = |i: usize| (sums[i] - 1.0).abs();
        let worst = (0..rows.len())
            .reduce(|a, b| if miss(b) > miss(a) { b } else { a })
            .unwrap_or(0);
        if is_sum_of_modes(sums[worst]) {
            remarks.notes.push(
                "The controls sum to 1 in every cell, so exactly one is on at a time (SOS1)."
                    .into(),
            );
            return Ok(Coupling::Sos1);
        }
        let (place, found) = (
            self.place(rows[worst] as usize, columns[0]),
            number((sums[worst] * 1e9).round() / 1e9),
        );
        let share_within = |near: f64| {
            let all = sample(0..rows.len());
            all.clone().filter(|&i| miss(i) <= near).count() as f64 / all.count() as f64
        };
        let printed = self.printing_error(&columns) + 1e-9;
        if miss(worst) > WORST_MISS.max(printed) {
            if chosen.is_some() {
                let how = format!(
                    "begins a cell whose controls sum to {found}, but under SOS1 they must sum to 1"
                );
                return Err(Error::malformed(place, how));
            } else if share_within(0.02) >= 0.75 {
                remarks.notes.push(format!(
                    "The controls nearly sum to 1, but to {found} in one cell ({place}), so they are independent and not SOS1."
                ));
            }
            return Ok(Coupling::Independent);
        }
        for control in controls {
            let values = control.relaxed.to_mut().iter_mut().zip(&sums);
            values.for_each(|(value, sum)| *value = value.clamp(0.0, 1.0) / sum);
        }
        let done =
            format!("Each cell was divided by its sum, which is {found} at the worst ({place}).");
        match chosen.is_some()
            || miss(worst) <= printed
            || share_within(USUAL_MISS) >= 0.5 && rows.len() >= 4
        {
            true => remarks.notes.push(format!(
                "The controls nearly sum to 1, so exactly one is on at a time (SOS1). {done}"
            )),
            false => {
                let text = format!(
                    "Is exactly one control on at a time? They nearly sum to 1, and were read so. {done}"
                );
                remarks
                    .questions
                    .push(Question::new(text).or("They are independent", [Choice::Sos1(false)]))
            }
        }
        Ok(Coupling::Sos1)
    }
}
