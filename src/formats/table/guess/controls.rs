//! Which columns hold the controls.

use super::looks::Look;
use crate::formats::table::choices::Role;
use crate::formats::table::column::Column;
use crate::formats::table::columns::Table;
use crate::formats::table::names::Hint;
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, MOST_OFFERED, Question};

fn likeliest(looks: &[(usize, Look)]) -> Option<Look> {
    looks.iter().map(|own| own.1).min()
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
            let text = format!(
                "Is {label} the control? It is named like a price or a measurement, but there is no other."
            );
            return plan
                .questions
                .push(Question::new(text).or("Ignore it", [Choice::Role(c, Role::Ignored)]));
        }
        // A name can mislead. But prices are often below 1, and seldom run up against 0 or 1.
        for c in candidates.into_iter().filter(|c| !open.contains(c)) {
            let column = &self.columns[c];
            if column.stays_in_range()
                && column.changes()
                && (self.is_saturated(c) || !column.name.is_of_price())
            {
                let label = self.label(c);
                let text = format!(
                    "Is {label} a control? It was ignored, as it is named like a price or a measurement."
                );
                plan.questions.push(self.offer(c, text, &[]));
            }
        }
        let mut looks: Vec<(usize, Look)> = open
            .iter()
            .map(|&c| (c, self.look(c, &open, plan)))
            .collect();
        // EMHASS lists the loads that it schedules among many other powers.
        let is_deferrable = |c: usize| self.columns[c].name.has("*deferrable");
        if looks
            .iter()
            .any(|&(c, look)| look == Look::Power && is_deferrable(c))
        {
            looks.retain(|&(c, _)| is_deferrable(c));
        }
        // A power at which nothing ever happens is no control beside one at which something does.
        let is_idle = |c: usize| {
            let (own, mut others) = (
                &self.columns[c],
                looks.iter().map(|look| &self.columns[look.0]),
            );
            let is_busy = |other: &&Column| other.changes() && other.name.unit().is_some();
            !own.changes()
                && others.clone().any(|other| is_busy(&other))
                && !others.any(|other| other.changes() && other.name.is_sibling_of(&own.name))
        };
        let is_rated = |look: Look| matches!(look, Look::Power | Look::Flow | Look::Amount);
        let idle = Vec::from_iter(
            looks
                .iter()
                .filter(|own| is_rated(own.1) && is_idle(own.0))
                .map(|own| own.0),
        );
        looks.retain(|own| !idle.contains(&own.0) || self.columns[own.0].hint == Hint::Device);
        // Nor is any other column that never changes, if it is all that looks more like one.
        while let Some(best) = likeliest(&looks).filter(|&best| best < Look::Plain) {
            let is_busy = |&(c, look): &(usize, Look)| {
                self.columns[c].changes() && look != Look::Unlikely && look <= Look::Plain
            };
            if self.rows() < 3
                || looks
                    .iter()
                    .any(|own| own.1 == best && self.columns[own.0].changes())
                || !looks.iter().any(is_busy)
            {
                break;
            }
            looks
                .iter_mut()
                .filter(|own| own.1 == best)
                .for_each(|own| own.1 = Look::Setting);
        }
        let Some(best) = likeliest(&looks) else {
            return;
        };
        if best == Look::Other {
            // The nearest thing to a control, so that the message can name a value.
            let likeness = |&c: &usize| {
                (
                    self.columns[c].name.has_electric_unit(),
                    self.columns[c].changes(),
                    self.inside(c),
                )
            };
            if let Some(c) = looks.iter().map(|look| look.0).max_by_key(likeness) {
                plan.roles[c] = if likeness(&c).0 {
                    Role::Rated
                } else {
                    self.role_of_share(c)
                };
                self.guess_metering(c, plan);
            }
            return;
        }
        let taken = Vec::from_iter(
            looks
                .iter()
                .filter(|look| look.1 == best)
                .map(|look| look.0),
        );
        if best == Look::Plain {
            return self.take_plain(&taken, plan);
        }
        let chosen = self.label(taken[0]);

        let changing = Vec::from_iter(
            looks
                .iter()
                .map(|look| look.0)
                .filter(|&c| self.columns[c].changes()),
        );
        if let (Look::Setting, Some(&other)) = (best, changing.first()) {
            let text = format!(
                "Is {chosen} the control? It never changes, but no other column stays within 0 and 1."
            );
            plan.questions.push(Question::new(text).or(
                format!("Use {}", self.label(other)),
                self.in_place_of(other, &taken),
            ));
        }
        for (c, look) in looks {
            if look == best {
                let rival = changing.iter().copied().find(|&other| other != c);
                self.take(c, look, rival, taken.len() == 1, plan);
            } else if let Some(reason) = self.doubt(c, look) {
                let label = self.label(c);
                let text = format!(
                    "Is {label} a control too, or in place of {chosen}? It was ignored, as {reason}."
                );
                plan.questions.push(self.offer(c, text, &taken));
            }
        }
    }

    /// Makes a control of one of `all`, which have no unit.
    fn take_plain(&self, all: &[usize], plan: &mut Plan) {
        let device = all.iter().find(|&&c| self.columns[c].hint == Hint::Device);
        let c = *device.unwrap_or(&all[0]);
        let text = format!(
            "What are the numbers in {}? They have no unit, and were read as a control that is on at the largest.",
            self.label(c)
        );
        let mut question = Question::new(text);
        if self.columns[c].extremes.1 <= 100.0 {
            question = question.or("Per cent", [Choice::Role(c, Role::Percent)]);
        }
        for &other in all.iter().filter(|&&other| other != c).take(MOST_OFFERED) {
            question = question.or(
                format!("Use {}", self.label(other)),
                self.in_place_of(other, &[c]),
            );
        }
        plan.roles[c] = Role::Rated;
        plan.questions.push(Question {
            about: Some(Choice::Role(c, Role::Rated)),
            ..question
        });
        self.guess_metering(c, plan);
    }

    /// Makes a control of column `c`. `rival` is another whose values change.
    fn take(&self, c: usize, look: Look, rival: Option<usize>, is_alone: bool, plan: &mut Plan) {
        let (column, label) = (&self.columns[c], self.label(c));
        let ask = |text: String, other: &str, role: Role| {
            Question::new(text).or(other, [Choice::Role(c, role)])
        };
        let (role, question) = match look {
            Look::LikelyPercent => (
                Role::Percent,
                Some(ask(
                    format!("Is {label} in per cent? It was read so."),
                    "It is a power or a flow",
                    Role::Rated,
                )),
            ),
            Look::Power if column.name.unit().is_some() => (Role::Rated, None),
            Look::Power | Look::Flow | Look::Amount | Look::Meter => {
                let text = format!(
                    "Is {label} the control? It was read as one, which is on at its largest value."
                );
                let question = rival.map(|other| {
                    let question = if is_alone {
                        Question::new(text)
                    } else {
                        ask(text, "Ignore it", Role::Ignored)
                    };
                    question.or(
                        format!("Use {} in its place", self.label(other)),
                        self.in_place_of(other, &[c]),
                    )
                });
                (Role::Rated, question)
            }
            _ if self.is_in_percent(c) && column.stays_in_range() && column.extremes.1 > 0.0 => {
                let text = format!("Is {label} really in percent? No value in it is above 1.");
                (
                    Role::Percent,
                    Some(ask(text, "1 is fully on", Role::Control)),
                )
            }
            _ if self.is_far_outside(c) && column.name.is_of_share() => (Role::Percent, None),
            _ => (self.role_of_share(c), None),
        };
        plan.roles[c] = role;
        plan.questions.extend(question);
        self.guess_metering(c, plan);
    }

    /// The role that column `c` has if it is a control.
    pub(in crate::formats::table) fn role_of_control(&self, c: usize) -> Role {
        let column = &self.columns[c];
        match column.name.has_electric_unit() || self.inside(c) < column.readable {
            true => Role::Rated,
            false => self.role_of_share(c),
        }
    }

    fn in_place_of(&self, c: usize, others: &[usize]) -> Vec<Choice> {
        let ignored = others
            .iter()
            .map(|&other| Choice::Role(other, Role::Ignored));
        [Choice::Role(c, self.role_of_control(c))]
            .into_iter()
            .chain(ignored)
            .collect()
    }

    /// A question whether column `c` is a control, beside those that were `taken` or in their place.
    fn offer(&self, c: usize, text: String, taken: &[usize]) -> Question {
        let question = Question::new(text).or("Use it too", self.in_place_of(c, &[]));
        match taken {
            [] => question,
            _ => question.or("Use it alone", self.in_place_of(c, taken)),
        }
    }

    /// Why a column that might be a control is not taken for one. What is plainly none needs no asking.
    fn doubt(&self, c: usize, look: Look) -> Option<&'static str> {
        let column = &self.columns[c];
        let is_switched = matches!(column.hint, Hint::Control | Hint::Device);
        match look {
            Look::Power | Look::LikelyPercent => Some("another column is more like one"),
            Look::Setting => {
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
            Look::Flow | Look::Amount | Look::Meter | Look::Plain | Look::Other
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
                || !self.has_header() && !column.is_numeric()
                || column.hint == Hint::Control && is_inside
            {
                plan.roles[c] = self.role_of_share(c);
            } else if is_inside && column.hint != Hint::State && !column.name.is_of_price() {
                let text = format!(
                    "Is {label} a control too? It was ignored, as the others sum to 1 without it."
                );
                plan.questions.push(self.offer(c, text, &[]));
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
}
