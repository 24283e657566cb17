//! The numbers in a lesson's text that can be dragged.

use strum::EnumString;

use super::editing::Edit;
use crate::problem::{Problem, grouped};

const MOST_LIMIT: u32 = 40;
/// Past one cell at a time.
const ROUND_CELLS: [u32; 15] = [
    25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000, 2000, 5000, 10_000,
];

/// A dial has notches, from 0. It works on the first control.
#[derive(Clone, Copy, Debug, EnumString, PartialEq)]
#[strum(serialize_all = "lowercase")]
pub enum Dial {
    Limit,
    Cells,
    /// The mean of the relaxed control, in per cent. Turning it makes the curve level.
    Level,
}

impl Dial {
    pub fn label(self) -> &'static str {
        match self {
            Self::Limit => "Switches allowed",
            Self::Cells => "Cells of the grid",
            Self::Level => "Share asked for",
        }
    }

    /// The value at each notch.
    pub fn notches(self) -> Vec<u32> {
        match self {
            Self::Limit => (0..=MOST_LIMIT).collect(),
            Self::Cells => (2..=20).chain(ROUND_CELLS).collect(),
            Self::Level => (0..=100).step_by(5).collect(),
        }
    }

    /// `None` for no limit.
    pub fn value(self, problem: &Problem) -> Option<u32> {
        let (control, grid) = (&problem.controls()[0], problem.grid());
        let cells = control.relaxed.iter().zip(grid.points().windows(2));
        match self {
            Self::Limit => control.max_switches,
            Self::Cells => Some(grid.cells() as u32),
            Self::Level => {
                let asked: f64 = cells.map(|(q, cell)| q * (cell[1] - cell[0])).sum();
                Some((100.0 * asked / grid.horizon()).round() as u32)
            }
        }
    }

    pub fn text(self, problem: &Problem) -> String {
        match self.value(problem) {
            None => "∞".into(),
            Some(share) if self == Self::Level => format!("{share} %"),
            Some(count) => grouped(count as usize),
        }
    }

    /// The change that is this many notches on from `value`, which may itself lie between two.
    pub fn turned(self, value: Option<u32>, by: i32) -> Option<Edit> {
        let (notches, value) = (self.notches(), value.unwrap_or(u32::MAX));
        let count = (by.unsigned_abs() as usize).min(notches.len());
        let reached = match by {
            0 => value,
            1.. => (notches.iter().copied().filter(|&n| n > value).take(count)).last()?,
            _ => (notches
                .iter()
                .copied()
                .rev()
                .filter(|&n| n < value)
                .take(count))
            .last()?,
        };
        Some(match self {
            Self::Limit => Edit::Limit(0, (reached < u32::MAX).then_some(reached)),
            Self::Cells => Edit::Cells(reached as usize),
            Self::Level => Edit::Level(f64::from(reached) / 100.0),
        })
    }
}
