//! The runs as the events of an iCalendar file (RFC 5545).

use std::fmt::Write;

use ics::properties::{Description, DtEnd, DtStart, Summary, Transp};
use ics::{Event, ICalendar, escape_text};
use twox_hash::XxHash3_128;

use super::runs::{names, on_runs};
use crate::problem::time::{Calendar, Moment};
use crate::problem::{Error, Problem, Rounded, number, within};
use crate::work::Meter;

/// Calendars take far fewer.
const MOST_EVENTS: usize = 50_000;
/// In characters.
const LONGEST_TITLE: usize = 200;
const CLOSING: &str = "END:VCALENDAR\r\n";

/// In UTC if the zone is known. Otherwise the times float, and are those of the calendar's own zone.
fn stamp(calendar: &Calendar, time: f64) -> String {
    let in_utc = calendar.in_utc(time);
    let moment = in_utc.unwrap_or_else(|| calendar.at(time));
    let whole = Moment {
        zone: None,
        ..moment
    }
    .after(moment.seconds.round() - moment.seconds);
    whole.iso().replace(['-', ':'], "") + in_utc.map_or("", |_| "Z")
}

pub async fn calendar(
    problem: &Problem,
    schedule: &[Rounded],
    meter: &Meter,
) -> Result<String, Error> {
    let calendar = problem.calendar().filter(|calendar| calendar.has_date);
    let calendar =
        calendar.ok_or_else(|| Error::malformed("A calendar", "needs a start with a date"))?;
    let runs = || on_runs(schedule, 0..problem.grid().cells());
    within("The calendar", runs().count(), MOST_EVENTS, "events")?;
    if runs().next().is_none() {
        return Err(Error::malformed(
            "The calendar",
            "would be empty, since nothing is ever on",
        ));
    }
    let plain = |text: &str| -> String {
        let kept = text.chars().take(LONGEST_TITLE);
        escape_text(
            kept.map(|c| if c.is_control() { ' ' } else { c })
                .collect::<String>(),
        )
        .into()
    };
    let (names, written) = (names(problem), stamp(&calendar, problem.grid().start()));
    let written = format!("{}Z", written.trim_end_matches('Z'));
    // The events are written one at a time, so that a long calendar takes turns.
    let mut text = ICalendar::new("2.0", "-//Switchback//Schedule//EN")
        .to_string()
        .replace(CLOSING, "");
    for run in runs() {
        let ((start, end), name) = (run.times(problem), plain(&names[run.control]));
        // The same run has the same id in every export, so importing it again makes no second event.
        let id = XxHash3_128::oneshot(
            format!(
                "{} {name} {}",
                run.control,
                calendar
                    .in_utc(start)
                    .map_or(start.to_string() + &written, Moment::iso)
            )
            .as_bytes(),
        );
        let mut event = Event::new(format!("{id:032x}@switchback"), &written);
        let (from, to) = (stamp(&calendar, start), stamp(&calendar, end));
        event.push(DtStart::new(&from));
        // An end must come after its start, which in the hour that comes twice a floating one may not.
        if to > from {
            event.push(DtEnd::new(to));
        }
        event.push(Summary::new(format!("{name} on")));
        if let Some(rating) = &problem.controls()[run.control].rating {
            event.push(Description::new(plain(
                format!("{} {}", number(rating.value), rating.unit).trim_end(),
            )));
        }
        event.push(Transp::transparent());
        _ = write!(text, "{event}");
        meter.spend(200).await;
    }
    Ok(text + CLOSING)
}
