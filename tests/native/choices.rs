//! Saying how a table is to be read, and the questions that offer it.

use rust_xlsxwriter::Workbook;
use switchback::formats::{Alternative, Choices, Gaps, Reading, read_table, read_table_with};

use crate::real_tables::{cases, lengths};
use crate::support::sample_table;

pub fn read(text: &str, choices: &str) -> Reading {
    let choices: Choices = serde_json::from_str(choices).unwrap();
    read_table_with(text.as_bytes(), &choices).unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn shares(reading: &Reading) -> Vec<f64> {
    let all = reading
        .problem
        .controls()
        .iter()
        .flat_map(|control| control.relaxed.iter());
    all.map(|q| (q * 1e9).round() / 1e9).collect()
}

/// The reading that the alternative with this label gives.
pub fn otherwise(bytes: &[u8], label: &str) -> Reading {
    let Reading {
        alternatives,
        questions,
        ..
    } = read_table(bytes).unwrap();
    let chosen = alternatives.iter().find(|own| own.label == label);
    read_table_with(
        bytes,
        &chosen
            .unwrap_or_else(|| panic!("{questions:?} {alternatives:?}"))
            .choices,
    )
    .unwrap()
}

#[test]
fn the_choices_that_were_used_give_the_same_problem_and_an_alternative_settles_its_question() {
    for case in cases() {
        let name = case["file"].as_str().unwrap();
        let bytes = sample_table(name);
        let Ok(reading) = read_table(&bytes) else {
            continue;
        };
        let again = read_table_with(&bytes, &reading.choices)
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            (&again.problem, &again.choices),
            (&reading.problem, &reading.choices),
            "{name}"
        );
        // To refuse gaps does not say what one means, so that is still asked.
        let is_of_gaps = |own: &Alternative| own.choices.gaps == Some(Gaps::Zero);
        assert!(again.alternatives.iter().all(is_of_gaps), "{name}");
        for alternative in &reading.alternatives {
            let other = read_table_with(&bytes, &alternative.choices)
                .unwrap_or_else(|error| panic!("{name}: {error}"));
            let question = &reading.questions[alternative.question as usize];
            assert!(
                other.problem != reading.problem && !other.questions.contains(question),
                "{name}: {}",
                alternative.label
            );
        }
    }
}

#[test]
fn thousands_or_decimals_is_asked_unless_the_file_shows_it() {
    let table = |separator: &str, values: &str| {
        let rows = values
            .split(' ')
            .zip(6..)
            .map(|(value, hour)| format!("{hour}:00{separator}{value}\n"));
        format!("time{separator}pump (kW)\n{}", String::from_iter(rows))
    };
    for (separator, values, rating, other) in [
        (",", "3.127 11 5.830", 11.0, None),
        (";", "3,127 0,5 2", 3.127, None),
        (";", "400 2.000 1.500", 2000.0, None),
        (
            ";",
            "3,127 11 5,833",
            11.0,
            Some(("It has thousands", 5833.0)),
        ),
        (
            "\t",
            "1.250 2.125 1.875",
            2.125,
            Some(("It has thousands", 2125.0)),
        ),
        (
            ";",
            "850 1.234 2.345",
            2345.0,
            Some(("It has decimals", 850.0)),
        ),
        (
            ",",
            "\"1,250\" \"2,125\" 0",
            2125.0,
            Some(("It has decimals", 2.125)),
        ),
    ] {
        let (text, rating_of) = (table(separator, values), |own: &Reading| {
            own.problem.controls()[0].rating.clone().unwrap().value
        });
        let reading = read(&text, "{}");
        assert_eq!(
            (rating_of(&reading), reading.questions.len()),
            (rating, other.iter().count()),
            "{text}"
        );
        other.inspect(|(label, rating)| {
            assert_eq!(rating_of(&otherwise(text.as_bytes(), label)), *rating)
        });
    }
}

#[test]
fn times_that_may_be_ends_are_asked_about() {
    let rows = (1..=24).map(|hour| format!("2026-01-{} {:02}:00,0.5\n", 20 + hour / 24, hour % 24));
    let text = format!("time,pump\n{}", String::from_iter(rows));
    let starts = [
        read(&text, "{}"),
        otherwise(text.as_bytes(), "They are starts"),
    ]
    .map(|own| own.problem.spec().clock.clone().unwrap().start.unwrap());
    assert_eq!(starts, ["2026-01-20T00:00:00", "2026-01-20T01:00:00"]);
}

#[test]
fn a_hidden_sheet_is_not_read_in_place_of_a_visible_one() {
    let mut workbook = Workbook::new();
    for (name, rows) in [("Plan", 3), ("Old", 9)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write_column(0, 0, vec![0.5; rows])
            .unwrap()
            .set_hidden(name == "Old");
    }
    let bytes = workbook.save_to_buffer().unwrap();
    let reading = read_table(&bytes).unwrap();
    assert!(
        shares(&reading).len() == 3 && reading.questions[0].contains("\"Old\", which is hidden")
    );
    assert_eq!(shares(&otherwise(&bytes, "Read \"Old\"")).len(), 9);
}

#[test]
fn any_list_of_a_nested_json_can_be_read() {
    let records = |values: [f64; 3]| {
        let each = (6..).zip(values).map(|(hour, kw)| {
            format!(r#"{{"at": "2026-01-20T0{hour}:00", "load": {{"kW": {kw}}}, "tags": [1, 2]}}"#)
        });
        Vec::from_iter(each).join(",")
    };
    let text = format!(
        r#"{{"site": {{"today": [{}], "tomorrow": [{}]}}}}"#,
        records([1.0, 2.0, 4.0]),
        records([2.0, 1.0, 0.0])
    );
    assert_eq!(shares(&read(&text, "{}")), [0.25, 0.5, 1.0]);
    assert_eq!(
        shares(&otherwise(text.as_bytes(), "Read \"site.tomorrow\"")),
        [1.0, 0.5, 0.0]
    );
    for (text, choices) in [
        (
            r#"{"daily": {"time": [0, 3, 6], "u": [1, 0.5]}, "hourly": {"time": [0, 1, 2, 3, 4, 5], "u": [0, 0, 0, 0, 0]}}"#,
            r#"{"part": "daily"}"#,
        ),
        (
            r#"{"results": [{"series": [{"name": "m", "columns": ["time", "pump"], "values": [[1768888800, 1], [1768892400, 0.5]]}]}]}"#,
            "{}",
        ),
        (
            r#"{"data": {"result": [{"metric": {"job": "a"}, "values": [[1768888800, "1"], [1768892400, "0.5"], [1768896000, null]]}]}}"#,
            "{}",
        ),
        (
            r#"{"result": {"watts": {"2026-01-20 06:00": 800, "2026-01-20 07:00": 400}}, "code": 0}"#,
            "{}",
        ),
        (
            r#"{"unit": "kWh", "data": [{"from": "06:00", "value": 0.4}, {"from": "07:00", "value": 0.2}]}"#,
            "{}",
        ),
    ] {
        assert_eq!(shares(&read(text, choices)), [1.0, 0.5], "{text}");
    }
}

#[test]
fn rows_are_chosen_by_a_columns_value() {
    let rows = (6..10).flat_map(|hour| {
        let register = if hour < 8 {
            "Offtake night"
        } else {
            "Offtake day"
        };
        [
            format!("2026-01-20,{hour}:00,{register},{},ok\n", hour - 5),
            format!("2026-01-20,{hour}:00,Injection,{},ok\n", hour % 2),
        ]
    });
    let text = format!("date,time,register,kW,status\n{}", String::from_iter(rows));
    assert_eq!(shares(&read(&text, "{}")), [0.25, 0.5, 0.75, 1.0]);
    assert_eq!(
        shares(&otherwise(text.as_bytes(), "Read \"Injection\"")),
        [0.0, 1.0, 0.0, 1.0]
    );
    assert_eq!(
        shares(&read(
            &text,
            r#"{"rows": {"column": "register", "values": ["Offtake day"]}}"#
        )),
        [0.75, 1.0]
    );
}

#[test]
fn columns_and_their_units_can_be_given() {
    let text = "when,a,b\n06:00,500,7\n06:30,1000,8\n07:30,0,9\n";
    let reading = read(
        text,
        r#"{"columns": [{"name": "a", "unit": "Wh", "rating": {"value": 2, "unit": "kW"}}, {"name": "b", "role": "ignored"}]}"#,
    );
    assert_eq!(
        (shares(&reading), lengths(&reading.problem)),
        (vec![0.5, 0.5, 0.0], vec![1800.0, 3600.0, 3600.0])
    );
    for (choices, message) in [
        (
            r#"{"columns": [{"name": "c"}]}"#,
            r#"choices.columns[0].name is "c", but must be "when" or "a" or "b""#,
        ),
        (
            r#"{"columns": [{"index": 3}]}"#,
            "choices.columns[0].index is 3",
        ),
        (
            r#"{"columns": [{"index": 1, "unit": "W", "rating": {"value": 9, "unit": "A"}}]}"#,
            "The rating of column \"a\" is \"9 A\"",
        ),
        (r#"{"part": "Sheet 2"}"#, "choices.part is \"Sheet 2\""),
        (r#"{"separator": "::"}"#, "choices.separator is"),
        (r#"{"zone": "Narnia"}"#, "choices.zone is \"Narnia\""),
        (
            r#"{"rows": {"column": "b", "values": ["1"]}}"#,
            "The table has no row with \"1\"",
        ),
    ] {
        let error = read_table_with(text.as_bytes(), &serde_json::from_str(choices).unwrap())
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn local_times_follow_the_zone_that_is_given_or_that_the_file_names() {
    let days =
        "\n2026-03-28 00:00,1\n2026-03-29 00:00,0.5\n2026-03-30 00:00,1\n2026-03-31 00:00,0.5\n";
    for (text, choices, zone) in [
        (
            format!("time,u{days}"),
            r#"{"zone": "europe/berlin"}"#,
            "Europe/Berlin",
        ),
        (format!("time (Europe/Paris),u{days}"), "{}", "Europe/Paris"),
        (format!("time (CET/CEST),u{days}"), "{}", "CET"),
        (
            format!("time,u{}", days.replace(":00,", ":00 Europe/Rome,")),
            "{}",
            "Europe/Rome",
        ),
    ] {
        let problem = read(&text, choices).problem;
        assert_eq!(
            lengths(&problem)[..3],
            [86_400.0, 82_800.0, 86_400.0],
            "{text}"
        );
        assert_eq!(
            problem.spec().clock.as_ref().unwrap().zone.as_deref(),
            Some(zone)
        );
    }
}
