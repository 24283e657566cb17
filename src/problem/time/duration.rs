//! Durations as people and programs write them.

use super::moment::{DAY, HOUR};
use super::spelling;

/// From the longest down, with the seconds in each.
const UNITS: [(f64, &str); 7] = [
    (7.0 * DAY, "w wk week weeks"),
    (DAY, "d day days tag tage"),
    (HOUR, "h hr hrs hour hours std stunde stunden"),
    (60.0, "m min mins minute minutes minuten"),
    (1.0, "s sec secs second seconds sek sekunden"),
    (1e-3, "ms msec millis millisecond milliseconds"),
    (1e-6, "µs μs microseconds"),
];

/// The seconds in a unit such as "min" or "hours".
pub fn unit(word: &str) -> Option<f64> {
    let is_named = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(word));
    UNITS
        .iter()
        .find(|unit| is_named(unit.1))
        .map(|unit| unit.0)
}

/// The seconds in "90 min", "1.5 h", "1 h 30", "1:30", "2 days 03:00:00" or "PT1H30M". A bare number
/// is none of these.
pub fn read(text: &str) -> Option<f64> {
    let is_iso = text.starts_with(['P', 'p']);
    let mut rest = text[usize::from(is_iso)..].trim();
    let (mut total, mut last, mut is_of_day) = (0.0, None::<f64>, !is_iso);
    loop {
        if let Some(after) = rest.strip_prefix(['T', 't']).filter(|_| is_iso) {
            (rest, is_of_day) = (after, true);
        }
        let digits = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',');
        let (amount, after) = rest.split_at(digits.unwrap_or(rest.len()));
        if after.starts_with(':') && last.is_none_or(|last| last >= DAY) {
            let clock = rest.strip_suffix('h').unwrap_or(rest).trim_end();
            let is_plain = clock.ends_with(|c: char| c.is_ascii_digit());
            return Some(total + spelling::clock(clock).filter(|_| is_plain)?);
        }
        // "1,500" is a thousand times too much or too little, whichever way it is read.
        let is_unclear = (amount.split_once(',')).is_some_and(|(a, b)| b.len() == 3 && a != "0");
        let amount: f64 = amount
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|_| !is_unclear)?;
        let after = after.trim_start();
        let letters = after.find(|c: char| !c.is_alphabetic() || is_iso && "Tt".contains(c));
        let (word, after) = after.split_at(letters.unwrap_or(after.len()));
        let seconds = match (word, last) {
            // A number at the end counts in the next unit down.
            ("", Some(DAY)) if after.is_empty() && amount < 24.0 => HOUR,
            ("", Some(last @ (HOUR | 60.0))) if after.is_empty() && amount < 60.0 => last / 60.0,
            // Before the T, an M is a month, which has no fixed length.
            _ => unit(word).filter(|&seconds| is_of_day || seconds >= DAY)?,
        };
        last.is_none_or(|last| seconds < last).then_some(())?;
        (total, last) = (total + amount * seconds, Some(seconds));
        rest = after.trim_start_matches([' ', ',', '\u{a0}']);
        if rest.is_empty() {
            return Some(total).filter(|total| total.is_finite());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_duration_is_the_same_duration() {
        for text in [
            "90 min",
            "90min",
            "90 Minutes",
            "1 h 30",
            "1h30",
            "1 h 30 min",
            "1h30m",
            "1.5 h",
            "1,5 Std",
            "1:30",
            "1:30 h",
            "01:30:00",
            "5400 s",
            "89 min 60 s",
            "0 days 01:30:00",
            "0 days, 1:30:00",
            "PT1H30M",
            "P0DT1H30M0S",
        ] {
            assert_eq!(read(text), Some(5400.0), "{text}");
        }
        assert_eq!(read("1 d 6"), Some(108_000.0));
        for text in [
            "90",
            "",
            "h",
            "1 h 90",
            "30 min 1 h",
            "1,500 s",
            "-1 h",
            "P1M",
            "1:30 PM",
            "1 kW",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
