//! Rules and exports in the user's zone, times as they are typed, and the calendar file.

use proptest::prelude::*;
use proptest::sample::select;

use super::real_exports::saved;
use super::sentences::sentences;
use super::tab::{Tab, ZONE, adding, seeded};
use crate::app::export::{Export, Format};
use crate::app::rules::Blank;
use crate::app::text::runs;
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::ruling::Ruling;
use crate::app::{Action, Typed, terms};
use crate::formats::from_json;
use crate::problem::time::{Moment, Zone};

pub fn open_table(tab: &mut Tab, text: &str) {
    let (name, bytes) = ("data".into(), text.into());
    tab.act(Action::Files(Files::Open { name, bytes }));
    tab.finish();
}

pub fn import(tab: &mut Tab, text: &str) {
    open_table(tab, text);
    tab.act(Action::Files(Files::Accept));
    tab.finish();
    assert_eq!(tab.state().dialog, None);
}

fn ban_daily(tab: &mut Tab, from: &str, to: &str) {
    tab.act(adding("fixed"));
    tab.act(Action::Rule(Ruling::Choose(0, Blank::Repeat, 1)));
    tab.enter(Field::Blank(0, Blank::From), from);
    tab.enter(Field::Blank(0, Blank::To), to);
}

fn bans(tab: &Tab) -> Vec<f64> {
    let unit = terms::unit(tab.problem()).unwrap().seconds();
    let windows = tab.problem().controls()[0].fixed.iter();
    windows.map(|window| window.from * unit / 3600.0).collect()
}

fn text(tab: &mut Tab, export: Export, format: Format) -> String {
    String::from_utf8(saved(tab, export, format)).unwrap()
}

/// The values of a property of the calendar's events.
fn property(calendar: &str, name: &str) -> Vec<String> {
    let values = calendar
        .lines()
        .filter_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
    values.map(String::from).collect()
}

#[test]
fn every_day_is_the_users_day_for_a_table_in_utc() {
    ZONE.set(Some("Europe/Berlin"));
    // Two days from 28 March 2026, 00:00 UTC. The clocks go forward in the night between.
    let unix = |hour: i32| (1_774_656_000 + 3600 * hour).to_string();
    let iso = |hour: i32| format!("2026-03-{}T{:02}:00:00Z", 28 + hour / 24, hour % 24);
    for time in [&unix as &dyn Fn(i32) -> String, &iso] {
        let rows: String = (0..48).map(|hour| time(hour) + ",1\n").collect();
        let mut tab = Tab::open("");
        import(&mut tab, &format!("time,pump\n{rows}"));
        ban_daily(&mut tab, "22:00", "23:00");
        assert_eq!(
            (bans(&tab), terms::zone(tab.problem())),
            (vec![21.0, 44.0], Some("Europe/Berlin".into()))
        );
        assert!(text(&mut tab, Export::Runs, Format::Csv).contains(",2026-03-29T22:00:00+02:00,"));
        tab.enter(Field::Zone, "new york");
        assert_eq!(
            (bans(&tab), terms::start(tab.problem())),
            (vec![2.0, 26.0], "2026-03-27 20:00".into())
        );
        tab.enter(Field::Zone, "UTC+05:30");
        assert_eq!(bans(&tab), [16.5, 40.5]);
        tab.enter(Field::Zone, "Atlantis");
        assert!(tab.message().contains("the name of a time zone") && bans(&tab) == [16.5, 40.5]);
    }
}

#[test]
fn a_start_that_is_typed_is_in_the_users_zone_and_the_next_horizon_follows_its_clocks() {
    ZONE.set(Some("Europe/Berlin"));
    let mut tab = Tab::open(&format!("q={}&unit=h", ["1"; 24].join(",")));
    tab.enter(Field::Start, "2026-03-28 00:00");
    ban_daily(&mut tab, "00:00", "06:00");
    tab.finish();
    tab.act(Action::Rule(Ruling::Next(Typed::Text(String::new()))));
    assert!(text(&mut tab, Export::Runs, Format::Csv).contains("1,2026-03-29T06:00:00+02:00,"));
    assert_eq!(
        property(&text(&mut tab, Export::Calendar, Format::Ics), "DTSTART"),
        ["20260329T040000Z"]
    );
}

#[test]
fn a_time_that_clocks_skip_is_when_they_do_and_one_that_comes_twice_says_which() {
    let mut tab = Tab::open("q=1,1&unit=h&horizon=48&start=2026-03-08T00:00&zone=America/New_York");
    ban_daily(&mut tab, "2:30", "4:00");
    assert_eq!(bans(&tab), [2.0, 25.5]);

    let mut tab = Tab::open("q=1,1&unit=h&horizon=24&start=2026-11-01T00:00&zone=America/New_York");
    tab.act(adding("fixed"));
    for (typed, hours, shown) in [
        ("2 h", 2.0, "Sun 01:00 again"),
        ("1:00", 1.0, "Sun 01:00"),
        ("Sun 01:00 again", 2.0, "Sun 01:00 again"),
    ] {
        tab.enter(Field::Blank(0, Blank::From), typed);
        assert_eq!(
            (bans(&tab), &*terms::time_in_full(tab.problem(), hours)),
            (vec![hours], shown)
        );
    }
    for unclear in ["17.3", "25.12", "930"] {
        tab.enter(Field::Blank(0, Blank::From), unclear);
        assert!(
            tab.message().contains("a time of day") && bans(&tab) == [2.0],
            "{unclear}"
        );
    }
    tab.enter(Field::Start, "2026-11-02 17:00Z");
    assert_eq!(terms::start(tab.problem()), "2026-11-02 12:00");
}

#[test]
fn a_time_of_day_is_one_however_it_is_typed() {
    for typed in [
        "17:30",
        "17.30",
        "17,30",
        "17h30",
        "1730",
        "17.5",
        "5:30 pm",
        "17.30 Uhr",
    ] {
        for link in ["example=winter-day&cells=48", "example=heat-pump&unit=h"] {
            let mut tab = Tab::open(link);
            let line = tab
                .problem()
                .spec()
                .rules()
                .position(|rule| matches!(rule, crate::Rule::Fixed(..)));
            let field = Field::Blank(line.unwrap() - 1, Blank::From);
            if tab.problem().calendar().is_some()
                || typed.parse::<f64>().is_ok_and(|hours| hours < 24.0)
            {
                tab.enter(field, typed);
                assert_eq!(bans(&tab), [17.5], "{typed} in {link}: {}", tab.message());
            }
        }
        let mut tab = Tab::open("q=1,1&unit=h&horizon=48&start=2026-01-20T06:00");
        ban_daily(&mut tab, typed, "19");
        assert_eq!(bans(&tab), [11.5, 35.5], "{typed}");
        tab.enter(Field::Blank(0, Blank::From), "17.3");
        assert!(tab.message().contains("a time of day") && bans(&tab) == [11.5, 35.5]);
    }
}

#[test]
fn an_event_keeps_its_id_and_a_later_export_overrules_an_earlier() {
    for start in ["2026-01-20T00:00", "2026-01-20T00:00&zone=Asia/Tokyo"] {
        let mut tab = Tab::open(&format!("q=0,1,1,0,0,1,0,0&unit=h&start={start}"));
        let before = text(&mut tab, Export::Calendar, Format::Ics);
        tab.act(Action::Rule(Ruling::Next(Typed::Text("2".into()))));
        let after = text(&mut tab, Export::Calendar, Format::Ics);
        for name in ["UID", "DTSTART", "DTEND"] {
            assert_eq!(
                property(&after, name)[..2],
                property(&before, name),
                "{name}"
            );
        }
        for name in ["SEQUENCE", "DTSTAMP"] {
            assert!(
                property(&after, name)[0] > property(&before, name)[0],
                "{name}"
            );
        }
    }
}

#[test]
fn a_run_across_the_hour_that_comes_twice_has_an_end() {
    let clock =
        r#""unit": "min", "start": "2026-10-25T02:00", "changes": [{"at": 60, "minutes": -60}]"#;
    let json = format!(
        r#"{{"clock": {{{clock}}}, "time": [0, 15, 30, 75, 90, 105], "controls": [{{"relaxed": [0, 0, 1, 0, 1]}}]}}"#
    );
    let calendar = text(
        &mut Tab::with(from_json(&json).unwrap()),
        Export::Calendar,
        Format::Ics,
    );
    assert_eq!(
        (
            property(&calendar, "DURATION"),
            property(&calendar, "DTEND")
        ),
        (vec!["PT2700S".into()], vec!["20261025T024500".into()])
    );
    assert_ne!(property(&calendar, "UID")[0], property(&calendar, "UID")[1]);
}

#[test]
fn a_run_that_the_horizon_cuts_short_goes_on() {
    let mut tab = Tab::open("q=0,0,0,1&unit=min&horizon=60&minUp=60&start=2026-01-20T06:00");
    let table = text(&mut tab, Export::Runs, Format::Csv);
    assert!(
        table.contains("T06:45:00,2026-01-20T07:45:00,60,\"goes on past the horizon"),
        "{table}"
    );
    assert_eq!(
        property(&text(&mut tab, Export::Calendar, Format::Ics), "DTEND"),
        ["20260120T074500"]
    );
    assert_eq!(
        runs::table(tab.scene()).0[0][2],
        "goes on, to Tue 07:45 or later"
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_daily_rule_stays_daily_through_any_change_of_the_clocks(
        name in select(vec!["Europe/Berlin", "America/Santiago", "Africa/Cairo", "Australia/Lord_Howe", "America/Nuuk", "Antarctica/Troll"]),
        (turn, before, hours) in (0..2_usize, 0..60, select(vec![12, 24, 48, 96])),
        ends in [select(vec!["00:00", "00:30", "02:00", "02:15", "02:30", "03:00", "23:30"]), select(vec!["00:00", "00:45", "02:00", "02:20", "03:00", "04:00", "23:15"])],
    ) {
        let zone = Zone::named(name).unwrap();
        let turn = zone.turns(Moment::midnight(20_454)).nth(turn).unwrap();
        let start = turn.after.in_utc().after(-3600.0 * f64::from(before)).iso();
        let mut tab = Tab::open(&format!("q={}&unit=h&horizon={hours}&start={start}&zone={name}", ["1"; 8].join(",")));
        ban_daily(&mut tab, ends[0], ends[1]);
        let to = if ends[1] == "00:00" { "24:00" } else { ends[1] };
        for _ in 0..4 {
            prop_assert_eq!(&sentences(tab.problem())[0], &format!("It is off every day {} to {to}", ends[0]));
            tab.finish();
            tab.act(Action::Rule(Ruling::Next(Typed::Text(String::new()))));
        }
    }

    #[test]
    fn what_the_clocks_show_at_a_time_leads_back_to_it(
        name in select(Vec::from_iter(Zone::names())),
        (day, hours) in (-30_000..40_000, -2.0..2.0_f64),
    ) {
        let zone = Zone::named(&name).unwrap();
        let near = zone.turns(Moment::midnight(day)).next().map_or(Moment::midnight(day), |turn| turn.after);
        let shown = zone.at(near.after((hours * 60.0).round() * 60.0));
        prop_assert!(zone.instants(shown.without_offset()).any(|own| own == shown), "{name}: {}", shown.iso());
    }
}

#[test]
fn a_table_is_in_the_users_zone_unless_its_rows_speak_against_that() {
    ZONE.set(Some("Europe/Berlin"));
    for (day, times, zone, hours, question) in [
        ("03-29", "00:00 01:00 03:00 04:00", "Europe/Berlin", 4.0, ""),
        ("10-25", "01:00 02:00 02:00 03:00", "Europe/Berlin", 4.0, ""),
        (
            "03-29",
            "00:00 06:00 12:00 18:00",
            "Europe/Berlin",
            23.0,
            "",
        ),
        (
            "03-29",
            "00:00 01:00 02:00 03:00",
            "Europe/Berlin",
            4.0,
            "as if there were none",
        ),
        (
            "10-25",
            "00:00 01:00 02:00 03:00",
            "Europe/Berlin",
            4.0,
            "as if there were none",
        ),
        ("11-01", "00:00 01:00 01:00 02:00", "", 4.0, ""),
        ("07-01", "06:00+02:00 07:00+02:00", "Europe/Berlin", 2.0, ""),
        (
            "07-01",
            "06:00+01:00 07:00+01:00",
            "Europe/Berlin",
            2.0,
            "They follow your zone",
        ),
        (
            "07-01",
            "06:00-04:00 07:00-04:00",
            "UTC-04:00",
            2.0,
            "They follow the file",
        ),
    ] {
        let rows = String::from_iter(
            times
                .split(' ')
                .map(|time| format!("2026-{day} {time},0.5\n")),
        );
        let mut tab = Tab::open("");
        open_table(&mut tab, &format!("time,pump\n{rows}"));
        let asked = tab
            .state()
            .import
            .as_ref()
            .unwrap()
            .questions()
            .pop()
            .unwrap_or_default()
            .0;
        assert!(
            asked.contains(question) && asked.is_empty() == question.is_empty(),
            "{rows}{asked}"
        );
        tab.act(Action::Files(Files::Accept));
        let found = (
            terms::zone(tab.problem()).unwrap_or_default(),
            tab.problem().grid().horizon() / 3600.0,
        );
        assert_eq!(found, (zone.into(), hours), "{rows}");
    }
}
