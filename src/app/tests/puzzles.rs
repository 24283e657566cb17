//! The levels, their hints, and any problem as a puzzle.

use proptest::prelude::*;

use super::tab::{SITE, Tab, seeded};
use crate::app::Action;
use crate::app::editing::Edit;
use crate::app::share::Shared;
use crate::app::text::game;
use crate::app::update::files::Files;
use crate::app::update::keyboard::{Key, PlotKey};
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::view::Extra;
use crate::problem::check;
use crate::rounding::{Method, solve};

fn level(name: &str) -> Tab {
    Tab::open(&format!("view=puzzle-{name}"))
}

fn is_won(tab: &Tab) -> bool {
    game::score(tab.scene().answers).unwrap().is_won
}

fn tap(tab: &mut Tab, grip: Grip, cell: usize) {
    let grid = tab.problem().grid();
    let along = grid.points()[cell].midpoint(grid.points()[cell + 1]) / grid.horizon();
    tab.drag(grip, &[(along, 0.5)]);
}

fn hinted_cell(tab: &mut Tab) -> Option<usize> {
    tab.act(Action::Look(Look::Show(Extra::Cell, true)));
    tab.finish();
    tab.scene().answers.hint.as_ref()?.cell()
}

#[test]
fn every_level_begins_unsolved_and_is_won_by_following_its_hints() {
    let levels = SITE.section("puzzles");
    assert!(levels.len() >= 12);
    for page in levels {
        let mut tab = Tab::open(&format!("view={}", page.name));
        assert!(
            !is_won(&tab) && !tab.scene().answers.wanted.best,
            "{}",
            page.name
        );
        let problem = tab.problem().clone();
        for _ in 0..3 * problem.grid().cells() {
            let Some(cell) = hinted_cell(&mut tab) else {
                break;
            };
            let grip = if problem.is_sos1() {
                Grip::Band(0)
            } else {
                Grip::Surface(0)
            };
            tap(&mut tab, grip, cell);
            assert!(tab.scene().answers.hint.is_none());
        }
        assert!(
            is_won(&tab) && tab.beside("").state().progress.is_done(page),
            "{}",
            page.name
        );
        assert_eq!(*tab.problem(), problem);
    }
}

#[test]
fn the_levels_teach_what_they_say() {
    let best = |name: &str| {
        let digits = |on: &bool| if *on { '1' } else { '0' };
        String::from_iter(level(name).solution().controls[0].binary.iter().map(digits))
    };
    let sum_up = |name: &str| solve(level(name).problem(), Method::SumUp);
    let eta = |name: &str| level(name).solution().eta.unwrap();
    assert_eq!(
        [
            "first",
            "integral",
            "one-switch",
            "head-start",
            "both-sides",
            "greedy",
            "spare",
            "dwell",
            "day"
        ]
        .map(best),
        [
            "110001",
            "01010",
            "0000111111",
            "10000000",
            "0011100000",
            "0110001111",
            "0001111000",
            "000111000011",
            "0011100001100001"
        ]
    );
    assert!((sum_up("account").eta.unwrap() - eta("account")).abs() < 1e-9);
    assert_eq!(
        sum_up("greedy").controls[0].binary[..4],
        [true, false, true, false]
    );
    assert!((sum_up("uneven").eta.unwrap() - 1.4).abs() < 1e-9 && eta("uneven") < 0.61);
    assert!(eta("modes") > 0.5 && sum_up("modes").eta.unwrap() <= eta("modes") + 1e-9);
    assert_eq!(level("spare").solution().controls[0].switches, 2);
}

#[test]
fn a_schedule_that_breaks_a_rule_does_not_win_however_close_it_is() {
    let mut tab = level("both-sides");
    [1, 3, 6, 8]
        .into_iter()
        .for_each(|cell| tap(&mut tab, Grip::Surface(0), cell));
    let score = game::score(tab.scene().answers).unwrap();
    assert_eq!(
        (score.eta.as_str(), score.goal.as_str()),
        ("Your η = 0.400", "Goal: η = 1.00")
    );
    assert_eq!((score.is_won, score.broken.len()), (false, 1));
}

#[test]
fn another_problem_on_a_levels_page_does_not_solve_the_level() {
    let mut tab = Tab::open("view=puzzle-greedy&q=1,0");
    tap(&mut tab, Grip::Surface(0), 0);
    assert!(
        is_won(&tab)
            && !tab
                .state()
                .progress
                .is_done(SITE.page("puzzle-greedy").unwrap())
    );
}

#[test]
fn exactly_one_mode_is_painted_on_by_pointer_and_by_keys() {
    let mut tab = level("modes");
    tab.drag(Grip::Surface(2), &[(0.4, 0.5), (0.6, 0.5)]);
    tap(&mut tab, Grip::Band(2), 5);
    for (control, is_band, key) in [
        (1, false, Key::One),
        (2, true, Key::Apply),
        (0, false, Key::Zero),
    ] {
        tab.act(Action::Key(PlotKey::Press {
            control,
            is_band,
            key,
            is_shifted: false,
        }));
    }
    let document = tab.state().document();
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|cell| document.painted_mode(cell)),
        [2, 0, 2, 2, 0, 1]
    );
    assert_eq!(document.judged().violations, []);
}

#[test]
fn any_problem_is_shared_as_a_puzzle_that_cannot_be_edited_and_hides_its_answer() {
    let mut tab = Tab::open("view=beat&example=heat-pump&cells=24&show=best");
    tab.act(Action::Edit(Edit::Paint(0, 2..5, true)));
    tab.act(Action::Files(Files::OfferShare));
    tab.act(Action::Files(Files::SharePuzzle(true)));
    let mut other = Tab::open(&tab.state().share.text(Shared::Link, ""));
    assert!(other.state().document().attempt.is_empty() && !other.scene().answers.wanted.best);
    other.drag(Grip::Surface(0), &[(0.1, 0.9), (0.3, 0.1)]);
    other.drag(Grip::Corridor, &[(0.1, 0.9), (0.3, 0.1)]);
    assert_eq!(other.problem(), tab.problem());
    assert_eq!(game::rules(other.problem()).len(), 5);

    let hopeless =
        Tab::open("view=puzzle&q=1,1&time=0,1,2&minUp=5&maxUp=1&totalUp=0&maxDeviation=0.1");
    assert!(
        game::score(hopeless.scene().answers)
            .unwrap()
            .verdict
            .contains("cannot be won")
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_hint_names_the_longest_start_that_enumeration_finds_an_optimum_with(
        cells in prop::collection::vec((0..=10_u32, any::<bool>()), 2..8),
        rules in prop::sample::select(&["maxSwitches=1", "maxSwitches=3&minUp=2", "maxUp=2", "maxDeviation=1.5", "switchCost=0.3"][..]),
    ) {
        let values = Vec::from_iter(cells.iter().map(|cell| (f64::from(cell.0) / 10.0).to_string()));
        let mut tab = Tab::open(&format!("view=puzzle&q={}&{rules}", values.join(",")));
        for (i, cell) in cells.iter().enumerate() {
            tab.act(Action::Edit(Edit::Paint(0, i..i + 1, cell.1)));
        }
        let least = tab.solution().objective.unwrap();
        let schedules = (0..1 << cells.len()).map(|bits| Vec::from_iter((0..cells.len()).map(|i| bits >> i & 1 == 1)));
        let is_best = |binary: &Vec<bool>| {
            let report = check(tab.problem(), &[binary]).unwrap();
            report.violations.is_empty() && report.objective < least + 1e-9
        };
        let shared = |binary: Vec<bool>| binary.iter().zip(&cells).take_while(|(on, cell)| **on == cell.1).count();
        let longest = schedules.filter(is_best).map(shared).max().filter(|&kept| kept < cells.len());
        prop_assert_eq!(hinted_cell(&mut tab), longest);
        prop_assert_eq!(is_won(&tab), longest.is_none());
    }
}
