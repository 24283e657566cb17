//! Exports in the user's terms, and the samples of format version 2.

use std::fs;

use proptest::prelude::*;
use proptest::sample::select;

use super::tab::{Tab, ZONE, project_file, seeded};
use crate::app::Action;
use crate::app::export::{Export, Format};
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::formats::{from_json, read_table};
use crate::problem::{Control, Coupling, Problem, Spec};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");
/// One run, through the night on which the clocks go forward.
const NIGHT: &str = r#"{
    "clock": {"unit": "h", "start": "2026-03-29T00:00:00+01:00", "changes": [{"at": 2, "minutes": 60}]},
    "controls": [{"name": "=pump; 1,\n\"A\"", "rating": {"value": 3, "unit": "kW"}, "relaxed": [0.25, 1, 0.75], "maxSwitches": 1}]
}"#;

pub fn saved(tab: &mut Tab, export: Export, format: Format) -> Vec<u8> {
    tab.finish();
    tab.act(Action::Files(Files::Save(export, format)));
    tab.finish();
    match format {
        Format::Xlsx => tab.workbooks.pop().unwrap().1,
        Format::Copied => tab.clipboard.clone().into(),
        _ => tab
            .downloads
            .pop()
            .unwrap_or_else(|| panic!("{}", tab.message()))
            .1
            .into(),
    }
}

fn night(export: Export, format: Format) -> String {
    String::from_utf8(saved(
        &mut Tab::with(from_json(NIGHT).unwrap()),
        export,
        format,
    ))
    .unwrap()
}

fn assert_opens_again(problem: &Problem) {
    let mut tab = Tab::with(problem.clone());
    for format in [Format::Csv, Format::Xlsx] {
        let reading = read_table(&saved(&mut tab, Export::Schedule, format)).unwrap();
        assert_eq!(
            (&reading.problem, reading.questions),
            (problem, vec![]),
            "{format:?}"
        );
    }
    let text = String::from_utf8(saved(&mut tab, Export::Schedule, Format::Csv)).unwrap();
    super::zones::import(&mut tab, &text);
    assert_eq!(tab.problem(), problem);
}

#[test]
fn the_schedule_has_the_users_timestamps_and_units() {
    let text = night(Export::Schedule, Format::Csv).replace("=pump; 1,\n\"\"A\"\"", "…");
    let expected = "time,\"q (…)\",\"p (…)\",\"deviation (…) [kWh]\",\"relaxed (…) [kW]\",\"rounded (…) [on = 3 kW]\",t [h]\n\
        2026-03-29T00:00:00+01:00,0.25,0,0,0.75,0,0\n\
        2026-03-29T01:00:00+01:00,1,1,0.75,3,3,1\n\
        2026-03-29T03:00:00+02:00,0.75,1,0.75,2.25,3,2\n\
        2026-03-29T04:00:00+02:00,0.75,1,0,2.25,3,3\n";
    assert_eq!(text, expected);
    assert!(
        night(Export::Switches, Format::Csv)
            .ends_with("2026-03-29T01:00:00+01:00,\"'=pump; 1,\n\"\"A\"\"\",on\n")
    );
    assert!(
        night(Export::Runs, Format::Copied)
            .ends_with("\t2026-03-29 01:00:00+01:00\t2026-03-29 04:00:00+02:00\t2\n")
    );
    assert!(night(Export::Lp, Format::Lp).contains("in hours, and 0 is 2026-03-29T00:00:00+01:00"));

    let moved = text.replace("T01:00", "T01:20");
    assert!(
        read_table(moved.as_bytes())
            .unwrap_err()
            .to_string()
            .starts_with("Line 3, column 1")
    );
}

#[test]
fn a_calendar_has_an_event_for_each_run_and_a_name_stays_one_text() {
    let text = night(Export::Calendar, Format::Ics);
    for line in [
        "DTSTART:20260329T000000Z",
        "DTEND:20260329T020000Z",
        "SUMMARY:=pump\\; 1\\, \"A\" on",
        "DESCRIPTION:3 kW",
    ] {
        assert!(
            text.contains(&format!("\r\n{line}\r\n")),
            "{line} in {text}"
        );
    }
    assert!(
        text.starts_with("BEGIN:VCALENDAR\r\n")
            && text.ends_with("END:VEVENT\r\nEND:VCALENDAR\r\n")
    );

    let local = saved(
        &mut Tab::open("q=1,0,1&unit=h&start=2026-01-20T06:00"),
        Export::Calendar,
        Format::Ics,
    );
    let starts = str::from_utf8(&local)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("DTSTART"));
    assert_eq!(
        Vec::from_iter(starts),
        ["DTSTART:20260120T060000", "DTSTART:20260120T080000"]
    );
    for link in ["q=1", "q=1&unit=h&start=06:00"] {
        let tab = Tab::open(link);
        assert!(
            Export::Calendar
                .offer(tab.state().wanted(), tab.problem())
                .is_none()
        );
    }
}

#[test]
fn every_sample_table_is_exported_and_opens_again_as_the_same_problem() {
    let paths = fs::read_dir(format!("{SAMPLES}/cases/tables"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let readings =
        Vec::from_iter(paths.filter_map(|path| read_table(&fs::read(path).unwrap()).ok()));
    assert!(readings.len() > 70);
    readings
        .iter()
        .for_each(|reading| assert_opens_again(&reading.problem));
}

#[test]
fn the_samples_of_real_time_open_as_they_were_saved() {
    for (name, changes, zone) in [
        ("v2/real-time", 1, None),
        ("v3/zoned", 0, Some("Europe/Berlin")),
    ] {
        let sample = |kind: &str| project_file(&format!("tests/formats/{name}.{kind}"));
        let problem = from_json(&sample("json")).unwrap();
        let clock = problem.spec().clock.clone().unwrap();
        assert_eq!(
            (clock.changes.len(), clock.zone.as_deref()),
            (changes, zone)
        );
        assert_eq!(*Tab::open(sample("link").trim()).problem(), problem);
        let mut spec = problem.spec().clone();
        spec.retain_rules(&|_| false);
        for kind in ["csv", "xlsx"] {
            let reading =
                read_table(&fs::read(format!("{SAMPLES}/formats/{name}.{kind}")).unwrap());
            assert_eq!(*reading.unwrap().problem.spec(), spec);
        }
    }
}

#[test]
fn the_sample_link_of_version_3_keeps_its_readings_and_its_windows() {
    let mut tab = Tab::open(project_file("tests/formats/v3/zoned.link").trim());
    assert_eq!(
        tab.solution().controls[0].binary,
        [false, false, true, true]
    );
    tab.enter(Field::Rating, "6 kW");
    assert_eq!(
        *tab.problem().controls()[0].relaxed,
        [0.25, 0.5, 0.125, 0.375]
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_clock_name_and_rating_survive_an_export(
        clock in select(vec![
            "null",
            r#"{"unit": "d"}"#,
            r#"{"unit": "h", "timeOfDay": "22:30"}"#,
            r#"{"unit": "s", "start": "2026-01-20T23:59:59.250Z"}"#,
            r#"{"unit": "min", "start": "1850-01-20T06:00:00"}"#,
            r#"{"unit": "h", "start": "2026-10-25T01:00:00", "changes": [{"at": 5, "minutes": -60}]}"#,
            r#"{"unit": "h", "start": "2026-10-25T01:00:00+02:00", "zone": "Europe/Berlin"}"#,
            r#"{"unit": "d", "start": "2026-04-01T01:30:00+11:00", "zone": "Australia/Lord_Howe"}"#,
            r#"{"unit": "d", "start": "1893-03-30T00:00:00+00:53", "zone": "Europe/Berlin"}"#,
        ]),
        values in prop::collection::vec(prop_oneof![0.0..=1.0, select(vec![0.0, 1.0, 0.125, 1e-7])], 8),
        (rating, zone) in (select(vec![2.4, 3.127, 11.0, 2500.0]), select(vec![None, Some("America/New_York")])),
        lengths in prop::collection::vec(select(vec![0.1, 1.0, 1.0 / 3.0, 7.0, 1.125, 100.0]), 0..6),
        name in select(vec!["=1+1", "Preis [€]", "a) (b", "7", "x, \"y\";\tz", "total", "one\ntwo", " _x0041_ "]),
        unit in select(vec!["kW", "", "m³/h", "@[a], b"]),
        (count, is_sos1) in (1..3_usize, any::<bool>()),
    ) {
        let mut time = vec![3.0, 5.0];
        lengths.iter().for_each(|length| time.push(time[time.len() - 1] + length));
        let values = &values[..time.len() - 1];
        let other = Vec::from_iter(values.iter().map(|q| if is_sos1 { 1.0 - q } else { 0.3 }));
        let controls = [Control::new(values).name(name).rating(rating, unit), Control::new(other)];
        ZONE.set(zone);
        let mut spec = Spec::new(&controls[..count]).time(time);
        spec.clock = from_json(&format!(r#"{{"clock": {clock}, "controls": [{{"relaxed": [1]}}]}}"#)).unwrap().spec().clock.clone();
        spec.coupling = if is_sos1 && count > 1 { Coupling::Sos1 } else { Coupling::Independent };
        assert_opens_again(&spec.build().unwrap());
    }

    #[test]
    fn runs_and_switching_times_open_again_as_the_same_runs(
        clock in select(vec!["", "&unit=h", "&unit=h&start=2026-10-24T20:00&zone=Europe/Berlin", "&unit=min&start=2026-01-20T23:55"]),
        curves in prop::collection::vec(prop::collection::vec(select(vec!["0", "1"]), 9), 1..3),
    ) {
        // Switching times end at the last switch, so each control is off in the end.
        let curves = curves.iter().map(|own| format!("q={},1,0", own.join(",")));
        let mut tab = Tab::open(&(Vec::from_iter(curves).join("&") + clock));
        let runs = |tab: &mut Tab| {
            let text = String::from_utf8(saved(tab, Export::Runs, Format::Csv)).unwrap();
            let mut lines = Vec::from_iter(text.lines().skip(1).map(|line| line.rsplit_once(',').unwrap().0.to_owned()));
            lines.sort();
            lines
        };
        let expected = runs(&mut tab);
        for export in [Export::Runs, Export::Switches] {
            let reading = read_table(&saved(&mut tab, export, Format::Csv)).unwrap();
            let is_on_last = |own: &Control| own.relaxed.last() == Some(&1.0);
            prop_assert!(export == Export::Switches || reading.problem.controls().iter().any(is_on_last) && reading.questions.is_empty());
            prop_assert_eq!(&runs(&mut Tab::with(reading.problem)), &expected, "{:?}", export);
        }
    }
}
