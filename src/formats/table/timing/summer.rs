//! Clock changes among local times that name no zone.

use jiff::civil::Weekday;

use crate::problem::time::{HOUR, Moment};

/// The month, and the first day of the week, in which clocks are put forward somewhere: in North
/// America, Europe, Mexico until 2022, New Zealand and Australia.
const FORWARD: [(i8, i8); 5] = [(3, 8), (3, 25), (4, 1), (9, 24), (10, 1)];
/// The same for putting them back.
const BACK: [(i8, i8); 3] = [(10, 25), (11, 1), (4, 1)];

/// The step that most of `times` are apart, and whether three in four are.
pub fn usual_step(times: &[f64]) -> (f64, bool) {
    let mut steps: Vec<f64> = times
        .windows(2)
        .take(1000)
        .map(|pair| pair[1] - pair[0])
        .collect();
    steps.sort_unstable_by(f64::total_cmp);
    let step = steps
        .get(steps.len().saturating_sub(1) / 2)
        .copied()
        .unwrap_or(0.0);
    let alike = steps
        .iter()
        .filter(|&other| (other - step).abs() <= 0.1 * step)
        .count();
    (step, 4 * alike >= 3 * steps.len())
}

/// Each index of `times` before which the clocks were changed, and by how many seconds. The times are
/// what they showed since `midnight`.
pub fn changes(times: &[f64], midnight: Moment) -> Vec<(usize, f64)> {
    let (step, _) = usual_step(times);
    let is_night_of = |weeks: &[(i8, i8)], time: f64| {
        let moment = midnight.after(time);
        moment.seconds <= 4.0 * HOUR + step
            && moment.date().is_some_and(|date| {
                let is_in = |&(month, first): &(i8, i8)| {
                    date.month() == month && (first..first + 7).contains(&date.day())
                };
                date.weekday() == Weekday::Sunday && weeks.iter().any(is_in)
            })
    };
    let (mut found, mut last) = (Vec::new(), (f64::NEG_INFINITY, 0.0));
    for (i, pair) in times.windows(2).enumerate() {
        let shift = match pair[1] - pair[0] {
            gap if gap <= 0.0 && gap > -HOUR && is_night_of(&BACK, pair[1]) => -HOUR,
            gap if gap > HOUR
                && gap - HOUR <= 1.5 * step
                && step <= HOUR
                && gap > 1.5 * step
                && is_night_of(&FORWARD, pair[1]) =>
            {
                HOUR
            }
            _ => continue,
        };
        // Clocks go forward and back by turns, and not twice in one night.
        if shift != last.1 && pair[1] - last.0 > 24.0 * HOUR {
            found.push((i + 1, shift));
            last = (pair[1], shift);
        }
    }
    found
}
