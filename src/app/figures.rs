//! Plain numbers as the page sets them.

pub use crate::formats::numbers::rounded;
use crate::problem::{grouped, number};

/// `value` to `digits` significant digits, with a true minus sign. A field takes it back, so thousands have
/// no commas, which many write for a decimal point.
pub fn figure(value: f64, digits: i32) -> String {
    let size = value.abs();
    let text = if size == 0.0 {
        "0".into()
    } else if !(1e-4..1e9).contains(&size) {
        format!("{size:.*e}", digits as usize - 1).replace('-', "−")
    } else if size >= 9999.5 {
        grouped(size.round() as usize).replace(',', "\u{202f}")
    } else {
        // 0.9999 is printed as 1, and has the decimals of that.
        let decade = rounded(size, digits as usize).log10().floor();
        let decimals = (digits - 1 - decade as i32).max(0);
        format!("{size:.*}", decimals as usize)
    };
    if value < 0.0 {
        format!("−{text}")
    } else {
        text
    }
}

/// The least number that [`figure`] shows whole and that is not below `size`, but for round-off.
pub fn rounded_up(size: f64, digits: i32) -> f64 {
    let step = 10_f64.powf(size.log10().floor() + f64::from(1 - digits));
    let step = if size < 1e9 { step.min(1.0) } else { step };
    match size > 0.0 && step.is_normal() {
        true => (size / step - 1e-6).ceil() * step,
        false => size,
    }
}

/// 10 to the power of `logarithm`, which may be past any double: a whole number in full, and
/// anything else to two digits, as in 1.6 × 10⁶⁰.
pub fn power(logarithm: f64) -> String {
    let value = 10_f64.powf(logarithm);
    if logarithm < 9.0 && (value - value.round()).abs() < 1e-12 * value {
        return grouped(value.round() as usize);
    } else if logarithm < 6.0 {
        return figure(rounded(value, 2), 2);
    }
    // What would be printed as 10.0 belongs to the next power.
    let exponent = (logarithm - 0.995_f64.log10()).floor();
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let digits: String = exponent.to_string().chars().filter_map(raised).collect();
    format!(
        "{:.1}\u{a0}×\u{a0}10{digits}",
        10_f64.powf(logarithm - exponent)
    )
}

/// The same for seconds, in the largest unit that they fill twice.
pub fn age(logarithm: f64) -> String {
    let units = [
        ("years", 31_557_600.0_f64),
        ("days", 86_400.0),
        ("hours", 3600.0),
        ("minutes", 60.0),
        ("seconds", 1.0),
    ];
    let counts = units.map(|(name, seconds)| (name, logarithm - seconds.log10()));
    match counts.into_iter().find(|count| count.1 >= 2_f64.log10()) {
        Some((name, count)) => format!("{} {name}", power(count)),
        None => "a moment".into(),
    }
}

/// `value` with just the decimals that tell it from a number `step` away.
pub fn to_step(value: f64, step: f64) -> String {
    let decimals = -(step.log10() + 1e-9).floor();
    if !(-12.0..=9.0).contains(&decimals) {
        return figure(value, 4);
    }
    let text = format!("{:.*}", decimals.max(0.0) as usize, value.abs());
    match text.trim_matches(['0', '.']) {
        "" => "0".into(),
        _ if value < 0.0 => format!("−{text}"),
        _ => text,
    }
}

/// `value` for a field, without the round-off of arithmetic on it.
pub fn editable(value: f64) -> String {
    number(rounded(value, 13))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_set_for_reading() {
        let figures = [0.11925, -1.987, 1603.33, 0.0, 2.5e-7].map(|value| figure(value, 3));
        assert_eq!(figures, ["0.119", "−1.99", "1603", "0", "2.50e−7"]);
        assert_eq!(
            [to_step(0.1 + 0.2, 0.1), to_step(-1e-17, 0.05)],
            ["0.3", "0"]
        );
        assert_eq!([figure(0.999_999, 3), figure(99.97, 3)], ["1.00", "100"]);
        assert_eq!(editable(0.1 + 0.2), "0.3");
        let powers = [1024.0, 1.607e60, 9.99e11_f64].map(|value| power(value.log10()));
        assert_eq!(
            powers.join("; ").replace('\u{a0}', " "),
            "1,024; 1.6 × 10⁶⁰; 1.0 × 10¹²"
        );
        assert_eq!([age(0.0), age(6.0)], ["a moment", "12 days"]);
    }
}
