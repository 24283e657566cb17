//! The claims of the lessons' text that can be computed, and the steppers' sentences.

use std::fmt::Display;

use super::tab::{Tab, attributes, markup, project_file};
use crate::app::Action;
use crate::app::dial::Dial;
use crate::app::editing::Edit;
use crate::app::text::live::Live;
use crate::app::text::{model, steps};
use crate::app::update::entry::Field;
use crate::app::update::learning::Learning;
use crate::app::update::looks::Look;
use crate::app::update::modelling::Modelling;
use crate::app::update::navigation::Go;
use crate::app::view::Extra;
use crate::problem::{Control, Spec, check};
use crate::rounding::{Method, solve};

/// With all of it on show.
fn lesson(name: impl Display) -> Tab {
    let mut tab = Tab::open(&format!("view=lesson-{name}"));
    tab.act(Action::Learn(Learning::Skip));
    tab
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
    for name in attributes(&html, "data-drag") {
        assert!(name.parse::<Dial>().is_ok(), "{name}");
    }
    let links = attributes(&html, "href").into_iter();
    for link in links.filter(|link| link.starts_with("#view=")) {
        let mut tab = Tab::open("");
        tab.act(Action::Go(Go::Follow(link.clone())));
        assert_eq!(tab.message(), "", "{link}");
    }
}

#[test]
fn a_catch_near_the_peak_beats_none_one_in_the_trough_and_fishing_always() {
    let mut tab = lesson("problem");
    let costs = [0..0, 0..24, 5..9, 13..17].map(|cells| {
        tab.act(Action::Edit(Edit::ClearAttempt));
        tab.act(Action::Edit(Edit::Paint(0, cells, true)));
        tab.finish();
        format!("{:.2}", number(&tab, "rival:phi"))
    });
    assert_eq!(costs[..3], ["6.06", "9.40", "1.43"]);
    assert!(costs[3].parse::<f64>().unwrap() > 6.5, "{costs:?}");
    let counts = ["schedules", "schedules-allowed", "time-to-try"].map(|name| tab.value(name));
    assert_eq!(counts, ["16,777,216", "21,806", "17 seconds"]);

    tab.act(Action::Go(Go::Carry));
    tab.act(Action::Look(Look::Toggle(Extra::Refined)));
    tab.finish();
    assert_eq!(format!("{:.3}", number(&tab, "rival:phi")), "1.365");
    assert!(
        model::refining(tab.scene().answers)
            .unwrap()
            .contains("proved least")
    );
}

#[test]
fn the_count_of_schedules_within_a_limit_is_that_of_enumeration() {
    for (cells, most) in [(2, 0), (7, 3), (10, 4), (10, 30)] {
        let tab = Tab::open(&format!(
            "example=constant&cells={cells}&maxSwitches={most}"
        ));
        let switches = |bits: u32| ((bits ^ bits >> 1) & ((1 << (cells - 1)) - 1)).count_ones();
        let count = (0..1 << cells)
            .filter(|&bits| switches(bits) <= most)
            .count();
        assert_eq!(number(&tab, "schedules-allowed"), count as f64);
    }
}

#[test]
fn relaxing_finds_the_papers_optimum_with_its_singular_arc() {
    let mut tab = lesson("relax");
    tab.act(Action::Model(Modelling::RelaxOrStop { is_animated: false }));
    tab.finish();
    assert!((number(&tab, "relaxed:phi") - 1.346).abs() < 0.002);
    let relaxed = &tab.problem().controls()[0].relaxed;
    assert!(relaxed[3] < 0.01 && relaxed[10] > 0.99 && (0.1..0.9).contains(&relaxed[16]));
}

#[test]
fn a_tenth_of_the_deviation_gives_about_a_tenth_of_the_error_and_both_keep_theorem_1() {
    let mut tab = lesson("guarantee");
    let [coarse, fine] = ["10", "100"].map(|cells| {
        tab.enter(Field::Cells, cells);
        tab.finish();
        assert!(number(&tab, "sum-up:error") < number(&tab, "sum-up:bound"));
        ["sum-up:eta", "sum-up:error"].map(|name| number(&tab, name))
    });
    assert!((0..2).all(|i| (coarse[i] / fine[i] - 10.0).abs() < 1.0));
}

#[test]
fn the_bound_for_fishing_is_from_a_billion_to_a_hundred_billion() {
    let mut tab = lesson(7);
    tab.finish();
    assert!(tab.value("best:bound").starts_with("9.0") && tab.value("best:bound").ends_with("10⁸"));
    tab.follow("view=lesson-7&example=fishing&model=fishing");
    tab.finish();
    let (errors, _) = tab.scene().answers.states.as_ref().unwrap().errors();
    let ends = [0, errors.len() - 1].map(|i| errors[i].log_bound(12.0).round());
    assert_eq!(ends, [11.0, 9.0]);
}

#[test]
fn the_milp_has_the_size_of_the_papers_10() {
    let tab = lesson("milp");
    assert_eq!(
        ["milp-variables", "milp-rows"].map(|name| number(&tab, name)),
        [40.0, 79.0]
    );
}

#[test]
fn the_sums_that_questions_set_come_out_as_they_say() {
    let sum_up = solve(
        &Spec::new([Control::new(vec![0.3; 3])]).build().unwrap(),
        Method::SumUp,
    );
    assert_eq!(sum_up.controls[0].binary, [false, true, false]);
    let halves = Spec::new([Control::new(vec![0.5; 3])]).build().unwrap();
    assert_eq!(check(&halves, &[[true, true, false]]).unwrap().eta, 1.0);
}

#[test]
fn rounding_each_cell_does_not_improve_with_the_grid_and_sum_up_rounding_does() {
    let mut tab = lesson(1);
    let etas = |tab: &Tab| ["rival:eta", "sum-up:eta"].map(|name| number(tab, name));
    assert_eq!(etas(&tab), [4.0, 0.2]);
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
    assert_eq!(claims(&tab), [true; 4]);
    let seen = Vec::from_iter((0..=13).map(|most| {
        limit(&mut tab, most);
        (claims(&tab), number(&tab, "best:eta"))
    }));
    assert!(seen.iter().all(|(claims, _)| claims.is_sorted()));
    assert_eq!((seen[9].0, seen[10].0), ([false; 4], [true; 4]));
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
    tab.follow("view=lesson-6&example=uneven&cells=12&spacing=irregular&maxSwitches=4&show=best");
    assert!(tab.scene().answers.wanted.best);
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

#[test]
fn the_exercises_of_the_lesson_plan_come_out_as_its_answers_say() {
    let plan = project_file("docs/lesson-plan.md");
    let open = |number: usize| {
        let row = plan
            .lines()
            .rfind(|line| line.starts_with(&format!("| {number} |")));
        Tab::open(row.unwrap().split('`').nth(1).unwrap())
    };
    let sum_up = solve(open(1).problem(), Method::SumUp);
    assert_eq!(sum_up.controls[0].binary, [false, true, false, true, false]);
    assert_eq!(
        [open(1).value("sum-up:eta"), open(2).value("best:eta")],
        ["0.500", "0.800"]
    );
    let mut steady = open(3);
    let etas = [1, 2, 5].map(|most| {
        limit(&mut steady, most);
        number(&steady, "best:eta")
    });
    assert_eq!(etas, [2.0, 1.5, 1.0]);
    let tree = open(4);
    let trace = tree.scene().answers.trace.as_ref().unwrap();
    let order = Vec::from_iter(trace.order.iter().map(|&id| steps::short_name(trace, id)));
    assert_eq!(order, ["root", "1", "0", "00", "000"]);
    assert_eq!(open(5).value("schedules-allowed"), "92");
    let mut fishing = open(7);
    let results = [5, 6].map(|most| {
        limit(&mut fishing, most);
        fishing.finish();
        format!(
            "{} {:.3}",
            fishing.value("best:eta"),
            number(&fishing, "best:phi")
        )
    });
    assert_eq!(results, ["0.152 1.380", "0.150 1.431"]);
}
