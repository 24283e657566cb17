//! Importing and exporting.

use strum::IntoEnumIterator;

use super::tab::{SITE, Tab, entry};
use crate::app::Action;
use crate::app::export::{Export, Format};
use crate::app::state::Dialog;
use crate::app::update::entry::Field;
use crate::app::update::files::{Choice, Files};
use crate::formats::table::Role;
use crate::problem::{Control, Problem, Spec};
use crate::refine;

fn open(tab: &mut Tab, text: &str) {
    tab.act(Action::Files(Files::Open {
        name: "data".into(),
        bytes: text.into(),
    }));
    tab.finish();
}

fn title(tab: &Tab, export: Export) -> Option<&'static str> {
    export.offer(tab.state().wanted()).map(|offer| offer.title)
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
    let mut lesson = Tab::open("view=lesson-1");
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
    open(&mut tab, "t,a\n2024-03-01 06:00,20\n2024-03-01 06:15,90\n");
    tab.act(Action::Files(Files::Choose(Choice::Role(1, Role::Percent))));
    tab.act(Action::Files(Files::Choose(Choice::LastRowIsCell(true))));
    tab.act(Action::Files(Files::Accept));
    assert_eq!(
        *tab.problem(),
        before,
        "the new plan has not been built yet"
    );
    tab.finish();
    tab.act(Action::Files(Files::Accept));
    assert_eq!(*tab.problem().controls()[0].relaxed, [0.2, 0.9]);
    assert_eq!(
        tab.message(),
        "Time is in seconds from 2024-03-01 06:00. Durations and η are in seconds too."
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
