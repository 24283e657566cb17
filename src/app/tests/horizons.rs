//! "Next horizon".

use super::sentences::sentences;
use super::tab::{Tab, adding};
use crate::app::jobs::Path;
use crate::app::rules::Blank;
use crate::app::update::entry::Field;
use crate::app::update::ruling::Ruling;
use crate::app::{Action, Typed};
use crate::problem::{Clock, ClockChange, Control, Previous, Quota, Spec, TimeUnit, check};

fn move_on(tab: &mut Tab, step: &str) {
    tab.finish();
    tab.act(Action::Rule(Ruling::Next(Typed::Text(step.into()))));
}

#[test]
fn the_state_its_age_and_the_deviation_are_carried_on() {
    let mut tab = Tab::open("q=0.25,0.75,0.75,0.75&maxSwitches=1");
    let before = tab.problem().clone();
    move_on(&mut tab, "3");
    let (problem, control) = (tab.problem(), &tab.problem().controls()[0]);
    assert_eq!(
        control.previous,
        Some(Previous {
            on: true,
            held_for: 2.0,
            deviation: -0.25
        })
    );
    assert_eq!(problem.grid().points(), [3.0, 4.0, 5.0, 6.0, 7.0]);
    assert_eq!(*control.relaxed, [0.75, 0.25, 0.75, 0.75]);
    assert_eq!(tab.reloaded().problem(), tab.problem());
    tab.act(Action::Undo);
    assert_eq!(*tab.problem(), before);
}

#[test]
fn what_a_controller_carries_out_step_by_step_obeys_the_rules_of_the_whole_week() {
    let mut tab = Tab::open("example=heat-pump-week");
    let (week, mut applied) = (tab.problem().clone(), Vec::<bool>::new());
    while applied.len() < 336 {
        tab.finish();
        applied.extend(&tab.solution().controls[0].binary[..14]);
        move_on(&mut tab, "7 h");
        assert!(
            sentences(tab.problem()).len() <= 8,
            "{:?}",
            sentences(tab.problem())
        );
    }
    assert_eq!(check(&week, &[&applied]).unwrap().violations, []);
    let deviations = week.grid().deviations(&week.controls()[0], &applied);
    assert!((tab.problem().controls()[0].carried() - deviations[336]).abs() < 1e-9);
    let start = tab.problem().spec().clock.clone().unwrap().start;
    assert_eq!(start.as_deref(), Some("2026-01-26T00:00:00"));
}

#[test]
fn a_horizon_of_one_day_keeps_the_daily_rules_as_it_moves_on() {
    let plant = |days: u32| {
        let mut pump = Control::new(vec![0.2; 24 * days as usize]);
        for midnight in (0..days).map(|day| f64::from(24 * day)) {
            pump = pump.quota(Quota::new(midnight..midnight + 7.0).min_on(4.0));
            pump = pump.quota(Quota::new(midnight..midnight + 24.0).max_starts(2));
        }
        Spec::new([pump])
            .clock(Clock::new(TimeUnit::Hours))
            .build()
            .unwrap()
    };
    let (mut tab, mut applied) = (Tab::with(plant(2)), Vec::new());
    tab.enter(Field::Horizon, "24 h");
    tab.enter(Field::Cells, "24");
    while applied.len() < 72 {
        tab.finish();
        applied.push(tab.solution().controls[0].binary[0]);
        move_on(&mut tab, "1");
        let rule = "It is on for at least 4 h every day 00:00 to 07:00";
        assert!(sentences(tab.problem()).iter().any(|line| line == rule));
    }
    assert_eq!(check(&plant(3), &[applied]).unwrap().violations, []);
}

#[test]
fn a_horizon_shorter_than_a_day_still_gives_each_day_its_least_on_time() {
    for (hours, step, level) in [(6, 6, 0.0), (6, 1, 0.0), (3, 2, 0.1), (10, 4, 0.2)] {
        let q = vec![level.to_string(); hours].join(",");
        let mut tab = Tab::open(&format!("q={q}&unit=h&start=2026-01-20T00:00"));
        tab.act(adding("minOn"));
        tab.act(Action::Rule(Ruling::Choose(0, Blank::Repeat, 1)));
        for (blank, text) in [
            (Blank::From, "00:00"),
            (Blank::To, "24:00"),
            (Blank::Amount, "8 h"),
        ] {
            tab.enter(Field::Blank(0, blank), text);
        }
        let mut applied = Vec::<bool>::new();
        while applied.len() < 48 {
            tab.finish();
            applied.extend(&tab.solution().controls[0].binary[..step]);
            move_on(&mut tab, &step.to_string());
        }
        let on = applied[..48]
            .chunks(24)
            .map(|day| day.iter().filter(|&&on| on).count());
        assert_eq!(Vec::from_iter(on), [8, 8], "{hours} h in steps of {step}");
    }
}

#[test]
fn what_is_left_of_a_night_is_one_line_that_does_not_come_round_again() {
    let mut tab = Tab::open("example=constant&horizon=24&unit=h&cells=24");
    tab.act(adding("minOn"));
    for (blank, text) in [
        (Blank::From, "22:00"),
        (Blank::To, "06:00"),
        (Blank::Amount, "7 h"),
    ] {
        tab.enter(Field::Blank(0, blank), text);
    }
    for _ in 0..3 {
        move_on(&mut tab, "");
        let lines = sentences(tab.problem());
        let rests = lines
            .iter()
            .filter(|line| line.starts_with("What is left of today: it is on"));
        assert_eq!((rests.count(), lines.len()), (1, 4), "{lines:?}");
    }
}

#[test]
fn a_whole_step_takes_single_windows_along_and_passes_a_clock_change() {
    let pump = Control::new([0.5; 4])
        .fixed(1.0..2.0, true)
        .quota(Quota::new(0.0..4.0).max_starts(1));
    let clock = Clock {
        changes: vec![ClockChange::new(2.0, 60)],
        ..Clock::new(TimeUnit::Hours).start("2026-03-29T00:00:00+01:00")
    };
    let mut tab = Tab::with(Spec::new([pump]).clock(clock).build().unwrap());
    move_on(&mut tab, "");
    let (control, clock) = (
        &tab.problem().controls()[0],
        Clock::new(TimeUnit::Hours).start("2026-03-29T05:00:00+02:00"),
    );
    assert_eq!(tab.problem().spec().clock, Some(clock));
    assert_eq!((control.fixed[0].from, control.quotas[0].from), (5.0, 4.0));
}

#[test]
fn a_model_starts_from_the_states_that_the_schedule_has_led_to() {
    let mut tab = Tab::open("example=fishing&model=fishing");
    tab.finish();
    let path = tab
        .scene()
        .answers
        .states
        .as_ref()
        .unwrap()
        .trajectory(Path::Best)
        .unwrap();
    let reached = Vec::from_iter(path.states.iter().map(|values| values[values.len() - 1]));
    move_on(&mut tab, "");
    let states = &tab.problem().spec().model.as_ref().unwrap().states;
    assert_eq!(
        Vec::from_iter(states.iter().map(|state| state.initial)),
        reached
    );
}

#[test]
fn there_is_no_next_horizon_for_a_cycle_or_past_the_end() {
    let mut tab = Tab::open("q=0.2,0.9");
    move_on(&mut tab, "3");
    assert_eq!(
        tab.message(),
        "The step to the next horizon is 3, but must be above 0 and at most 2."
    );
    tab.act(adding("cyclic"));
    move_on(&mut tab, "");
    assert_eq!(
        tab.message(),
        "A schedule that repeats is its own next horizon."
    );
}
