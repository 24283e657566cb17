//! How much a column looks like a control, by its name and its values.

use crate::formats::table::column::Kind;
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::names::Hint;
use crate::formats::table::plan::Plan;
use crate::formats::table::values::NOISE;
use crate::problem::is_relaxed_value;
use crate::problem::unit::{is_flow, is_known};

/// What a column looks like, from the likeliest control down.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Look {
    /// From 0 to 1, or in per cent where that is beyond doubt.
    Share,
    Power,
    /// Words for on and off, under a name that does not say of what.
    Words,
    /// From 0 to 100, under a name that is usual for a percentage.
    LikelyPercent,
    /// Some other amount in a unit, or a running total.
    Flow,
    /// A share that is named like a state or a bound.
    Unlikely,
    /// A power that is seldom switched.
    Amount,
    /// The running total of such a power.
    Meter,
    /// The numbers of a log, of which nothing is known but that they are not below 0.
    Plain,
    /// A column that never changes.
    Setting,
    Other,
}

impl Table {
    pub(super) fn look(&self, c: usize, all: &[usize], plan: &Plan) -> Look {
        let (column, is_far_outside) = (&self.columns[c], self.is_far_outside(c));
        let (name, hint, readable) = (&column.name, column.hint, column.readable);
        let outside = readable - self.inside(c);
        let is_switched = matches!(hint, Hint::Control | Hint::Device);
        let is_amount = column.kind == Kind::Number
            && !self.is_in_percent(c)
            && (column.extremes.0 >= -NOISE * column.extremes.1
                || column.extremes.1 <= 0.0 && name.has_electric_unit());
        let has_unit = name.has_electric_unit()
            && (outside > 0 || !name.is("u q b w") && !name.has_doubtful_unit());
        match hint {
            // Without a header, text cannot be told from a layout that means something else.
            _ if !self.has_header() && !column.is_numeric() => Look::Share,
            _ if column.kind == Kind::Switch && (is_switched || self.origin == Origin::History) => {
                Look::Share
            }
            _ if column.kind == Kind::Switch => Look::Words,
            Hint::Aside if is_far_outside => Look::Other,
            _ if column.kind == Kind::Number
                && !self.is_in_percent(c)
                && (has_unit || is_far_outside && name.is_of_power()) =>
            {
                let is_total = self.could_be_total(plan, c) == Some(true);
                match (is_amount, hint) {
                    (false, _) if !is_switched => Look::Other,
                    (_, Hint::Aside) => Look::Other,
                    _ if is_total && name.is_of_given() => Look::Meter,
                    _ if is_total => Look::Flow,
                    _ if name.is_of_given() => Look::Amount,
                    _ => Look::Power,
                }
            }
            _ if is_far_outside
                && is_amount
                && column.extremes.1 <= 100.0
                && name.unit().is_none()
                && (name.is_of_share()
                    || is_switched && name.has("speed load level output signal")) =>
            {
                if is_switched && name.is_of_share() {
                    Look::Share
                } else {
                    Look::LikelyPercent
                }
            }
            _ if is_amount
                && !name.has_doubtful_unit()
                && name.unit().is_some_and(|unit| {
                    is_known(&unit) || is_flow(&unit) && hint != Hint::Aside
                })
                && !name.is("u q b w")
                && hint != Hint::State =>
            {
                Look::Flow
            }
            _ if is_far_outside && is_amount && is_switched && name.unit().is_some() => Look::Flow,
            Hint::State if outside > 0 => Look::Other,
            Hint::None if outside > 0 && name.is_of_given() && all.len() > 1 => Look::Other,
            Hint::Control
                if !is_far_outside || name.is("q u w b alpha α omega ω control relaxed") =>
            {
                self.look_of_share(c, all)
            }
            Hint::None | Hint::Device
                if is_far_outside
                    && is_amount
                    && column.changes()
                    && !column.counts_rows()
                    && (plan.times.is_real()
                        || plan.axis().is_some_and(|c| self.columns[c].is_time())) =>
            {
                Look::Plain
            }
            _ if is_far_outside => Look::Other,
            _ => self.look_of_share(c, all),
        }
    }

    fn look_of_share(&self, c: usize, all: &[usize]) -> Look {
        let (column, last) = (&self.columns[c], self.rows() - 1);
        let others = || {
            all.iter()
                .filter(|&&other| other != c)
                .map(|&other| &self.columns[other])
        };
        let is_switched = |hint: Hint| matches!(hint, Hint::Control | Hint::Device);
        let has_sibling = others().any(|other| other.name.is_sibling_of(&column.name));
        let (least, most) = column.extremes;
        let is_setting = least == most
            && column.readable > 2
            && !has_sibling
            && (!is_switched(column.hint)
                || column.name.is_of_bound()
                || column.name.is_of_power()
                || column.name.is("alpha α omega ω share b") && least > 0.0 && least < 1.0);
        // A state has a value at the end of the grid, where the controls have none.
        let outlasts = !is_switched(column.hint)
            && !has_sibling
            && !column.values[last].is_nan()
            && self.origin != Origin::History
            && others().any(|other| {
                other.stays_in_range()
                    && other.readable == last
                    && other.values[last].is_nan()
                    && last > 2
            });
        // Beside a power, that is more likely a price under a name unknown here.
        let is_price = column.hint == Hint::None
            && self.has_header()
            && !self.is_saturated(c)
            && others().any(|other| {
                other.name.has_electric_unit()
                    && (is_switched(other.hint)
                        || other.hint == Hint::None && !other.name.is_of_given())
            });
        let is_state = column.hint == Hint::State
            && others().any(|other| is_switched(other.hint) || other.name.has_electric_unit());
        match is_setting || outlasts || is_price || is_state || column.hint == Hint::Aside {
            true if least == most => Look::Setting,
            true => Look::Unlikely,
            false => Look::Share,
        }
    }

    /// Whether it reaches 0 or 1, as controls are apt to.
    pub(super) fn is_saturated(&self, c: usize) -> bool {
        let (least, most) = self.columns[c].extremes;
        least <= 0.0 || most >= 1.0
    }

    /// Whether too many of its values lie outside [0, 1] to be slips.
    pub(super) fn is_far_outside(&self, c: usize) -> bool {
        let (column, readable) = (&self.columns[c], self.columns[c].readable);
        let outside = readable - self.inside(c);
        // A valve may be shut for most of the time.
        outside > 1
            && column.name.is_of_share()
            && column.extremes.1 >= 5.0
            && column.counts_in(1.0)
            || outside > 2 && 2 * outside > readable
            || outside == readable && outside > 0
            || outside >= 10 && 10 * outside > readable
    }

    /// How many of its values a control could have.
    pub(super) fn inside(&self, c: usize) -> usize {
        let values = self.columns[c].values.iter();
        match self.is_in_percent(c) {
            true => values
                .filter(|&&value| is_relaxed_value(value / 100.0))
                .count(),
            false => self.columns[c].in_range,
        }
    }
}
