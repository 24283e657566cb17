//! What meters and loggers write: running totals, units beside the values, and histories of changes.

use proptest::prelude::*;
use proptest::sample::select;
use rust_xlsxwriter::{Format, Workbook};
use switchback::Rating;
use switchback::formats::{Reading, read_table, read_table_with};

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

/// Hours from 06:00, with the cells of `rows` after each.
fn log(header: &str, rows: &str) -> String {
    let rows = (6..)
        .zip(rows.split(' '))
        .map(|(hour, row)| format!("2026-01-20 {hour:02}:00,{row}\n"));
    format!("time,{header}\n{}", String::from_iter(rows))
}

#[test]
fn a_total_that_falls_has_rolled_over_or_begun_again_and_is_otherwise_refused() {
    let total = r#"{"columns": [{"index": 1, "values": "total"}]}"#;
    for readings in ["9996 9998 9999 1 3", "12 14 15 2 4"] {
        assert_eq!(
            shares(&read(&log("gas (m³)", readings), total)),
            [1.0, 0.5, 1.0, 1.0]
        );
    }
    for readings in [
        "8400 8401 8402 0 8404 8405",
        "8400 8401 8402 1202 1203",
        "8400 8402 8404 8403",
    ] {
        let error = read_table_with(
            log("gas (m³)", readings).as_bytes(),
            &serde_json::from_str(total).unwrap(),
        );
        assert!(
            error
                .unwrap_err()
                .to_string()
                .starts_with("Line 5, column 2"),
            "{readings}"
        );
    }
}

#[test]
fn a_column_that_never_changes_gives_way_and_numbers_without_a_unit_are_asked_about() {
    for (header, rows) in [
        ("q,val", "0,500 0,2000 0,1000"),
        ("count,reading", "1,5 1,20 1,10"),
        ("rated (W),val", "7,5 7,20 7,10"),
    ] {
        let reading = read(&log(header, rows), "{}");
        assert_eq!(shares(&reading), [0.25, 1.0, 0.5], "{header}");
        assert!(
            reading
                .questions
                .iter()
                .any(|text| text.contains("no unit"))
        );
        assert!(
            read_table_with(log(header, rows).as_bytes(), &reading.choices)
                .unwrap()
                .questions
                .is_empty()
        );
    }
    assert_eq!(
        shares(&otherwise(log("val", "5 20 10").as_bytes(), "Per cent")),
        [0.05, 0.2, 0.1]
    );
}

#[test]
fn a_unit_counts_when_it_is_spelled_out_or_stands_in_any_column() {
    for (header, rows, unit) in [
        ("Gallons", "0.2 0.8 0.4", "gal/h"),
        ("water (Litres)", "0.2 0.8 0.4", "l/h"),
        ("mains (kWhs)", "0.2 0.8 0.4", "kW"),
        ("watt_hours", "0.2 0.8 0.4", "W"),
        (
            "code,laatu,tila,määrä",
            "77,kWh,ok,0.2 77,kWh,ok,0.8 77,kWh,ok,0.4",
            "kW",
        ),
    ] {
        let reading = read(&log(header, rows), "{}");
        assert_eq!(
            reading.problem.controls()[0].rating,
            Some(Rating::new(0.8, unit)),
            "{header}"
        );
    }
}

#[test]
fn a_row_of_units_belongs_to_the_names_above_it() {
    let rows = "2026-01-20 06:00,20,0.2\n2026-01-20 07:00,21,0.8\n2026-01-20 08:00,22,0.4\n";
    for (header, unit) in [
        ("time,temp,pump\n,°C,l/min", "l/min"),
        ("time,temp,pump\nyyyy-MM-dd HH:mm,degC,kW", "kW"),
        ("logger,7B\ntime,temp,pump\nTS,Deg C,kW\n,Smp,Avg", "kW"),
        ("time,temp,pump\n,outside air,kW", "kW"),
        ("time,temp,pump [bbl/d]", "bbl/d"),
    ] {
        let reading = read(&format!("{header}\n{rows}"), "{}");
        let [control] = reading.problem.controls() else {
            panic!("{header}: {:?}", reading.problem);
        };
        assert_eq!(control.name, Some(format!("pump [{unit}]")), "{header}");
        assert_eq!(control.rating, Some(Rating::new(0.8, unit)), "{header}");
    }
}

#[test]
fn a_list_of_runs_is_on_within_them_in_any_order_of_its_rows_and_columns() {
    for text in [
        "start,end\n06:00,08:00\n09:00,09:30\n",
        "duration,end,device,start\n30,09:30,pump,09:00\nn/a,08:00,pump,06:00\n",
    ] {
        let reading = read(text, "{}");
        assert_eq!(
            lengths(&reading.problem),
            [7200.0, 3600.0, 1800.0],
            "{text}"
        );
        assert_eq!(shares(&reading), [1.0, 0.0, 1.0], "{text}");
    }
}

#[test]
fn the_periods_of_a_day_count_from_1_and_whole_days_show_their_length() {
    let days = |count: usize| {
        let rows = (0..2 * count)
            .map(|i| format!("2026-01-2{},{},0.{}\n", i / count, i % count + 1, i % 7));
        format!("day,nr,u\n{}", String::from_iter(rows))
    };
    for (count, length) in [(24, 3600.0), (48, 1800.0), (96, 900.0)] {
        let Reading {
            problem, questions, ..
        } = read(&days(count), "{}");
        assert_eq!(
            (lengths(&problem), questions),
            (vec![length; 2 * count], vec![])
        );
        assert_eq!(
            problem.spec().clock.as_ref().unwrap().start.as_deref(),
            Some("2026-01-20T00:00:00")
        );
    }
    let morning = "day,nr,u\n2026-01-20,1,0.2\n2026-01-20,2,0.9\n2026-01-20,3,0.4\n";
    assert_eq!(
        lengths(&otherwise(morning.as_bytes(), "They are half hours").problem),
        [1800.0; 3]
    );
}

#[test]
fn times_in_a_spelling_that_is_not_known_are_not_dropped_in_silence() {
    for first in ["20/01/2026 06h", "=\"06:"] {
        let end = if first.starts_with('=') { "\"" } else { "" };
        let text = format!("a;u\n{first}00{end};0.2\n{first}15{end};0.9\n{first}30{end};0.4\n");
        assert_eq!(lengths(&read(&text, "{}").problem), [900.0; 3], "{text}");
    }
    let questions = read("a,u\n1月20日6時,0.2\n1月20日7時,0.9\n", "{}").questions;
    assert!(questions[0].starts_with("Is column \"a\" the time?"));
}

#[test]
fn time_that_no_row_covers_is_asked_about_and_can_count_as_0() {
    let zero = r#"{"gaps": "zero", "zone": "Europe/Berlin"}"#;
    let hours =
        |reading: &Reading| Vec::from_iter(lengths(&reading.problem).iter().map(|s| s / 3600.0));
    // The second session and the last each hold a change of the clocks.
    let sessions = "start,end,energy (kWh)\n2026-03-28 08:00,2026-03-28 10:00,22\n\
        2026-03-29 00:00,2026-03-29 05:00,22\n2026-10-25 01:00,2026-10-25 04:00,11\n";
    assert!(
        read_table(sessions.as_bytes())
            .unwrap_err()
            .to_string()
            .starts_with("Line 2, column 2")
    );
    let reading = read(sessions, zero);
    assert_eq!(hours(&reading), [2.0, 14.0, 4.0, 5036.0, 4.0]);
    assert_eq!(shares(&reading), [1.0, 0.0, 0.5, 0.0, 0.25]);
    let dated = "start date,start time,end date,end time,energy (kWh)\n\
        2026-01-02,18:00,2026-01-04,08:00,38\n2026-01-04,20:00,2026-01-05,06:00,20\n";
    assert_eq!(hours(&read(dated, zero)), [38.0, 12.0, 10.0]);
    let overlapping = sessions.replace("03-28 10:00", "03-29 01:00");
    assert!(read_table_with(overlapping.as_bytes(), &reading.choices).is_err());

    for name in ["time", "end time"] {
        let rows = [6, 7, 8, 9, 10, 14].map(|hour| {
            format!(
                "2026-01-20 {hour:02}:00,{}\n",
                if hour < 14 { 1.0 } else { 0.5 }
            )
        });
        let reading = otherwise(
            format!("{name},pump\n{}", rows.concat()).as_bytes(),
            "The gap counts as 0",
        );
        assert_eq!(
            hours(&reading),
            [1.0, 1.0, 1.0, 1.0, 1.0, 3.0, 1.0],
            "{name}"
        );
        assert_eq!(shares(&reading)[4..], [1.0, 0.0, 0.5], "{name}");
    }
    assert_eq!(
        shares(&read(&log("pump", "n/a 0.5 n/a 1"), zero)),
        [0.0, 0.5, 0.0, 1.0]
    );
}
