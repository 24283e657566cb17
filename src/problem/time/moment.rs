//! A reading of a clock on the wall, and how it is written.

use jiff::SignedDuration;
use jiff::civil::Date;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;
const EPOCH: Date = Date::constant(1970, 1, 1);

/// How far a clock is ahead of UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offset {
    /// Written as Z.
    Utc,
    /// Minutes ahead of UTC.
    Minutes(i32),
}

impl Offset {
    pub fn minutes(self) -> i32 {
        match self {
            Self::Utc => 0,
            Self::Minutes(minutes) => minutes,
        }
    }

    pub fn moved(self, minutes: i32) -> Self {
        match minutes {
            0 => self,
            _ => Self::Minutes(self.minutes() + minutes),
        }
    }

    /// As it ends an ISO timestamp.
    pub fn suffix(self) -> String {
        let (sign, size) = match self {
            Self::Utc => return "Z".into(),
            Self::Minutes(minutes) => (if minutes < 0 { '-' } else { '+' }, minutes.abs()),
        };
        format!("{sign}{:02}:{:02}", size / 60, size % 60)
    }
}

/// Days and seconds are kept apart, so that a double holds the seconds to well below a microsecond.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moment {
    /// Since 1 January 1970.
    pub day: i32,
    /// Into that day.
    pub seconds: f64,
    pub offset: Option<Offset>,
}

pub fn day_of(date: Date) -> i32 {
    (date.duration_since(EPOCH).as_secs() / 86_400) as i32
}

impl Moment {
    pub fn midnight(day: i32) -> Self {
        Self {
            day,
            ..Self::default()
        }
    }

    /// So many seconds later on the same clock, to the microsecond.
    #[must_use]
    pub fn after(self, seconds: f64) -> Self {
        let microseconds = ((self.seconds + seconds) * 1e6).round();
        let days = (microseconds / (1e6 * DAY)).floor();
        Self {
            day: self.day.saturating_add(days as i32),
            seconds: (microseconds - days * 1e6 * DAY) / 1e6,
            offset: self.offset,
        }
    }

    /// To the millisecond, which hides the round-off of times that are far from 0.
    #[must_use]
    pub fn rounded(self) -> Self {
        self.after((self.seconds * 1e3).round() / 1e3 - self.seconds)
    }

    /// What clocks in UTC show. Without an offset, it is taken to be one of them.
    #[must_use]
    pub fn in_utc(self) -> Self {
        let ahead = 60.0 * f64::from(self.offset.map_or(0, Offset::minutes));
        Self {
            offset: Some(Offset::Utc),
            ..self.after(-ahead)
        }
    }

    /// The same reading, of a clock that is not known.
    #[must_use]
    pub fn without_offset(self) -> Self {
        Self {
            offset: None,
            ..self
        }
    }

    /// How many seconds the clock shows more than at `earlier`.
    pub fn since(self, earlier: Self) -> f64 {
        (f64::from(self.day) - f64::from(earlier.day)) * DAY + (self.seconds - earlier.seconds)
    }

    /// `None` outside the years 1 to 9999.
    pub fn date(self) -> Option<Date> {
        let since = SignedDuration::from_secs(86_400 * i64::from(self.day));
        EPOCH.checked_add(since).ok().filter(|date| date.year() > 0)
    }

    /// "06:15", or with the seconds if there are any or they are asked for.
    pub fn time_of_day(self, has_seconds: bool) -> String {
        let microseconds = (self.seconds * 1e6).round() as u64;
        let (whole, fraction) = (microseconds / 1_000_000, microseconds % 1_000_000);
        let (hours, minutes, seconds) = (whole / 3600, whole / 60 % 60, whole % 60);
        match (seconds, fraction) {
            (0, 0) if !has_seconds => format!("{hours:02}:{minutes:02}"),
            (_, 0) => format!("{hours:02}:{minutes:02}:{seconds:02}"),
            _ if fraction % 1000 == 0 => {
                format!(
                    "{hours:02}:{minutes:02}:{seconds:02}.{:03}",
                    fraction / 1000
                )
            }
            _ => format!("{hours:02}:{minutes:02}:{seconds:02}.{fraction:06}"),
        }
    }

    /// "2026-03-01".
    pub fn iso_date(self) -> String {
        let date = self.date().unwrap_or(EPOCH);
        format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day())
    }

    /// "2026-03-01T06:15:00+01:00".
    pub fn iso(self) -> String {
        let zone = self.offset.map(Offset::suffix).unwrap_or_default();
        format!("{}T{}{zone}", self.iso_date(), self.time_of_day(true))
    }
}
