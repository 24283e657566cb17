//! The claims of the lessons' text that can be computed, and the steppers' sentences.

use super::tab::{Tab, attributes, markup};
use crate::app::Action;
use crate::app::editing::{Edit, Spacing};
use crate::app::text::live::Live;
use crate::app::text::{model, steps};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::Grip;
use crate::app::view::Extra;
use crate::problem::{Control, Spec};
use crate::rounding::{Method, solve};

fn lesson(number: u32) -> Tab {
    Tab::open(&format!("view=lesson-{number}"))
}

fn number(tab: &Tab, name: &str) -> f64 {
    tab.value(name)
        .replace(',', "")
        .replace('−', "-")
        .parse()
        .unwrap()
}

fn limit(tab: &mut Tab, limit: u32) {
    tab.enter(Field::Limit(0), &limit.to_string());
}

#[test]
fn every_link_and_live_value_in_the_markup_is_understood() {
    let html = markup().concat();
    for name in attributes(&html, "data-value") {
        assert!(Live::named(&name).is_some(), "{name}");
    }
    let links = attributes(&html, "href").into_iter();
    for link in links.filter(|link| link.starts_with("#view=")) {
        let mut tab = Tab::open("");
        tab.act(Action::Go(Go::Follow(link.clone())));
        assert_eq!(tab.message(), "", "{link}");
    }
}

#[test]
fn rounding_each_cell_does_not_improve_with_the_grid_and_sum_up_rounding_does() {
    let mut tab = lesson(1);
    let etas = |tab: &Tab| ["rival:eta", "sum-up:eta"].map(|name| number(tab, name));
    assert_eq!(etas(&tab), [4.0, 0.1]);
    tab.finish();
    assert!(model::constants(tab.scene().answers.states.as_ref().unwrap()).contains("M ≈ 1.4"));
    tab.enter(Field::Cells, "10000");
    assert_eq!(etas(&tab), [4.0, 0.0004]);
}

#[test]
fn ten_times_the_cells_give_a_tenth_of_the_bound_and_about_ten_times_the_switches() {
    let mut tab = lesson(2);
    let [coarse, fine] = [200.0, 2000.0].map(|cells| {
        tab.enter(Field::Cells, &f64::to_string(&cells));
        assert!((5.5 / cells..=6.0 / cells).contains(&number(&tab, "sum-up:eta")));
        number(&tab, "sum-up:switches")
    });
    assert!((fine / coarse - 10.0).abs() <= 1.0);
}

#[test]
fn each_claim_of_theorem_3_implies_the_next() {
    let mut tab = lesson(3);
    let claims = |tab: &Tab| {
        ["a", "b", "c", "d"].map(|claim| tab.value(&format!("theorem-3{claim}")) == "holds")
    };
    tab.drag(Grip::Surface(0), &[(0.02, 0.13)]);
    let seen = Vec::from_iter((0..=13).map(|most| {
        limit(&mut tab, most);
        (claims(&tab), number(&tab, "best:eta"))
    }));
    assert!(seen.iter().all(|(claims, _)| claims.is_sorted()));
    assert_eq!((seen[0].0, seen[13].0), ([false; 4], [true; 4]));
    assert!(seen[..10].windows(2).any(|pair| pair[0].1 == pair[1].1));
    assert_eq!(
        claims(&Tab::open("view=lesson-3&example=remark-1&maxSwitches=0")),
        [false, false, false, true]
    );
}

#[test]
fn the_work_of_algorithm_1_is_greatest_at_middling_limits_and_near_one_half() {
    let nodes = |values: &[f64], limit: u32| {
        let control =
            Control::new(Vec::from_iter(values.iter().flat_map(|&q| [q; 4]))).max_switches(limit);
        solve(
            &Spec::new([control]).build().unwrap(),
            Method::BestFirst {
                node_limit: usize::MAX,
            },
        )
        .nodes
    };
    let own = lesson(4).problem().controls()[0].relaxed.clone();
    let [few, middling, plenty] = [0, 7, 32].map(|limit| nodes(&own, limit));
    assert!(middling > 20 * few.max(plenty) && plenty == 33);
    let peak = |values: [f64; 8]| {
        [1, 3, 5, 7, 9]
            .map(|limit| nodes(&values, limit))
            .into_iter()
            .max()
            .unwrap()
    };
    assert!(peak([0.48; 8]) > 20 * peak([0.02, 0.01, 0.03, 0.0, 0.97, 1.0, 0.99, 0.98]));
}

#[test]
fn switching_late_is_optimal_on_an_even_grid_and_not_on_an_uneven_one() {
    let mut tab = lesson(6);
    for most in 0..=8 {
        limit(&mut tab, most);
        assert_eq!(tab.value("rival-is-optimal"), "holds");
    }
    tab.act(Action::Edit(Edit::Spacing(Spacing::Irregular)));
    limit(&mut tab, 4);
    assert_eq!(tab.value("rival-is-optimal"), "fails");
    assert!(number(&tab, "rival:eta") > number(&tab, "best:eta"));
}

#[test]
fn one_more_switch_can_make_phi_worse_and_refining_removes_the_rise() {
    let mut tab = lesson(7);
    tab.act(Action::Look(Look::Toggle(Extra::Refined)));
    let [five, six] = [5, 6].map(|most| {
        limit(&mut tab, most);
        tab.finish();
        (number(&tab, "best:phi"), number(&tab, "rival:phi"))
    });
    assert!(six.0 > five.0 && six.1 <= five.1);
}

#[test]
fn sum_up_rounding_is_told_with_its_sum_its_threshold_and_its_decision() {
    let tab = Tab::open("view=sum-up&q=0.35,0.15,0.9");
    assert_eq!(
        [1, 2].map(|step| steps::narration(tab.scene().answers, step)),
        [
            "Cell 1 adds 0.35 to 0, which makes 0.35: that is below the threshold 0.50, so it is off, and the sum is carried on.",
            "Cell 2 adds 0.15 to 0.35, which makes 0.50: that reaches the threshold 0.50, so it is on, and the sum drops by 1.00 to −0.50.",
        ]
    );
}

#[test]
fn a_tree_too_large_to_record_says_so() {
    let tab = Tab::open("view=tree&example=constant&cells=100&maxSwitches=10&step=last");
    assert!(
        steps::narration(tab.scene().answers, tab.scene().step()).contains("unfinished, at 20,00")
    );
}
