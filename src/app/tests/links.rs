//! Links, and the address bar.

use proptest::prelude::*;

use super::tab::{Tab, in_version_3, project_file, seeded};
use crate::app::Action;
use crate::app::editing::examples::EXAMPLES;
use crate::app::editing::{Document, Edit, Spacing, Work};
use crate::app::link::Link;
use crate::app::saved::{Record, packed};
use crate::app::update::entry::Field;
use crate::app::update::navigation::Go;
use crate::app::view::{EXPLORER, Extra};
use crate::formats::numbers::Numbers;
use crate::formats::{from_json, json, link, to_json};
use crate::problem::{Coupling, Quota};

fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        (2..300_usize).prop_map(Edit::Cells),
        prop::sample::select(&Spacing::BUILT_IN[..]).prop_map(Edit::Spacing),
        (0.1..1e5).prop_map(Edit::Horizon),
        (0.0..2.0).prop_map(Edit::Corridor),
        ".*".prop_map(|name| Edit::Rename(0, name)),
        Just(Edit::AddControl),
        Just(Edit::Coupling(Coupling::Sos1)),
    ]
}

fn work() -> impl Strategy<Value = Work> {
    let rules = prop::option::of((0.0..3.0, 0.0..3.0, -1.0..1.0));
    (
        0..EXAMPLES.len(),
        prop::collection::vec(edit(), 0..5),
        rules,
    )
        .prop_map(|(example, mut edits, rules)| {
            if let Some((least, from, deviation)) = rules {
                let mut spec = EXAMPLES[example].document().problem.spec().clone();
                let control = spec.controls[0]
                    .clone()
                    .min_up(least)
                    .fixed(from..4.0, true);
                spec.controls[0] = control
                    .quota(Quota::new(from..5.0).max_on(least))
                    .carrying(true, from, deviation);
                edits.insert(0, Edit::Rules(spec.into(), 0));
            }
            let apply = |document: Document, edit| document.edited(edit).unwrap();
            vec![(
                EXPLORER.into(),
                edits.into_iter().fold(EXAMPLES[example].document(), apply),
            )]
        })
}

fn refusal(fragment: &str) -> String {
    Link::read(fragment).unwrap_err().to_string()
}

#[test]
fn the_plain_form_gives_rules_to_one_control_or_to_all() {
    let link = Link::read("#q=0.2,0.9&q=0.8,1e-1&name=a%26b&name=c&maxSwitches=1&minUp=&minUp=2&horizon=4&coupling=sos1").unwrap();
    let json = r#"{"time": [0, 2, 4], "coupling": "sos1", "controls": [
        {"name": "a&b", "relaxed": [0.2, 0.9], "maxSwitches": 1},
        {"name": "c", "relaxed": [0.8, 0.1], "maxSwitches": 1, "minUp": 2}]}"#;
    assert_eq!(link.work[0].1.problem, from_json(json).unwrap());
}

#[test]
fn a_bad_link_is_told_what_is_wrong() {
    assert!(refusal("q=0.2,x").starts_with("In the link, controls[0].relaxed[1] is \"x\""));
    assert!(refusal("q=0.2&maxSwitch=1").ends_with("did you mean maxSwitches?"));
    assert!(refusal("v2=abc").contains("version 2, which is newer"));
    assert!(refusal("maxSwitches=1").contains("does not go with"));
    let bomb = link::pack(&"0".repeat(9 << 20));
    assert!(refusal(&format!("v1={bomb}")).contains("limit of 8 MB"));
}

#[test]
fn a_view_comes_back_from_its_parameters() {
    let fragment = "view=tree&embed=control,limit&projector=1&theme=dark&method=bestFirst&control=1&zoom=0.25,0.125&tool=line&";
    assert_eq!(Link::read(fragment).unwrap().view.write(), fragment);
}

#[test]
fn the_samples_of_version_1_open_whole_and_lose_nothing_when_written_again() {
    for name in ["coarse-grid", "every-rule", "model"] {
        let [file, fragment] =
            ["json", "link"].map(|kind| project_file(&format!("tests/formats/v1/{name}.{kind}")));
        let tab = Tab::open(fragment.trim());
        assert_eq!(*tab.problem(), from_json(&file).unwrap(), "{name}");
        assert_eq!(to_json(tab.problem()), in_version_3(&file), "{name}");
        let contents = |link: &str| {
            let data = link::unpack(link.trim().split_once("v1=").unwrap().1).unwrap();
            format!("{data:?}").replace(r#""version", Number(1.0)"#, r#""version", Number(3.0)"#)
        };
        assert_eq!(
            contents(&packed(&tab.state().work()).unwrap()),
            contents(&fragment),
            "{name}"
        );
    }
}

#[test]
fn a_horizon_holds_whatever_the_curves_come_from() {
    let own = packed(&Tab::open("q=0.2,0.9&time=1,2,5").state().work()).unwrap();
    for curves in [
        "example=wave",
        "q=0.2,0.9",
        &own,
        "example=fishing&model=fishing",
        "q=0.2,0.9&model=fishing&cells=7",
    ] {
        let tab = Tab::open(&format!("{curves}&horizon=24"));
        assert_eq!(
            (tab.problem().grid().horizon(), tab.message()),
            (24.0, ""),
            "{curves}"
        );
    }
    let mut typed = Tab::open("example=heat-pump");
    typed.enter(Field::Horizon, "48");
    assert_eq!(
        Tab::open("example=heat-pump&horizon=48").state().document(),
        typed.state().document()
    );
}

#[test]
fn no_parameter_is_passed_over_in_silence() {
    for (fragment, message) in [
        ("example=wave&q=0.5", "q overrules example."),
        (
            "q=0.5&maxDeviation=1&switchCost=1",
            "switchCost overrules maxDeviation.",
        ),
        ("q=0.5&time=0,3&model=fishing", "model overrules time."),
        ("q=0.5&q=0.5&model=fishing", "model overrules q."),
        (
            "example=three-modes&coupling=sos1&model=fishing",
            "model overrules coupling.",
        ),
        (
            "example=wave&control=1",
            "control is 1, but the last control is 0.",
        ),
        (
            "example=wave&horizon=-1",
            "horizon is \"-1\", but must be a number above 0, in place of time.",
        ),
        (
            "q=0.5&time=0,1&horizon=2",
            "horizon is \"2\", but must be a number above 0, in place of time.",
        ),
        (
            "horizon=24",
            "horizon does not go with the rest of the link, which has no q or example.",
        ),
    ] {
        assert_eq!(
            Tab::open(fragment).message(),
            format!("In the link, {message}")
        );
    }
}

#[test]
fn a_link_within_the_page_keeps_the_theme_takes_its_own_view_and_leaves_a_way_back() {
    let mut tab = Tab::open("view=lesson-7&theme=dark");
    let before = tab.state().document().clone();
    tab.act(Action::Go(Go::Follow(
        "#view=lesson-7&example=wave&step=3&show=phase".into(),
    )));
    let view = &tab.state().view;
    assert_eq!(
        (view.is_dark, view.step, &view.extras[..]),
        (Some(true), 3, &[Extra::Phi, Extra::Phase][..])
    );
    let [back, _] = tab.addresses.clone().try_into().unwrap();
    tab.visit(&back);
    assert_eq!(*tab.state().document(), before);
}

#[test]
fn the_address_catches_up_with_changes_that_come_faster_than_browsers_allow() {
    let mut tab = Tab::open("q=0.5");
    (0..=300).for_each(|limit| tab.send(Action::Edit(Edit::Limit(0, Some(limit)))));
    assert!(tab.beside(&tab.address()).problem().controls()[0].max_switches < Some(100));
    assert_eq!(tab.reloaded().problem(), tab.problem());
    assert!(tab.wait() && !tab.wait());
    assert_eq!(tab.beside(&tab.address()).problem(), tab.problem());
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_link_gives_back_the_work_exactly(work in work()) {
        prop_assert_eq!(Link::read(&packed(&work).unwrap()).unwrap().work, work);
    }

    #[test]
    fn a_damaged_link_is_refused_or_unharmed(work in work(), at in any::<prop::sample::Index>(), with in "[A-Za-z0-9_]?", is_cut in any::<bool>()) {
        let link = packed(&work).unwrap();
        let at = 3 + at.index(link.len() - 3);
        let damaged = format!("{}{with}{}", &link[..at], if is_cut { "" } else { &link[at + 1..] });
        prop_assert!(Link::read(&damaged).map_or(true, |link| link.work == work));
    }

    #[test]
    fn altered_contents_are_refused_or_can_be_worked_on(work in work(), at in any::<prop::sample::Index>(), with in "[0-9,\\[\\]e-]{0,3}") {
        let mut json: Vec<char> = json::print(&Record::of(&work, Numbers::of)).chars().collect();
        let at = at.index(json.len());
        json.splice(at..=at, with.chars());
        let link = Link::read(&format!("v1={}", link::pack(&String::from_iter(json))));
        for (_, document) in link.iter().flat_map(|link| &link.work) {
            let regridded = document.edited(Edit::Cells(7));
            prop_assert!(regridded.map_or(true, |document| document.problem.grid().cells() == 7));
        }
    }
}
