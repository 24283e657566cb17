//! Algorithm 1 line by line, in the user's own order, and zoomed.

use proptest::prelude::*;

use super::tab::{Tab, seeded};
use crate::app::text::algorithm::{self, Line};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::player::Play;
use crate::app::update::pointer::Grip;
use crate::app::{Action, Zoom};

fn contest(tab: &Tab) -> String {
    algorithm::contest(tab.scene().moment().unwrap()).unwrap()
}

#[test]
fn each_line_is_lit_in_turn_and_a_node_appears_with_the_line_that_queues_it() {
    let mut tab = Tab::open("view=tree&q=0.3,0.2&maxSwitches=0");
    let seen = Vec::from_iter((0..10).map(|_| {
        let moment = tab.scene().moment().unwrap();
        let seen = (algorithm::lines(moment).pop().unwrap().0, moment.made());
        assert_eq!(tab.beside(&tab.address()).state().view, tab.state().view);
        tab.act(Action::Play(Play::Line));
        seen
    }));
    use Line::{Begin, Drop, Finish, Queue, Take};
    let expected = [
        (Begin, 1),
        (Take, 1),
        (Queue, 2),
        (Queue, 3),
        (Take, 3),
        (Queue, 4),
        (Drop, 4),
        (Take, 4),
        (Finish, 4),
        (Finish, 4),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn a_step_forward_ends_the_turn_that_is_under_way() {
    let mut tab = Tab::open("view=tree&step=3&pending=1");
    tab.act(Action::Play(Play::Forward));
    assert_eq!((tab.scene().step(), tab.state().view.pending), (3, 0));
}

#[test]
fn picks_are_counted_against_best_first_taken_back_and_dropped_with_the_problem() {
    let mut tab = Tab::open("view=tree&q=0.3,0.2&maxSwitches=0");
    for play in [
        Play::Picking,
        Play::Pick(0),
        Play::Pick(0),
        Play::Pick(9),
        Play::Pick(2),
        Play::Pick(3),
    ] {
        tab.act(Action::Play(play));
    }
    assert!(
        contest(&tab).starts_with("You have taken 3 nodes, and found η = 1.50. It is not proved")
    );
    assert_eq!(contest(&tab.reloaded()), contest(&tab));
    (0..5).for_each(|_| tab.act(Action::Play(Play::Forward)));
    assert!(contest(&tab).starts_with(
        "Proved: 00 is optimal, with η = 0.500. You took 5 nodes, and best-first takes 3."
    ));
    tab.act(Action::Play(Play::Back));
    assert_eq!(tab.state().view.picks, Some(vec![0, 2, 3, 1]));
    tab.enter(Field::Limit(0), "1");
    assert_eq!(tab.state().view.picks, Some(Vec::new()));
}

#[test]
fn the_tree_zooms_towards_the_node_taken_and_pans_both_ways() {
    let mut tab = Tab::open("view=tree&example=constant&cells=30&maxSwitches=4&step=last");
    for _ in 0..4 {
        tab.act(Action::Look(Look::MagnifyTree {
            factor: 2.0,
            anchor: None,
        }));
    }
    let (moment, view) = (tab.scene().moment().unwrap(), tab.state().view.clone());
    let row = moment.trace.nodes[moment.taken().unwrap()].row / moment.trace.rows;
    assert!(
        view.rows.span() < 0.3 && (0.0..=view.rows.span()).contains(&(row - view.rows.start()))
    );
    tab.drag(Grip::Tree, &[(0.2, 0.2), (0.7, 0.7)]);
    let moved = &tab.state().view;
    assert!(moved.zoom.start() < view.zoom.start() && moved.rows.start() < view.rows.start());
    tab.act(Action::Look(Look::WholeHorizon));
    assert_eq!(tab.state().view.rows, Zoom::WHOLE);
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn any_order_of_picks_ends_in_the_optimum(
        tenths in prop::collection::vec(0..=10_u32, 1..7),
        limit in 0..4_u32,
        dice in prop::collection::vec(0..1000_usize, 130),
    ) {
        let values = Vec::from_iter(tenths.iter().map(|&own| (f64::from(own) / 10.0).to_string()));
        let mut tab = Tab::open(&format!("view=tree&q={}&maxSwitches={limit}&picks=", values.join(",")));
        for die in dice {
            let moment = tab.scene().moment().unwrap();
            if !moment.trace.is_settled() {
                let queue = moment.queue();
                tab.act(Action::Play(Play::Pick(queue[die % queue.len()])));
            }
        }
        let trace = tab.scene().moment().unwrap().trace;
        prop_assert!(trace.is_settled());
        prop_assert!((trace.nodes[trace.incumbent().unwrap()].bound - tab.solution().eta.unwrap()).abs() < 1e-9);
    }
}
