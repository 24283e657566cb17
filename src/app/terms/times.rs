//! Points in time, with as much of the date as it takes to tell them apart.

use super::durations::{duration_in_full, unit};
use crate::app::figures::{editable, to_step};
use crate::problem::Problem;
use crate::problem::time::{Calendar, DAY, Moment, Offset};

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

/// It follows a time that clocks show for the second time, after they are put back.
pub(super) const AGAIN: &str = " again";

/// The names of a day.
pub(super) struct Day {
    pub weekday: &'static str,
    pub day: i8,
    pub month: &'static str,
    pub year: i16,
}

impl Day {
    pub fn of(moment: Moment) -> Self {
        let date = moment.date().unwrap_or_default();
        Self {
            weekday: WEEKDAYS[date.weekday().to_monday_zero_offset() as usize],
            day: date.day(),
            month: MONTHS[date.month() as usize - 1],
            year: date.year(),
        }
    }
}

/// How many midnights the horizon passes or ends at.
pub(super) fn days(problem: &Problem, calendar: &Calendar) -> i32 {
    calendar.at(problem.grid().end()).day - calendar.start.day
}

fn day_name(problem: &Problem, calendar: &Calendar, moment: Moment) -> String {
    let Day {
        weekday,
        day,
        month,
        year,
    } = Day::of(moment);
    let (days, own) = (days(problem, calendar), moment.day - calendar.start.day);
    let seconds = problem.grid().horizon() * unit(problem).unwrap_or_default().seconds();
    match days {
        _ if !calendar.has_date && seconds <= DAY && (0..=days).contains(&own) => String::new(),
        _ if !calendar.has_date => format!("day {} ", i64::from(own) + 1),
        _ if !(0..=days).contains(&own) => format!("{day} {month} {year} "),
        ..7 => format!("{weekday} "),
        7..365 => format!("{day} {month} "),
        _ => format!("{day} {month} {year} "),
    }
}

/// As a field shows it and takes it back: "Tue 06:00", "20 Jan 06:00", or the time since 0.
pub fn time_in_full(problem: &Problem, time: f64) -> String {
    match problem
        .calendar()
        .map(|calendar| (calendar.at(time), calendar))
    {
        Some((moment, calendar)) if moment.date().is_some() => {
            let again = if calendar.is_repeat(time) { AGAIN } else { "" };
            day_name(problem, &calendar, moment) + &moment.time_of_day(false) + again
        }
        _ => duration_in_full(problem, time),
    }
}

/// The same, no finer than it takes to tell the cells apart.
pub fn time_in_table(problem: &Problem, time: f64) -> String {
    let cell = problem.grid().smallest_cell();
    match unit(problem).map(|unit| unit.seconds()) {
        Some(own) => {
            let step = 10_f64.powf((cell * own / 5.0).log10().floor()).min(1.0);
            let ahead = problem
                .calendar()
                .map_or(time * own, |calendar| calendar.at(time).seconds);
            time_in_full(
                problem,
                time + ((ahead / step).round() * step - ahead) / own,
            )
        }
        None => to_step(time, cell / 5.0),
    }
}

/// From one time to another, each no finer than it takes to tell them apart: "Tue 06:00 to 06:15".
pub fn stretch(problem: &Problem, from: f64, to: f64) -> String {
    let Some(own) = unit(problem).map(|unit| unit.seconds()) else {
        let [from, to] = [from, to].map(|time| to_step(time, (to - from) / 5.0));
        return format!("t = {from} to {to}");
    };
    let step = match (to - from) * own {
        600.0.. => 60.0,
        seconds => 10_f64.powf((seconds / 5.0).log10().floor()).min(1.0),
    };
    let Some(calendar) = problem.calendar() else {
        let [from, to] = [from, to]
            .map(|time| duration_in_full(problem, (time * own / step).round() * step / own));
        return format!("{from} to {to}");
    };
    let [from, to] = [from, to].map(|time| {
        let moment = calendar.at(time);
        moment.after((moment.seconds / step).round() * step - moment.seconds)
    });
    let day = |moment: Moment| day_name(problem, &calendar, moment);
    let next = if to.day == from.day {
        String::new()
    } else {
        day(to)
    };
    format!(
        "{}{} to {next}{}",
        day(from),
        from.time_of_day(false),
        to.time_of_day(false)
    )
}

/// The start as its field shows it. It has an offset if clocks show that time twice.
pub fn start(problem: &Problem) -> String {
    let Some(calendar) = problem.calendar() else {
        return String::new();
    };
    let (start, time) = (calendar.start, calendar.start.time_of_day(false));
    let is_unclear =
        (calendar.zone.as_ref()).is_some_and(|zone| zone.local(start.without_offset()) != start);
    match (calendar.has_date, start.offset.filter(|_| is_unclear)) {
        (false, _) => time,
        (true, offset) => format!(
            "{} {time}{}",
            start.iso_date(),
            offset.map(Offset::suffix).unwrap_or_default()
        ),
    }
}

/// Whose clocks the times are those of, if that is known: "Europe/Berlin", or "UTC+01:00".
pub fn zone(problem: &Problem) -> Option<String> {
    let calendar = problem.calendar()?;
    Some(match &calendar.zone {
        Some(zone) => zone.name().into(),
        None => format!("UTC{}", calendar.start.offset?.suffix().trim_matches('Z')),
    })
}

/// The whole horizon, within a sentence.
pub fn extent(problem: &Problem) -> String {
    let (grid, length) = (
        problem.grid(),
        duration_in_full(problem, problem.grid().horizon()),
    );
    match problem.calendar() {
        Some(Calendar {
            start,
            has_date: true,
            ..
        }) => {
            let Day {
                weekday,
                day,
                month,
                year,
            } = Day::of(start);
            let zone = zone(problem).map_or(String::new(), |zone| format!(" {zone}"));
            format!(
                "{length} from {weekday} {day} {month} {year}, {}{zone}",
                start.time_of_day(false)
            )
        }
        Some(calendar) => format!("{length} from {}", calendar.start.time_of_day(false)),
        None if unit(problem).is_some() && grid.start() == 0.0 => format!("over {length}"),
        None => {
            let symbol = unit(problem).map_or(String::new(), |unit| format!(" {}", unit.symbol()));
            format!(
                "from {} to {}{symbol}",
                editable(grid.start()),
                editable(grid.end())
            )
        }
    }
}
