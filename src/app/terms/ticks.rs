//! Round times and round durations, for the axes of a problem with a clock.

use jiff::civil::Date;

use super::durations::{fitting_unit, spelled, unit};
use super::times::{Day, days};
use crate::app::figures::{editable, figure};
use crate::problem::Problem;
use crate::problem::time::moment::day_of;
use crate::problem::time::{Calendar, DAY, HOUR, Moment};

/// Where each tick is on its scale, and its text.
pub type Ticks = Vec<(f64, String)>;

const MONTH: f64 = 30.4 * DAY;
/// No axis has room for so many.
const MOST_TICKS: usize = 200;

/// The first of 1, 2, 5, 10 and so on that is at least `least`.
fn decimal_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|step| step * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}

/// The same for seconds, as a clock divides them.
fn step_of_clock(least: f64) -> f64 {
    let of_sixty = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0];
    let steps = (of_sixty.into_iter().chain(of_sixty.map(|step| 60.0 * step)))
        .chain([1.0, 2.0, 3.0, 6.0, 12.0].map(|step| HOUR * step));
    match least {
        ..0.5 => decimal_step(least),
        _ => steps
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or_else(|| DAY * decimal_step((least / DAY).max(1.0))),
    }
}

fn multiples(step: f64, (from, to): (f64, f64)) -> impl Iterator<Item = f64> {
    let first = (from / step - 1e-9).ceil();
    (0..MOST_TICKS)
        .map(move |i| (first + i as f64) * step + 0.0)
        .take_while(move |&tick| tick <= to + 1e-9 * step)
}

/// For a time axis over `range` that is `room` characters long.
pub fn along(problem: &Problem, range: (f64, f64), room: f64) -> Option<Ticks> {
    let own = unit(problem)?.seconds();
    let least = |characters: f64| (range.1 - range.0) * own * characters / room;
    let is_fine = |characters: f64| (1e-6..1e12).contains(&least(characters));
    if let Some(calendar) = problem.calendar().filter(|_| is_fine(9.0)) {
        let has_weekdays = days(problem, &calendar) < 7;
        let width = match least(10.0) {
            ..0.5 => 17.0,
            ..30.0 => 13.0,
            _ if calendar.has_date => 10.0,
            _ => 7.0,
        };
        return Some(match least(width) {
            least if least > 14.0 * DAY && calendar.has_date => by_months(&calendar, range, least),
            least => by_clock(&calendar, range, least, has_weekdays),
        });
    }
    let step = step_of_clock(least(if range.1 * own > 100.0 * least(8.0) {
        13.0
    } else {
        8.0
    }));
    let (length, symbol) = fitting_unit(step);
    let (length, symbol) = if step == DAY || step == 2.0 * DAY {
        (DAY, "d")
    } else {
        (length, symbol)
    };
    let label = |seconds: f64| match seconds {
        0.0 => "0".into(),
        _ if seconds / length > 180.0 && step >= 1.0 && length < HOUR => {
            spelled(seconds).replace(" min", if length == 60.0 { "" } else { " min" })
        }
        _ => format!("{} {symbol}", editable(seconds / length).replace('-', "−")),
    };
    let ticks = multiples(step, (range.0 * own, range.1 * own));
    is_fine(8.0).then(|| {
        ticks
            .map(|seconds| (seconds / own, label(seconds)))
            .collect()
    })
}

fn by_clock(calendar: &Calendar, range: (f64, f64), least: f64, has_weekdays: bool) -> Ticks {
    // Weeks begin on Monday, and 5 January 1970 was one.
    let (step, origin) = match step_of_clock(least) {
        step if step > 2.0 * DAY && calendar.has_date => {
            (if least > 7.0 * DAY { 14.0 } else { 7.0 } * DAY, 4)
        }
        step if step >= DAY => (step, calendar.start.day),
        step => (step, calendar.at(range.0).day),
    };
    let (origin, mut ticks) = (Moment::midnight(origin), Ticks::new());
    let [from, to] = [range.0, range.1].map(|time| calendar.at(time).since(origin));
    // When they are put back, the clocks show times that lie outside those at the two ends.
    let (until, since) = calendar.turn_within(range).map_or((to, to + step), |turn| {
        (turn.before.since(origin), turn.after.since(origin))
    });
    let shown = multiples(step, (from, until)).chain(multiples(step, (since, to)));
    let near = 1e-9 * (range.1 - range.0);
    for moment in shown.map(|seconds| origin.after(seconds)) {
        let times = calendar
            .times_of(moment)
            .into_iter()
            .take(if step > HOUR { 1 } else { 2 });
        for time in times.filter(|time| (range.0 - near..=range.1 + near).contains(time)) {
            let (
                Day {
                    weekday,
                    day,
                    month,
                    ..
                },
                clock,
            ) = (Day::of(moment), moment.time_of_day(step < 60.0));
            let label = match (calendar.has_date, moment.seconds == 0.0) {
                (false, true)
                    if moment.day > 0 && !has_weekdays || step >= DAY && !calendar.has_date =>
                {
                    format!("day {}", moment.day + 1)
                }
                (false, _) => clock,
                (true, true) if has_weekdays && step >= DAY => format!("{weekday} {day}"),
                (true, true) if !has_weekdays => format!("{day} {month}"),
                (true, is_midnight) if is_midnight || ticks.is_empty() => {
                    format!("{weekday} {clock}")
                }
                (true, _) => clock,
            };
            ticks.extend(
                ticks
                    .iter()
                    .all(|tick| tick.0 != time)
                    .then_some((time, label)),
            );
        }
    }
    ticks
}

fn by_months(calendar: &Calendar, range: (f64, f64), least: f64) -> Ticks {
    let step = [1.0, 2.0, 3.0, 6.0]
        .into_iter()
        .find(|months| months * MONTH >= least);
    let step = step.unwrap_or_else(|| 12.0 * decimal_step((least / MONTH / 12.0).max(1.0)));
    let month_of = |time: f64| {
        let date = calendar.at(time).date().unwrap_or_default();
        12.0 * f64::from(date.year()) + f64::from(date.month() - 1)
    };
    let mut ticks = Ticks::new();
    for months in multiples(step, (month_of(range.0), month_of(range.1))) {
        let Ok(date) = Date::new((months / 12.0) as i16, (months % 12.0) as i8 + 1, 1) else {
            continue;
        };
        let moment = Moment::midnight(day_of(date));
        let Day { month, year, .. } = Day::of(moment);
        let label = match step {
            12.0.. => year.to_string(),
            _ if ticks.is_empty() || date.month() == 1 => format!("{month} {year}"),
            _ => month.into(),
        };
        let time = calendar.times_of(moment).into_iter().next();
        ticks.extend(
            time.filter(|time| (range.0..=range.1).contains(time))
                .map(|time| (time, label)),
        );
    }
    ticks
}

/// For an axis of deviations from −`reach` to `reach`, with room for `most` ticks on each side.
pub fn deviations(problem: &Problem, reach: f64, most: f64) -> Option<Ticks> {
    let own = unit(problem)?.seconds();
    let step = step_of_clock(
        Some(reach * own / most.max(1.0)).filter(|least| (1e-3..1e9).contains(least))?,
    );
    let (length, symbol) = fitting_unit(step);
    // Above the middle is behind and below is ahead, which leaves no need of signs.
    let label = |seconds: f64| match seconds.abs() {
        0.0 => "0".into(),
        seconds @ HOUR.. if length == 60.0 => format!("{} h", editable(seconds / HOUR)),
        seconds => format!("{} {symbol}", editable(seconds / length)),
    };
    Some(
        multiples(step, (-reach * own, reach * own))
            .map(|seconds| (seconds / own, label(seconds)))
            .collect(),
    )
}

/// For an axis of the decimal logarithms of durations, over `range`.
pub fn magnitudes(problem: &Problem, range: (f64, f64)) -> Option<Ticks> {
    let own = unit(problem)?.seconds();
    let all = [
        1e-3,
        1e-2,
        0.1,
        1.0,
        3.0,
        10.0,
        30.0,
        60.0,
        180.0,
        600.0,
        1800.0,
        HOUR,
        3.0 * HOUR,
        10.0 * HOUR,
        DAY,
        3.0 * DAY,
        10.0 * DAY,
        30.0 * DAY,
        100.0 * DAY,
    ];
    let mut ticks = Ticks::new();
    for seconds in all {
        let (at, (length, symbol)) = ((seconds / own).log10(), fitting_unit(seconds));
        if (range.0..=range.1).contains(&at)
            && ticks
                .last()
                .is_none_or(|last| at - last.0 > (range.1 - range.0) / 6.0)
        {
            ticks.push((at, format!("{} {symbol}", figure(seconds / length, 1))));
        }
    }
    (ticks.len() > 1).then_some(ticks)
}
