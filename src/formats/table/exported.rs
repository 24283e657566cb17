//! A schedule that Switchback has exported, which opens again exactly as it was.

use super::column::Kind;
use super::columns::Table;
use super::plan::{Plan, Role, Times};
use super::timing::Timing;
use crate::formats::heading::{self, Heading};
use crate::problem::time::{DAY, Moment};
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

    pub fn timing(&self, table: &Table) -> Result<Timing, Error> {
        let (rows, points) = (
            Vec::from_iter(0..table.rows() as u32),
            &table.columns[self.0.time].values,
        );
        table.check_readable(self.0.time)?;
        table.check_order(self.0.time, &rows, points)?;
        let clock = self.0.unit.map(Clock::new);
        Ok(Timing {
            rows: rows[..rows.len() - 1].into(),
            clock: match clock {
                Some(clock) if self.0.time > 0 => Some(started(clock, table, points)?),
                clock => clock,
            },
            points: Some(points[..].into()),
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
fn started(mut clock: Clock, table: &Table, points: &[f64]) -> Result<Clock, Error> {
    let stamps = &table.columns[0];
    table.check_readable(0)?;
    let start = Moment {
        offset: stamps.zone(0),
        ..Moment::midnight(stamps.first_day)
    }
    .after(stamps.values[0]);
    let mut shift = 0.0;
    for (row, (stamp, &point)) in stamps.values.iter().zip(points).enumerate() {
        let mut ahead = stamp - stamps.values[0] - (point - points[0]) * clock.unit.seconds();
        if stamps.kind != Kind::Date {
            ahead -= (ahead / DAY).round() * DAY;
        }
        let own = (ahead / LEAST_CHANGE).round() * LEAST_CHANGE;
        // A spreadsheet may have cut the seconds off.
        if (ahead - own).abs() > 60.0
            || (own - shift).abs() > 8.0 * LEAST_CHANGE
            || own != 0.0 && stamps.kind != Kind::Date
        {
            let expected = "the time that the column t gives. If you have changed the times, delete that column";
            return Err(table.invalid(row, 0, expected));
        } else if own != shift {
            clock
                .changes
                .push(ClockChange::new(point, ((own - shift) / 60.0) as i32));
            shift = own;
        }
    }
    match stamps.kind {
        Kind::Date => clock.start = Some(start.iso()),
        _ => clock.time_of_day = Some(start.time_of_day(false)),
    }
    Ok(clock)
}
