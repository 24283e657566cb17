//! The rules as sentences: reading them off a problem, editing them, their marks and their prices.

use super::tab::{Tab, adding, amount, in_version_3, project_file};
use crate::app::Action;
use crate::app::rules::{self, Blank, Offer, marks};
use crate::app::text::prices;
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::ruling::Ruling;
use crate::app::update::settings::Setting;
use crate::app::view::Extra;
use crate::formats::{from_json, to_json};
use crate::problem::{
    Clock, ClockChange, Control, Joint, Objective, Problem, Quota, Spec, Status, TimeUnit,
};
use crate::rounding::{Method, solve};

pub fn sentences(problem: &Problem) -> Vec<String> {
    let lines = rules::lines(problem).into_iter();
    lines
        .map(|line| rules::text(&rules::parts(problem, &line)))
        .collect()
}

fn choose(tab: &mut Tab, line: usize, blank: Blank, option: usize) {
    tab.act(Action::Rule(Ruling::Choose(line, blank, option)));
}

fn hours(start: &str, cells: usize, changes: &[ClockChange]) -> Problem {
    let clock = Clock {
        changes: changes.into(),
        ..Clock::new(TimeUnit::Hours).start(start)
    };
    Spec::new([Control::new(vec![0.5; cells])])
        .clock(clock)
        .build()
        .unwrap()
}

fn windows(tab: &Tab) -> Vec<(f64, f64)> {
    let quotas = tab.problem().controls()[0].quotas.iter();
    quotas.map(|quota| (quota.from, quota.to)).collect()
}

#[test]
fn the_examples_read_as_a_few_sentences_and_are_proved() {
    let mut tab = Tab::open("example=heat-pump-week");
    tab.finish();
    assert_eq!(tab.solution().status, Status::Optimal);
    assert_eq!(
        sentences(tab.problem()),
        [
            "It stays on for at least 1 h",
            "It is never off for more than 6 h",
            "It is off every day 17:00 to 19:00",
            "It starts at most 3 times every day 00:00 to 24:00",
            "It is on for at least 4 h every day 00:00 to 07:00",
        ]
    );
    tab.visit("example=one-fuse");
    tab.finish();
    assert_eq!(tab.solution().status, Status::Optimal);
    assert_eq!(
        sentences(tab.problem())[..2],
        [
            "Each control stays on for at least 30 min",
            "Together they draw at most 6 kW: car 4.2 + boiler 3 + heat pump 2",
        ]
    );
}

#[test]
fn writing_the_sentences_of_any_problem_back_changes_no_answer() {
    let files = ["small", "rules"].map(|name| project_file(&format!("tests/cases/{name}.jsonl")));
    for line in files.iter().flat_map(|file| file.lines()) {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let problem = from_json(&case["problem"].to_string()).unwrap();
        let problem = problem.loosened(|spec| spec.clock = Some(Clock::new(TimeUnit::Days)));
        let lines = rules::lines(&problem);
        let written = rules::write(&problem, lines.iter().map(|line| &line.sentence));
        let written = Problem::new(written.unwrap()).unwrap();
        let [before, after] = [&problem, &written].map(|own| solve(own, Method::Exact));
        let miss = before.objective.unwrap_or(-1.0) - after.objective.unwrap_or(-1.0);
        assert!(
            miss.abs() < 1e-7 && sentences(&problem) == sentences(&written),
            "{line}"
        );
        // Marks can be made of whatever there is, with a schedule or without.
        marks::of_problem(&problem, &before.controls);
        marks::of_control(&problem, &before.controls, 0);
    }
}

#[test]
fn every_offer_of_the_menu_adds_one_line_that_can_be_removed() {
    for (name, offer) in Offer::NAMED {
        let suited = ["example=two-controls", "example=three-modes"].map(Tab::open);
        let mut tab = suited
            .into_iter()
            .find(|tab| offer.suits(tab.problem()))
            .unwrap();
        let before = sentences(tab.problem());
        tab.act(adding(name));
        assert_eq!(sentences(tab.problem())[1..], before, "{name}");
        assert_eq!(tab.reloaded().problem(), tab.problem());
        tab.act(Action::Rule(Ruling::Remove(0)));
        assert_eq!(sentences(tab.problem()), before, "{name}");
    }
}

#[test]
fn every_day_follows_the_local_clock_and_stays_one_line() {
    let mut tab = Tab::with(hours(
        "2026-03-28T12:00+01:00",
        60,
        &[ClockChange::new(14.0, 60)],
    ));
    tab.act(adding("maxStarts"));
    assert_eq!(
        windows(&tab),
        [(-12.0, 12.0), (12.0, 35.0), (35.0, 59.0), (59.0, 83.0)]
    );
    tab.enter(Field::Blank(0, Blank::From), "22:00");
    tab.enter(Field::Blank(0, Blank::To), "6");
    tab.enter(amount(0), "1");
    assert_eq!(windows(&tab), [(10.0, 17.0), (33.0, 41.0), (57.0, 65.0)]);
    let line = ["It starts at most 1 time every day 22:00 to 06:00"];
    assert_eq!(sentences(tab.reloaded().problem()), line);
    for (field, text, days) in [
        (Field::Horizon, "100 h", 4),
        (Field::Start, "2026-06-01 03:00", 5),
    ] {
        tab.enter(field, text);
        assert_eq!(
            (sentences(tab.problem()), windows(&tab).len()),
            (line.map(String::from).into(), days)
        );
    }
    choose(&mut tab, 0, Blank::Repeat, 0);
    assert_eq!(windows(&tab), [(-5.0, 3.0)]);
}

#[test]
fn a_least_on_time_asks_of_part_of_a_day_what_the_other_part_could_not_supply() {
    let mut tab = Tab::with(hours("2026-01-20T03:00", 60, &[]));
    tab.act(adding("minOn"));
    tab.enter(amount(0), "8 h");
    let least = tab.problem().controls()[0].quotas.iter();
    let least = Vec::from_iter(least.map(|quota| (quota.from, quota.min_on.unwrap())));
    assert_eq!(least, [(-3.0, 5.0), (21.0, 8.0)]);
    assert_eq!(
        sentences(tab.problem()),
        ["It is on for at least 8 h every day 00:00 to 24:00"]
    );
}

#[test]
fn daily_rules_outlast_any_horizon_start_and_unit() {
    let mut tab = Tab::open("example=heat-pump-week");
    let before = sentences(tab.problem());
    for (field, text) in [
        (Field::Horizon, "24 h"),
        (Field::Start, "2026-01-20 06:00"),
        (Field::Horizon, "2 h"),
        (Field::Start, "10:00"),
        (Field::Horizon, "7 d"),
    ] {
        tab.enter(field, text);
        tab.finish();
        assert_eq!(
            (sentences(tab.reloaded().problem()), tab.solution().status),
            (before.clone(), Status::Optimal),
            "{text}"
        );
    }
    for unit in [TimeUnit::Minutes, TimeUnit::Hours] {
        tab.act(Action::Set(Setting::Unit(Some(unit))));
    }
    assert_eq!(sentences(tab.problem()), before);
}

#[test]
fn on_one_day_a_window_can_be_single_or_daily() {
    let mut tab = Tab::open("example=winter-day");
    for (option, line) in [
        (1, "It is off every day 17:00 to 19:00"),
        (0, "It is off from Tue 17:00 to Tue 19:00"),
    ] {
        choose(&mut tab, 2, Blank::Repeat, option);
        assert_eq!(sentences(tab.problem())[2], line);
    }
}

#[test]
fn the_rules_follow_a_new_rating_and_a_new_control_and_say_what_is_lost() {
    let mut tab = Tab::open("example=one-fuse");
    tab.enter(Field::Rating, "5.5 kW");
    tab.act(Action::Set(Setting::AddControl));
    assert_eq!(tab.problem().spec().joint[0].weights, [5.5, 3.0, 2.0, 0.0]);
    assert!(tab.message().contains("counts as 0"));
    assert_eq!(
        sentences(tab.problem())[0],
        "Each control stays on for at least 30 min"
    );
    tab.act(adding("needs"));
    tab.act(Action::Set(Setting::RemoveControl(3)));
    assert!(
        tab.message()
            .starts_with("1 rule between controls has gone")
    );
}

#[test]
fn every_day_gives_a_unit_to_a_time_that_has_none_and_says_so() {
    let mut tab = Tab::open("example=constant&horizon=72");
    tab.act(adding("maxStarts"));
    choose(&mut tab, 0, Blank::Repeat, 1);
    assert_eq!(windows(&tab), [(0.0, 24.0), (24.0, 48.0), (48.0, 72.0)]);
    assert!(tab.message().contains("counts in hours"));
    tab.act(Action::Undo);
    assert_eq!(
        (windows(&tab).len(), &tab.problem().spec().clock),
        (1, &None)
    );
}

#[test]
fn a_rule_for_each_control_overrules_their_own() {
    let mut tab = Tab::open("q=1,0&q=0,1&q=1,1&minUp=1&minUp=2&minUp=");
    let least = |tab: &Tab| Vec::from_iter(tab.problem().controls().iter().map(|own| own.min_up));
    choose(&mut tab, 1, Blank::Subject, 0);
    assert_eq!(least(&tab), [Some(2.0), Some(1.0), None]);
    choose(&mut tab, 0, Blank::Subject, 3);
    assert_eq!(
        sentences(tab.problem()),
        ["Each control stays on for at least 2"]
    );
    tab.enter(amount(0), "1.5");
    assert_eq!(least(&tab), [Some(1.5); 3]);
    tab.act(adding("minUp"));
    assert_eq!(tab.message(), "That rule is in the list already.");
    choose(&mut tab, 0, Blank::Subject, 2);
    assert_eq!(least(&tab), [None, None, Some(1.5)]);
}

#[test]
fn a_cycle_is_refused_beside_a_previous_state_in_the_page_s_own_words() {
    let mut tab = Tab::open("example=heat-pump");
    let before = tab.problem().clone();
    tab.act(adding("cyclic"));
    assert!(
        tab.message()
            .starts_with("A schedule that repeats has no state before the horizon")
    );
    assert_eq!(*tab.problem(), before);
}

#[test]
fn a_cost_brings_its_objective_along_and_the_corridor_keeps_that() {
    let mut tab = Tab::open("example=wave");
    tab.act(adding("startCost"));
    tab.enter(amount(0), "2.5");
    tab.enter(Field::MaxDeviation, "0.6");
    tab.finish();
    assert_eq!(
        tab.problem().spec().objective,
        Objective::Cost { max_deviation: 0.6 }
    );
    assert_eq!(tab.solution().objective, Some(7.5));
    assert_eq!(
        Tab::open("example=wave&startCost=2.5&maxDeviation=0.6").problem(),
        tab.problem()
    );
    tab.act(Action::Rule(Ruling::Remove(0)));
    assert_eq!(tab.problem().spec().objective, Objective::Deviation);
}

#[test]
fn the_price_of_each_rule_is_the_optimum_without_it() {
    let mut tab = Tab::open("q=1,0,1,0,1,0&minUp=2&maxUp=5&maxSwitches=5");
    assert_eq!(prices::all(tab.scene().answers), None);
    tab.act(Action::Look(Look::Toggle(Extra::Costs)));
    tab.finish();
    assert_eq!(
        prices::all(tab.scene().answers).unwrap(),
        [
            "Without it: η = 0, 100\u{a0}% less.",
            "Without it: η = 1.00, the same.",
            "Without it: η = 1.00, the same."
        ]
    );
    tab.enter(amount(1), "0.5");
    tab.act(adding("maxDown"));
    tab.finish();
    let texts = prices::all(tab.scene().answers).unwrap();
    assert_eq!(
        (tab.solution().status, &*texts[0]),
        (
            Status::Infeasible,
            "Without it there is no schedule either."
        )
    );
    assert_eq!(texts[2], "Without it: η = 3.00.");
}

#[test]
fn marks_show_where_each_rule_binds() {
    let pump = Control::new([1.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0])
        .min_up(2.0)
        .quota(Quota::new(0.0..4.0).max_starts(1).min_on(1.0))
        .quota(Quota::new(4.0..8.0).max_starts(2).min_on(3.0));
    let fan = Control::new([0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let problem = Spec::new([pump, fan])
        .joint(Joint::new([2.0, 1.0]).at_most(2.0))
        .build()
        .unwrap();
    let schedule = solve(&problem, Method::Exact).controls;
    let rows = [
        marks::of_control(&problem, &schedule, 0),
        marks::of_problem(&problem, &schedule),
    ];
    let binding = |row: &marks::Row| {
        let times = Vec::from_iter(row.binding_times(problem.grid()));
        format!("{}: {times:?}", row.label).replace(".0", "")
    };
    assert_eq!(
        Vec::from_iter(rows.iter().flatten().map(binding)),
        [
            "runs: on ≥ 2: [0..2]",
            "most starts: [0..4]",
            "least on-time: [4..8]",
            "together at most 2: [0..3, 4..7]"
        ]
    );
    assert_eq!(rows[0][1].windows[1].texts(&problem)[0], "1 of 2 starts");
}

#[test]
fn the_samples_of_the_rules_of_version_2_open_whole() {
    for name in ["plant", "modes"] {
        let sample =
            |extension: &str| project_file(&format!("tests/formats/v2/{name}.{extension}"));
        let problem = from_json(&sample("json")).unwrap();
        assert_eq!(to_json(&problem), in_version_3(&sample("json")));
        assert_eq!(*Tab::open(sample("link").trim_end()).problem(), problem);
    }
}
