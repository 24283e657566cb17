//! A point in time as it is typed: a time of day, a date with as little as tells which, or a duration.

use super::durations::unit;
use super::times::{AGAIN, days};
use crate::app::typed::Typed;
use crate::problem::time::{Calendar, DAY, HOUR, Moment, spelling};
use crate::problem::{Error, Problem, TimeUnit, quoted};

/// Which end of a window is being typed. That settles the day of a time that names none.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    /// It stays on the day that it was on `before`, if that has such a time.
    Start { before: f64 },
    /// It is the first such time after the `start`.
    End { start: f64 },
}

/// The seconds since midnight of "17:30", "5:30 pm", "17.30", "17h30", "1730" or "17". "17.5" is half
/// past, and other fractions could be minutes or hours.
pub fn time_of_day(text: &str) -> Option<f64> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.strip_suffix(" Uhr").unwrap_or(text);
    let clock = match text
        .split_once(['.', ',', 'h'])
        .filter(|own| is_digits(own.0) && !own.1.is_empty())
    {
        Some((hours, "5")) => format!("{hours}:30"),
        Some((hours, "0")) => format!("{hours}:00"),
        Some((hours, minutes)) => format!("{hours}:{minutes}"),
        None if is_digits(text) && text.len() == 4 => format!("{}:{}", &text[..2], &text[2..]),
        None if is_digits(text) => format!("{text}:00"),
        None => text.into(),
    };
    spelling::clock(&clock).filter(|&seconds| seconds <= DAY)
}

/// With a start, a bare number is a time of day. Without one, it is in the grid's own numbers, unless those
/// are the hours of a day.
pub fn read_time(problem: &Problem, typed: &Typed, side: Side, label: &str) -> Result<f64, Error> {
    let (text, bare) = (typed.text().trim(), typed.amount(label).ok().flatten());
    let as_duration = || {
        let duration = typed.duration(label, unit(problem))?;
        duration.ok_or_else(|| Error::invalid(label, "empty", "a time"))
    };
    let is_hours = unit(problem) == Some(TimeUnit::Hours);
    let calendar = match (problem.calendar(), time_of_day(text), bare) {
        (None, Some(seconds), Some(..=24.0)) if is_hours => return Ok(seconds / HOUR),
        (None, ..) => return as_duration(),
        (Some(calendar), ..) => calendar,
    };
    let invalid = |expected: &str| Err(Error::invalid(label, quoted(text), expected));
    let grid = problem.grid();
    let within = |time: &f64| (grid.start()..=grid.end()).contains(time);
    let (text, is_repeat) = text
        .strip_suffix(AGAIN)
        .map_or((text, false), |rest| (rest, true));
    let times = |moments: Vec<Moment>| -> Vec<f64> {
        let all = moments.into_iter().flat_map(|own| calendar.times_near(own));
        all.filter(|&time| !is_repeat || calendar.is_repeat(time))
            .collect()
    };
    if let Some(seconds) = time_of_day(text) {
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
    if bare.is_some() {
        return invalid("a time of day such as 17:30, or a duration with its unit");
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
            _ if calendar.has_date => invalid("a time such as 06:00, Tue 06:00 or 20 Jan 06:00"),
            _ => invalid("a time such as 06:00 or day 2 06:00"),
        },
    }
}

/// Each moment that `text` could name.
fn dated(problem: &Problem, calendar: &Calendar, text: &str) -> Vec<Moment> {
    let splits = text.match_indices(' ').map(|(at, _)| text.split_at(at));
    // Digits alone may be the day or the year.
    let splits = splits.filter(|(_, time)| time.trim().parse::<u32>().is_err());
    let mut timed = splits.filter_map(|(day, time)| Some((day, time_of_day(time.trim())?)));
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
