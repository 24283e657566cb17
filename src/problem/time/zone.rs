//! Time zones, from the IANA database that jiff brings.

use jiff::Timestamp;
use jiff::tz::{self, TimeZone};

use super::moment::{DAY, Moment, Offset};
use crate::problem::error::{Error, quoted};

#[derive(Clone, Debug, PartialEq)]
pub struct Zone(TimeZone);

/// Local clocks are set anew.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turn {
    /// What they show as it happens, by the old setting and by the new.
    pub before: Moment,
    pub after: Moment,
}

impl Turn {
    /// How far they are put forward, in seconds.
    pub fn shift(self) -> f64 {
        self.after.since(self.before)
    }
}

fn timestamp(instant: Moment) -> Timestamp {
    let seconds = instant.in_utc().since(Moment::default()).floor() as i64;
    let seconds = seconds.clamp(Timestamp::MIN.as_second(), Timestamp::MAX.as_second());
    Timestamp::from_second(seconds).unwrap_or_default()
}

impl Zone {
    /// The zone of an IANA name, in any case of letters.
    pub fn named(name: &str) -> Option<Self> {
        TimeZone::get(name)
            .ok()
            .filter(|zone| !zone.is_unknown())
            .map(Self)
    }

    /// The same, or an error about `place`.
    pub fn required(name: &str, place: &str) -> Result<Self, Error> {
        Self::named(name).ok_or_else(|| {
            Error::invalid(
                place,
                quoted(name),
                "the name of a time zone, such as Europe/Berlin",
            )
        })
    }

    /// The same for a name as it is typed, which may be that of the city alone.
    pub fn typed(text: &str, place: &str) -> Result<Self, Error> {
        let city = format!("/{}", text.replace(' ', "_").to_lowercase());
        let whole = || Self::names().find(|name| name.to_lowercase().ends_with(&city));
        Self::required(text, place)
            .or_else(|error| whole().as_deref().and_then(Self::named).ok_or(error))
    }

    /// One whose name, with its region, is a word of `text`.
    pub fn within(text: &str) -> Option<Self> {
        let words = text.split(|c: char| !c.is_alphanumeric() && !"/_-".contains(c));
        words
            .filter(|word| word.contains('/') && word.starts_with(char::is_alphabetic))
            .find_map(Self::named)
    }

    pub fn names() -> impl Iterator<Item = String> {
        tz::db().available().map(|name| name.to_string())
    }

    pub fn name(&self) -> &str {
        self.0.iana_name().unwrap_or("UTC")
    }

    /// What its clocks show at `instant`. Offsets from before standard time are rounded to minutes.
    pub fn at(&self, instant: Moment) -> Moment {
        let minutes = (f64::from(self.0.to_offset(timestamp(instant)).seconds()) / 60.0).round();
        let offset = match self.name() {
            "UTC" => Offset::Utc,
            _ => Offset::Minutes(minutes as i32),
        };
        Moment {
            offset: Some(offset),
            ..instant.in_utc().after(60.0 * minutes)
        }
    }

    /// `shown` with the offsets of a day before and of a day after, the earlier instant first.
    fn candidates(&self, shown: Moment) -> [Moment; 2] {
        [-DAY, DAY].map(|away| Moment {
            offset: self.at(shown.without_offset().after(away)).offset,
            ..shown
        })
    }

    /// When its clocks show `shown`: twice where they are put back, and never where they are put
    /// forward past it.
    pub fn instants(&self, shown: Moment) -> impl Iterator<Item = Moment> {
        let [first, second] = self.candidates(shown);
        let both = [Some(first), Some(second).filter(|second| *second != first)];
        (both.into_iter().flatten()).filter(|&own| self.at(own).offset == own.offset)
    }

    /// `moment` on its clocks. One without an offset is the first such time, and if that is skipped,
    /// the one that clocks would show had they not been put forward.
    pub fn local(&self, moment: Moment) -> Moment {
        self.at(match moment.offset {
            Some(_) => moment,
            None => (self.instants(moment).next()).unwrap_or_else(|| self.candidates(moment)[0]),
        })
    }

    /// The changes of its clocks after `instant`.
    pub fn turns(&self, instant: Moment) -> impl Iterator<Item = Turn> {
        let turns = self.0.following(timestamp(instant)).map(|transition| {
            let at = Moment::default().after(transition.timestamp().as_second() as f64);
            Turn {
                before: self.at(at.after(-1.0)).after(1.0),
                after: self.at(at),
            }
        });
        turns.filter(|turn| turn.shift() != 0.0)
    }
}
