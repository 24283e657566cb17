//! A point in time as it is typed: a time of day, a date with as little as tells which, or a duration.

use super::durations::unit;
use super::times::days;
use crate::app::typed::Typed;
use crate::problem::time::{Calendar, DAY, HOUR, Moment, spelling};
use crate::problem::{Error, Problem, quoted};

/// Which end of a window is being typed. That settles the day of a time that names none.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    /// It stays on the day that it was on `before`, if that has such a time.
    Start { before: f64 },
    /// It is the first such time after the `start`.
    End { start: f64 },
}

/// A bare number is in the grid's own numbers.
pub fn read_time(problem: &Problem, typed: &Typed, side: Side, label: &str) -> Result<f64, Error> {
    let (text, calendar) = (typed.text().trim(), problem.calendar());
    let as_duration = || {
        let duration = typed.duration(label, unit(problem))?;
        duration.ok_or_else(|| Error::invalid(label, "empty", "a time"))
    };
    let Some(calendar) = calendar.filter(|_| typed.amount(label).is_err()) else {
        return as_duration();
    };
    let invalid = |expected: &str| Err(Error::invalid(label, quoted(text), expected));
    let grid = problem.grid();
    let within = |time: &f64| (grid.start()..=grid.end()).contains(time);
    let times = |moments: Vec<Moment>| -> Vec<f64> {
        // A time that the clocks skip is the one that they skip to.
        let of = |moment: Moment| {
            Some(calendar.times_of(moment))
                .filter(|times| !times.is_empty())
                .unwrap_or_else(|| calendar.times_of(moment.after(HOUR)))
        };
        moments.into_iter().flat_map(of).collect()
    };
    if let Some(seconds) = spelling::clock(text).filter(|&seconds| seconds <= DAY) {
        let (Side::Start { before: near } | Side::End { start: near }) = side;
        let day = calendar.at(near.clamp(grid.start(), grid.end())).day;
        let found = times(
            [0, 1, -1]
                .map(|later| Moment::midnight(day + later).after(seconds))
                .into(),
        );
        let chosen = match side {
            Side::Start { .. } => found
                .iter()
                .find(|&time| within(time) && *time < grid.end()),
            Side::End { start } => found.iter().find(|&&time| time > start),
        };
        return chosen
            .or(found.first())
            .copied()
            .map_or_else(|| invalid("a time that exists"), Ok);
    }
    let moments = dated(problem, &calendar, text);
    let inside: Vec<Moment> = moments
        .iter()
        .copied()
        .filter(|&moment| times(vec![moment]).iter().any(within))
        .collect();
    match (&inside[..], &moments[..]) {
        (&[moment], _) | ([], &[moment]) => {
            let found = times(vec![moment]);
            let later = found
                .iter()
                .find(|&&time| matches!(side, Side::End { start } if time > start));
            later
                .or(found.first())
                .copied()
                .map_or_else(|| invalid("a time that exists"), Ok)
        }
        ([_, _, ..], _) => invalid("clear about its date, as 2026-03-01 06:00 is"),
        ([], [_, _, ..]) => {
            invalid("within the horizon, or have its whole date, as 2026-03-01 06:00 has")
        }
        ([], []) => match as_duration() {
            Ok(duration) => Ok(grid.start() + duration),
            Err(_) if calendar.has_date => {
                invalid("a time such as 06:00, Tue 06:00 or 20 Jan 06:00")
            }
            Err(_) => invalid("a time such as 06:00 or day 2 06:00"),
        },
    }
}

/// Each moment that `text` could name.
fn dated(problem: &Problem, calendar: &Calendar, text: &str) -> Vec<Moment> {
    let splits = text.match_indices(' ').map(|(at, _)| text.split_at(at));
    let mut timed = splits.filter_map(|(day, time)| Some((day, spelling::clock(time.trim())?)));
    let (day, seconds) = timed.next().unwrap_or((text, 0.0));
    let (day, first, count) = (
        day.trim_end_matches([',', ' ']),
        calendar.start.day,
        days(problem, calendar),
    );
    let at = |day: i32| Moment::midnight(day).after(seconds);
    let number = day
        .to_lowercase()
        .strip_prefix("day")
        .and_then(|number| number.trim().parse::<i16>().ok());
    if let Some(number) = number {
        return vec![at(first + i32::from(number) - 1)];
    } else if !calendar.has_date {
        return Vec::new();
    } else if let Some(weekday) = spelling::weekday(day) {
        // 1 January 1970 was a Thursday.
        let is_named = |day: &i32| (day + 3).rem_euclid(7) as usize == weekday;
        let days = (first - 7..=first + count.min(14) + 7).filter(is_named);
        let near: Vec<Moment> = days
            .clone()
            .filter(|day| (first..=first + count).contains(day))
            .map(at)
            .collect();
        return if near.is_empty() {
            days.map(at).collect()
        } else {
            near
        };
    }
    let orders = [true, false];
    let mut moments: Vec<Moment> = orders
        .iter()
        .filter_map(|&order| spelling::moment(text, order))
        .collect();
    if moments.is_empty() {
        let mark = day.chars().find(|c| "./-".contains(*c)).unwrap_or(' ');
        for year in [first, first + count]
            .into_iter()
            .filter_map(|day| Some(Moment::midnight(day).date()?.year()))
        {
            let whole = format!("{}{mark}{year:04}", day.trim_end_matches('.'));
            moments.extend(
                orders
                    .iter()
                    .filter_map(|&order| spelling::date(&whole, order).map(at)),
            );
        }
    }
    let mut distinct = Vec::new();
    for moment in moments {
        distinct.extend((!distinct.contains(&moment)).then_some(moment));
    }
    distinct
}
