//! Dates and times of day as people and programs write them. This finds the fields, in whatever order
//! and language, and jiff says which dates exist.

use jiff::civil::Date;

use super::moment::{HOUR, Moment, Offset, day_of};
use super::zone::Zone;

/// In English, German and French. Any beginning of three letters or more will do.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier",
    "february februar février",
    "march märz mrz mars",
    "april avril",
    "may mai",
    "june juni juin",
    "july juli juillet",
    "august août",
    "september septembre",
    "october oktober octobre",
    "november novembre",
    "december dezember décembre",
];
/// From Monday on. Any beginning of two letters or more will do.
const WEEKDAYS: [&str; 7] = [
    "monday montag",
    "tuesday dienstag",
    "wednesday mittwoch",
    "thursday donnerstag",
    "friday freitag",
    "saturday samstag",
    "sunday sonntag",
];
/// Hours ahead of UTC. CST and IST are left out, since each names several zones.
const ZONES: [(&str, i32); 12] = [
    ("wet", 0),
    ("cet mez bst west", 1),
    ("cest mesz eet", 2),
    ("eest msk", 3),
    ("jst", 9),
    ("aest", 10),
    ("aedt", 11),
    ("edt", -4),
    ("est cdt", -5),
    ("mdt", -6),
    ("mst pdt", -7),
    ("pst", -8),
];

fn position_among(names: &[&str], word: &str, shortest: usize) -> Option<usize> {
    let word = word.to_lowercase();
    let is_named = |names: &&str| names.split(' ').any(|name| name.starts_with(&word));
    (names.iter().position(is_named)).filter(|_| word.chars().count() >= shortest)
}

/// From 0 for Monday.
pub fn weekday(word: &str) -> Option<usize> {
    position_among(&WEEKDAYS, word, 2)
}

/// The digits that `text` begins with, and the rest.
fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn without<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The seconds in "6:15", "06:15:30.5", "6:15 PM" or "6 pm". Hours may pass 24.
pub fn clock(text: &str) -> Option<f64> {
    let is_clock = text.contains(':') || text.ends_with(char::is_alphabetic) || text.ends_with('.');
    let (seconds, rest) = leading_clock(Some(text).filter(|_| is_clock)?, &[':'])?;
    rest.is_empty().then_some(seconds)
}

/// The time that `text` begins with, whose fields any of `marks` part, and what follows it.
fn leading_clock<'a>(text: &'a str, marks: &[char]) -> Option<(f64, &'a str)> {
    let (hours, mut rest) = digits(text);
    let (mut hours, mut seconds) = (hours.parse::<u32>().ok()?, 0.0);
    // Seconds may have one digit, and a leap second is the 60th.
    for (worth, lengths, most) in [(60.0, 2..=2, 59), (1.0, 1..=2, 60)] {
        let Some((field, after)) = rest.strip_prefix(marks).map(digits) else {
            break;
        };
        let whole = field.parse::<u8>().ok();
        let whole = whole.filter(|&whole| whole <= most && lengths.contains(&field.len()))?;
        (seconds, rest) = (seconds + worth * f64::from(whole), after);
        let is_next_field = worth > 1.0 && rest.starts_with(marks);
        if let Some((fraction, after)) = rest.strip_prefix(['.', ',']).map(digits)
            && !is_next_field
        {
            let kept = &fraction[..fraction.len().min(9)];
            let parts = kept.parse::<u32>().map_or(0.0, f64::from);
            (seconds, rest) = (
                seconds + worth * parts / 10_f64.powi(kept.len() as i32),
                after,
            );
            break;
        }
    }
    let word = rest.trim_start();
    for (name, added) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some(after) = without(word, name) {
            (hours, rest) = (
                Some(hours).filter(|&hours| hours <= 12)? % 12 + added,
                after,
            );
        }
    }
    let rest = without(word, "uhr").unwrap_or(rest);
    Some((HOUR * f64::from(hours) + seconds, rest))
}

/// The day of "2024-03-01", "1.3.2024", "3/1/24", "Fri, 1 March 2024" or "Mar 1st, 2024".
pub fn date(text: &str, is_day_first: bool) -> Option<i32> {
    let (mut numbers, mut count, mut month, mut mark) = ([""; 3], 0, None, None);
    let (mut rest, mut is_alike) = (text, true);
    while let Some(next) = rest.chars().next() {
        let end = rest.find(|c: char| !c.is_alphabetic());
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        if next.is_ascii_digit() {
            (*numbers.get_mut(count)?, rest) = digits(rest);
            count += 1;
        } else if word.is_empty() {
            "-/., \u{a0}".contains(next).then_some(())?;
            // What parts the first two numbers must part the next two.
            if count > 0 && !digits(&rest[next.len_utf8()..]).0.is_empty() {
                let before = &text[..text.len() - rest.len()];
                let own = if before.ends_with('.') { '.' } else { next };
                is_alike &= "-/.".contains(own) && *mark.get_or_insert(own) == own;
            }
            rest = &rest[next.len_utf8()..];
        } else {
            match position_among(&MONTHS, word, 3) {
                Some(found) if month.is_none() => month = Some(found as i8 + 1),
                _ if ["st", "nd", "rd", "th", "of", "at"].contains(&&*word.to_lowercase()) => {}
                _ => _ = weekday(word)?,
            }
            rest = after;
        }
    }
    let is_year = |field: &str| field.len() == 4;
    let (year, month, day) = match (month, &numbers[..count]) {
        (Some(month), &[year, day]) if is_year(year) => (year, month, day),
        (Some(month), &[day, year]) => (year, month, day),
        _ if month.is_some() || !is_alike || text.starts_with(['-', '.']) => return None,
        (_, &[year, month]) if is_year(year) && month.len() == 2 && mark == Some('-') => {
            (year, short(month)?, "1")
        }
        (_, &[year, month, day]) if is_year(year) => (year, short(month)?, day),
        (_, &[day, month, year]) if is_day_first || mark == Some('.') => (year, short(month)?, day),
        (_, &[month, day, year]) => (year, short(month)?, day),
        _ => return None,
    };
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year @ 1..) => year,
        (2, year @ 69..) => 1900 + year,
        (2, year) => 2000 + year,
        _ => return None,
    };
    Date::new(year, month, short(day)?).ok().map(day_of)
}

fn short(field: &str) -> Option<i8> {
    field.parse().ok().filter(|_| field.len() <= 2)
}

/// The moment of digits alone: a date of eight, and then two for each of hours, minutes and seconds.
pub fn compact(text: &str) -> Option<Moment> {
    let field = |at: usize| text.get(at..at + 2).map_or(Some(0), short);
    let date = Date::new(text.get(..4)?.parse().ok()?, field(4)?, field(6)?).ok()?;
    let [hours, minutes, seconds] = [field(8)?, field(10)?, field(12)?].map(f64::from);
    let is_sound = matches!(text.len(), 8 | 10 | 12 | 14) && digits(text).1.is_empty();
    (is_sound && hours <= 24.0 && minutes < 60.0 && seconds < 60.0).then(|| Moment {
        day: day_of(date),
        seconds: HOUR * hours + 60.0 * minutes + seconds,
        offset: None,
    })
}

/// A date, with or without a time and a zone.
pub fn moment(text: &str, is_day_first: bool) -> Option<Moment> {
    let (lead, after) = digits(text);
    if lead.len() == 8 {
        let time = after.strip_prefix(['T', 't', ' ', ':', '_', '-'])?;
        let (seconds, rest) = match digits(time) {
            (fields, rest) if fields.len() >= 4 => {
                (compact(&[lead, fields].concat())?.seconds, rest)
            }
            _ => leading_clock(time, &[':'])?,
        };
        return Some(Moment {
            seconds,
            offset: offset(rest)?,
            ..compact(lead)?
        });
    }
    let Some(at) = time_within(text) else {
        return date(text, is_day_first).map(Moment::midnight);
    };
    let before = text[..at]
        .strip_suffix(['T', 't', ':', '_'])
        .unwrap_or(&text[..at]);
    let (seconds, rest) = leading_clock(&text[at..], &[':', '.', 'h'])?;
    let (day, offset) = match (date(before, is_day_first), offset(rest)) {
        (Some(day), offset) => (day, offset?),
        // The date, or as C writes it the year, may follow the time.
        (None, _) => (date([before, rest].concat().trim(), is_day_first)?, None),
    };
    Some(Moment {
        day,
        seconds,
        offset,
    })
}

/// The year that stands for none. It is a leap year, and no table has dates in it.
pub const NO_YEAR: i16 = 4;

/// A day and a month before a time, as in "01/14 21:00" or "14.01. 21:00", in the year [`NO_YEAR`].
pub fn without_year(text: &str, is_day_first: bool) -> Option<Moment> {
    let (day, time) = text.split_once(' ')?;
    let mark = if day.ends_with('.') {
        ""
    } else {
        day.matches(['/', '-']).next()?
    };
    let day = date(&format!("{day}{mark}{NO_YEAR:04}"), is_day_first)?;
    Some(Moment {
        day,
        seconds: clock(time.trim())?,
        offset: None,
    })
}

/// Where the time of day begins.
fn time_within(text: &str) -> Option<usize> {
    let start_of_digits = |end: usize| text[..end].trim_end_matches(char::is_numeric).len();
    let follows_digit = |at: &usize| text[..*at].ends_with(|c: char| c.is_ascii_digit());
    let mut marks = text.match_indices(['T', 't']).map(|(at, _)| at);
    let is_before_digit = |at: &usize| !digits(&text[at + 1..]).0.is_empty();
    if let Some(at) = marks.find(|at| follows_digit(at) && is_before_digit(at)) {
        return Some(at + 1);
    } else if let Some(colon) = text.find(':') {
        // Web servers put a colon after the year too.
        let is_after_year = colon - start_of_digits(colon) == 4;
        return Some(if is_after_year {
            colon + 1
        } else {
            start_of_digits(colon)
        });
    }
    // "20", "20.15" or "8 PM", after a date that is whole without it.
    let hours = text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
    let (day, _) = hours.rsplit_once(' ')?;
    let is_date = |is_day_first| date(day, is_day_first).is_some();
    (is_date(true) || is_date(false)).then_some(day.len() + 1)
}

/// A timestamp that begins as ISO 8601 has it.
pub fn iso(text: &str) -> Option<Moment> {
    let (year, rest) = digits(text);
    let is_iso = year.len() == 4 && rest.starts_with('-') && text.len() >= 10;
    Some(moment(text, false).filter(|_| is_iso)?.after(0.0))
}

/// The offset in "Z", "+01:00", "+0100", "GMT+1", "CET" or "+01:00[Europe/Berlin]", or none in "" and
/// in "Europe/Berlin".
pub fn offset(text: &str) -> Option<Option<Offset>> {
    let text = text.trim();
    let name = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let text = name.unwrap_or(text);
    let offset = ["utc", "gmt", "z"]
        .iter()
        .find_map(|name| without(text, name));
    let offset = offset.unwrap_or(text).trim_start();
    let (sign, offset) = match offset.chars().next() {
        None => return Some((!text.is_empty()).then_some(Offset::Utc)),
        Some('+') => (1, &offset[1..]),
        Some(minus @ ('-' | '−')) => (-1, &offset[minus.len_utf8()..]),
        // Its offset depends on the date.
        Some(_)
            if Zone::within(text)
                .is_some_and(|zone| zone.name() == text.trim_matches(['[', ']'])) =>
        {
            return Some(None);
        }
        Some(_) => {
            let is_named = |names: &str| names.split(' ').any(|n| n.eq_ignore_ascii_case(text));
            let (_, hours) = ZONES.iter().find(|zone| is_named(zone.0))?;
            return Some(Some(Offset::Minutes(60 * hours)));
        }
    };
    let (hours, minutes, rest) = match digits(offset) {
        (both, rest) if both.len() > 2 => (&both[..both.len() - 2], &both[both.len() - 2..], rest),
        (hours, rest) => {
            let (minutes, rest) = rest.strip_prefix(':').map_or(("0", rest), digits);
            (hours, minutes, rest)
        }
    };
    let (hours, minutes, rest) = (short(hours)?, short(minutes)?, rest.trim_start());
    // A name may follow the offset, and adds nothing to it.
    let is_whole = rest.is_empty() || rest.starts_with(['[', '(']) && rest.ends_with([']', ')']);
    let ahead = sign * (60 * i32::from(hours) + i32::from(minutes));
    (is_whole && hours < 26 && minutes < 60).then_some(Some(Offset::Minutes(ahead)))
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
            ("12:00:01\u{202f}PM", 43_201.0),
            ("6 p.m.", 64_800.0),
            ("6:15 Uhr", 22_500.0),
            ("100:00:00", 360_000.0),
            ("0:00:00.25000000000000006", 0.25),
        ];
        for (text, seconds) in read {
            assert_eq!(clock(text), Some(seconds), "{text}");
        }
        for text in [
            "6",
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
        let iso = |text| moment(text, false).map(Moment::iso);
        for text in [
            "2024-03-01T18:00:00.000",
            "2024-03-01t18",
            "2024-03-01_18:00",
            "2024/3/1 18:00",
            "1.3.2024 18.00",
            "1. 3. 2024, 18:00 Uhr",
            "3/1/24 6:00 PM",
            "3/1/2024 6 pm",
            "01-MAR-2024 18:00:00",
            "1 Mar 24 18:00",
            "Fr, 1. März 2024 18:00",
            "Friday, March 1st, 2024 at 6:00 PM",
            "Fri Mar  1 18:00:00 2024",
            "01/Mar/2024:18:00:00",
            "18:00 1.3.2024",
            "20240301T180000",
            "20240301:1800",
            "20240301 18:00",
        ] {
            assert_eq!(iso(text).as_deref(), Some("2024-03-01T18:00:00"), "{text}");
        }
        for (text, zone) in [
            ("Z", "Z"),
            (" UTC", "Z"),
            ("+00:00", "+00:00"),
            ("+1", "+01:00"),
            ("+1:00", "+01:00"),
            (" (CET)", "+01:00"),
            ("+01:00[Europe/Berlin]", "+01:00"),
            (" GMT+0530 (India Standard Time)", "+05:30"),
            (" -03:30", "-03:30"),
        ] {
            let found = moment(&format!("2024-03-01 18:00{text}"), false).map(Moment::iso);
            assert_eq!(found, Some(format!("2024-03-01T18:00:00{zone}")), "{text}");
        }
        assert_eq!(date("1/3/2024", true), date("2024-03", false));
        for text in [
            "2023-02-29",
            "13/1/2024",
            "1.3",
            "1.234.567",
            "1 2 24",
            "1,2,24",
            "0.1 0.2",
            "run 1 March 2024",
            "2024-03-01 6:00+",
            "2024-03-01 6:00 CST",
        ] {
            assert_eq!(iso(text), None, "{text}");
        }
    }
}
