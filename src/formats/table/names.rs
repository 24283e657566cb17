//! What the name of a column hints at. Letter case never matters.

use crate::problem::time::duration;
use crate::problem::unit::{self, Unit};
use crate::problem::{MAX_UNIT, TimeUnit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hint {
    Time,
    /// The end of a cell.
    End,
    /// The length of a cell.
    Length,
    Index,
    Control,
    /// Something that is switched. Its column may hold the control, or any other figure about it.
    Device,
    State,
    /// A bound, a set point or the like, which is a control only for want of a better one.
    Aside,
    /// A price or a measurement, which is never taken for a control, whatever its range.
    Reading,
    /// The file itself says that it is a state, a bound or a parameter.
    Declared,
    None,
}

/// These count as the first word of a name, so that "time [s]" and "w1" have a hint.
const FIRST_WORDS: [(Hint, &str); 6] = [
    (Hint::End, "stop until to bis he"),
    (Hint::Length, "dt δt length"),
    (
        Hint::Time,
        "t start begin from von times clock tgrid datum temps tiempo tempo s sec seconds \
         minute minutes hour hours hr stunde day days",
    ),
    (
        Hint::Index,
        "index idx unnamed row record i k n no nr id step cell",
    ),
    (
        Hint::Control,
        "q u w b alpha α omega ω control controls relaxed duty mode pump valve ramp share",
    ),
    (Hint::State, "x y z state states temperature temp der"),
];

// These count anywhere in a name. One with a star also counts within a word, as in "Strompreis".
const ENDS: &str = "end ende bis ending hourending periodending endtime enddate intervalend";
const LENGTHS: &str = "*duration *dauer deltat stepsize steplength";
/// So do these, where they are all of a name.
const STEPS: &str = "delta t time step timestep cell interval slot length size width s min h";
const TIMES: &str =
    "time *timestamp *datetime date zeit uhrzeit *zeitstempel changed updated mtu epoch unix ts";
/// With any other word, a grid is that of the mains.
const GRIDS: &str = "grid point points node nodes t s min h";
const PRICES: &str = "*price *preis *tarif prix precio cost costs *kosten eur euro usd gbp chf ct \
    cent cents pence spot epex lmp profit revenue fee";
const MEASURES: &str = "*temperat temp *pressure *druck *humid *feucht rh *cloud *bewölk wind \
    *windspeed rain *rainfall *precip *niederschlag snow *irradia *radiation *strahlung *sunshine ghi \
    dni dhi uv *dewpoint *visibility carbon *emission soc cos cosphi \
    *powerfactor *leistungsfaktor quality validity valid alarm fault flag direction *voltage *spannung frequency";
/// After a T, these make it a temperature.
const PLACES: &str =
    "room amb ambient out outdoor outside in indoor supply return set zone air tank";
const ASIDES: &str = "upper lower lb ub max min limit bound *setpoint sp ref error *deviation \
    *objective *efficiency *wirkungsgrad eta cop gain";
const DEVICES: &str = "*pump *valve *ventil *heat *heiz *boiler *kessel fan *lüfter *compressor \
    *chiller *cool *charger *charging *wallbox *burner *brenner *damper *electroly *motor *engine *generator \
    *humidifier *dryer *washer *freezer *fridge *blower *furnace *aircon *sprinkler *irrigat chp hp ac hvac switch relay *duty *control *deferrable";
const SHARES: &str = "*position pos *opening open *stellung *öffnung *modulation *duty *throttle \
    *valve *ventil *damper";
const POWERS: &str = "*power *leistung *deferrable";
/// Powers that are not ours to switch.
const GIVENS: &str = "pv *solar wind grid *netz load last *demand *bedarf *batt import export \
    *house *haus total *forecast base net *production *generation *consumption returned *injection *einspeis";
/// These are units even as a word of a name, as in "heater_kW".
const UNITS: [&str; 7] = ["W", "kW", "MW", "Wh", "kWh", "MWh", "kVA"];
const CURRENTS: &str = "*current *strom amp amps *ampere";

/// A name, as its words in lower case.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// As it was written. Empty without a header.
    pub text: String,
    words: Vec<String>,
    /// The unit that its column is said to be in elsewhere.
    unit_of_cells: Option<String>,
}

/// Where in `word` the last of the `known` ends, if it has any.
fn end_among(word: &str, known: &str) -> Option<usize> {
    let end = |known: &str| match known.strip_prefix('*') {
        Some(part) => word.rfind(part).map(|at| at + part.len()),
        None => (word == known).then_some(word.len()),
    };
    known.split_whitespace().filter_map(end).max()
}

fn is_among(word: &str, known: &str) -> bool {
    end_among(word, known).is_some()
}

impl Name {
    pub fn new(text: &str) -> Self {
        let lower: String = text
            .chars()
            .take(200)
            .flat_map(char::to_lowercase)
            .collect();
        let words = lower.split(|c: char| !c.is_alphabetic());
        Self {
            text: text.into(),
            words: words
                .filter(|word| !word.is_empty())
                .map(String::from)
                .collect(),
            unit_of_cells: None,
        }
    }

    pub fn with_unit(text: &str, unit: Option<&str>) -> Self {
        Self {
            unit_of_cells: unit.map(|unit| unit.chars().take(MAX_UNIT).collect()),
            ..Self::new(text)
        }
    }

    /// Whether it, or the unit that it is given, has any of these characters.
    fn has_sign(&self, signs: &[char]) -> bool {
        self.text.contains(signs)
            || self
                .unit_of_cells
                .as_ref()
                .is_some_and(|unit| unit.contains(signs))
    }

    /// Whether it has any of the `known` words.
    pub fn has(&self, known: &str) -> bool {
        self.last_of(known).is_some()
    }

    /// Whether it has no others.
    pub fn is(&self, known: &str) -> bool {
        !self.words.is_empty() && self.words.iter().all(|word| is_among(word, known))
    }

    /// The index of the last word with one of the `known`, and where in it that ends.
    fn last_of(&self, known: &str) -> Option<(usize, usize)> {
        let mut words = self.words.iter().enumerate().rev();
        words.find_map(|(i, word)| Some((i, end_among(word, known)?)))
    }

    /// Whether the two differ in their numbers alone, as u1 and u2 do.
    pub fn is_sibling_of(&self, other: &Self) -> bool {
        self.words == other.words
    }

    pub fn hint(&self) -> Hint {
        let first = self.words.first().map_or("", String::as_str);
        let by_first = FIRST_WORDS.iter().find(|(_, known)| is_among(first, known));
        let by_first = by_first.map_or(Hint::None, |(hint, _)| *hint);
        // The last word says what a thing is: a pump's pressure is no pump, and a pressure pump is.
        let device = self.last_of(DEVICES).max(self.last_of(SHARES));
        let is_last = |known| self.last_of(known).is_some_and(|at| Some(at) >= device);

        match by_first {
            Hint::State if self.words.len() == 1 => by_first,
            _ if self.has_currency()
                || self.has_sign(&['°']) && device.is_none()
                || is_last(PRICES)
                || is_last(MEASURES)
                || self.has("power") && self.has("factor")
                || first == "t" && self.has(PLACES) =>
            {
                Hint::Reading
            }
            _ if self.has(ENDS) => Hint::End,
            _ if self.has(LENGTHS)
                || self.is(STEPS)
                    && self.has("delta length size width")
                    && self.words.len() > 1 =>
            {
                Hint::Length
            }
            Hint::End | Hint::Length | Hint::Time | Hint::Index => by_first,
            Hint::None if is_last(TIMES) || first == "grid" && self.is(GRIDS) => Hint::Time,
            _ if is_last(ASIDES) && self.unit().is_none_or(|unit| !unit.contains("min")) => {
                Hint::Aside
            }
            Hint::None if device.is_some() => Hint::Device,
            Hint::None if self.has("level weight") => Hint::Aside,
            _ => by_first,
        }
    }

    /// Whether it has the sign of one, or is per kWh or the like.
    fn has_currency(&self) -> bool {
        let below = self
            .unit_of_cells
            .as_ref()
            .unwrap_or(&self.text)
            .rsplit_once('/')
            .map(|(_, below)| below.to_lowercase());
        self.has_sign(&['€', '$', '£', '¢']) || below.is_some_and(|unit| unit.contains("wh"))
    }

    pub fn is_of_price(&self) -> bool {
        self.has_currency() || self.has(PRICES)
    }

    pub fn is_of_bound(&self) -> bool {
        self.has(ASIDES)
    }

    pub fn says_percent(&self) -> bool {
        self.has_sign(&['%']) || self.has("*percent *pct *prozent")
    }

    /// Whether it is of something that is usually given in per cent.
    pub fn is_of_share(&self) -> bool {
        self.has(SHARES)
    }

    pub fn is_of_power(&self) -> bool {
        self.has(POWERS) || self.words.len() > 1 && self.words[0] == "p"
    }

    pub fn is_of_given(&self) -> bool {
        // What it belongs to, in brackets, does not change what it is.
        if let Some((own, _)) = self.text.split_once(" (")
            && Self::new(own).has(DEVICES)
        {
            return Self::new(own).is_of_given();
        }
        // A heater's load is the heater's, and a demand for heat is not.
        let device = self.last_of(DEVICES);
        self.last_of(GIVENS) > device && (device.is_none() || !self.has("load last *consumption"))
    }

    /// What stands in each pair of brackets, from the last on.
    pub fn bracketed(&self) -> impl Iterator<Item = &str> + Clone {
        let inner = self
            .text
            .rsplit_terminator([']', ')'])
            .filter_map(|part| Some(part.rsplit_once(['[', '('])?.1.trim()));
        inner
            .take(4)
            .filter(|inner| inner.chars().count() <= MAX_UNIT)
    }

    /// A unit in brackets, or one of power or energy as a word.
    pub fn unit(&self) -> Option<String> {
        let proper = |text: &str| {
            Unit::named(text)
                .map_or(text, |known| known.symbol)
                .to_owned()
        };
        if let Some(unit) = &self.unit_of_cells {
            return Some(proper(unit));
        }
        let last = self.words.last()?;
        let as_word = UNITS.iter().rev().find(|unit| {
            let unit = unit.to_lowercase();
            let is_word = match unit.as_str() {
                "w" | "mw" => *last == unit && self.words.len() + unit.len() > 2,
                _ => self.words.contains(&unit),
            };
            is_word
                || last.ends_with(&format!("power{unit}"))
                || unit.starts_with('k') && last.ends_with(&unit)
        });
        // One letter may as well name a phase or a plant, and loggers put their serial number there.
        let mut own = self
            .bracketed()
            .filter(|own| own.contains(char::is_alphabetic) && !own.contains(':'));
        let is_clear = |own: &&str| own.len() > 1 && unit::is_known(own) || own.contains('/');
        let found = (own.clone().find(is_clear)).or(as_word.copied());
        let found = found
            .or(own.clone().find(|own| unit::is_known(own)))
            .or(own.next().filter(|_| self.text.ends_with([']', ')'])));
        found.map(proper).or_else(|| match last.as_str() {
            "gpm" | "lpm" | "cfm" => Some(last.clone()),
            "a" | "amps" if self.has(CURRENTS) => Some("A".into()),
            "hour" | "hours" if self.has("watt") => Some("Wh".into()),
            _ if self.has("watt watts *deferrable") => Some("W".into()),
            word => Unit::named(word)
                .filter(|_| word.len() > 3)
                .map(|known| known.symbol.into()),
        })
    }

    /// Whether its unit is one of power, current or energy.
    pub fn has_electric_unit(&self) -> bool {
        self.unit()
            .and_then(|unit| Unit::named(&unit))
            .is_some_and(Unit::is_electric)
    }

    /// Whether its unit is a letter that could be a label, as in "pump (A)".
    pub fn has_doubtful_unit(&self) -> bool {
        let is_letter = self
            .unit()
            .is_some_and(|unit| unit.len() == 1 && unit != "W");
        is_letter
            && self.bracketed().any(|own| own.len() == 1)
            && self.unit_of_cells.is_none()
            && !self.has(CURRENTS)
    }

    /// The unit that "time [min]", "t_s" or "hours" names.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        let seconds = match &self.words[..] {
            // Alone, these letters stand for many things.
            [only] if only.len() == 1 => None,
            [first, of, _] if of == "of" => duration::unit(first),
            words => words.iter().rev().find_map(|word| duration::unit(word)),
        }?;
        TimeUnit::all().find(|unit| unit.seconds() == seconds)
    }
}
