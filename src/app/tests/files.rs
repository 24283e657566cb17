//! Importing and exporting.

use strum::IntoEnumIterator;

use super::tab::{SITE, Tab, entry};
use crate::app::export::{Export, Format};
use crate::app::state::Dialog;
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::preview::Choosing;
use crate::app::{Action, Typed, words};
use crate::formats::table::{Choice, Gaps, Role, Times};
use crate::problem::{Control, Problem, Rating, Spec};
use crate::refine;

fn open(tab: &mut Tab, text: &str) {
    tab.act(Action::Files(Files::Open {
        name: "data".into(),
        bytes: text.into(),
    }));
    tab.finish();
}

fn choose(tab: &mut Tab, choice: Choice) {
    tab.act(Action::Files(Files::Choose(Choosing::Choice(choice))));
    tab.finish();
}

fn title(tab: &Tab, export: Export) -> Option<&'static str> {
    export
        .offer(tab.state().wanted(), tab.problem())
        .map(|offer| offer.title)
}

/// The column p of the table that `export` saves.
fn saved_schedule(tab: &mut Tab, export: Export) -> Vec<bool> {
    tab.send(Action::Files(Files::Save(export, Format::Csv)));
    let (_, text) = tab.downloads.pop().unwrap();
    let mut values: Vec<bool> = text
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(2) == Some("1"))
        .collect();
    values.pop();
    values
}

fn large_problem() -> Problem {
    let values = (0..30_000).map(|i| f64::from(i).sin().abs());
    Spec::new([Control::new(Vec::from_iter(values))])
        .build()
        .unwrap()
}

#[test]
fn only_a_refined_schedule_is_offered_as_refined() {
    for page in &SITE.pages {
        let mut tab = Tab::open(&format!(
            "view={}&example=fishing&cells=12&model=fishing&show=refined",
            page.name
        ));
        if title(&tab, Export::Rival) == Some("Refined schedule") {
            tab.finish();
            let refined = refine(tab.problem()).unwrap().controls.remove(0);
            assert_eq!(
                saved_schedule(&mut tab, Export::Rival),
                refined.binary,
                "{}",
                page.name
            );
        }
    }
    assert_eq!(
        title(
            &Tab::open("view=lesson-7&example=fishing&model=fishing&show=refined"),
            Export::Rival
        ),
        Some("Refined schedule")
    );
    let mut lesson = Tab::open("view=lesson-1&example=constant&cells=40");
    assert_eq!(title(&lesson, Export::Rival), Some("Each cell rounded"));
    assert_eq!(saved_schedule(&mut lesson, Export::Rival), [false; 40]);
}

#[test]
fn whatever_a_page_offers_it_saves_and_a_chart_that_it_lacks_is_not_offered() {
    for page in &SITE.pages {
        let mut tab = Tab::open(&format!("view={}", page.name));
        for export in Export::iter() {
            let is_offered = title(&tab, export).is_some();
            tab.act(Action::Files(Files::Save(export, export.formats()[0])));
            assert_eq!(
                tab.downloads.pop().is_some(),
                is_offered,
                "{export:?} on {}",
                page.name
            );
        }
        tab.turns(3);
        assert_eq!(
            title(&tab, Export::Chart).is_some(),
            !tab.scene().answers.chart.values().is_empty()
        );
    }
}

#[test]
fn an_export_is_of_the_work_as_it_stands_even_before_a_frame() {
    let mut tab = Tab::open("q=1,0,1&maxSwitches=0");
    tab.send(entry(Field::Limit(0), "2"));
    assert_eq!(
        saved_schedule(&mut tab, Export::Schedule),
        [true, false, true]
    );
}

#[test]
fn a_long_export_takes_turns_and_is_of_the_work_that_was_asked_for() {
    let mut tab = Tab::with(large_problem());
    tab.act(Action::Files(Files::Save(Export::Schedule, Format::Csv)));
    assert!(tab.downloads.is_empty());
    tab.enter(Field::Cells, "10");
    tab.finish();
    assert_eq!(tab.downloads[0].1.lines().count(), 30_002);
}

#[test]
fn a_table_changes_nothing_until_it_is_accepted_under_the_users_plan() {
    let mut tab = Tab::open("");
    let before = tab.problem().clone();
    open(&mut tab, "t,a\n0,20\n15,90\n");
    tab.act(Action::Files(Files::Accept));
    choose(&mut tab, Choice::Role(1, Role::Percent));
    assert_eq!(*tab.problem(), before);
    // These come faster than they are read.
    for choice in [Choice::Times(Times::Minutes), Choice::EveryRowIsCell(true)] {
        tab.act(Action::Files(Files::Choose(Choosing::Choice(choice))));
    }
    tab.act(Action::Files(Files::Accept));
    assert_eq!(*tab.problem(), before);
    tab.finish();
    assert_eq!(*tab.problem().controls()[0].relaxed, [0.2, 0.9]);
    assert_eq!(
        words::summary(tab.problem()),
        "1 control on 2 even cells, over 30 min"
    );
}

#[test]
fn each_guess_can_be_overruled_in_the_preview() {
    let power = "time,price,heater [W]\n2026-01-20 06:00,0.3,1500\n2026-01-20 07:00,0.2,\n2026-01-20 08:00,0.1,300\n";
    let spring = "time,u\n2026-03-29 00:00,0\n2026-03-29 01:00,1\n2026-03-29 03:00,0\n2026-03-29 04:00,0.5\n";
    let filled = Choice::Gaps(Gaps::Hold);
    type Case<'a> = (&'a str, &'a [Choice], &'a [f64], &'a [f64]);
    let cases: [Case; 8] = [
        (
            power,
            std::slice::from_ref(&filled),
            &[0.0, 3600.0, 7200.0, 10800.0],
            &[1.0, 1.0, 0.2],
        ),
        (
            power,
            &[
                filled.clone(),
                Choice::Rating(2, Some(Rating::new(3.0, "kW"))),
            ],
            &[0.0, 3600.0, 7200.0, 10800.0],
            &[0.5, 0.5, 0.1],
        ),
        (
            power,
            &[
                Choice::Role(2, Role::Ignored),
                Choice::Role(1, Role::Control),
                Choice::EveryRowIsCell(false),
            ],
            &[0.0, 3600.0, 7200.0],
            &[0.3, 0.2],
        ),
        (
            spring,
            &[Choice::ClockChanges(false)],
            &[0.0, 3600.0, 10800.0, 14400.0, 18000.0],
            &[0.0, 1.0, 0.0, 0.5],
        ),
        (
            "t,u\n1000,0.5\n1100,1\n",
            &[Choice::Times(Times::HoursMinutes)],
            &[0.0, 3600.0, 7200.0],
            &[0.5, 1.0],
        ),
        (
            "t,u\n01:00,0.5\n01:30,1\n",
            &[Choice::Times(Times::MinutesSeconds)],
            &[0.0, 30.0, 60.0],
            &[0.5, 1.0],
        ),
        (
            "t,u\n0,0.5\n1,1\n3,0\n",
            &[Choice::Role(0, Role::End)],
            &[0.0, 1.0, 3.0],
            &[1.0, 0.0],
        ),
        (
            "d,u\n01/02/2026,0.5\n01/03/2026,1\n",
            &[Choice::DayFirst(Some(true))],
            &[0.0, 2_419_200.0, 5_097_600.0],
            &[0.5, 1.0],
        ),
    ];
    for (text, choices, points, relaxed) in cases {
        let mut tab = Tab::open("");
        open(&mut tab, text);
        choices
            .iter()
            .for_each(|choice| choose(&mut tab, choice.clone()));
        tab.act(Action::Files(Files::Accept));
        assert_eq!(
            (
                tab.problem().grid().points(),
                &*tab.problem().controls()[0].relaxed
            ),
            (points, relaxed),
            "{choices:?}"
        );
    }
}

#[test]
fn a_column_of_words_is_no_time_in_any_spelling() {
    for times in [Times::Serial, Times::Unix, Times::Digits, Times::Hours] {
        let mut tab = Tab::open("");
        let before = tab.problem().clone();
        open(&mut tab, "time,u\nsoon,0.2\nlater,0.4\n");
        choose(&mut tab, Choice::Role(0, Role::Time));
        choose(&mut tab, Choice::Times(times));
        tab.act(Action::Files(Files::Accept));
        assert_eq!(*tab.problem(), before);
    }
}

#[test]
fn a_rating_that_is_no_number_holds_the_table_back() {
    let mut tab = Tab::open("");
    open(&mut tab, "heater_kW\n1\n2\n");
    for (typed, cells) in [("plenty", 200), ("4", 2)] {
        tab.act(Action::Files(Files::Choose(Choosing::Rating(
            0,
            Typed::Text(typed.into()),
        ))));
        tab.act(Action::Files(Files::Accept));
        tab.finish();
        assert_eq!(tab.problem().grid().cells(), cells);
    }
    assert_eq!(
        tab.problem().controls()[0].rating,
        Some(Rating::new(4.0, "kW"))
    );
}

#[test]
fn a_saved_problem_needs_no_preview_unless_it_is_faulty_or_cancelled() {
    let mut tab = Tab::open("");
    tab.act(Action::Files(Files::Open {
        name: "data".into(),
        bytes: r#"{"controls": [{"relaxed": [1]}]}"#.into(),
    }));
    tab.act(Action::Close(Dialog::Preview));
    tab.finish();
    assert_eq!(tab.problem().grid().cells(), 200);
    open(&mut tab, r#"{"controls": [{"relaxed": [2]}]}"#);
    assert_eq!(tab.state().dialog, Some(Dialog::Preview));
    open(&mut tab, r#"{"controls": [{"relaxed": [1]}]}"#);
    assert_eq!(
        (tab.state().dialog, tab.problem().grid().cells()),
        (None, 1)
    );
}
