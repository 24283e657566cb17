//! From the user's choices to a plan, and from a plan to the choices that give it again.

use super::choices::{Choices, ColumnChoice, Role, Times};
use super::columns::Table;
use super::plan::Plan;
use super::question::Choice;
use crate::formats::data::any_of;
use crate::problem::time::Zone;
use crate::problem::{Error, Problem, number, quoted};

impl Table {
    /// Gives each of the columns in `choices` its index, and a role where one is implied.
    pub(super) fn resolve(&self, choices: &mut Choices) -> Result<(), Error> {
        for (i, own) in choices.columns.iter_mut().enumerate() {
            let place = |field: &str| format!("choices.columns[{i}].{field}");
            let c = match (own.index, &own.name) {
                (Some(c), _) if (c as usize) < self.columns.len() => c as usize,
                (Some(c), _) => {
                    return Err(Error::invalid(
                        place("index"),
                        c.to_string(),
                        format!("below {}", self.columns.len()),
                    ));
                }
                (None, name) => self.column_named(name.as_deref().unwrap_or(""), &place("name"))?,
            };
            if let Some(rating) = own
                .rating
                .as_ref()
                .filter(|own| !(1e-100..=1e100).contains(&own.value))
            {
                return Err(Error::invalid(
                    place("rating.value"),
                    number(rating.value),
                    "a finite number above 0",
                ));
            }
            let is_metered = own.unit.is_some() || own.values.is_some() || own.rating.is_some();
            (own.index, own.role) = (
                Some(c as u32),
                own.role.or(is_metered.then_some(Role::Rated)),
            );
        }
        let zone = choices.zone.as_deref().filter(|name| !name.is_empty());
        zone.map_or(Ok(()), |name| {
            Zone::required(name, "choices.zone").map(drop)
        })
    }

    pub(super) fn column_named(&self, name: &str, place: &str) -> Result<usize, Error> {
        let titles = Vec::from_iter((0..self.columns.len()).map(|c| self.title(c)));
        let known = || any_of(titles.iter().take(12).map(String::as_str));
        (titles.iter().position(|own| own == name))
            .ok_or_else(|| Error::invalid(place, quoted(name), known()))
    }

    /// The guess, as `choices` change it. They have been [resolved](Self::resolve).
    pub(super) fn plan(&self, choices: &Choices) -> Plan {
        let guess = self.guess();
        let mut plan = guess.clone();
        for (i, own) in choices.columns.iter().enumerate() {
            let (c, meter) = (own.index.unwrap_or(0) as usize, own.clone());
            if let Some(role) = own.role.filter(|&role| role != plan.roles[c]) {
                // There is one column for each kind of time, unless the user has named several.
                let is_named = |other: usize| {
                    choices.columns[..i]
                        .iter()
                        .any(|own| own.index == Some(other as u32))
                };
                let others = Vec::from_iter(plan.columns(role).filter(|&other| {
                    !role.is_control() && (role != Role::Date || !is_named(other))
                }));
                others
                    .into_iter()
                    .for_each(|other| plan.roles[other] = Role::Ignored);
                plan.roles[c] = role;
                self.guess_metering(c, &mut plan);
            }
            let own = &mut plan.meters[c];
            (own.values, own.rating) = (meter.values.unwrap_or(own.values), meter.rating);
            meter.unit.into_iter().for_each(|unit| own.unit = unit);
        }
        // What follows from the columns of time is guessed again.
        let of_time = |plan: &Plan| {
            [Role::Time, Role::Date, Role::End, Role::Length].map(|role| plan.first(role))
        };
        if of_time(&plan) != of_time(&guess) {
            (plan.questions).retain(|own| !matches!(own.matter(), Some(Choice::Times(_))));
            plan.times = self.guess_spelling(&plan, &mut Vec::new());
        }
        plan.times = choices.times.unwrap_or(plan.times);
        (plan.is_sos1, plan.zone, plan.has_clock_changes) =
            (choices.sos1, choices.zone.clone(), choices.clock_changes);
        if self
            .exported()
            .is_none_or(|export| !export.is_followed_by(&plan))
        {
            self.guess_rows(&mut plan, choices.gaps);
        }
        plan.is_every_row_a_cell = choices
            .every_row_is_cell
            .unwrap_or(plan.is_every_row_a_cell)
            && !plan.has_totals();
        plan
    }

    /// Whether clocks are changed among times that have no offset to show it.
    fn has_local_change(&self, plan: &Plan, problem: Option<&Problem>) -> bool {
        let is_local = |c: usize| {
            self.columns[c]
                .offset(0)
                .or(self.offset_in_header(c))
                .is_none()
        };
        let turn = |own: &Problem| {
            own.calendar()?
                .turn_within((own.grid().start(), own.grid().end()))
        };
        plan.times != Times::Unix
            && plan.axis().is_some_and(is_local)
            && problem.and_then(turn).is_some()
    }

    /// The choices of its layout, and all that `plan` says. `problem` is what that has given.
    pub(super) fn choices(&self, plan: &Plan, problem: Option<&Problem>) -> Choices {
        let mut controls = problem.iter().flat_map(|problem| problem.controls());
        let column = |(c, &role): (usize, &Role)| {
            let control = role.is_control().then(|| controls.next()).flatten();
            let meter = Some(&plan.meters[c]).filter(|_| role == Role::Rated);
            ColumnChoice {
                index: Some(c as u32),
                name: Some(self.title(c)),
                role: Some(role),
                unit: meter.map(|own| own.unit.clone()),
                values: meter.map(|own| own.values),
                rating: meter.and_then(|own| own.rating.clone().or(control?.rating.clone())),
            }
        };
        let clock = problem
            .and_then(|own| own.spec().clock.as_ref())
            .filter(|clock| clock.start.is_some());
        Choices {
            columns: plan.roles.iter().enumerate().map(column).collect(),
            times: Some(plan.times),
            every_row_is_cell: Some(plan.is_every_row_a_cell),
            gaps: Some(plan.gaps),
            zone: clock
                .map(|clock| clock.zone.clone().unwrap_or_default())
                .or(plan.zone.clone()),
            clock_changes: (plan.has_clock_changes)
                .or(self.has_local_change(plan, problem).then_some(true)),
            sos1: problem.map(Problem::is_sos1).or(plan.is_sos1),
            ..self.layout.clone()
        }
    }
}
