//! Windows that end within cells, and times that have been rounded.

use proptest::prelude::*;
use switchback::formats::from_json;
use switchback::{Control, Coupling, Method, Problem, Quota, Rule, Spec, Status, check, solve};

use crate::enumeration::optimum;
use crate::generate::{plant, seeded, values};
use crate::support::{ALGORITHM_1, agree, changed, recomputed};

fn day(control: Control) -> Problem {
    Spec::new([control])
        .time([0.0, 8.0, 18.0, 24.0])
        .build()
        .unwrap()
}

#[test]
fn a_window_holds_in_every_cell_that_it_overlaps() {
    let schedule = |from: f64, to: f64| {
        let problem = day(Control::new([1.0; 3])
            .fixed(from..to, false)
            .fixed(0.0..1.0, true)
            .fixed(23.0..24.0, true));
        solve(&problem, Method::Exact)
            .controls
            .pop()
            .map(|own| own.binary)
    };
    assert_eq!(schedule(11.0, 13.0), Some(vec![true, false, true]));
    assert_eq!(schedule(7.995, 18.005), Some(vec![true, false, true]));
    assert_eq!(schedule(11.0, 11.0), Some(vec![true; 3]));
    assert_eq!(schedule(11.0, 18.01), None);
}

#[test]
fn a_quota_counts_the_parts_of_cells_and_the_starts_within_it() {
    let is_met = |quota: Quota| {
        let report = check(
            &day(Control::new([0.5; 3]).quota(quota)),
            &[[false, true, false]],
        );
        report.unwrap().violations != [Rule::Quota(0, 0)]
    };
    assert!(is_met(
        Quota::new(11.0..20.0).min_on(7.0).max_on(7.0).max_starts(0)
    ));
    assert!(!is_met(Quota::new(11.0..13.0).max_on(1.9)));
    assert!(!is_met(Quota::new(7.0..9.0).min_on(1.1)));
    assert!(!is_met(Quota::new(7.0..9.0).max_starts(0)));
}

#[test]
fn the_reported_grids_are_even() {
    for (text, eta) in [
        (include_str!("../cases/hours-6dp-day.json"), 0.283),
        (include_str!("../cases/unix-10hz-infeasible.json"), 0.0),
    ] {
        let problem = from_json(text).unwrap();
        let solution = solve(&problem, Method::Exact);
        assert!(problem.grid().is_even() && solution.status == Status::Optimal);
        assert!((recomputed(&problem, &solution) - eta).abs() < 5e-4);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn windows_anywhere_give_the_enumerated_optimum(problem in prop_oneof![plant(Coupling::Independent, 1, 1..=11), plant(Coupling::Independent, 2, 1..=5), plant(Coupling::Sos1, 3, 1..=6)], moves in prop::collection::vec(0.0..0.9, 8)) {
        let mut moves = moves.into_iter().cycle();
        let problem = changed(&problem, |spec| for control in &mut spec.controls {
            let ends = control.quotas.iter_mut().map(|own| (&mut own.from, &mut own.to));
            for (from, to) in ends.chain(control.fixed.iter_mut().map(|own| (&mut own.from, &mut own.to))) {
                *from += moves.next().unwrap();
                *to = from.max(*to + moves.next().unwrap());
            }
        });
        let least = optimum(&problem);
        for method in [Method::Exact, ALGORITHM_1] {
            let solution = solve(&problem, method);
            prop_assert_eq!(solution.status, least.map_or(Status::Infeasible, |_| Status::Optimal));
            prop_assert!(least.is_none_or(|least| agree(&problem, recomputed(&problem, &solution), least)));
        }
    }

    #[test]
    fn rounding_the_times_changes_no_answer(
        (relaxed, jitter) in (6..40_usize).prop_flat_map(|cells| (values(cells), prop::collection::vec(-4e-4..4e-4, cells + 1))),
        (origin, cell) in prop::sample::select(vec![(0.0, 1.0 / 6.0), (1.7e9, 0.1), (46_000.0, 1.0 / 96.0)]),
        (least, ban) in (1..4_u8, 0..5_u8),
    ) {
        let eta = |time: Vec<f64>, origin: f64, cell: f64| {
            let [least, ban] = [least, ban].map(|cells| f64::from(cells) * cell);
            let control = Control::new(relaxed.clone()).min_up(least).max_up(least + cell).fixed(origin + ban..origin + ban + least, false);
            let problem = Spec::new([control]).time(time).build().unwrap();
            assert!(problem.grid().is_even());
            recomputed(&problem, &solve(&problem, Method::Exact)) / cell
        };
        let rounded = jitter.iter().enumerate().map(|(i, off)| origin + (i as f64 + off) * cell);
        let exact = eta((0..jitter.len()).map(|i| i as f64).collect(), 0.0, 1.0);
        prop_assert!((eta(rounded.collect(), origin, cell) - exact).abs() <= 2e-4 * exact + 1e-9);
    }
}
