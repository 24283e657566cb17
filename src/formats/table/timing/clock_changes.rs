//! Where the clocks were changed among local times that have no offsets.

use super::steps::usual_step;
use crate::problem::time::{DAY, HOUR, Moment, Turn, Zone};

/// No log is searched for changes over a longer time than this, in days.
const LONGEST: f64 = 100.0 * 366.0;

/// The index of a row before which clocks were changed, and by how many seconds.
pub type Change = (usize, f64);

/// What clocks showed in each row, in seconds since `midnight`.
pub struct Shown<'a> {
    pub times: &'a [f64],
    pub midnight: Moment,
}

impl Shown<'_> {
    /// What the clocks of `zone` show just before and just after each of their changes around those times.
    fn turns(&self, zone: &Zone) -> Vec<(f64, f64)> {
        let (first, last) = (self.times[0], self.times[self.times.len() - 1]);
        let shown = |turn: Turn| {
            (
                turn.before.since(self.midnight),
                turn.after.since(self.midnight),
            )
        };
        let turns = zone.turns(self.midnight.after(first - DAY)).map(shown);
        turns
            .skip_while(|turn| turn.0 <= first)
            .take_while(|turn| turn.0 <= (last + DAY).min(first + LONGEST * DAY))
            .collect()
    }

    /// The changes of `zone`, and whether the rows run through any as if it had not happened.
    pub fn changes_in(&self, zone: &Zone) -> (Vec<Change>, bool) {
        let ((step, is_regular), times) = (usual_step(self.times), self.times);
        let (mut turns, mut changes, mut ignores_any) =
            (self.turns(zone).into_iter().peekable(), Vec::new(), false);
        for i in 1..times.len() {
            let (last, now) = (times[i - 1], times[i]);
            // The end of a cell may be stamped with the very time from which clocks are set anew.
            let has_passed = |&(before, after): &(f64, f64)| match after < before {
                true => {
                    now > before
                        || now == before && times.get(i + 1).is_none_or(|next| *next > now)
                        || (after..=last).contains(&now)
                }
                false => now > before,
            };
            let mut shift = 0.0;
            while let Some((before, after)) = turns.next_if(has_passed) {
                let is_ignored = match after < before {
                    true => {
                        is_regular
                            && step <= before - after
                            && now > last
                            && now - last <= 1.5 * step
                    }
                    false => now < after || now - last <= after - before,
                };
                ignores_any |= is_ignored;
                shift += if is_ignored { 0.0 } else { after - before };
            }
            changes.extend((shift != 0.0).then_some((i, shift)));
        }
        (changes, ignores_any)
    }

    /// The times that come again, or are skipped, just where the clocks of some zone do that.
    pub fn changes_anywhere(&self) -> Vec<Change> {
        let (step, _) = usual_step(self.times);
        let is_odd = |gap: f64| {
            gap <= 0.0 && gap > -2.0 * HOUR
                || step <= HOUR
                    && gap > (1.5 * step).max(HOUR / 2.0)
                    && gap <= 2.0 * HOUR + 1.5 * step
        };
        let odd = Vec::from_iter(
            (1..self.times.len()).filter(|&i| is_odd(self.times[i] - self.times[i - 1])),
        );
        let zones = Zone::names()
            .take_while(|_| !odd.is_empty())
            .filter_map(|name| Zone::named(&name));
        let mut turns = Vec::from_iter(zones.flat_map(|zone| self.turns(&zone)));
        turns.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        turns.dedup();
        let (mut found, mut earlier) = (Vec::new(), (f64::NEG_INFINITY, 0.0_f64));
        for i in odd {
            let (last, now) = (self.times[i - 1], self.times[i]);
            let near = turns[turns.partition_point(|turn| turn.0 < last)..].iter();
            let shifts = near
                .take_while(|turn| turn.0 <= last + 3.0 * HOUR)
                .filter(|turn| turn.1 <= now)
                .map(|turn| turn.1 - turn.0);
            let length = |shift: f64| now - last - shift;
            let fitting = shifts.filter(|&shift| {
                (shift < 0.0) == (now <= last)
                    && length(shift) > 0.0
                    && (shift < 0.0 || length(shift) <= 1.5 * step)
            });
            let shift = fitting.min_by(|&a, &b| {
                (length(a) - step)
                    .abs()
                    .total_cmp(&(length(b) - step).abs())
            });
            // Clocks go forward and back by turns, and not twice in one night.
            if let Some(shift) =
                shift.filter(|shift| shift * earlier.1 <= 0.0 && now - earlier.0 > DAY)
            {
                found.push((i, shift));
                earlier = (now, shift);
            }
        }
        found
    }
}
