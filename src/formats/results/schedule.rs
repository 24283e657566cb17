//! The schedule cell by cell, which opens again as the same problem.

use super::lines::{Dialect, Lines, tidy};
use crate::formats::heading::{CONTINUOUS, ELAPSED, OF_CONTROL, OF_RATING, ON, TIME, ZONE};
use crate::problem::{Control, Error, Problem, Rounded, TimeUnit, number, within};
use crate::work::Meter;

/// A workbook is made in memory, at some 150 bytes a cell.
const MOST_WORKBOOK_CELLS: usize = 2_000_000;

/// What a deviation of 1 comes to in its column, and the unit of that.
fn deviation_unit(control: &Control, time: Option<TimeUnit>) -> Option<(f64, String)> {
    let delivered = control
        .rating
        .as_ref()
        .and_then(|rating| rating.delivered(time?));
    delivered.or(time.map(|time| (1.0, time.symbol().into())))
}

fn titles(control: &Control, number_in_name: Option<usize>, time: Option<TimeUnit>) -> Vec<String> {
    let suffix = match (&control.name, number_in_name) {
        (Some(name), _) => format!(" ({name})"),
        (None, own) => own.map_or(String::new(), |own| own.to_string()),
    };
    let title = |role: &str, unit: &str| match unit.trim_end() {
        "" => format!("{role}{suffix}"),
        unit => format!("{role}{suffix} [{unit}]"),
    };
    let (_, of_deviation) = deviation_unit(control, time).unwrap_or_default();
    let mut titles: Vec<String> = OF_CONTROL
        .iter()
        .zip(["", "", &of_deviation])
        .map(|(role, unit)| title(role, unit))
        .collect();
    if let Some(rating) = &control.rating {
        titles.push(title(OF_RATING[0], &rating.unit));
        titles.push(title(
            OF_RATING[1],
            &format!("{ON}{} {}", number(rating.value), rating.unit),
        ));
    }
    titles
}

/// One row for each point of the grid: its time, the values of the cell that it begins, and the
/// deviation up to it. A model's continuous controls come last.
pub async fn schedule(
    problem: &Problem,
    schedule: &[Rounded],
    dialect: Dialect,
    meter: &Meter,
) -> Result<String, Error> {
    let (grid, controls, mut lines) = (
        problem.grid(),
        problem.controls(),
        Lines::new(problem, dialect),
    );
    let (unit, calendar) = (lines.unit, problem.calendar());
    let titles_of = |(k, control)| titles(control, (controls.len() > 1).then_some(k + 1), unit);
    let titles: Vec<String> = controls.iter().enumerate().flat_map(titles_of).collect();
    // Timestamps with a zone are text in a workbook, which needs dates too to draw a chart.
    let local = calendar
        .as_ref()
        .filter(|calendar| dialect == Dialect::Typed && calendar.start.offset.is_some());
    let zone = calendar
        .as_ref()
        .and_then(|calendar| calendar.zone.as_ref());
    if dialect == Dialect::Typed {
        let width = 1
            + titles.len()
            + usize::from(calendar.is_some())
            + usize::from(local.is_some())
            + usize::from(zone.is_some());
        within(
            "The workbook, unlike a CSV file,",
            width * grid.cells(),
            MOST_WORKBOOK_CELLS,
            "cells",
        )?;
    }
    lines.title_of_times(TIME);
    titles.iter().for_each(|title| lines.text(title));
    calendar.iter().for_each(|_| lines.title_in_unit(ELAPSED));
    local.inspect(|_| lines.text("local time"));
    zone.inspect(|_| lines.text(ZONE));
    let continuous = &problem.spec().continuous;
    let declared = problem
        .spec()
        .model
        .iter()
        .flat_map(|model| &model.continuous);
    (declared.take(continuous.len()))
        .for_each(|control| lines.text(&format!("{}{CONTINUOUS}", control.name)));
    lines.end();

    let mut deviations = Vec::new();
    for (control, rounded) in controls.iter().zip(schedule) {
        let factor = deviation_unit(control, unit).map_or(1.0, |own| own.0);
        deviations.push((factor, grid.deviations(control, &rounded.binary)));
        meter.spend(grid.cells() / 8).await;
    }
    for (i, &time) in grid.points().iter().enumerate() {
        lines.time(time);
        // The last row repeats the last cell, so that a step plot reaches the end.
        let held = i.min(grid.cells() - 1);
        for ((control, rounded), (factor, deviations)) in
            controls.iter().zip(schedule).zip(&deviations)
        {
            let values = [
                control.relaxed[held],
                f64::from(u8::from(rounded.binary[held])),
            ];
            values.iter().for_each(|&value| lines.number(value));
            lines.number(factor * deviations[i]);
            if let Some(rating) = &control.rating {
                values
                    .iter()
                    .for_each(|share| lines.number(tidy(share * rating.value)));
            }
        }
        calendar.iter().for_each(|_| lines.number(time));
        local.inspect(|calendar| lines.local_time(calendar.at(time)));
        zone.inspect(|zone| lines.text(zone.name()));
        continuous
            .iter()
            .for_each(|values| lines.number(values[held]));
        lines.end();
        meter.spend(10 * titles.len() + 20).await;
    }
    Ok(lines.finish())
}
