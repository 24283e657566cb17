//! The live values in a page's text. `docs/teaching.md` lists their names.

use std::f64::consts::LOG10_2;

use strum::EnumString;

use super::model;
use crate::app::jobs::{Answers, Path, Shown};
use crate::app::words;
use crate::model::state_error::StateError;
use crate::problem::{Rounded, grouped};

/// A name such as `best:eta` or `cells`.
#[derive(Clone, Copy, Debug)]
pub struct Live(Path, Quantity);

#[derive(Clone, Copy, Debug, EnumString)]
#[strum(serialize_all = "kebab-case")]
enum Quantity {
    Eta,
    EtaInCells,
    Switches,
    Phi,
    Cells,
    HalfLargestCell,
    HalfSmallestCell,
    Limit,
    Nodes,
    Runs,
    #[strum(serialize = "theorem-3a")]
    IsBelowHalfSmallestCell,
    #[strum(serialize = "theorem-3b")]
    IsSumUp,
    #[strum(serialize = "theorem-3c")]
    AllowsSumUp,
    #[strum(serialize = "theorem-3d")]
    IsWithinHalfLargestCell,
    RivalIsOptimal,
    /// 2ⁿ.
    Schedules,
    /// Those of them that keep the switch limit.
    SchedulesAllowed,
    /// How long it takes to try them all, at a million a second.
    TimeToTry,
    /// Of the paper's (10).
    MilpVariables,
    MilpRows,
    /// The largest distance of a state from its relaxed trajectory.
    Error,
    /// What Theorem 1 allows for that.
    Bound,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Figure(String),
    Claim(bool),
}

impl Reading {
    pub fn text(&self) -> &str {
        match self {
            Self::Figure(text) => text,
            Self::Claim(true) => "holds",
            Self::Claim(false) => "fails",
        }
    }
}

impl Live {
    pub fn named(name: &str) -> Option<Self> {
        let (owner, quantity) = name.split_once(':').unwrap_or(("relaxed", name));
        let paths = [
            ("relaxed", Path::Relaxed),
            ("best", Path::Best),
            ("sum-up", Path::SumUp),
            ("rival", Path::Rival),
        ];
        let (_, path) = paths.into_iter().find(|named| named.0 == owner)?;
        Some(Self(path, quantity.parse().ok()?))
    }

    /// `None` while it is not known.
    pub fn read(self, answers: &Answers) -> Option<Reading> {
        let (grid, k) = (answers.problem.grid(), answers.wanted.selected);
        let of = |path: Path| -> Option<&Rounded> {
            let shown = match path {
                Path::Relaxed => None,
                Path::Best => Some(&answers.rounding.best),
                Path::SumUp => answers.rounding.sum_up.as_ref(),
                Path::Rival => answers.rival.as_ref(),
            };
            Shown::schedule(shown).get(k)
        };
        let (own, best, sum_up) = (of(self.0), of(Path::Best), of(Path::SumUp));
        let limit = answers.problem.controls()[k].max_switches;
        let (cells, controls) = (grid.cells(), answers.problem.controls().len());
        let figure = |value: f64| {
            Reading::Figure(words::figure(
                if value < grid.tie() { 0.0 } else { value },
                3,
            ))
        };
        let count = |count: usize| Reading::Figure(grouped(count));
        Some(match self.1 {
            Quantity::Eta => figure(own?.eta),
            Quantity::EtaInCells => figure(own?.eta / grid.largest_cell()),
            Quantity::Switches => count(own?.switches as usize),
            Quantity::Phi => Reading::Figure(model::phi(answers, self.0)?),
            Quantity::Cells => count(grid.cells()),
            Quantity::HalfLargestCell => figure(grid.largest_cell() / 2.0),
            Quantity::HalfSmallestCell => figure(grid.smallest_cell() / 2.0),
            Quantity::Limit => Reading::Figure(limit.map_or("∞".into(), |limit| limit.to_string())),
            Quantity::Nodes => count(answers.trace.as_ref()?.order.len()),
            Quantity::Runs => count(answers.rounding.best.solution.nodes as usize),
            Quantity::IsBelowHalfSmallestCell => {
                Reading::Claim(best?.eta < grid.smallest_cell() / 2.0 - grid.tie())
            }
            Quantity::IsSumUp => Reading::Claim(best?.binary == sum_up?.binary),
            Quantity::AllowsSumUp => Reading::Claim(limit.unwrap_or(u32::MAX) >= sum_up?.switches),
            Quantity::IsWithinHalfLargestCell => {
                Reading::Claim(best?.eta <= grid.largest_cell() / 2.0 + grid.tie())
            }
            Quantity::Schedules => Reading::Figure(words::power(cells as f64 * LOG10_2)),
            Quantity::SchedulesAllowed => Reading::Figure(words::power(log_allowed(cells, limit))),
            Quantity::TimeToTry => Reading::Figure(words::age(cells as f64 * LOG10_2 - 6.0)),
            Quantity::MilpVariables => count(controls * (2 * cells - 1) + 1),
            Quantity::MilpRows => count(controls * (2 * cells + 2 * (cells - 1) + 1)),
            Quantity::Error => figure(answers.states.as_ref()?.largest_error(self.0)?),
            Quantity::Bound => {
                let states = answers.states.as_ref()?;
                let constants = states
                    .errors()
                    .0
                    .pop()
                    .filter(|_| states.has_all_errors())?;
                let own = StateError {
                    eta: own?.eta,
                    ..constants
                };
                Reading::Figure(words::power(own.log_bound(grid.horizon())))
            }
            Quantity::RivalIsOptimal => {
                Reading::Claim(of(Path::Rival)?.eta <= best?.eta + 2.0 * grid.tie())
            }
        })
    }
}

/// The decimal logarithm of the number of schedules with at most `limit` switches: two first
/// values, times the ways to place the switches between cells.
fn log_allowed(cells: usize, limit: Option<u32>) -> f64 {
    let most = limit.map_or(cells - 1, |limit| (cells - 1).min(limit as usize));
    let (mut term, mut sum) = (0.0_f64, 0.0_f64);
    for switches in 1..=most {
        term += ((cells - switches) as f64 / switches as f64).log10();
        sum = sum.max(term) + (1.0 + 10_f64.powf(-(sum - term).abs())).log10();
    }
    sum + LOG10_2
}
