//! A schedule that Switchback has exported, which opens again exactly as it was.

use super::choices::{Role, Times};
use super::column::Kind;
use super::columns::Table;
use super::plan::Plan;
use super::timing::Timing;
use crate::formats::heading::{self, Heading, ZONE};
use crate::problem::time::{DAY, Moment, Offset, Zone};
use crate::problem::{Clock, ClockChange, Control, Coupling, Error, is_sum_of_modes};

/// No zone's clocks change by less, in seconds.
const LEAST_CHANGE: f64 = 900.0;

pub struct Export(Heading);

impl Table {
    pub(super) fn exported(&self) -> Option<Export> {
        let heading = heading::read(&self.names().collect::<Vec<_>>())?;
        // Timestamps are only exported with the grid's own numbers beside them.
        (self.columns[0].is_time() == (heading.time > 0)).then_some(Export(heading))
    }
}

impl Export {
    pub fn plan(&self, mut plan: Plan) -> Plan {
        plan.roles[0] = Role::Date;
        plan.roles[self.0.time] = Role::Time;
        plan.times = Times::of(self.0.unit);
        self.0
            .controls
            .iter()
            .for_each(|control| plan.roles[control.column] = Role::Control);
        plan
    }

    /// Whether the user has left its times and its controls as they are.
    pub fn is_followed_by(&self, plan: &Plan) -> bool {
        let own = self.plan(Plan {
            roles: vec![Role::Ignored; plan.roles.len()],
            ..Plan::default()
        });
        (&own.roles, own.times, false) == (&plan.roles, plan.times, plan.is_every_row_a_cell)
    }

    pub fn timing(&self, table: &Table, plan: &Plan) -> Result<Timing, Error> {
        let (rows, points) = (
            Vec::from_iter(0..table.rows() as u32),
            &table.columns[self.0.time].values,
        );
        table.check_readable(self.0.time)?;
        table.check_order(self.0.time, &rows, points)?;
        let clock = self.0.unit.map(Clock::new);
        Ok(Timing {
            rows: rows[..rows.len() - 1].into(),
            spare: rows.last().copied(),
            clock: match clock {
                Some(clock) if self.0.time > 0 => Some(started(clock, table, plan, points)?),
                clock => clock,
            },
            points: Some(points[..].into()),
            pauses: Vec::new(),
        })
    }

    /// Under SOS1, the rounded values sum to 1 as the relaxed ones do.
    pub fn coupling(&self, table: &Table, controls: &[Control]) -> Coupling {
        let rounded = |i: usize| {
            self.0
                .controls
                .iter()
                .map(move |control| table.columns[control.column + 1].values[i])
        };
        let has_one_on = |i: usize| {
            is_sum_of_modes(controls.iter().map(|control| control.relaxed[i]).sum())
                && rounded(i).sum::<f64>() == 1.0
        };
        match controls.len() > 1 && (0..controls[0].relaxed.len()).all(has_one_on) {
            true => Coupling::Sos1,
            false => Coupling::Independent,
        }
    }

    pub fn restore(self, controls: &mut [Control]) {
        for (control, own) in controls.iter_mut().zip(self.0.controls) {
            (control.name, control.rating) = (own.name, own.rating);
        }
    }
}

/// `clock` with the start and the changes that the timestamps show against `points`.
fn started(mut clock: Clock, table: &Table, plan: &Plan, points: &[f64]) -> Result<Clock, Error> {
    let stamps = &table.columns[0];
    table.check_readable(0)?;
    let start = Moment {
        offset: stamps.offset(0),
        ..Moment::midnight(stamps.first_day)
    }
    .after(stamps.values[0]);
    let own = table
        .names()
        .position(|name| name.eq_ignore_ascii_case(ZONE));
    let (own, mut shift) = (own.and_then(|c| Zone::named(table.text(0, c))), 0.0);
    let ahead_of_utc = |row: usize| 60.0 * f64::from(stamps.offset(row).map_or(0, Offset::minutes));
    for (row, (stamp, &point)) in stamps.values.iter().zip(points).enumerate() {
        let mut ahead = stamp - stamps.values[0] - (point - points[0]) * clock.unit.seconds();
        if stamps.kind != Kind::Date {
            ahead -= (ahead / DAY).round() * DAY;
        }
        let moved = match start.offset {
            Some(_) => ahead_of_utc(row) - ahead_of_utc(0),
            None => (ahead / LEAST_CHANGE).round() * LEAST_CHANGE,
        };
        // A spreadsheet may have cut the seconds off.
        if (ahead - moved).abs() > 60.0
            || start.offset.is_none() && (moved - shift).abs() > 8.0 * LEAST_CHANGE
            || moved != 0.0 && stamps.kind != Kind::Date
        {
            let expected = "the time that the column t gives. If you have changed the times, delete that column";
            return Err(table.invalid(row, 0, expected));
        } else if moved != shift {
            clock
                .changes
                .push(ClockChange::new(point, ((moved - shift) / 60.0) as i32));
            shift = moved;
        }
    }
    match stamps.kind {
        Kind::Date => {
            clock.start = Some(start.iso());
            clock.zone = plan
                .zone
                .clone()
                .or(own.map(|own| own.name().into()))
                .filter(|name| !name.is_empty());
            clock.changes.retain(|_| clock.zone.is_none());
        }
        _ => clock.time_of_day = Some(start.time_of_day(false)),
    }
    Ok(clock)
}
