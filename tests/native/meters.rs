//! What meters and loggers write: running totals, units beside the values, and histories of changes.

use proptest::prelude::*;
use proptest::sample::select;
use rust_xlsxwriter::{Format, Workbook};
use switchback::formats::read_table;

use crate::choices::{otherwise, read, shares};
use crate::generate::seeded;
use crate::real_tables::lengths;
use crate::support::sample_table;

#[test]
fn a_power_of_both_signs_is_refused_by_its_negative_value_and_either_part_can_be_read() {
    let text = String::from_utf8(sample_table("battery-signed.csv")).unwrap();
    let error = read_table(text.as_bytes()).unwrap_err().to_string();
    assert!(
        error.starts_with("Line 4, column 2 is -1.5, but must be from 0 to the rating"),
        "{error}"
    );
    let part = |values: &str| {
        shares(&read(
            &text,
            &format!(r#"{{"columns": [{{"index": 1, "values": "{values}"}}]}}"#),
        ))
    };
    assert_eq!(
        (part("positive"), part("negative")),
        (
            vec![1.0, 0.48, 0.0, 0.0, 0.2],
            vec![0.0, 0.0, 0.5, 1.0, 0.0]
        )
    );
}

#[test]
fn a_total_may_begin_again_and_gives_way_to_a_power() {
    let total = |hour: usize| (hour % 24).clamp(6, 12) - 6;
    let rows = |row: &dyn Fn(usize) -> String| {
        String::from_iter((0..48).map(|hour| {
            format!(
                "2026-01-{} {:02}:00,{}\n",
                20 + hour / 24,
                hour % 24,
                row(hour)
            )
        }))
    };
    let asked = Vec::from_iter((0..47).map(|hour| f64::from((6..12).contains(&(hour % 24)))));
    let daily = format!(
        "time,energy today (kWh)\n{}",
        rows(&|hour| total(hour).to_string())
    );
    assert_eq!(shares(&read(&daily, "{}")), asked);
    assert_eq!(
        shares(&otherwise(daily.as_bytes(), "The amount of each cell"))[23],
        1.0
    );
    let plug = format!(
        "time,total (kWh),power (W)\n{}",
        rows(&|hour| format!("{},{}", 900 + hour, 500 * (hour % 2)))
    );
    assert_eq!(read(&plug, "{}").problem.controls().len(), 1);
}

#[test]
fn each_thing_in_a_long_table_has_its_own_unit() {
    let text = "time,sensor,value,unit\n\
        2026-01-20 06:00,heater,0.5,kW\n2026-01-20 06:00,room,0.3,°C\n\
        2026-01-20 07:00,heater,250,W\n2026-01-20 07:00,room,0.4,°C\n";
    let reading = read(text, r#"{"everyRowIsCell": true}"#);
    assert_eq!(
        (
            shares(&reading),
            reading.problem.controls()[0].rating.clone().unwrap().unit
        ),
        (vec![1.0, 0.5], "kW".into())
    );
}

#[test]
fn a_history_invents_no_time_after_its_last_change() {
    let changes = "2026-01-20 06:00,on\n2026-01-20 08:00,off\n2026-01-20 18:00,on\n";
    let long = format!(
        "entity_id,last_changed,state\n{}",
        changes.replace("2026", "switch.pump,2026")
    );
    for text in [format!("time,pump\n{changes}"), long.clone()] {
        let reading = read(&text, "{}");
        assert_eq!(
            (lengths(&reading.problem), reading.questions.len()),
            (vec![7200.0, 36_000.0], 1),
            "{text}"
        );
    }
    let reading = read(&(long + "sensor.temperature,2026-01-20 18:30,21\n"), "{}");
    assert_eq!(
        (lengths(&reading.problem), shares(&reading)),
        (vec![7200.0, 36_000.0, 1800.0], vec![1.0, 0.0, 1.0])
    );
}

#[test]
fn a_year_of_times_that_were_filled_down_is_even() {
    let (mut workbook, format, mut day) = (
        Workbook::new(),
        Format::new().set_num_format("yyyy-mm-dd hh:mm"),
        46_023.0,
    );
    let sheet = workbook.add_worksheet();
    for row in 0..35_040 {
        sheet
            .write_number_with_format(row, 0, day, &format)
            .unwrap()
            .write(row, 1, 0.5)
            .unwrap();
        day += 1.0 / 96.0;
    }
    let problem = read_table(&workbook.save_to_buffer().unwrap())
        .unwrap()
        .problem;
    assert_eq!(lengths(&problem), [900.0; 35_040]);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn one_load_is_the_same_however_its_meter_writes_it(
        watts in prop::collection::vec(select(vec![0, 0, 1000, 3128, 5832, 11_000]), 8..30),
        (unit, per_watt) in select(vec![("W", 1.0), ("kW", 1e-3), ("Wh", 0.25), ("kWh", 0.25e-3), ("kJ", 0.9)]),
        (is_total, is_newest_first, is_at_ends) in any::<(bool, bool, bool)>(),
        (place_of_unit, kind) in (0..3, 0..3),
    ) {
        let watts = [&[11_000, 1000, 3128, 0, 5832, 1000][..], &watts].concat();
        let is_total = is_total && !unit.ends_with('W');
        let mut values = Vec::from_iter(watts.iter().map(|&own| f64::from(own)));
        if is_total {
            values = Vec::from_iter((0..=values.len()).map(|i| 4e6 + values[..i].iter().sum::<f64>()));
        }
        let later = usize::from(is_at_ends && !is_total);
        let time = |i: usize| format!("2026-01-20T{:02}:{:02}:00", 6 + (i + later) / 4, (i + later) % 4 * 15);
        let mut rows = Vec::from_iter(values.iter().enumerate().map(|(i, value)| (time(i), (value * per_watt * 1e6).round() / 1e6)));
        if is_newest_first {
            rows.reverse();
        }
        let (axis, name) = (if is_at_ends { "end" } else { "time" }, if place_of_unit == 0 { format!("wallbox [{unit}]") } else { "wallbox".into() });
        let (beside, after) = (if place_of_unit == 1 { unit } else { "" }, if place_of_unit == 2 { unit } else { "" });
        let bytes = match kind {
            0 => String::from_iter([format!("{axis},{name},unit\n")].into_iter().chain(rows.iter().map(|(time, value)| format!("{time},{value} {after},{beside}\n")))).into_bytes(),
            1 => {
                let cell = |value: f64| if after.is_empty() { serde_json::json!(value) } else { format!("{value} {after}").into() };
                let records = rows.iter().map(|(time, value)| serde_json::json!({axis: time, &name: cell(*value), "unit": beside}));
                serde_json::json!({"data": {"readings": Vec::from_iter(records)}}).to_string().into_bytes()
            }
            _ => {
                let mut workbook = Workbook::new();
                let sheet = workbook.add_worksheet().write_row(0, 0, [axis, &name, "unit"]).unwrap();
                for ((time, value), row) in rows.iter().zip(1..) {
                    sheet.write(row, 0, time).unwrap().write(row, 1, *value).unwrap().write(row, 2, unit).unwrap();
                }
                workbook.save_to_buffer().unwrap()
            }
        };
        let reading = read_table(&bytes).unwrap();
        let (control, clock) = (&reading.problem.controls()[0], reading.problem.spec().clock.as_ref().unwrap());
        let rating = control.rating.as_ref().unwrap();
        let full = rating.value * if rating.unit == "kW" { 1e3 } else { 1.0 };
        prop_assert_eq!(Vec::from_iter(control.relaxed.iter().map(|q| (q * full).round() as i32)), watts);
        prop_assert_eq!((clock.start.as_deref(), reading.questions.len()), (Some("2026-01-20T06:00:00"), usize::from(is_total)));
    }
}
