//! Which columns hold the controls.

use crate::formats::table::column::Kind;
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::names::Hint;
use crate::formats::table::plan::{Plan, Role};
use crate::formats::table::values::NOISE;
use crate::problem::is_relaxed_value;

/// What a column looks like, from the likeliest control down.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Look {
    /// From 0 to 1, or in per cent where that is beyond doubt.
    Share,
    Power,
    /// Words for on and off, under a name that does not say of what.
    Words,
    /// From 0 to 100, under a name that is usual for a percentage.
    LikelyPercent,
    /// Some other amount in a unit, under the name of something that is switched.
    Flow,
    /// A share that is named like a state or a bound, or that never changes.
    Unlikely,
    /// A power that is seldom switched.
    Amount,
    Other,
}

impl Table {
    pub(super) fn guess_controls(&self, candidates: &[usize], plan: &mut Plan) {
        let without = |hint: Hint, columns: &[usize]| {
            Vec::from_iter(
                columns
                    .iter()
                    .copied()
                    .filter(|&c| self.columns[c].hint != hint),
            )
        };
        let candidates = without(Hint::Declared, candidates);
        // A sum of 1 says more than any name.
        if let Some(modes) = self.modes(&candidates) {
            return self.take_modes(&candidates, &candidates[modes], plan);
        }
        let open = without(Hint::Reading, &candidates);
        if let ([], &[c]) = (&open[..], &candidates[..])
            && self.columns[c].stays_in_range()
        {
            plan.roles[c] = Role::Control;
            let label = self.label(c);
            return plan.questions.push(format!("Is {label} the control? It is named like a price or a measurement, but there is no other."));
        }
        // A name can mislead. But prices are often below 1, and seldom run up against 0 or 1.
        for c in candidates.into_iter().filter(|c| !open.contains(c)) {
            let column = &self.columns[c];
            if column.stays_in_range()
                && column.changes()
                && (self.is_saturated(c) || !column.name.is_of_price())
            {
                let label = self.label(c);
                plan.questions.push(format!("Is {label} a control? It was ignored, as it is named like a price or a measurement."));
            }
        }
        let mut looks: Vec<(usize, Look)> =
            open.iter().map(|&c| (c, self.look(c, &open))).collect();
        // EMHASS lists the loads that it schedules among many other powers.
        let is_deferrable = |c: usize| self.columns[c].name.has("*deferrable");
        if looks
            .iter()
            .any(|&(c, look)| look == Look::Power && is_deferrable(c))
        {
            looks.retain(|&(c, _)| is_deferrable(c));
        }
        let Some(best) = looks
            .iter()
            .map(|look| look.1)
            .reduce(|a, b| if b < a { b } else { a })
        else {
            return;
        };
        if best == Look::Other {
            // The nearest thing to a control, so that the message can name a value.
            let nearest = looks
                .iter()
                .map(|look| look.0)
                .max_by_key(|&c| self.inside(c));
            return nearest
                .into_iter()
                .for_each(|c| plan.roles[c] = self.role_of_share(c));
        }
        let chosen = looks
            .iter()
            .find(|look| look.1 == best)
            .map_or(String::new(), |look| self.label(look.0));

        let is_idle = looks
            .iter()
            .all(|&(c, look)| look != best || !self.columns[c].changes());
        if best == Look::Unlikely
            && is_idle
            && looks.iter().any(|look| self.columns[look.0].changes())
        {
            plan.questions.push(format!("Is {chosen} the control? It never changes, but no other column stays within 0 and 1."));
        }
        for (c, look) in looks {
            if look == best {
                self.take(c, look, plan);
            } else if let Some(reason) = self.doubt(c, look) {
                let label = self.label(c);
                plan.questions.push(format!(
                    "Is {label} a control too, or in place of {chosen}? It was ignored, as {reason}."
                ));
            }
        }
    }

    fn look(&self, c: usize, all: &[usize]) -> Look {
        let (column, is_far_outside) = (&self.columns[c], self.is_far_outside(c));
        let (name, hint, readable) = (&column.name, column.hint, column.readable);
        let outside = readable - self.inside(c);
        let is_switched = matches!(hint, Hint::Control | Hint::Device);
        let is_amount = column.kind == Kind::Number
            && !self.is_in_percent(c)
            && column.extremes.0 >= -NOISE * column.extremes.1;
        let has_unit = name.has_electric_unit() && (outside > 0 || !name.is("u q b w"));
        match hint {
            // Without a header, text cannot be told from a layout that means something else.
            _ if !self.has_header && !column.is_numeric() => Look::Share,
            _ if column.kind == Kind::Switch && (is_switched || self.origin == Origin::History) => {
                Look::Share
            }
            _ if column.kind == Kind::Switch => Look::Words,
            Hint::Aside if is_far_outside => Look::Other,
            _ if column.kind == Kind::Number
                && !self.is_in_percent(c)
                && (has_unit || is_far_outside && name.is_of_power()) =>
            {
                let is_meter = readable > 5 && column.values.is_sorted() && column.extremes.0 > 0.0;
                match (is_amount && !is_meter, hint) {
                    (false, _) if !is_switched => Look::Other,
                    (_, Hint::Aside) => Look::Other,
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
            _ if is_far_outside && is_amount && is_switched && name.unit().is_some() => Look::Flow,
            Hint::State if outside > 0 => Look::Other,
            Hint::Control
                if !is_far_outside || name.is("q u w b alpha α omega ω control relaxed") =>
            {
                self.look_of_share(c, all)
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
            && self.has_header
            && !self.is_saturated(c)
            && others().any(|other| is_switched(other.hint) && other.name.has_electric_unit());
        let is_state = column.hint == Hint::State
            && others().any(|other| is_switched(other.hint) || other.name.has_electric_unit());
        match is_setting || outlasts || is_price || is_state || column.hint == Hint::Aside {
            true => Look::Unlikely,
            false => Look::Share,
        }
    }

    /// Makes a control of column `c`.
    fn take(&self, c: usize, look: Look, plan: &mut Plan) {
        let (column, label) = (&self.columns[c], self.label(c));
        let (role, question) = match look {
            Look::LikelyPercent => (
                Role::Percent,
                Some(format!("Is {label} in per cent? It was read so.")),
            ),
            Look::Power if column.name.unit().is_some() => (Role::Rated, None),
            Look::Power | Look::Flow | Look::Amount => (
                Role::Rated,
                Some(format!(
                    "Is {label} the control? It was read as one, which is on at its largest value."
                )),
            ),
            _ if self.is_in_percent(c) && column.stays_in_range() && column.extremes.1 > 0.0 => (
                Role::Percent,
                Some(format!(
                    "Is {label} really in percent? No value in it is above 1."
                )),
            ),
            _ if self.is_far_outside(c) && column.name.is_of_share() => (Role::Percent, None),
            _ => (self.role_of_share(c), None),
        };
        plan.roles[c] = role;
        plan.questions.extend(question);
    }

    /// Why a column that might be a control is not taken for one. What is plainly none needs no asking.
    fn doubt(&self, c: usize, look: Look) -> Option<&'static str> {
        let column = &self.columns[c];
        let is_switched = matches!(column.hint, Hint::Control | Hint::Device);
        match look {
            Look::Power | Look::LikelyPercent => Some("another column is more like one"),
            Look::Unlikely if column.extremes.0 == column.extremes.1 => {
                // A control may be off, or on, all the time.
                let could_be = is_switched || column.hint == Hint::None && self.is_saturated(c);
                (could_be && !column.name.is_of_bound()).then_some("it never changes")
            }
            Look::Unlikely
                if column.hint != Hint::State
                    || self.columns.iter().all(|other| other.hint != Hint::Control) =>
            {
                Some("it looks more like a state, a bound or a price")
            }
            Look::Flow | Look::Amount | Look::Other
                if is_switched && !column.name.is_of_given() =>
            {
                Some("it does not stay within 0 and 1")
            }
            _ => None,
        }
    }

    fn take_modes(&self, all: &[usize], modes: &[usize], plan: &mut Plan) {
        for &c in all {
            let (column, label) = (&self.columns[c], self.label(c));
            let is_inside = self.inside(c) == column.readable;
            if modes.contains(&c)
                || !self.has_header && !column.is_numeric()
                || column.hint == Hint::Control && is_inside
            {
                plan.roles[c] = self.role_of_share(c);
            } else if is_inside && column.hint != Hint::State && !column.name.is_of_price() {
                plan.questions.push(format!(
                    "Is {label} a control too? It was ignored, as the others sum to 1 without it."
                ));
            }
        }
    }

    fn role_of_share(&self, c: usize) -> Role {
        if self.is_in_percent(c) {
            Role::Percent
        } else {
            Role::Control
        }
    }

    /// Whether it reaches 0 or 1, as controls are apt to.
    fn is_saturated(&self, c: usize) -> bool {
        let (least, most) = self.columns[c].extremes;
        least <= 0.0 || most >= 1.0
    }

    /// Whether too many of its values lie outside [0, 1] to be slips.
    fn is_far_outside(&self, c: usize) -> bool {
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
    fn inside(&self, c: usize) -> usize {
        let values = self.columns[c].values.iter();
        match self.is_in_percent(c) {
            true => values
                .filter(|&&value| is_relaxed_value(value / 100.0))
                .count(),
            false => self.columns[c].in_range,
        }
    }
}
