//! Stopping, resuming, and giving way.

use super::tab::{Tab, entry, hard_problem};
use crate::app::Action;
use crate::app::editing::Edit;
use crate::app::state::Stoppable;
use crate::app::text::{model, result};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::modelling::Modelling;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::Grip;
use crate::app::view::Extra;
use crate::problem::{Coupling, Model, State};

const FISHING: &str = "example=fishing&cells=40&model=fishing";

fn toggle(tab: &mut Tab, extra: Extra) {
    tab.act(Action::Look(Look::Toggle(extra)));
}

fn relax(tab: &mut Tab) {
    tab.act(Action::Model(Modelling::RelaxOrStop { is_animated: true }));
}

#[test]
fn stopping_refine_stops_nothing_else_whether_it_is_then_turned_off_or_not() {
    for is_turned_off in [false, true] {
        let mut tab = Tab::open(FISHING);
        toggle(&mut tab, Extra::Refined);
        tab.act(Action::Toggle(Stoppable::Refinement));
        if is_turned_off {
            toggle(&mut tab, Extra::Refined);
        }
        toggle(&mut tab, Extra::Phi);
        toggle(&mut tab, Extra::Bound);
        tab.finish();
        let answers = tab.scene().answers;
        assert_eq!(answers.chart.values().len(), 21);
        assert!(model::constants(answers.states.as_ref().unwrap()).starts_with("Estimates"));
        assert_eq!(answers.is_refining(), !is_turned_off);
    }
}

#[test]
fn a_stop_ends_with_the_search_that_it_stopped() {
    let restarts: [fn(&mut Tab); 2] = [
        |tab| (0..2).for_each(|_| toggle(tab, Extra::Refined)),
        |tab| tab.enter(Field::Limit(0), "3"),
    ];
    for restart in restarts {
        let mut tab = Tab::open(&format!("{FISHING}&show=refined"));
        tab.act(Action::Toggle(Stoppable::Refinement));
        restart(&mut tab);
        tab.finish();
        assert!(
            model::refining(tab.scene().answers)
                .unwrap()
                .starts_with("Refined Φ is the best found")
        );
    }
}

#[test]
fn a_stopped_search_rests_until_it_is_resumed_or_the_work_changes() {
    let mut tab = Tab::with(hard_problem());
    let status = |tab: &Tab| result::status(tab.scene().answers);
    tab.act(Action::Toggle(Stoppable::Search));
    let nodes = tab.solution().nodes;
    assert!(tab.turns(1));
    assert_eq!(
        (status(&tab), tab.solution().nodes),
        ("unproved: stopped", nodes)
    );

    tab.act(Action::Toggle(Stoppable::Search));
    assert!(!tab.turns(30) && tab.solution().nodes > nodes);
    tab.act(Action::Toggle(Stoppable::Search));
    tab.enter(Field::Limit(0), "13");
    assert_eq!(status(&tab), "unproved: searching");
}

#[test]
fn stopping_the_search_does_not_hold_up_refine() {
    let mut tab = Tab::with(hard_problem());
    let model = Model::new(
        [State::new("x", 0.0, "a")],
        &["a", "b", "c", "d", "e", "f", "g"],
        "x",
        3000.0,
    );
    tab.act(Action::Edit(Edit::Model(Some(
        model.coupling(Coupling::Sos1),
    ))));
    tab.act(Action::Toggle(Stoppable::Search));
    tab.finish();
    toggle(&mut tab, Extra::Refined);
    assert!(!tab.turns(3));
}

#[test]
fn the_answers_to_earlier_work_get_no_more_turns() {
    let mut tab = Tab::with(hard_problem());
    tab.send(entry(Field::Limit(0), "13"));
    assert!(tab.turns(1));
    assert!(!tab.turns(1));
}

#[test]
fn the_papers_table_works_only_while_it_is_in_view_and_not_stopped() {
    let mut tab = Tab::open("view=paper");
    assert!(!tab.turns(2));
    tab.act(Action::Toggle(Stoppable::Paper));
    assert!(tab.turns(1));
    tab.act(Action::Toggle(Stoppable::Paper));
    tab.act(Action::Go(Go::Follow("#view=lessons".into())));
    assert!(tab.turns(1));
}

#[test]
fn relaxing_shows_its_iterates_and_is_one_step_of_undo() {
    let mut tab = Tab::open("example=constant&cells=20&model=fishing");
    let (before, mut seen) = (tab.problem().clone(), Vec::new());
    relax(&mut tab);
    while !tab.turns(1) {
        seen.push(tab.problem().clone());
    }
    seen.dedup();
    assert!(
        seen.len() > 5
            && model::relaxing(tab.scene())
                .unwrap()
                .contains("is a local optimum")
    );
    assert_eq!(tab.reloaded().problem(), tab.problem());
    tab.act(Action::Undo);
    assert_eq!(*tab.problem(), before);
}

#[test]
fn relaxing_shows_nothing_worse_than_the_curve_that_was_there() {
    let mut tab = Tab::open("example=constant&cells=20&model=fishing");
    let phi = |tab: &Tab| {
        let curve = tab.problem().controls()[0].relaxed.to_vec();
        crate::simulate(tab.problem(), &[curve]).unwrap().objective
    };
    relax(&mut tab);
    tab.finish();
    let optimum = phi(&tab);
    relax(&mut tab);
    while !tab.turns(1) {
        assert!(phi(&tab) <= optimum + 1e-9);
    }
}

#[test]
fn relaxing_gives_way_to_a_stroke() {
    let mut tab = Tab::open(FISHING);
    relax(&mut tab);
    tab.turns(3);
    tab.drag(Grip::Surface(0), &[(0.99, 1.0)]);
    tab.finish();
    assert_eq!(tab.problem().controls()[0].relaxed[39], 1.0);
    assert_eq!(model::relaxing(tab.scene()), None);
}

#[test]
fn relaxing_that_cannot_start_says_why_and_ends() {
    let mut tab = Tab::open("");
    relax(&mut tab);
    assert_eq!(
        (tab.message(), tab.state().relaxing),
        ("model is missing.", None)
    );
}
