//! The runs as the events of an iCalendar file (RFC 5545).

use std::fmt::Write;

use ics::properties::{Description, DtEnd, DtStart, Duration, Sequence, Summary, Transp};
use ics::{Event, ICalendar, escape_text};
use twox_hash::XxHash3_128;

use super::runs::{GOES_ON, names, on_runs};
use crate::problem::time::{Calendar, Moment};
use crate::problem::{Error, Problem, Rounded, number, within};
use crate::work::Meter;

/// Calendars take far fewer.
const MOST_EVENTS: usize = 50_000;
/// In characters.
const LONGEST_TITLE: usize = 200;
const CLOSING: &str = "END:VCALENDAR\r\n";

/// The start of 2020 in seconds since 1970. A sequence number counts the seconds from then, which fit
/// its 32 bits for 68 years.
const FIRST_SEQUENCE: i64 = 1_577_836_800;

/// In UTC if that is known. Otherwise the times float, and are those of the calendar's own zone.
fn moment(calendar: &Calendar, time: f64) -> Moment {
    calendar.in_utc(time).unwrap_or_else(|| calendar.at(time))
}

fn stamp(moment: Moment) -> String {
    let whole = moment.after(moment.seconds.round() - moment.seconds);
    whole.iso().replace(['-', ':'], "")
}

/// A run has the same id in every export, whatever the horizon, so importing it again makes no second event.
fn id(calendar: &Calendar, control: usize, name: &str, start: f64) -> String {
    let own = moment(calendar, start);
    let is_repeated = own.offset.is_none() && calendar.is_repeat(start);
    let key = format!(
        "{control} {name} {}{}",
        own.rounded().iso(),
        if is_repeated { " again" } else { "" }
    );
    format!("{:032x}@switchback", XxHash3_128::oneshot(key.as_bytes()))
}

/// `date` is that of the export, in seconds since 1970. Of two events with one id, the later one counts.
pub async fn calendar(
    problem: &Problem,
    schedule: &[Rounded],
    date: i64,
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
    let written = stamp(Moment::default().after(date as f64).in_utc());
    let (names, sequence) = (names(problem), (date - FIRST_SEQUENCE).max(0).to_string());
    let unit = (problem.spec().clock.as_ref()).map_or(1.0, |clock| clock.unit.seconds());
    // The events are written one at a time, so that a long calendar takes turns.
    let mut text = ICalendar::new("2.0", "-//Switchback//Schedule//EN")
        .to_string()
        .replace(CLOSING, "");
    for run in runs() {
        let ((start, end), name) = (run.times(problem), plain(&names[run.control]));
        let (beginning, until) = (run.beginning(problem), run.goes_on_until(problem));
        let is_dated = |time: &f64| calendar.at(*time).date().is_some();
        let start = Some(beginning).filter(is_dated).unwrap_or(start);
        let end = until.filter(is_dated).unwrap_or(end);
        let mut event = Event::new(id(&calendar, run.control, &name, start), &written);
        event.push(Sequence::new(&sequence));
        let [from, to] = [start, end].map(|time| stamp(moment(&calendar, time)));
        event.push(DtStart::new(&from));
        // An end must come after its start, which in the hour that comes twice a floating one may not.
        match to > from {
            true => event.push(DtEnd::new(to)),
            false => event.push(Duration::new(format!(
                "PT{}S",
                ((end - start) * unit).round().max(1.0)
            ))),
        }
        event.push(Summary::new(format!("{name} on")));
        let rating = problem.controls()[run.control].rating.iter();
        let rating = rating.map(|rating| {
            format!("{} {}", number(rating.value), rating.unit)
                .trim_end()
                .into()
        });
        let remarks: Vec<String> = rating
            .chain(until.map(|_| format!("It {GOES_ON}")))
            .collect();
        if !remarks.is_empty() {
            event.push(Description::new(plain(&remarks.join(". "))));
        }
        event.push(Transp::transparent());
        _ = write!(text, "{event}");
        meter.spend(200).await;
    }
    Ok(text + CLOSING)
}
