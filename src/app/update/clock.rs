//! Giving the work a unit, a horizon in it, a start and a zone.

use crate::app::editing::{Document, Edit};
use crate::app::rules;
use crate::app::state::State;
use crate::app::terms;
use crate::app::typed::Typed;
use crate::problem::time::{DAY, Moment, Zone, duration, spelling};
use crate::problem::{Clock, Error, TimeUnit, quoted};

/// Takes `document`, in which the time has changed. What held for every day still does.
fn retime(state: &mut State, document: Document) -> Result<(), Error> {
    let spec = rules::with_days_kept(state.problem(), &document.problem)?;
    state.record(document.with_spec(spec)?);
    Ok(())
}

/// The numbers stay as they are, and so the real times change.
pub(super) fn set_unit(state: &mut State, unit: Option<TimeUnit>) -> Result<(), Error> {
    let before = state.problem().spec().clock.clone();
    let clock = unit.map(|unit| Clock {
        unit,
        changes: Vec::new(),
        ..before.clone().unwrap_or_default()
    });
    if unit == terms::unit(state.problem()) {
        return Ok(());
    }
    retime(state, state.document().edited(Edit::Clock(clock))?)?;
    let horizon = terms::duration_in_full(state.problem(), state.problem().grid().horizon());
    match (before, unit) {
        (Some(_), Some(unit)) => state.note(format!(
            "The same numbers now count in {}, so the horizon is {horizon}.",
            unit.plural()
        )),
        (Some(before), None) if before.start.is_some() || before.time_of_day.is_some() => {
            state.note("Without a unit, the time has no start either.")
        }
        _ => {}
    }
    Ok(())
}

/// A horizon such as "24 h" gives its unit to work that has none.
pub(super) fn set_horizon(state: &mut State, typed: &Typed, label: &str) -> Result<(), Error> {
    let (own, text) = (terms::unit(state.problem()), typed.text().trim());
    let named = duration::read(text).filter(|_| own.is_none()).map(|_| {
        let word = text
            .split(|c: char| !c.is_alphabetic())
            .find(|word| !word.is_empty());
        let seconds = word
            .and_then(duration::unit)
            .unwrap_or(TimeUnit::Hours.seconds());
        TimeUnit::all()
            .rfind(|unit| unit.seconds() <= seconds)
            .unwrap_or_default()
    });
    let horizon = typed.duration(label, own.or(named))?;
    let horizon = horizon.ok_or_else(|| Error::invalid(label, "empty", "a number"))?;
    let mut document = state.document().edited(Edit::Horizon(horizon))?;
    if let Some(unit) = named {
        document = document.edited(Edit::Clock(Some(Clock::new(unit))))?;
    }
    retime(state, document)
}

/// Starts `clock` at `moment`, in the zone that the work has. Work without one gets the user's, unless
/// `moment` has the offset of some other place.
fn place(clock: &mut Clock, mut moment: Moment, state: &State) {
    let own = state.problem().calendar();
    let fits = |zone: &Zone| {
        moment.offset.is_none_or(|offset| offset.minutes() == 0)
            || zone.at(moment).since(moment) == 0.0
    };
    let local = || Zone::named(&(state.host.zone)()?).filter(fits);
    let zone = own.as_ref().and_then(|own| own.zone.clone()).or_else(local);
    if zone.is_none() {
        moment.offset = moment.offset.or(own.and_then(|own| own.start.offset));
    }
    (clock.start, clock.zone) = (Some(moment.iso()), zone.map(|zone| zone.name().into()));
}

/// A start that is a known instant stays that, and one that is only a local time stays that.
pub(super) fn set_zone(state: &mut State, typed: &Typed, label: &str) -> Result<(), Error> {
    let (problem, text) = (state.problem(), typed.text().trim());
    if text == terms::zone(problem).unwrap_or_default() {
        return Ok(());
    }
    let calendar = problem.calendar().filter(|own| own.has_date);
    let Some((calendar, before)) = calendar.zip(problem.spec().clock.as_ref()) else {
        return Err(Error::malformed(label, "needs a start with a date"));
    };
    let mut start = calendar.start;
    if before
        .start
        .as_deref()
        .and_then(spelling::iso)
        .is_some_and(|own| own.offset.is_none())
    {
        start = start.without_offset();
    }
    let mut clock = Clock::new(before.unit);
    match (Zone::typed(text, label), spelling::offset(text)) {
        (Ok(zone), _) => clock.zone = Some(zone.name().into()),
        (_, Some(None)) => start = start.without_offset(),
        (_, Some(Some(offset))) => {
            let ahead = start
                .offset
                .map_or(0, |own| offset.minutes() - own.minutes());
            start = Moment {
                offset: Some(offset),
                ..start.after(60.0 * f64::from(ahead))
            };
        }
        (Err(error), None) => return Err(error),
    }
    retime(
        state,
        state
            .document()
            .edited(Edit::Clock(Some(clock.start(start.iso()))))?,
    )
}

pub(super) fn set_start(state: &mut State, typed: &Typed, label: &str) -> Result<(), Error> {
    let (before, text) = (state.problem().spec().clock.clone(), typed.text().trim());
    if text == terms::start(state.problem()) {
        return Ok(());
    }
    let mut clock = Clock::new(before.as_ref().map_or(TimeUnit::Hours, |clock| clock.unit));
    let invalid = |expected: &str| Err(Error::invalid(label, quoted(text), expected));
    match (
        // Digits alone may be a year.
        terms::time_of_day(text).filter(|_| text.parse::<u32>().is_err()),
        [true, false].map(|is_day_first| spelling::moment(text, is_day_first)),
    ) {
        _ if text.is_empty() => {}
        (Some(seconds @ ..DAY), _) => {
            clock.time_of_day = Some(Moment::default().after(seconds).time_of_day(false))
        }
        (_, [Some(one), Some(other)]) if one != other => {
            return invalid("clear about the day and the month, as 2026-03-01 and 1 Mar 2026 are");
        }
        (_, [Some(moment), _] | [_, Some(moment)]) => place(&mut clock, moment.after(0.0), state),
        _ => return invalid("a date such as 2026-03-01 06:00, or a time of day"),
    }
    retime(state, state.document().edited(Edit::Clock(Some(clock)))?)?;
    match before {
        None => state.note("The time had no unit, so it now counts in hours."),
        Some(before)
            if !before.changes.is_empty()
                && state
                    .problem()
                    .calendar()
                    .is_none_or(|own| own.zone.is_none()) =>
        {
            state.note("The clock changes belonged to the old start, and are gone.")
        }
        Some(_) => {}
    }
    Ok(())
}
