//! The page in the user's terms: what it takes in its fields, and what it says.

use proptest::prelude::*;

use super::tab::{Tab, seeded};
use super::tab::{adding, amount};
use crate::app::rules::Blank;
use crate::app::state::Cursor;
use crate::app::terms::{self, Side, ticks};
use crate::app::text::{readout, result, runs};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::update::ruling::Ruling;
use crate::app::update::settings::Setting;
use crate::app::{Action, Typed, Zoom};
use crate::problem::{Clock, ClockChange, Control, Coupling, Problem, Rating, Spec, TimeUnit};

/// Hourly cells from `start`, in seconds as a table of timestamps gives them.
fn hourly(start: &str, cells: usize, changes: &[(f64, i32)]) -> Problem {
    let changes = changes
        .iter()
        .map(|&(hours, minutes)| ClockChange::new(3600.0 * hours, minutes));
    let clock = Clock {
        changes: changes.collect(),
        ..Clock::default().start(start)
    };
    let time = Vec::from_iter((0..=cells).map(|i| 3600.0 * i as f64));
    Spec::new([Control::new(vec![0.5; cells])])
        .time(time)
        .clock(clock)
        .build()
        .unwrap()
}

fn labels(problem: &Problem, room: f64) -> String {
    let ticks = ticks::along(problem, Zoom::WHOLE.times(problem.grid()), room).unwrap();
    Vec::from_iter(ticks.into_iter().map(|tick| tick.1)).join(", ")
}

#[test]
fn every_duration_field_takes_units() {
    let mut tab = Tab::with(hourly("2026-01-20T06:00", 24, &[]));
    ["minUp", "totalUp", "previous"]
        .into_iter()
        .for_each(|name| tab.act(adding(name)));
    type Getter = fn(&Problem) -> Option<f64>;
    let fields: [(Field, Getter); 5] = [
        (amount(0), |problem| problem.controls()[0].min_up),
        (amount(1), |problem| problem.controls()[0].total_up),
        (amount(2), |problem| {
            Some(problem.controls()[0].previous?.held_for)
        }),
        (Field::MaxDeviation, |problem| {
            problem.spec().objective.max_deviation()
        }),
        (Field::Horizon, |problem| Some(problem.grid().horizon())),
    ];
    for (field, value) in fields {
        for text in ["90 min", "1 h 30", "1:30", "5400"] {
            tab.enter(field, "2 h");
            tab.enter(field, text);
            assert_eq!(value(tab.problem()), Some(5400.0), "{field:?} {text}");
        }
    }
    tab.enter(amount(0), "a while");
    assert_eq!(
        tab.message(),
        "The field is \"a while\", but must be a duration such as 90 min, 1 h 30 or 1:30."
    );
}

#[test]
fn a_drawn_curve_gets_a_horizon_a_unit_a_start_and_a_rating() {
    let mut tab = Tab::open("example=constant");
    let before = tab.problem().controls()[0].relaxed.clone();
    tab.act(adding("minUp"));
    tab.enter(amount(0), "1 h");
    assert!(tab.message().contains("until the time has a unit"));
    tab.act(Action::Undo);
    tab.enter(Field::Horizon, "24 h");
    tab.enter(Field::Start, "03/04/2026");
    assert!(tab.message().contains("clear about the day and the month"));
    tab.enter(Field::Start, "20 Jan 2026 6:00 CET");
    tab.enter(Field::Rating, "2,5 kw");
    let (spec, control) = (tab.problem().spec(), &tab.problem().controls()[0]);
    assert_eq!(
        spec.clock,
        Some(Clock::new(TimeUnit::Hours).start("2026-01-20T06:00:00+01:00"))
    );
    assert_eq!(
        (&control.rating, &control.relaxed),
        (&Some(Rating::new(2.5, "kW")), &before)
    );
    assert_eq!(
        terms::extent(tab.problem()),
        "24 h from Tue 20 Jan 2026, 06:00 UTC+01:00"
    );

    let linked = Tab::open(
        "example=constant&horizon=24&unit=h&start=2026-01-20T06:00:00+01:00&rating=2.5kW",
    );
    assert_eq!(linked.problem(), tab.problem());
    tab.act(Action::Set(Setting::Unit(Some(TimeUnit::Minutes))));
    assert_eq!(
        tab.message(),
        "The same numbers now count in minutes, so the horizon is 24 min."
    );
}

#[test]
fn an_entry_that_can_have_no_effect_gets_a_word() {
    let mut tab = Tab::with(hourly("2026-01-20T06:00", 24, &[]));
    tab.act(adding("minUp"));
    tab.enter(amount(0), "30 min");
    assert_eq!(tab.message(), "");
    tab.enter(amount(0), "30");
    assert!(tab.message().starts_with("30 was read as 30 s,"));
    tab.act(Action::Rule(Ruling::Remove(0)));
    tab.enter(Field::Horizon, "48 h");
    tab.act(adding("fixed"));
    tab.enter(Field::Blank(0, Blank::From), "2027-01-01 06:00");
    assert!(
        tab.message()
            .contains("the horizon is 48 h from Tue 20 Jan 2026")
    );
}

#[test]
fn a_window_takes_times_of_day_and_dates() {
    let mut tab = Tab::with(hourly("2026-10-24T22:00+02:00", 50, &[(5.0, -60)]));
    tab.act(adding("fixed"));
    let hours = |tab: &Tab| {
        let window = tab.problem().controls()[0].fixed[0];
        (window.from / 3600.0, window.to / 3600.0)
    };
    for (from, to, expected) in [
        ("Sat 23:00", "6:00", (1.0, 9.0)),
        ("11 pm", "Mon 00:00", (1.0, 27.0)),
        ("25.10. 02:00", "02:00", (4.0, 5.0)),
        ("17:00", "24:00", (20.0, 27.0)),
        ("2026-10-25T01:00Z", "26 Oct", (5.0, 27.0)),
        ("90 min", "7200 s", (1.5, 2.0)),
    ] {
        tab.enter(Field::Blank(0, Blank::From), from);
        tab.enter(Field::Blank(0, Blank::To), to);
        assert_eq!(
            (hours(&tab), tab.message()),
            (expected, ""),
            "{from} to {to}"
        );
    }
    for text in ["Thu 06:00", "noonish", "31 Feb"] {
        tab.enter(Field::Blank(0, Blank::To), text);
        assert_eq!(
            (hours(&tab), tab.message().contains(text)),
            ((1.5, 2.0), true)
        );
    }
}

#[test]
fn the_answer_and_the_read_out_speak_in_minutes_and_kilowatt_hours() {
    let mut tab = Tab::open(
        "q=0.3333333333333333,1,0.6666666666666666&unit=h&start=2026-01-20T06:00&rating=3kW&maxSwitches=1",
    );
    tab.finish();
    let answers = tab.scene().answers;
    assert_eq!(
        result::figures(answers),
        (
            "η = 20 min".into(),
            String::new(),
            "1 switch, within 1.00 kWh".into()
        )
    );
    let cursor = Cursor {
        control: 0,
        cell: 0,
        is_keyed: false,
    };
    assert!(
        readout::cell(answers, cursor)
            .unwrap()
            .starts_with("Tue 06:00 to 07:00  ·  1.00 kW (q = 0.333)  ·  off, 1.00 kWh behind")
    );
    let row = ["control 1", "Tue 07:00", "Tue 09:00", "2 h"].map(String::from);
    assert_eq!(runs::table(tab.scene()), (vec![row], "1 run".into()));
}

#[test]
fn the_axis_has_round_local_times_across_a_clock_change() {
    assert_eq!(
        labels(&hourly("2026-03-29T00:00", 4, &[(2.0, 60)]), 50.0),
        "Sun 00:00, 01:00, 03:00, 04:00, 05:00"
    );
    assert_eq!(
        labels(&hourly("2026-10-25T01:00", 3, &[(2.0, -60)]), 40.0),
        "Sun 01:00, 02:00, 02:00, 03:00"
    );
    assert_eq!(
        labels(&hourly("2026-01-20T05:00", 24, &[]), 45.0),
        "Tue 06:00, 12:00, 18:00, Wed 00:00"
    );
    assert_eq!(
        labels(&hourly("2026-01-20T05:00", 500, &[]), 45.0),
        "26 Jan, 2 Feb, 9 Feb"
    );
    assert_eq!(
        labels(&hourly("2026-06-01", 8760, &[]), 45.0),
        "Jul 2026, Oct, Jan 2027, Apr"
    );
    assert_eq!(
        labels(Tab::open("q=1,0&horizon=90&unit=min").problem(), 30.0),
        "0, 30 min, 60 min, 90 min"
    );
}

#[test]
fn the_overview_frames_slides_and_resizes_the_view() {
    let mut tab = Tab::with(hourly("2026-01-20", 1000, &[]));
    let view = |tab: &Tab| {
        [tab.state().view.zoom.start(), tab.state().view.zoom.span()]
            .map(|share| (100.0 * share).round())
    };
    for (grip, from, to, expected) in [
        (Grip::Overview, 0.5, 0.503, [0.0, 100.0]),
        (Grip::Overview, 0.5, 0.3, [30.0, 20.0]),
        (Grip::Overview, 0.35, 0.55, [50.0, 20.0]),
        (Grip::OverviewEdge { is_end: true }, 0.7, 1.2, [50.0, 50.0]),
        (Grip::OverviewEdge { is_end: false }, 0.5, 0.9, [90.0, 10.0]),
        (Grip::Overview, 0.2, 0.2, [15.0, 10.0]),
    ] {
        tab.drag(grip, &[(from, 0.0), (to, 0.0)]);
        assert_eq!(view(&tab), expected);
    }
    assert!(
        runs::table(tab.scene()).1.starts_with("26 of 250 runs"),
        "{}",
        runs::table(tab.scene()).1
    );
    tab.act(Action::Look(Look::WholeHorizon));
    assert!(!tab.state().history.can_redo() && view(&tab) == [0.0, 100.0]);
}

#[test]
fn making_modes_of_controls_says_that_their_values_have_changed() {
    let mut tab = Tab::open("q=0.2,0.5&q=0.2,0.5&q=0.1,0");
    tab.act(Action::Set(Setting::Coupling(Coupling::Sos1)));
    assert!(tab.message().contains("divided by their sum"));
    tab.act(Action::Dismiss);
    tab.act(Action::Set(Setting::RemoveControl(2)));
    assert!(tab.message().contains("divided by their sum"));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_field_takes_back_what_it_shows(
        cells in prop::sample::select(vec![5, 24, 30, 160, 170, 4000, 9000]),
        start in prop::sample::select(vec!["2026-01-20T00:00Z", "2027-12-30T22:15:30", ""]),
        share in 0.0..1.0_f64,
    ) {
        let mut spec = hourly("2026-01-20", cells, &[]).spec().clone();
        spec.clock = Some(match start {
            "" => Clock { time_of_day: Some("18:00".into()), ..Clock::default() },
            start => Clock::default().start(start),
        });
        let (problem, time) = (spec.build().unwrap(), (share * 3600.0 * cells as f64 / 15.0).floor() * 15.0);
        let typed = Typed::Text(terms::time_in_full(&problem, time));
        prop_assert_eq!(terms::read_time(&problem, &typed, Side::Start { before: 0.0 }, ""), Ok(time), "{:?}", typed);
        let typed = Typed::Text(terms::duration_in_full(&problem, time));
        prop_assert_eq!(typed.duration("", Some(TimeUnit::Seconds)), Ok(Some(time)));
    }
}
