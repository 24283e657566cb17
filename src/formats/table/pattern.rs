//! A short cut through a log's timestamps. Most differ from the one before in their time of day alone,
//! which is several times faster to read than all of them.

use crate::problem::time::{HOUR, Moment};

/// A timestamp whose time of day is plain digits.
pub struct Pattern<'a> {
    before: &'a [u8],
    after: &'a [u8],
    length: usize,
    moment: Moment,
}

impl<'a> Pattern<'a> {
    /// That of `text`, which has been read as `moment`.
    pub fn of(text: &'a str, moment: Moment) -> Option<Self> {
        let (before, rest) = text.as_bytes().split_at(text.find(':')?.checked_sub(2)?);
        let (time, after) =
            rest.split_at_checked(if rest.get(5) == Some(&b':') { 8 } else { 5 })?;
        let is_plain = matches!(before.last(), Some(b' ' | b'T'))
            && !after.iter().any(|byte| b"mM".contains(byte));
        (is_plain && plain_seconds(time)? == moment.seconds).then_some(Self {
            before,
            after,
            length: time.len(),
            moment,
        })
    }

    pub fn read(&self, text: &str) -> Option<Moment> {
        let time = text
            .as_bytes()
            .strip_prefix(self.before)?
            .strip_suffix(self.after)?;
        let seconds = plain_seconds(time).filter(|_| time.len() == self.length)?;
        Some(Moment {
            seconds,
            ..self.moment
        })
    }
}

/// Those of "06:15" or "06:15:30".
fn plain_seconds(time: &[u8]) -> Option<f64> {
    let field = |at: usize, limit: u8| match time.get(at..at + 2)? {
        &[tens @ b'0'..=b'5', ones @ b'0'..=b'9'] if at == 0 || time[at - 1] == b':' => {
            Some(10 * (tens - b'0') + ones - b'0')
                .filter(|&own| own < limit)
                .map(f64::from)
        }
        _ => None,
    };
    let seconds = if time.len() > 5 { field(6, 60)? } else { 0.0 };
    Some(HOUR * field(0, 24)? + 60.0 * field(3, 60)? + seconds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::time::spelling::moment;

    #[test]
    fn the_short_cut_gives_what_a_full_reading_does() {
        let times = [
            "06:15", "12:00", "23:59:59", "00:00:07", "24:00", "06:60", "6:15", "06-15", "06:15:3",
        ];
        let mut taken = 0;
        for day in ["2026-01-20T", "20.01.2026 ", "20/Jan/2026:", "20260120 "] {
            for ending in ["", "Z", "+01:00", ".000", ".5", " AM", " p.m.", " CET"] {
                let texts = times.map(|time| format!("{day}{time}{ending}"));
                let patterns = texts
                    .iter()
                    .filter_map(|text| Pattern::of(text, moment(text, true)?));
                for pattern in patterns {
                    for text in texts.iter().filter(|text| pattern.read(text).is_some()) {
                        assert_eq!(pattern.read(text), moment(text, true), "{text}");
                        taken += 1;
                    }
                }
            }
        }
        assert!(taken > 100);
    }
}
