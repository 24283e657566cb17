//! The units of what a control delivers. One that is not known here is only equal to itself.

use super::time::{HOUR, duration};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Quantity {
    Power,
    Current,
    ApparentPower,
    Energy,
    Charge,
    Volume,
    Mass,
}

/// A unit that is known, but for rates such as l/min.
#[derive(Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    quantity: Quantity,
    /// In the first unit of its quantity.
    size: f64,
}

const fn unit(symbol: &'static str, quantity: Quantity, size: f64) -> Unit {
    Unit {
        symbol,
        quantity,
        size,
    }
}

/// Of two that differ only in the case of their letters, the first is the likelier.
static UNITS: [Unit; 30] = [
    unit("W", Quantity::Power, 1.0),
    unit("kW", Quantity::Power, 1e3),
    unit("MW", Quantity::Power, 1e6),
    unit("GW", Quantity::Power, 1e9),
    unit("mW", Quantity::Power, 1e-3),
    unit("Wh", Quantity::Energy, 1.0),
    unit("kWh", Quantity::Energy, 1e3),
    unit("MWh", Quantity::Energy, 1e6),
    unit("GWh", Quantity::Energy, 1e9),
    unit("mWh", Quantity::Energy, 1e-3),
    unit("J", Quantity::Energy, 1.0 / HOUR),
    unit("kJ", Quantity::Energy, 1e3 / HOUR),
    unit("MJ", Quantity::Energy, 1e6 / HOUR),
    unit("GJ", Quantity::Energy, 1e9 / HOUR),
    unit("therm", Quantity::Energy, 29_307.107),
    unit("A", Quantity::Current, 1.0),
    unit("mA", Quantity::Current, 1e-3),
    unit("Ah", Quantity::Charge, 1.0),
    unit("mAh", Quantity::Charge, 1e-3),
    unit("VA", Quantity::ApparentPower, 1.0),
    unit("kVA", Quantity::ApparentPower, 1e3),
    unit("l", Quantity::Volume, 1.0),
    unit("ml", Quantity::Volume, 1e-3),
    unit("m³", Quantity::Volume, 1e3),
    unit("m3", Quantity::Volume, 1e3),
    unit("gal", Quantity::Volume, 3.785_411_784),
    unit("ft³", Quantity::Volume, 28.316_846_592),
    unit("CCF", Quantity::Volume, 2_831.684_659_2),
    unit("kg", Quantity::Mass, 1.0),
    unit("g", Quantity::Mass, 1e-3),
];

/// Other names of those, in lower case and without a plural s.
const NAMES: [(&str, &str); 12] = [
    ("W", "watt вт"),
    ("kW", "kilowatt kwatt квт"),
    ("MW", "megawatt"),
    ("Wh", "watthour"),
    ("kWh", "kwh kilowatthour квтч"),
    ("therm", "therm"),
    ("A", "amp ampere"),
    ("l", "liter litre ltr"),
    ("m³", "cbm m^3"),
    ("gal", "gallon"),
    ("ft³", "ft3 cuft"),
    ("kg", "kilogram"),
];

impl Unit {
    /// The unit of a symbol or a name, in any case of letters that leaves it clear.
    pub fn named(text: &str) -> Option<&'static Self> {
        let exact = |symbol: &str| UNITS.iter().find(|unit| unit.symbol == symbol);
        let in_any_case = || {
            UNITS
                .iter()
                .find(|unit| unit.symbol.eq_ignore_ascii_case(text))
        };
        let spelled_out = || {
            let name =
                Some(text).filter(|text| (3..30).contains(&text.len()) && !text.contains(':'))?;
            let name = name.to_lowercase().replace([' ', '-', '_', '·'], "");
            let name = name.strip_suffix('s').unwrap_or(&name);
            exact(
                NAMES
                    .iter()
                    .find(|own| own.1.split(' ').any(|own| own == name))?
                    .0,
            )
        };
        exact(text).or_else(in_any_case).or_else(spelled_out)
    }

    /// Whether it is of something that adds up over time, as energy does and power does not.
    pub fn is_amount(&self) -> bool {
        !matches!(
            self.quantity,
            Quantity::Power | Quantity::Current | Quantity::ApparentPower
        )
    }

    pub fn is_electric(&self) -> bool {
        !matches!(self.quantity, Quantity::Volume | Quantity::Mass)
    }

    /// `value` of it in `other`. It is exact wherever a decimal point only moves.
    pub fn convert(&self, value: f64, other: &Self) -> Option<f64> {
        (self.quantity == other.quantity).then(|| match self.size < other.size {
            true => value / (other.size / self.size),
            false => value * (self.size / other.size),
        })
    }
}

/// The amount and the seconds of a rate such as "l/min".
fn rate(unit: &str) -> Option<(&str, f64)> {
    let (amount, per) = unit.rsplit_once('/')?;
    Some((amount.trim(), duration::unit(per.trim())?))
}

/// `value` in the unit `from`, as a number in the unit `to`, if the two measure the same.
pub fn convert(value: f64, from: &str, to: &str) -> Option<f64> {
    match (rate(from), rate(to)) {
        _ if from == to => Some(value),
        (Some(from), Some(to)) => convert(value * to.1 / from.1, from.0, to.0),
        _ => Unit::named(from)?.convert(value, Unit::named(to)?),
    }
}

/// The unit of what a `unit` such as kW or l/min delivers, and the seconds that one of it takes.
pub fn integral(unit: &str) -> Option<(String, f64)> {
    match rate(unit) {
        Some((amount, seconds)) => Some((amount.into(), seconds)),
        None if unit.is_empty() => None,
        None if UNITS
            .iter()
            .any(|known| known.symbol.strip_suffix('h') == Some(unit)) =>
        {
            Some((format!("{unit}h"), HOUR))
        }
        None => Some((format!("{unit}·h"), HOUR)),
    }
}

/// The reverse, for the unit of an amount: kW for kWh, W for J, and l/h for l.
pub fn derivative(unit: &str) -> (String, f64) {
    let symbol = Unit::named(unit).map_or(unit, |known| known.symbol);
    match (symbol.strip_suffix('h'), symbol.strip_suffix('J')) {
        _ if unit.is_empty() => (String::new(), HOUR),
        (Some(rate), _) if Unit::named(rate).is_some() => (rate.into(), HOUR),
        (_, Some(prefix)) if Unit::named(symbol).is_some() => (format!("{prefix}W"), 1.0),
        _ => (format!("{symbol}/h"), HOUR),
    }
}

/// Whether `text` is a unit that is known, or a rate of one.
pub fn is_known(text: &str) -> bool {
    Unit::named(rate(text).map_or(text, |rate| rate.0)).is_some()
}

/// Whether `text` is so much of anything in a time, as "bbl/d" is. "1/s" and "%/h" are of nothing.
pub fn is_flow(text: &str) -> bool {
    rate(text).is_some_and(|(amount, _)| amount.starts_with(char::is_alphabetic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_convert_only_into_their_like() {
        assert_eq!(convert(2200.0, "W", "kW"), Some(2.2));
        assert_eq!(convert(2.0, "kwh", "Wh"), Some(2000.0));
        assert_eq!(convert(3.0, "m³/h", "l/min"), Some(50.0));
        assert_eq!(convert(1.0, "mW", "W"), Some(1e-3));
        assert_eq!(convert(2.0, "Kilowatt-hours", "Wh"), Some(2000.0));
        assert_eq!(convert(7.0, "cows", "cows"), Some(7.0));
        for (from, to) in [("kW", "kWh"), ("A", "W"), ("l/min", "l"), ("cows", "W")] {
            assert_eq!(convert(1.0, from, to), None);
        }
    }

    #[test]
    fn a_rate_delivers_the_amount_that_it_was_taken_from() {
        for amount in UNITS.iter().filter(|unit| unit.is_amount()) {
            let (rate, seconds) = derivative(amount.symbol);
            let (delivered, takes) = integral(&rate).unwrap();
            let again = convert(seconds / takes, &delivered, amount.symbol).unwrap();
            assert!((again - 1.0).abs() < 1e-12, "{rate}");
        }
    }
}
