//! Dates and clock times. This picks the pattern that a cell's shape suggests, and jiff reads it.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

/// The seconds in "6:15", "06:15:30.5" or "6:15 PM". Hours may pass 24.
pub fn clock(cell: &str) -> Option<f64> {
    // Hours are counted apart, since elapsed times pass 24 and some clocks write "0:15 AM".
    let (hours, rest) = cell.split_once(':')?;
    let digits = rest.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
    let hours = match (hours.parse::<u32>().ok()?, rest[digits.len()..].trim()) {
        (hours, "") => hours,
        (hours @ ..=12, "AM" | "am") => hours % 12,
        (hours @ ..=12, "PM" | "pm") => hours % 12 + 12,
        _ => return None,
    };
    let (pattern, digits) = match digits.as_bytes() {
        [_, _] => ("%M", digits),
        // jiff stops at nanoseconds, and a double that is printed in full goes further.
        [_, _, b':', ..] if has_surplus_digits(digits) => ("%M:%S%.f", digits.get(..15)?),
        [_, _, b':', ..] => ("%M:%S%.f", digits),
        _ => return None,
    };
    let time =
        BrokenDownTime::parse(pattern, digits.replace(',', ".").trim_end_matches('.')).ok()?;
    // jiff takes the 60th second for the 59th, which would make two rows one time.
    let whole = time.second().unwrap_or(0) + i8::from(digits.get(3..5) == Some("60"));
    let seconds = (1e9 * f64::from(whole) + f64::from(time.subsec_nanosecond().unwrap_or(0))) / 1e9;
    Some(3600.0 * f64::from(hours) + 60.0 * f64::from(time.minute()?) + seconds)
}

/// Whether more digits, and nothing else, follow "mm:ss.nnnnnnnnn".
fn has_surplus_digits(text: &str) -> bool {
    text.len() > 15 && text.bytes().skip(15).all(|byte| byte.is_ascii_digit())
}

/// The number of a day written as "2024-03-01", "1.3.2024" or "3/1/24".
pub fn date(text: &str, is_day_first: bool) -> Option<i32> {
    let marks = ['-', '/', '.'];
    let (first, last) = (text.find(marks)?, text.rfind(marks)?);
    let is_day_first = is_day_first || text.contains('.');
    let pattern = match (first, text.len() - last - 1, is_day_first) {
        _ if first == last || text.contains([' ', '+']) => return None,
        (4, ..) => "%Y/%m/%d",
        (_, 4, true) => "%d/%m/%Y",
        (_, 4, false) => "%m/%d/%Y",
        (_, 2, true) => "%d/%m/%y",
        (_, 2, false) => "%m/%d/%y",
        _ => return None,
    };
    let date = Date::strptime(pattern, text.replace(marks, "/")).ok()?;
    i32::try_from(date.duration_since(Date::ZERO).as_hours() / 24).ok()
}

/// The day of a date with or without a time and an offset, and the seconds into it in UTC.
pub fn moment(cell: &str, is_day_first: bool) -> Option<(i32, f64)> {
    let (day, time) = cell.split_once(['T', ' ']).unwrap_or((cell, "0:00"));
    let day = date(day, is_day_first)?;
    let time = time.trim().trim_end_matches("UTC").trim_end_matches('Z');
    let (time, zone) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    Some((day, clock(time.trim_end())? - f64::from(offset(zone)?)))
}

/// The seconds in "+1", "+01", "+0100" or "+01:00", or 0 for no text.
fn offset(zone: &str) -> Option<i32> {
    let Some((sign, digits)) = zone.split_at_checked(1) else {
        return Some(0);
    };
    let padded = match digits.replace(':', "") {
        digits if digits.is_empty() => return None,
        hours if hours.len() <= 2 => format!("{sign}{hours:0>2}00"),
        digits => format!("{sign}{digits:0>4}"),
    };
    Some(
        BrokenDownTime::parse("%z", padded)
            .ok()?
            .offset()?
            .seconds(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clock_times_are_read_in_each_spelling() {
        let read = [
            ("6:15", 22_500.0),
            ("06:15:30,5", 22_530.5),
            ("6:15:5", 22_505.0),
            ("0:00:60", 60.0),
            ("0:15 AM", 900.0),
            ("12:15am", 900.0),
            ("12:00:01 PM", 43_201.0),
            ("100:00:00", 360_000.0),
            ("0:00:00.25000000000000006", 0.25),
        ];
        for (text, seconds) in read {
            assert_eq!(clock(text), Some(seconds), "{text}");
        }
        for text in [
            "6:5",
            "6:60",
            "13:00 PM",
            "6:15 h",
            "-1:00",
            "6:15:",
            "0:00:00.2500000000?",
        ] {
            assert_eq!(clock(text), None, "{text}");
        }
    }

    #[test]
    fn each_spelling_of_a_moment_is_the_same_moment() {
        let (day, _) = moment("2024-02-28", false).unwrap();
        let spellings = [
            "2024-03-01T06:00:00Z",
            "2024/3/1 6:00 UTC",
            "1.3.2024 06:00",
            "3/1/24 6:00 AM",
            "2024-03-01 07:00+1",
            "2024-03-01 07:00+01",
            "2024-03-01 07:00+1:00",
            "2024-03-01T11:30:00.000+0530",
            "2024-03-01 02:30:00 -03:30",
        ];
        for text in spellings {
            assert_eq!(moment(text, false), Some((day + 2, 21_600.0)), "{text}");
        }
        assert_eq!(date("1/3/2024", true), Some(day + 2));
        for text in [
            "2023-02-29",
            "13/1/2024",
            "1.3",
            "1.234.567",
            "2024-03-01 6:00+",
        ] {
            assert_eq!(moment(text, false), None, "{text}");
        }
    }
}
