//! Even grids that are printed with so few digits that only those show it, as 0, 0.33, 0.67, 1 is. A
//! problem itself evens out whatever is finer.

use crate::problem::{Grid, Series};

/// Times are only moved if their last digit is at most this share of a cell. With coarser ones,
/// such as 0, 1, 3, 4, the unevenness is meant.
const FINEST_CELL: f64 = 0.1;

/// How finely a column prints. Trailing zeros may be left out, so the longest cells tell.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    decimals: i32,
    significant: i32,
}

impl Digits {
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>, decimal_mark: char) -> Self {
        let mut most = Self {
            decimals: -300,
            significant: 1,
        };
        for text in texts {
            let (digits, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
            let fraction = digits
                .rsplit_once(decimal_mark)
                .map_or(0, |(_, fraction)| fraction.len() as i32);
            let significant = digits
                .bytes()
                .filter(u8::is_ascii_digit)
                .skip_while(|&digit| digit == b'0');
            most.decimals = most
                .decimals
                .max(fraction - i32::from(exponent.parse::<i16>().unwrap_or(0)));
            most.significant = most.significant.max(significant.count() as i32);
        }
        most
    }

    /// The digits after the decimal mark.
    pub fn decimals(self) -> i32 {
        self.decimals
    }

    /// The worth of the last digit of a time of this size.
    pub fn unit(self, time: f64) -> f64 {
        let leading = time
            .abs()
            .clamp(f64::MIN_POSITIVE, f64::MAX)
            .log10()
            .floor() as i32;
        10_f64.powi((-self.decimals).max(leading + 1 - self.significant))
    }
}

/// The even grid that prints as `times`, if there is one and they are not even already.
pub fn evened(times: &Series, digits: Digits) -> Option<Series> {
    let cells = times.len() - 1;
    let (start, end) = (times[0], times[cells]);
    let (step, largest) = ((end - start) / cells as f64, start.abs().max(end.abs()));
    if digits.unit(largest) > FINEST_CELL * step || Grid::new(times.clone()).ok()?.is_even() {
        return None;
    }
    // Times made by adding a step again and again have gathered round-off too.
    let round_off = (cells as f64 * f64::EPSILON * largest).min(1e-4 * step);
    let of_start = if start != 0.0 && cells >= 20 {
        digits.unit(start) / 2.0
    } else {
        0.0
    };
    let (mut least, mut most, mut decade, mut half) = (0.0, f64::INFINITY, 0.0..0.0, 0.0);
    for (i, &time) in times.iter().enumerate().skip(1) {
        if !decade.contains(&time.abs()) {
            let power = 10_f64.powf(time.abs().log10().floor());
            (decade, half) = (
                power..10.0 * power,
                digits.unit(time) / 2.0 + round_off + of_start,
            );
        }
        least = f64::max(least, (time - half - start) / i as f64);
        most = f64::min(most, (time + half - start) / i as f64);
    }
    // In a few rows, one time that is a digit off is as likely meant as not.
    let is_clear = cells >= 20 || most - least > digits.unit(largest) / 100.0 / cells as f64;
    let end = if (least..=most).contains(&step) {
        end
    } else {
        start + least.midpoint(most) * cells as f64
    };
    (least <= most && is_clear).then(|| Grid::even_points(start, end, cells))
}
