use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::examples::EXAMPLES;
use super::saved::{Link, packed};
use super::*;
use crate::formats::data::Data;
use crate::formats::{from_json, link};
use crate::problem::{Coupling, Previous, Window};

fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        (2..300_usize).prop_map(Edit::Cells),
        prop::sample::select(&Spacing::BUILT_IN[..]).prop_map(Edit::Spacing),
        (0.1..1e5).prop_map(Edit::Horizon),
        (0.0..2.0).prop_map(Edit::Corridor),
        ".*".prop_map(|name| Edit::Rename(0, name)),
        (0.0..3.0).prop_map(|least| Edit::Duration(0, Duration::MinUp, Some(least))),
        (0.0..3.0).prop_map(|from| Edit::Window(0, 0, Some(Window::new(from, 4.0, true)))),
        (0.0..3.0).prop_map(|age| Edit::Previous(0, Some(Previous::new(true, age)))),
        Just(Edit::AddControl),
        Just(Edit::Coupling(Coupling::Sos1)),
    ]
}

fn work() -> impl Strategy<Value = saved::Work> {
    (0..EXAMPLES.len(), prop::collection::vec(edit(), 0..5)).prop_map(|(example, edits)| {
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
    assert!(refusal("q=0.2,x").starts_with("controls[0].relaxed[1] is \"x\""));
    assert!(refusal("q=0.2&maxSwitch=1").ends_with("did you mean maxSwitches?"));
    assert!(refusal("v2=abc").contains("version 2, which is newer"));
    assert!(refusal("maxSwitches=1").contains("does not go with"));
    let bomb = link::pack(&Data::Text("0".repeat(9 << 20)));
    assert!(refusal(&format!("v1={bomb}")).contains("limit of 8 MB"));
}

#[test]
fn a_view_comes_back_from_its_parameters() {
    let fragment = "view=tree&embed=control,limit&projector=1&theme=dark&method=bestFirst&control=1&zoom=0.25,0.125&tool=line&";
    assert_eq!(Link::read(fragment).unwrap().view.write(), fragment);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2011), failure_persistence: None, ..Config::default() })]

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
        let mut json: Vec<char> = crate::formats::json::print(&saved::write_work(&work)).chars().collect();
        let at = at.index(json.len());
        json.splice(at..=at, with.chars());
        let link = crate::formats::json::parse(&String::from_iter(json)).and_then(|data| Link::read(&format!("v1={}", link::pack(&data))));
        for (_, document) in link.iter().flat_map(|link| &link.work) {
            let regridded = document.edited(Edit::Cells(7));
            prop_assert!(regridded.map_or(true, |document| document.problem.grid().cells() == 7));
        }
    }
}
