//! What an address's fragment can hold: data that is packed, and a plain form that scripts write.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::data::{Data, unknown};
use super::json;
use crate::problem::{Error, Grid, MAX_CELLS, Problem, quoted, within};

/// The most JSON that a link unpacks to. Unpacking stops there.
const MOST_UNPACKED: usize = 8 << 20;

/// Keys that may be given once for each control.
const CONTROL_KEYS: [&str; 7] = [
    "q",
    "name",
    "maxSwitches",
    "minUp",
    "minDown",
    "maxUp",
    "totalUp",
];
const PROBLEM_KEYS: [&str; 7] = [
    "time",
    "horizon",
    "coupling",
    "maxModeChanges",
    "finishLastRun",
    "maxDeviation",
    "switchCost",
];

/// JSON, compressed with zlib, whose checksum tells a damaged link, in URL-safe base 64.
pub fn pack(data: &Data) -> String {
    URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json::print(data).as_bytes(), 4))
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

    /// Refuses a key that nobody has taken. `others` are those that the caller knows.
    pub fn finish(self, others: &[&str]) -> Result<(), Error> {
        let Some((key, _)) = self.0.first() else {
            return Ok(());
        };
        let known = [&CONTROL_KEYS[..], &PROBLEM_KEYS, others].concat();
        match known.contains(&key.as_str()) {
            true => Err(Error::malformed(
                key,
                "does not go with the rest of the link",
            )),
            false => Err(unknown(quoted(key), key, &known)),
        }
    }

    /// The problem of the plain form, such as `q=0.2,0.9,0.4&maxSwitches=1`. Without `q`, the
    /// rules are added to `base`, if there is one.
    pub fn take_problem(&mut self, base: Option<&Problem>) -> Result<Option<Problem>, Error> {
        let curves = self.take_all("q");
        let mut problem = match base {
            Some(base) if curves.is_empty() => json::write_problem(base),
            _ if curves.is_empty() => return Ok(None),
            _ => Data::record([(
                "controls",
                Data::list(
                    curves
                        .iter()
                        .map(|q| Data::record([("relaxed", numbers(q))])),
                ),
            )]),
        };
        if let Some(Data::List(controls)) = problem.field("controls") {
            for key in &CONTROL_KEYS[1..] {
                let values = self.take_all(key);
                if values.len() > 1 && values.len() != controls.len() {
                    let how = format!(
                        "is given {} times for {} controls: give it once, or once for each",
                        values.len(),
                        controls.len()
                    );
                    return Err(Error::malformed(*key, how));
                }
                for (control, value) in controls.iter_mut().zip(values.iter().cycle()) {
                    control.set(
                        key,
                        if *key == "name" {
                            Data::Text(value.clone())
                        } else {
                            scalar(value)
                        },
                    );
                }
            }
        }
        self.take("time")
            .inspect(|time| problem.set("time", numbers(time)));
        if let Some(horizon) = self.take("horizon").filter(|_| !curves.is_empty()) {
            let cells = curves[0].split(',').count();
            within("q", cells, MAX_CELLS, "cells")?;
            let end = horizon
                .parse()
                .ok()
                .filter(|end: &f64| *end > 0.0 && problem.field("time").is_none());
            let end = end.ok_or_else(|| {
                Error::invalid(
                    "horizon",
                    quoted(&horizon),
                    "a number above 0, in place of time",
                )
            })?;
            problem.set("time", Data::Numbers(Grid::even_points(0.0, end, cells)));
        }
        for key in ["coupling", "maxModeChanges", "finishLastRun"] {
            self.take(key)
                .inspect(|value| problem.set(key, scalar(value)));
        }
        for (key, kind) in [("maxDeviation", "switches"), ("switchCost", "weighted")] {
            let objective = |value: &String| {
                Data::record([("kind", Data::Text(kind.into())), (key, scalar(value))])
            };
            self.take(key)
                .inspect(|value| problem.set("objective", objective(value)));
        }
        json::read_problem(problem).map(Some)
    }
}

pub fn scalar(text: &str) -> Data {
    // A plus sign in an address stands for a space.
    match (text, text.trim().replace(' ', "+").parse()) {
        (_, Ok(number)) => Data::Number(number),
        ("", _) => Data::Null,
        ("true" | "false", _) => Data::Flag(text == "true"),
        _ => Data::Text(text.into()),
    }
}

fn numbers(text: &str) -> Data {
    Data::List(
        text.split(',')
            .filter(|_| !text.is_empty())
            .map(scalar)
            .collect(),
    )
}
