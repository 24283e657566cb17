//! One rule as a user thinks of it. It may stand for many of the problem's.

use std::mem::discriminant;
use std::ops::Range;

use crate::problem::time::DAY;
use crate::problem::{Grid, Previous, Quota, RuleKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Sentence {
    pub subject: Subject,
    pub clause: Clause,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Control(usize),
    EachControl,
    Problem,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Clause {
    /// A rule that is one number.
    Amount(RuleKind, f64),
    /// One that holds or does not.
    Flag(RuleKind),
    Quota(Limit, f64, Span),
    Fixed(bool, Span),
    Previous(Previous),
    StartCost(f64),
    /// One limit of a joint rule.
    Together {
        weights: Vec<f64>,
        is_most: bool,
        amount: f64,
    },
    /// The first control is on only while the second is.
    Needs(usize, usize),
    Forbidden(usize, usize),
    ChangeCost(usize, usize, f64),
}

/// One of the three that a quota can have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Starts,
    Least,
    Most,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    /// In the times of the grid.
    Once { from: f64, to: f64 },
    /// In seconds after local midnight. `to` is up to a day after `from`.
    Daily { from: f64, to: f64 },
}

impl Span {
    /// From one time of day until the clocks next show another, in seconds since midnight.
    pub fn daily(from: f64, to: f64) -> Self {
        Self::Daily {
            from,
            to: from + DAY - (from - to).rem_euclid(DAY),
        }
    }
}

impl Subject {
    /// The controls that it is about, out of `count`. The problem counts as the first.
    pub fn controls(self, count: usize) -> Range<usize> {
        match self {
            Self::Control(k) => k..k + 1,
            Self::EachControl => 0..count,
            Self::Problem => 0..1,
        }
    }
}

impl Limit {
    pub const ALL: [Self; 3] = [Self::Starts, Self::Least, Self::Most];

    /// After the horizon, no schedule could meet a least on-time. So there it is kept as a `max_on`
    /// beside a `min_on` of 0, which asks nothing of a window without cells.
    pub fn of(self, quota: &Quota, grid: &Grid) -> Option<f64> {
        let is_waiting = grid.is_past(quota.from) && quota.min_on == Some(0.0);
        match self {
            Self::Least if is_waiting => quota.max_on.or(quota.min_on),
            Self::Most if is_waiting => None,
            Self::Starts => quota.max_starts.map(f64::from),
            Self::Least => quota.min_on,
            Self::Most => quota.max_on,
        }
    }

    pub fn quota(self, times: Range<f64>, amount: f64, grid: &Grid) -> Quota {
        let quota = Quota::new(times);
        match self {
            Self::Starts => quota.max_starts(amount as u32),
            Self::Least if grid.is_past(quota.from) => quota.min_on(0.0).max_on(amount),
            Self::Least => quota.min_on(amount),
            Self::Most => quota.max_on(amount),
        }
    }
}

impl Clause {
    pub fn span(&self) -> Option<Span> {
        match *self {
            Self::Quota(.., span) | Self::Fixed(_, span) => Some(span),
            _ => None,
        }
    }

    /// Those of its window, if it has just one.
    pub fn ends(&self) -> Option<(f64, f64)> {
        match self.span()? {
            Span::Once { from, to } => Some((from, to)),
            Span::Daily { .. } => None,
        }
    }

    #[must_use]
    pub fn with_span(&self, span: Span) -> Self {
        let mut clause = self.clone();
        if let Self::Quota(.., own) | Self::Fixed(_, own) = &mut clause {
            *own = span;
        }
        clause
    }

    /// Whether it only gives a price, and rules no schedule out.
    pub fn is_price(&self) -> bool {
        matches!(self, Self::StartCost(_) | Self::ChangeCost(..))
    }

    /// Whether a subject can have only one of the two.
    pub fn excludes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Amount(a, _), Self::Amount(b, _)) | (Self::Flag(a), Self::Flag(b)) => a == b,
            (Self::ChangeCost(a, b, _), Self::ChangeCost(c, d, _)) => (a, b) == (c, d),
            (Self::Previous(_) | Self::StartCost(_), _) => {
                discriminant(self) == discriminant(other)
            }
            (Self::Needs(..) | Self::Forbidden(..), _) => self == other,
            _ => false,
        }
    }
}
