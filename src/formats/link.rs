//! What an address's fragment can hold: data that is packed, and a plain form that scripts write.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::de::DeserializeOwned;

use super::data::{Data, choice, unknown};
use super::numbers::Numbers;
use super::{deserializer, json};
use crate::problem::{
    Clock, Control, Coupling, Error, Objective, Owner, Rating, RuleKind, Series, Spec, TieBreak,
    TimeUnit, Value, quoted,
};

/// The most JSON that a link unpacks to. Unpacking stops there.
const MOST_UNPACKED: usize = 8 << 20;

/// The keys of the plain form, beside those of the rules that are one value.
const KEYS: [&str; 12] = [
    "q",
    "name",
    "rating",
    "time",
    "unit",
    "start",
    "zone",
    "coupling",
    "maxDeviation",
    "switchCost",
    "startCost",
    "tieBreak",
];

pub const COUPLINGS: [(&str, Coupling); 2] = [
    ("independent", Coupling::Independent),
    ("sos1", Coupling::Sos1),
];

/// JSON, compressed with zlib, whose checksum tells a damaged link, in URL-safe base 64.
pub fn pack(json: &str) -> String {
    URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 4))
}

pub fn unpack(text: &str) -> Result<Data, Error> {
    let damaged = || {
        Error::malformed(
            "The link",
            "is damaged or cut short. Copy the whole of it again",
        )
    };
    let bytes = URL_SAFE_NO_PAD
        .decode(text.trim_end_matches('='))
        .map_err(|_| damaged())?;
    let json =
        decompress_to_vec_zlib_with_limit(&bytes, MOST_UNPACKED).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => {
                    Error::malformed("The link", "unpacks to more than the limit of 8 MB")
                }
                _ => damaged(),
            }
        })?;
    json::parse(str::from_utf8(&json).map_err(|_| damaged())?)
}

/// The `key=value` pairs of a fragment. Each is taken out as it is read.
#[derive(Debug)]
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub fn new(fragment: &str) -> Self {
        Self(
            form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes())
                .into_owned()
                .collect(),
        )
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| key.as_str())
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys().any(|other| other == key)
    }

    fn take_all(&mut self, key: &str) -> Vec<String> {
        self.0
            .extract_if(.., |(other, _)| other == key)
            .map(|(_, value)| value)
            .collect()
    }

    /// The last value of `key`, so that one added to a link overrules the link's own.
    pub fn take(&mut self, key: &str) -> Option<String> {
        self.take_all(key).pop()
    }

    /// The value that goes with the name that `key` gives.
    pub fn take_choice<'a, T>(
        &mut self,
        key: &str,
        choices: impl IntoIterator<Item = (&'a str, T)> + Clone,
    ) -> Result<Option<T>, Error> {
        self.take(key)
            .map(|name| choice(key, &name, choices))
            .transpose()
    }

    /// Refuses a key that nobody has taken. `others` are those that the caller knows.
    pub fn finish(self, others: &[&str]) -> Result<(), Error> {
        let Some((key, _)) = self.0.first() else {
            return Ok(());
        };
        let rules = RuleKind::all().map(RuleKind::declaration);
        let rules = rules.filter(|rule| !matches!(rule.value, Value::Items(..) | Value::Fact(_)));
        let known: Vec<&str> = (KEYS.into_iter().chain(rules.map(|rule| rule.field)))
            .chain(others.iter().copied())
            .collect();
        match known.contains(&key.as_str()) {
            true => Err(Error::malformed(
                key,
                "does not go with the rest of the link, which has no q or example",
            )),
            false => Err(Error::new(quoted(key), unknown(key, &known))),
        }
    }

    /// The controls of the plain form, such as `q=0.2,0.9&q=0.8,0.1`, if it has any.
    pub fn take_curves(&mut self) -> Result<Option<Spec>, Error> {
        let curves = self.take_all("q");
        let control = |(k, q): (usize, &String)| {
            series(&format!("controls[{k}].relaxed"), q).map(Control::new)
        };
        let controls: Vec<Control> = curves
            .iter()
            .enumerate()
            .map(control)
            .collect::<Result<_, _>>()?;
        Ok((!controls.is_empty()).then(|| Spec::new(controls)))
    }

    /// Gives `spec` the names, times, rules and objective of the plain form.
    pub fn take_rules(&mut self, spec: &mut Spec) -> Result<(), Error> {
        let count = spec.controls.len();
        for (k, name) in self.take_for_each("name", count)? {
            spec.controls[k].name = Some(name);
        }
        for declared in RuleKind::all().map(RuleKind::declaration) {
            let values = match (&declared.value, declared.owner) {
                (Value::Items(..) | Value::Fact(_), _) => continue,
                (_, Owner::Control) => self.take_for_each(declared.field, count)?,
                (_, Owner::Modes | Owner::Problem) => {
                    Vec::from_iter(self.take(declared.field).map(|text| (0, text)))
                }
            };
            for (k, text) in values {
                let place = declared.place(k);
                match declared.value {
                    Value::Count(_, set) => set(spec, k, scalar(&place, &text)?),
                    Value::Duration(_, set) => set(spec, k, scalar(&place, &text)?),
                    Value::Flag(_, set) => set(
                        spec,
                        k,
                        scalar::<Option<bool>>(&place, &text)? == Some(true),
                    ),
                    Value::Items(..) | Value::Fact(_) => {}
                }
            }
        }
        if let Some(time) = self.take("time") {
            spec.time = Some(series("time", &time)?);
        }
        self.take_terms(spec)?;
        if let Some(name) = self.take("coupling") {
            spec.coupling = match name.is_empty() {
                true => Coupling::default(),
                false => choice("coupling", &name, COUPLINGS)?,
            };
        }
        if let Some(tie_break) = self.take_choice("tieBreak", [("closest", TieBreak::Closest)])? {
            spec.tie_break = Some(tie_break);
        }
        let is_priced = self.has("startCost");
        for (k, text) in self.take_for_each("startCost", count)? {
            spec.controls[k].start_cost = scalar(&format!("controls[{k}].startCost"), &text)?;
        }
        if let Some(text) = self.take("maxDeviation") {
            let max_deviation = scalar("objective.maxDeviation", &text)?;
            spec.objective = match is_priced {
                true => Objective::Cost { max_deviation },
                false => spec.objective.within(max_deviation),
            };
        }
        if let Some(text) = self.take("switchCost") {
            let switch_cost = scalar("objective.switchCost", &text)?;
            spec.objective = Objective::Weighted { switch_cost };
        }
        Ok(())
    }

    /// The clock, and the ratings.
    fn take_terms(&mut self, spec: &mut Spec) -> Result<(), Error> {
        for (k, text) in self.take_for_each("rating", spec.controls.len())? {
            let (value, unit) = text.split_at(
                text.find(|c: char| !c.is_ascii_digit() && c != '.')
                    .unwrap_or(text.len()),
            );
            let invalid = |_| {
                Error::invalid(
                    "rating",
                    quoted(&text),
                    "a number and its unit, such as 3kW",
                )
            };
            let rating = (!text.is_empty()).then(|| value.parse().map_err(invalid));
            spec.controls[k].rating = rating
                .transpose()?
                .map(|value| Rating::new(value, unit.trim()));
        }
        if let Some(unit) = self.take_choice("unit", TimeUnit::NAMED)? {
            spec.clock.get_or_insert_default().unit = unit;
        }
        if let Some(start) = self.take("start") {
            let unit = spec.clock.as_ref().map(|clock| clock.unit);
            let clock = spec.clock.insert(Clock::new(
                unit.ok_or_else(|| Error::malformed("start", "needs a unit"))?,
            ));
            // The plus sign of an offset has become a space.
            let start = match start.rsplit_once(' ') {
                Some((time, offset))
                    if time.contains(':') && !offset.contains(char::is_alphabetic) =>
                {
                    format!("{time}+{offset}")
                }
                _ => start,
            };
            let own = if start.contains('-') {
                &mut clock.start
            } else {
                &mut clock.time_of_day
            };
            *own = Some(start).filter(|start| !start.is_empty());
        }
        if let Some(zone) = self.take("zone") {
            let clock = spec
                .clock
                .as_mut()
                .ok_or_else(|| Error::malformed("zone", "needs a start"))?;
            clock.zone = Some(zone.replace(' ', "+")).filter(|zone| !zone.is_empty());
        }
        Ok(())
    }

    /// The value of `key` for each of `count` controls, from one for all or one for each.
    fn take_for_each(&mut self, key: &str, count: usize) -> Result<Vec<(usize, String)>, Error> {
        let values = self.take_all(key);
        if values.len() > 1 && values.len() != count {
            let given = values.len();
            let how = format!(
                "is given {given} times for {count} controls: give it once, or once for each"
            );
            return Err(Error::malformed(key, how));
        }
        Ok((0..count).zip(values.into_iter().cycle()).collect())
    }
}

/// One value of a link, as a number, a flag, or nothing if it is empty.
pub fn scalar<T: DeserializeOwned>(place: &str, text: &str) -> Result<T, Error> {
    deserializer::read(place, untyped(text))
}

fn untyped(text: &str) -> Data {
    // A plus sign in an address stands for a space.
    match (text.trim().replace(' ', "+").parse(), text.parse()) {
        (Ok(number), _) => Data::Number(number),
        (_, Ok(flag)) => Data::Flag(flag),
        _ if text.is_empty() => Data::Null,
        _ => Data::Text(text.into()),
    }
}

fn series(place: &str, text: &str) -> Result<Series, Error> {
    let items = text.split(',').filter(|_| !text.is_empty()).map(untyped);
    deserializer::read(place, Data::List(items.collect())).map(|Numbers(series)| series)
}
