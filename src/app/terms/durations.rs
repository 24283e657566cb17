//! Durations, of which η is one.

use crate::app::figures::{self, editable, figure};
use crate::problem::time::{DAY, HOUR};
use crate::problem::{Problem, TimeUnit};

pub fn unit(problem: &Problem) -> Option<TimeUnit> {
    problem.spec().clock.as_ref().map(|clock| clock.unit)
}

/// The seconds in the unit that suits so many, and its symbol.
pub(super) fn fitting_unit(seconds: f64) -> (f64, &'static str) {
    match seconds.abs() {
        0.0 => (1.0, "s"),
        ..0.1 => (1e-3, "ms"),
        ..60.0 => (1.0, "s"),
        ..HOUR => (60.0, "min"),
        size if size <= 2.0 * DAY => (HOUR, "h"),
        _ => (DAY, "d"),
    }
}

/// To about three digits: "12.5 min", or "1 h 30 min".
pub fn duration(problem: &Problem, value: f64) -> String {
    let Some(seconds) = unit(problem).map(|unit| value * unit.seconds()) else {
        return figure(value, 3);
    };
    match fitting_unit(seconds) {
        (HOUR, _) => spelled((seconds / 60.0).round() * 60.0),
        (DAY, _) if seconds < 100.0 * DAY => spelled((seconds / HOUR).round() * HOUR),
        // A field takes no exponent before a unit, and so these are given in the problem's own.
        _ if seconds != 0.0 && !(1e-7..1e12).contains(&seconds.abs()) => figure(value, 3),
        (length, symbol) => {
            let text = figure(seconds / length, 3);
            let is_padded = text.contains('.') && !text.contains('e');
            let text = if is_padded {
                text.trim_end_matches('0').trim_end_matches('.')
            } else {
                &text
            };
            format!("{text} {symbol}")
        }
    }
}

/// The same for an η. It is rounded up, so it is a limit that the schedule meets. A plain number is the
/// nearest, as in the paper, unless it would then look like a round limit that it breaks.
pub fn eta(problem: &Problem, value: f64) -> String {
    let value = if value < problem.grid().tie() {
        0.0
    } else {
        value
    };
    let Some(own) = unit(problem).map(TimeUnit::seconds) else {
        let looks_round = figure(value, 3) == figure(figures::rounded(value, 2), 3);
        return figure(
            if looks_round {
                figures::rounded_up(value, 3)
            } else {
                value
            },
            3,
        );
    };
    let (length, _) = fitting_unit(value * own);
    let size = value * own / length;
    let up = match length {
        HOUR => (size * 60.0 - 1e-6).ceil() / 60.0,
        DAY if size < 100.0 => (size * 24.0 - 1e-6).ceil() / 24.0,
        _ => figures::rounded_up(size, 3),
    };
    duration(problem, up * length / own)
}

/// With all its digits, as a field shows it and takes it back.
pub fn duration_in_full(problem: &Problem, value: f64) -> String {
    match unit(problem).map(|unit| value * unit.seconds()) {
        Some(seconds @ (0.0 | 1e-3..1e12)) => spelled(seconds),
        _ => editable(value),
    }
}

pub(super) fn spelled(seconds: f64) -> String {
    let (mut rest, mut parts) = (figures::rounded(seconds, 12), Vec::new());
    let units = [(DAY, "d"), (HOUR, "h"), (60.0, "min")];
    for (length, symbol) in units.into_iter().skip(usize::from(seconds <= 2.0 * DAY)) {
        let whole = (rest / length).floor();
        rest -= whole * length;
        parts.extend((whole > 0.0).then(|| format!("{whole} {symbol}")));
    }
    let rest = (rest * 1e6).round() / 1e6;
    parts.extend((rest > 0.0 || parts.is_empty()).then(|| format!("{rest} s")));
    parts.join(" ")
}

/// The nearest duration that has about `digits` digits as it is shown, such as 20 min and not 1,210 s.
pub fn rounded(problem: &Problem, value: f64, digits: usize) -> f64 {
    let Some(own) = unit(problem).map(TimeUnit::seconds) else {
        return figures::rounded(value, digits);
    };
    let length = match value * own {
        ..600.0 => 1.0,
        ..36_000.0 => 60.0,
        _ => HOUR,
    };
    let amount = figures::rounded(value * own / length, digits);
    let amount = if amount >= 10.0 {
        amount.round()
    } else {
        amount
    };
    amount * length / own
}
