//! Tables in the layouts that real tools write: their times, their units and their other columns.

use proptest::prelude::*;
use serde_json::Value;
use switchback::formats::{Reading, from_json, read_table, to_json};
use switchback::{Coupling, Method, Problem, Rating, TimeUnit, solve};

use crate::generate::seeded;
use crate::support::{reference_file, sample_table};

fn read(text: &str) -> Reading {
    read_table(text.as_bytes()).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

pub fn lengths(problem: &Problem) -> Vec<f64> {
    Vec::from_iter(
        problem
            .grid()
            .points()
            .windows(2)
            .map(|cell| cell[1] - cell[0]),
    )
}

fn start(problem: &Problem) -> Option<&str> {
    problem.spec().clock.as_ref()?.start.as_deref()
}

pub fn cases() -> Vec<Value> {
    serde_json::from_slice(&sample_table("index.json")).unwrap()
}

/// Whether `reading` is the one that the index has for `case`.
fn assert_right(case: &Value, reading: Result<Reading, switchback::Error>, what: &str) {
    let is_ambiguous = case["ambiguous"] == true;
    let (
        Some(expected),
        Ok(Reading {
            problem, questions, ..
        }),
    ) = (case.get("expect"), &reading)
    else {
        let is_stopped = reading.as_ref().map_or(true, |reading| {
            is_ambiguous && !reading.questions.is_empty()
        });
        return assert!(case["refuse"] == true && is_stopped, "{what}: {reading:?}");
    };
    let assert_near = |found: &[f64], expected: &Value| {
        let expected: Vec<f64> = serde_json::from_value(expected.clone()).unwrap_or_default();
        let is_near = found
            .iter()
            .zip(&expected)
            .all(|(a, b)| (a - b).abs() < 1e-9 * b.max(1.0));
        assert!(
            is_near && found.len() == expected.len(),
            "{what}: {found:?}, not {expected:?}"
        );
    };
    assert_near(&lengths(problem), &expected["lengths"]);
    assert_eq!(
        problem.controls().len(),
        expected["controls"].as_array().unwrap().len(),
        "{what}"
    );
    for (k, control) in problem.controls().iter().enumerate() {
        assert_near(&control.relaxed, &expected["controls"][k]);
    }
    let ratings = problem
        .controls()
        .iter()
        .filter_map(|control| Some(control.rating.as_ref()?.value));
    assert_near(&Vec::from_iter(ratings), &expected["rating"]);
    assert_eq!(
        start(problem).map(|start| &start[..expected["start"].as_str().map_or(0, str::len)]),
        expected["start"].as_str(),
        "{what}"
    );
    assert_eq!(
        problem.spec().coupling == Coupling::Sos1,
        expected["coupling"] == "sos1",
        "{what}"
    );
    assert_eq!(!questions.is_empty(), is_ambiguous, "{what}: {questions:?}");
}

#[test]
fn each_sample_has_its_one_right_reading() {
    assert_eq!(cases().len(), 102);
    for case in cases() {
        let name = case["file"].as_str().unwrap();
        assert_right(&case, read_table(&sample_table(name)), name);
    }
}

#[test]
fn another_separator_letter_case_empty_rows_or_a_title_change_no_reading() {
    for case in cases() {
        let name = case["file"].as_str().unwrap();
        let Some(text) = String::from_utf8(sample_table(name))
            .ok()
            .filter(|_| name.ends_with(".csv"))
        else {
            continue;
        };
        let own = if text.contains(';') { ';' } else { ',' };
        let separated = |separator: &str| {
            let parts = text.split('"').enumerate();
            let parts = parts.map(|(i, part)| {
                if i % 2 == 0 {
                    part.replace(own, separator)
                } else {
                    part.into()
                }
            });
            Vec::from_iter(parts).join("\"")
        };
        let variants = [
            separated(";"),
            separated("\t"),
            separated(" | "),
            text.to_uppercase(),
            text.to_lowercase(),
            text.replace('\n', "\r\n\r\n"),
            text.replace('\n', &format!("\n{own}{own}\n")),
            format!("Export of plant 7\n\n{text}"),
            format!("Report{own}{own}\n20 January 2026{own}{own}\n{own}{own}\n{text}"),
        ];
        for variant in variants {
            let mut reading = read_table(variant.as_bytes());
            // Only between commas is a point sure to mark decimals.
            if let (Ok(own), ',', false) = (&mut reading, own, variant.contains(',')) {
                own.questions
                    .retain(|text| !text.contains("decimals or thousands"));
            }
            assert_right(&case, reading, &variant);
        }
    }
}

#[test]
fn each_way_to_write_the_times_gives_the_same_cells() {
    let times: [(&str, [&str; 3]); 17] = [
        (
            "time",
            ["2026-02-28T23:00", "2026-02-28T23:30", "2026-03-01T00:00"],
        ),
        (
            "time",
            ["28/02/2026 23:00", "28/02/2026 23:30", "01/03/2026 00:00"],
        ),
        (
            "time",
            [
                "Feb 28, 2026 11:00 PM",
                "Feb 28, 2026 11:30 PM",
                "Mar 1, 2026 12:00 AM",
            ],
        ),
        (
            "time",
            [
                "Sa, 28. Februar 2026 23:00",
                "Sa, 28. Februar 2026 23:30",
                "So, 1. März 2026 00:00",
            ],
        ),
        (
            "MESS_DATUM",
            ["202602282300", "202602282330", "202603010000"],
        ),
        ("Date", ["46081.95833", "46081.97917", "46082"]),
        (
            "datenum (date)",
            ["740041.958333333", "740041.979166667", "740042"],
        ),
        (
            "ts",
            [
                "1772319600000000000",
                "1772321400000000000",
                "1772323200000000000",
            ],
        ),
        (
            "date;time",
            ["20260228;2300", "20260228;2330", "20260301;0000"],
        ),
        ("date;time", ["46081;0.958333", "46081;0.979167", "46082;0"]),
        (
            "Datum;von;bis",
            [
                "28.02.2026;23:00;23:30",
                "28.02.2026;23:30;00:00",
                "01.03.2026;00:00;00:30",
            ],
        ),
        (
            "date;interval ending",
            ["2026-02-28;23:30", "2026-02-28;24:00", "2026-03-01;00:30"],
        ),
        (
            "period end",
            ["2026-02-28 23:30", "2026-03-01 00:00", "2026-03-01 00:30"],
        ),
        (
            "Year;Month;Day;Hour;Minute",
            ["2026;2;28;23;0", "2026;2;28;23;30", "2026;3;1;0;0"],
        ),
        (
            "start;duration",
            [
                "2026-02-28 23:00;30",
                "2026-02-28 23:30;30",
                "2026-03-01 00:00;30",
            ],
        ),
        (
            "slot",
            [
                "2026-02-28T23:00Z/2026-02-28T23:30Z",
                "2026-02-28T23:30Z/2026-03-01T00:00Z",
                "2026-03-01T00:00Z/2026-03-01T00:30Z",
            ],
        ),
        (
            "slot",
            [
                "28.02.2026 23:00-23:30",
                "28.02.2026 23:30-00:00",
                "01.03.2026 00:00-00:30",
            ],
        ),
    ];
    for (header, times) in times {
        let rows = Vec::from_iter(
            times
                .iter()
                .zip([0.2, 0.9, 0.4])
                .map(|(time, q)| format!("{time};{q}\n")),
        );
        for rows in [rows.concat(), rows.iter().rev().cloned().collect()] {
            let Reading {
                problem, questions, ..
            } = read(&format!("{header};pump\n{rows}"));
            let found = (
                lengths(&problem),
                &*problem.controls()[0].relaxed,
                start(&problem).map(|start| &start[..19]),
                questions,
            );
            assert_eq!(
                found,
                (
                    vec![1800.0; 3],
                    &[0.2, 0.9, 0.4][..],
                    Some("2026-02-28T23:00:00"),
                    vec![]
                ),
                "{header}\n{rows}"
            );
        }
    }
}

#[test]
fn clocks_change_only_on_the_nights_that_they_do() {
    let table = |day: &str, times: &str| {
        let rows: String = times
            .split(' ')
            .map(|time| format!("{day} {time},0.5\n"))
            .collect();
        read_table(format!("time,u\n{rows}").as_bytes())
    };
    let (back, forward) = (
        "00:00 01:00 01:00 02:00 03:00",
        "00:00 01:00 03:00 04:00 05:00",
    );
    for (day, times, minutes) in [
        ("2026-11-01", back, -60),
        ("2026-10-25", back, -60),
        ("2026-03-08", forward, 60),
    ] {
        let problem = table(day, times).unwrap().problem;
        let change = problem.spec().clock.as_ref().unwrap().changes[0];
        assert_eq!(
            (lengths(&problem), change.at, change.minutes),
            (vec![3600.0; 5], 7200.0, minutes)
        );
    }
    assert!(
        table("2026-11-02", back)
            .unwrap_err()
            .to_string()
            .starts_with("Line 4, column 1 is 2026-11-02 01:00, but must be later")
    );
    let gap = table("2026-03-09", forward).unwrap();
    assert_eq!(lengths(&gap.problem)[1], 7200.0);
    assert!(gap.questions[0].starts_with("Are rows missing between 2026-03-09 01:00 and"));
}

#[test]
fn months_and_hours_of_a_day_are_cells_and_plain_numbers_are_points() {
    let days = lengths(&read("month,u\n2025-12,1\n2026-01,0\n2026-02,1\n").problem);
    assert_eq!(days, [31.0, 31.0, 28.0].map(|days| days * 86_400.0));
    for (header, hours, cells) in [
        ("hour", 0..=23, 24),
        ("hour", 1..=24, 24),
        ("hour", 0..=24, 24),
        ("t", 0..=23, 23),
    ] {
        let rows: String = hours.map(|hour| format!("{hour},0.5\n")).collect();
        assert_eq!(
            read(&format!("{header},u\n{rows}")).problem.grid().points(),
            Vec::from_iter((0..=cells).map(f64::from))
        );
    }
    let clock = read("time [min],u\n0,1\n5,0\n")
        .problem
        .spec()
        .clock
        .clone()
        .unwrap();
    assert_eq!((clock.unit, clock.start), (TimeUnit::Minutes, None));
}

#[test]
fn the_control_is_found_among_other_columns() {
    // The other column, its values, the control's name and values, and whether there is a question.
    let (share, price) = ("0.25 1 0.5 0", "0.31 0.12 0.28 0.2");
    for (other, others, name, values, asks) in [
        (
            "Tariff [EUR/kWh]",
            price,
            "Heat pump [kW]",
            "0.2 0.8 0.4 0",
            false,
        ),
        (
            "unit_rate",
            price,
            "pump power (W)",
            "500 2000 1000 0",
            true,
        ),
        ("PV (kW)", "0 5 9 1", "boiler_kw", "1 4 2 0", false),
        (
            "humidity (%)",
            "80 85 70 60",
            "damper",
            "25 100 50 0",
            false,
        ),
        ("max_duty", "1 1 1 1", "fan", share, false),
        ("spare", "0 0 0 0", "fan", share, true),
        ("y", "0.1 0.9 0.3 0.2", "fan", share, true),
        ("Quality", "1 1 1 1", "Value [kW]", "1 4 2 0", false),
        ("Alarm", "0 0 1 0", "Pump kW", "1 4 2 -0.02", true),
        ("Power factor", "0.9 0.8 0.9 1", "P [kW]", "1 4 2 0", true),
        (
            "Tank level (%)",
            "40 41 42 43",
            "Pump flow (m3/h)",
            "10 40 20 0",
            true,
        ),
        (
            "flags",
            "{} {} {} {}",
            "kW of pump (S/N: 12)",
            "1 4 2 0",
            false,
        ),
        (
            "volts",
            "230 231 229 230",
            "Pump",
            "500W 2kW 1.0kW 0",
            false,
        ),
        ("cloud cover", "0 0.5 1 0.2", "fan", share, true),
        ("heater_kW", "1 4 2 0", "u", share, true),
        ("alarm", "off off on off", "dehumidifier", share, false),
    ] {
        let rows = others.split(' ').zip(values.split(' ')).zip(6..);
        let rows: String = rows
            .map(|((other, value), hour)| format!("{hour}:00,{other},{value}\n"))
            .collect();
        let reading = read(&format!("time,{other},{name}\n{rows}"));
        let [control] = reading.problem.controls() else {
            panic!("{name}: {reading:?}")
        };
        assert_eq!(
            (control.name.as_deref(), &*control.relaxed),
            (Some(name), &[0.25, 1.0, 0.5, 0.0][..])
        );
        assert_eq!(
            !reading.questions.is_empty(),
            asks,
            "{name}: {:?}",
            reading.questions
        );
        assert!(
            reading
                .notes
                .concat()
                .contains(&format!("Ignored: column \"{other}\""))
        );
    }
}

#[test]
fn energy_becomes_power_and_words_become_values() {
    let problem = read("time,heater (kWh)\n6:00,0.5\n6:15,1\n6:45,0\n").problem;
    let control = &problem.controls()[0];
    assert_eq!(
        (&*control.relaxed, &control.rating),
        (&[1.0, 1.0, 0.0][..], &Some(Rating::new(2.0, "kW")))
    );
    for text in [
        "on\noff\non",
        "pump\nTRUE\nFALSE\nTRUE",
        "t;Pumpe\n0;Ein\n1;Aus\n2;Ein\n3;",
        "A,yes\nB,no\nC,yes",
    ] {
        let text = if text.starts_with('A') {
            format!("shift,fan\n{text}")
        } else {
            text.into()
        };
        assert_eq!(
            *read(&text).problem.controls()[0].relaxed,
            [1.0, 0.0, 1.0],
            "{text}"
        );
    }
}

#[test]
fn each_layout_of_a_loggers_day_gives_the_same_cells() {
    for text in [
        "Date,00:00,06:00,12:00,18:00\n2026-01-20,0.2,1,0.5,0\n2026-01-21,0.1,0,0,0.4",
        "Date,Time,u\n2026-01-20,0:00,0.2\n,6:00,1\n,12:00,0.5\n,18:00,0\n,0:00,0.1\n,6:00,0\n,12:00,0\n,18:00,0.4",
        "Datum;Uhrzeit bis;Leistung [W]\n20.01.2026;06:00;400\n20.01.2026;12:00;2.000\n20.01.2026;18:00;1.000\n20.01.2026;00:00;0\n\
        21.01.2026;06:00;200\n21.01.2026;12:00;0\n21.01.2026;18:00;0\n21.01.2026;00:00;800",
    ] {
        let Reading {
            problem, questions, ..
        } = read(text);
        assert_eq!(
            *problem.controls()[0].relaxed,
            [0.2, 1.0, 0.5, 0.0, 0.1, 0.0, 0.0, 0.4],
            "{text}"
        );
        assert_eq!(
            (lengths(&problem), start(&problem), questions.len()),
            (vec![21_600.0; 8], Some("2026-01-20T00:00:00"), 0),
            "{text}"
        );
    }
    for text in [
        "u,time\n0.2,6:00\n1,7:00\n1.2,Total",
        "time,flags,u\n20-Jan-26 6:00 AM,{ },0.2\n20-Jan-26 7:00 AM,{ },1",
        "_stop,_time,_value\n2026-01-21T00:00Z,2026-01-20T06:00Z,0.2\n2026-01-21T00:00Z,2026-01-20T07:00Z,1",
    ] {
        let problem = read(text).problem;
        assert_eq!(
            (&*problem.controls()[0].relaxed, lengths(&problem)),
            (&[0.2, 1.0][..], vec![3600.0; 2]),
            "{text}"
        );
    }
}

#[test]
fn modes_are_rescaled_only_with_a_word_about_it() {
    let near = read("solar,wind\n0.5,0.47\n0.2,0.83\n0.9,0.13\n");
    assert_eq!(near.problem.controls()[0].relaxed[0], 0.5 / 0.97);
    assert!(near.questions.concat().contains("divided by its sum"));
    let far = read("w1,w2\n0.5,0.4\n0.2,0.8\n0.9,0.1\n").problem;
    assert_eq!(
        (far.spec().coupling, far.controls()[0].relaxed[0]),
        (Coupling::Independent, 0.5)
    );
}

#[test]
fn named_series_are_set_side_by_side() {
    for text in [
        "t = [0, 0.5, 2]\nu = [0.2, 0.9]\nN = 2\n",
        ">>> u\narray([0.2, 0.9])\n>>> t\narray([0. , 0.5, 2. ])\n>>>",
        "t =\n\n   1.0e+01 *\n\n   0   0.0500   0.2000\n\nw =\n\n   0.2000\n   0.9000\n",
        ":   t    w    :=\n0   0   0.2\n1   0.5  0.9\n2   2    .\n;\n",
        "{'t': [0, 0.5, 2], 'x': [0.3, 0.4, 0.5], 'u': [0.2, 0.9]}",
        r#"{"result": {"time": [0, 0.5, 2], "controls": [[0.2, 0.9, NaN]]}, "status": "ok"}"#,
        r#"{"0": {"t": 0, "u": 0.2}, "1": {"t": 0.5, "u": 0.9}, "2": {"t": 2, "u": null}}"#,
        "{\"t\": 0, \"u\": 0.2}\n{\"u\": 0.9, \"t\": 0.5}\n{\"t\": 2}\n",
        r#"[["t", "u"], [0, 0.2], [0.5, 0.9], [2, null]]"#,
        "\"t,u\"\n\"0,0.2\"\n\"0.5,0.9\"\n\"2,\"\n",
        "t, u\n\"0\", \"0,2\"\n\"0,5\", \"0,9\"\n\"2\",\n",
    ] {
        let problem = read(text).problem;
        assert_eq!(problem.controls().len(), 1, "{text}");
        assert_eq!(
            (problem.grid().points(), &*problem.controls()[0].relaxed),
            (&[0.0, 0.5, 2.0][..], &[0.2, 0.9][..]),
            "{text}"
        );
    }
    let keys = Vec::from_iter((0..12).map(|i| format!("\"{i}\": 0.{i:02}")));
    let by_text = Vec::from_iter([0, 1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9].map(|i| keys[i].as_str()));
    assert!(
        read(&format!("{{\"u\": {{{}}}}}", by_text.join(",")))
            .problem
            .controls()[0]
            .relaxed
            .is_sorted()
    );
}

#[test]
fn what_is_damaged_is_named_with_its_place() {
    for (text, message) in [
        (
            "time,u\n2026-01-20 06:00Z,1\n2026-01-20 07:00,0\n",
            "Line 3, column 1 is 2026-01-20 07:00, but must be a time like",
        ),
        (
            "time,u\n06:00,1\n07:00,0\n08:00,half\n",
            "Line 4, column 2 is \"half\"",
        ),
        (
            "time,heater_kW\n06:00,3\n07:00,-1\n08:00,2\n",
            "Line 3, column 2 is -1, but must be from 0 to the rating of 3 kW",
        ),
        (
            "time,pump\n06:00,on\n07:00,off\n08:00,auto\n",
            "Line 4, column 2 is \"auto\", but must be on or off",
        ),
        (
            "day,u\nMon,0.2\nTue,0.4\nTotal,0.6\nWed,0.1\n",
            "Line 4, column 1",
        ),
        (
            "Block,Pump\nA,NaN\nB,0.5\nC,0.8\n",
            "Line 2, column 2 is a missing value",
        ),
        ("n,time\n0,06:00\n1,07:00\n2,08:00\n", "The table"),
        (
            "t,dt,u\n0,1,0\n1,1,0\n2,1,0\n3,1,0\n4,3,0\n5,1,0\n",
            "Line 6, column 2 is 3, but must be the time until 5",
        ),
        (
            "w [*] :=\n1 0.2  4 0.1\n2 0.9\n;\n",
            "Line 2, column 3 is index 4 of \"w\", but index 3 is missing",
        ),
        (
            r#"{"t": [0, 1, 2, 3], "u": [0.2, null, 0.4]}"#,
            "Value 2 of \"u\" is a missing value",
        ),
        (
            r#"{"t": [0, 1, 2, 3, 4], "u": [0.2, 0.4]}"#,
            "\"u\" has 2 values, but the grid has 5 points",
        ),
        (
            r#"[{"u": 0.2}, {"u": 7}, {"u": 0}]"#,
            "Value 2 of \"u\" is 7",
        ),
        (r#"{"t": [0, 1], "u": [0.2"#, "The JSON cannot be read"),
        (
            "entity_id,state,last_changed\na,on,2026-01-20 06:00\na,off,2026-01-20 08:00\na,on,2026-01-20 07:00\n",
            "Line 4, column 3",
        ),
    ] {
        let found = read_table(text.as_bytes()).unwrap_err().to_string();
        assert!(found.starts_with(message), "{text:?}: {found}");
    }
    for (text, question) in [
        (
            "time,u\n03/04/2026 06:00,1\n03/04/2026 07:00,0\n",
            "day or the month",
        ),
        (
            "time,u\n26-01-20 06:00,1\n26-01-20 07:00,0\n",
            "the year come last",
        ),
        (
            "t,value,spare\n0,25,1\n1,30,1\n2,28,1\n3,20,1\n",
            "It never changes",
        ),
        (",0.2,0.9,0.4", "a value that is damaged"),
        ("about 0.2,0.9,0.4", "a value that is damaged"),
    ] {
        assert!(read(text).questions.concat().contains(question), "{text:?}");
    }
}

#[test]
fn a_clock_and_a_rating_leave_the_optimum_alone() {
    let plain = r#""controls":[{"maxSwitches":1,"relaxed":[0.2,0.9,0.4]}],"time":[0,1,2,3]}"#;
    let real = format!(
        r#"{{"version":3,"clock":{{"unit":"h","start":"2026-03-29T00:00+01:00","changes":[{{"at":2,"minutes":60}}]}},{plain}"#
    );
    let real = real.replace(r#"{"maxS"#, r#"{"rating":{"value":3,"unit":"kW"},"maxS"#);
    let [with, without] = [real.clone(), format!(r#"{{"version":3,{plain}"#)].map(|text| {
        let problem = from_json(&text).unwrap();
        assert_eq!(to_json(&problem), text);
        solve(&problem, Method::Exact)
    });
    assert_eq!(with, without);
    for (own, other, message) in [
        (
            r#""unit":"h""#,
            r#""unit":"h","zone":"Mars/Olympus""#,
            "clock.zone is \"Mars/Olympus\"",
        ),
        (r#""h""#, r#""hours""#, "clock.unit is \"hours\""),
        ("03-29", "02-30", "clock.start is \"2026-02-30"),
        (
            r#""start":"2026-03-29T00:00+01:00""#,
            r#""timeOfDay":"06:00""#,
            "clock.changes needs clock.start",
        ),
        (":60", ":6e5", "clock.changes[0].minutes is 600000"),
        (
            r#""value":3"#,
            r#""value":0"#,
            "controls[0].rating.value is 0",
        ),
    ] {
        let found = from_json(&real.replace(own, other))
            .unwrap_err()
            .to_string();
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
#[ignore = "needs the reference data beside the checkout"]
fn modes_whose_sum_was_only_penalised_open_as_modes() {
    for (name, cells, modes) in [
        ("h2-80", 80, 5),
        ("h2-80-tr", 80, 5),
        ("h2-80-admm", 80, 5),
        ("h2-4096", 4096, 5),
        ("lih-200", 200, 12),
        ("lih-200-tr", 200, 12),
        ("lih-200-admm", 200, 12),
        ("lih-1000", 1000, 12),
        ("beh2-200", 200, 19),
    ] {
        let Reading { problem, notes, .. } =
            read_table(&reference_file(&format!("data/quantum/{name}.csv"))).unwrap();
        assert_eq!(
            (
                problem.grid().cells(),
                problem.controls().len(),
                problem.spec().coupling
            ),
            (cells, modes, Coupling::Sos1)
        );
        assert!(notes.concat().contains("divided by its sum"), "{name}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_sample_gives_a_sound_problem_or_a_message(
        case in prop::sample::select(cases()),
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0..6_usize, prop::sample::select(b"019.,:-/ \n\"[{Te\0\xFF".to_vec())), 1..4),
    ) {
        let mut bytes = sample_table(case["file"].as_str().unwrap());
        for (at, length, byte) in damage {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + length), [byte]);
        }
        match read_table(&bytes) {
            Ok(reading) => prop_assert_eq!(from_json(&to_json(&reading.problem)), Ok(reading.problem)),
            Err(error) => prop_assert!(!error.place.is_empty()),
        }
    }
}
