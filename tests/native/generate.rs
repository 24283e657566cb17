//! Random problems for the property tests.

use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use switchback::{
    Control, Coupling, Joint, Objective, Previous, Problem, Quota, Spec, TieBreak, Window,
};

/// A fixed seed, so that every run tests the same cases. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> Config {
    let asked = std::env::var("PROPTEST_CASES").ok();
    Config {
        cases: asked.map_or(cases, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2011),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Even grids, grids of small multiples of a step, and grids with no common step.
pub fn times(cells: usize) -> impl Strategy<Value = Vec<f64>> {
    let widths = prop_oneof![
        3 => Just(vec![1.0; cells]),
        1 => vec((1..5).prop_map(|w| f64::from(w) / 2.0), cells),
        1 => vec(0.3..1.7, cells),
    ];
    (widths, prop_oneof![Just(0.0), Just(-1.3)]).prop_map(|(widths, start)| {
        let ends = widths.iter().scan(start, |time, width| {
            *time += width;
            Some(*time)
        });
        std::iter::once(start).chain(ends).collect()
    })
}

/// Values that tie often, and values that never do.
pub fn values(cells: usize) -> impl Strategy<Value = Vec<f64>> {
    prop_oneof![
        vec((0..=4).prop_map(|q| f64::from(q) / 4.0), cells),
        vec((0..=10).prop_map(|q| f64::from(q) / 10.0), cells),
        vec(0.0..=1.0, cells),
    ]
}

/// A control with each timing rule present with probability `often`.
fn control(cells: usize, often: f64) -> impl Strategy<Value = Control> {
    let duration = move |most: usize| weighted(often, (0..=2 * most).prop_map(|d| d as f64 / 2.0));
    let window = (0..2 * cells, 0..6, any::<bool>()).prop_map(|(from, length, on)| {
        Window::new(
            from as f64 / 2.0,
            from as f64 / 2.0 + f64::from(length) / 2.0,
            on,
        )
    });
    let durations = (duration(4), duration(4), duration(6), duration(cells));
    let windows = weighted(often, vec(window, 1..3));
    (values(cells), weighted(0.6, 0..7_u32), durations, windows).prop_map(
        |(relaxed, limit, durations, windows)| {
            let mut control = Control::new(relaxed);
            control.max_switches = limit;
            (
                control.min_up,
                control.min_down,
                control.max_up,
                control.total_up,
            ) = durations;
            control.fixed = windows.unwrap_or_default();
            control
        },
    )
}

fn objective() -> impl Strategy<Value = Objective> {
    let switch_cost = prop_oneof![Just(0.0), Just(1e-7), Just(50.0), 0.0..0.3, 0.0..1.0];
    prop_oneof![
        2 => Just(Objective::Deviation),
        1 => (4..25).prop_map(|e| Objective::Switches { max_deviation: f64::from(e) / 10.0 }),
        1 => switch_cost.prop_map(|switch_cost| Objective::Weighted { switch_cost }),
    ]
}

/// A problem with any combination of rules. About half have none but limits and totals.
pub fn problem(
    coupling: Coupling,
    count: usize,
    cells: RangeInclusive<usize>,
) -> impl Strategy<Value = Problem> {
    let often = prop_oneof![Just(1e-9), Just(0.12), Just(0.3)];
    (cells, often)
        .prop_flat_map(move |(cells, often)| {
            let ages = vec(
                (any::<bool>(), (0..8).prop_map(|d| f64::from(d) / 2.0)),
                count,
            );
            let modes = (
                weighted(0.3, 0..7_u32),
                weighted(often, vec((0..count, 0..count), 1..4)),
            );
            let extras = (
                weighted(0.3, (0..count, ages)),
                any::<bool>(),
                weighted(0.15, 0..=cells),
            );
            let parts = (
                times(cells),
                vec(control(cells, often), count),
                objective(),
                modes,
                extras,
            );
            parts.prop_map(
                move |(time, controls, objective, modes, (previous, finish, total))| {
                    let mut spec = Spec::new(controls);
                    (spec.time, spec.objective) = (Some(time.into()), objective);
                    (spec.coupling, spec.finish_last_run) = (coupling, finish);
                    spec.controls[0].total_up = total.map(|total| total as f64);
                    if let Some((mode, ages)) = previous {
                        for (k, (on, age)) in ages.into_iter().enumerate() {
                            let on = if coupling == Coupling::Sos1 {
                                k == mode
                            } else {
                                on
                            };
                            spec.controls[k].previous = Some(Previous::new(on, age));
                        }
                    }
                    if coupling == Coupling::Sos1 {
                        spec.max_mode_changes = modes.0;
                        spec.forbidden_transitions = modes.1.unwrap_or_default();
                        spec.forbidden_transitions.retain(|(from, to)| from != to);
                        share_out(&mut spec.controls);
                    }
                    Problem::new(spec).unwrap()
                },
            )
        })
        .boxed()
}

/// Modes of very different sizes on an even grid, with smooth or rough curves, and with the rules that
/// the search by zones heeds. The limits are near what a schedule can do with.
pub fn modes(
    count: RangeInclusive<usize>,
    cells: RangeInclusive<usize>,
) -> impl Strategy<Value = Problem> {
    let often = prop_oneof![Just(1e-9), Just(0.2), Just(0.8)];
    (count, cells, often).prop_flat_map(|(count, cells, often)| {
        let size = prop_oneof![4 => 0.3..1.0, 1 => 0.0..0.05];
        let wave = (size, prop_oneof![3 => 0.05..0.6, 1 => 1.0..3.0], 0.0..7.0);
        let dwell = move |least: usize, most: usize, often| {
            weighted(often, (2 * least..=2 * most).prop_map(|d| d as f64 / 2.0))
        };
        let rules = (
            (
                dwell(0, 1 + cells / 10, often),
                dwell(0, 1 + cells / 5, often / 2.0),
            ),
            (dwell(1, cells / 2, often / 4.0), dwell(0, cells, 0.05)),
            weighted(0.9, 1..8_u32),
        );
        let before = (0..count, vec((0..6, -1.5..1.5), count), any::<bool>());
        let whole = (
            (
                prop::bool::weighted(0.7),
                weighted(0.3, 2..14_u32),
                any::<bool>(),
            ),
            weighted(often / 3.0, vec((0..count, 0..count), 1..5)),
            weighted(0.25, before),
            objective(),
        );
        (vec((wave, rules), count), whole).prop_map(
            move |(own, (flags, forbidden, before, objective))| {
                let (are_limited, changes, finish) = flags;
                let control = |((size, pace, phase), (least, most, limit)): (
                    (f64, f64, f64),
                    (_, _, Option<u32>),
                )| {
                    let share = |i: usize| size * (1.0 + (pace * i as f64 + phase).sin()).powi(2);
                    let mut control = Control::new(Vec::from_iter((0..cells).map(share)));
                    (
                        (control.min_up, control.min_down),
                        (control.max_up, control.total_up),
                    ) = (least, most);
                    control.max_switches = limit.filter(|_| are_limited);
                    control
                };
                let mut spec = Spec::new(Vec::from_iter(own.into_iter().map(control)))
                    .coupling(Coupling::Sos1);
                share_out(&mut spec.controls);
                (spec.max_mode_changes, spec.finish_last_run, spec.objective) =
                    (changes, finish, objective);
                spec.forbidden_transitions = forbidden.unwrap_or_default();
                spec.forbidden_transitions.retain(|(from, to)| from != to);
                if let Some((mode, states, is_carried)) = before {
                    for (k, (age, deviation)) in states.into_iter().enumerate() {
                        let previous = spec.controls[k]
                            .previous
                            .insert(Previous::new(k == mode, f64::from(age) / 2.0));
                        previous.deviation = if is_carried { deviation } else { 0.0 };
                    }
                }
                Problem::new(spec).unwrap()
            },
        )
    })
}

/// Scales each cell to a sum of 1.
fn share_out(controls: &mut [Control]) {
    let count = controls.len() as f64;
    for i in 0..controls[0].relaxed.len() {
        let sum: f64 = controls.iter().map(|control| control.relaxed[i]).sum();
        for control in &mut *controls {
            let value = &mut control.relaxed.to_mut()[i];
            *value = if sum > 0.0 { *value / sum } else { 1.0 / count };
        }
    }
}

fn quota(cells: usize) -> impl Strategy<Value = Quota> {
    let halves = |most: usize| (0..=2 * most).prop_map(|d| d as f64 / 2.0);
    let limits = (
        weighted(0.35, halves(2)),
        weighted(0.35, halves(4)),
        weighted(0.5, 0..3_u32),
    );
    (halves(cells), halves(cells), limits).prop_map(|(from, length, limits)| {
        let mut quota = Quota::new(from - 1.5..from + length);
        (quota.min_on, quota.max_on, quota.max_starts) = limits;
        quota
    })
}

fn joint(count: usize) -> impl Strategy<Value = Joint> {
    let weights = vec(
        prop::sample::select(&[0.0, 1.0, 1.0, 0.7, 2.2, -1.0][..]),
        count,
    );
    let limit = |limits: &'static [f64], often| weighted(often, prop::sample::select(limits));
    (
        weights,
        limit(&[-0.3, 0.7, 1.0], 0.25),
        limit(&[0.0, 1.0, 1.7, 2.9], 0.8),
    )
        .prop_map(|(weights, least, most)| {
            let mut joint = Joint::new(weights);
            (joint.at_least, joint.at_most) = (least, most);
            joint
        })
}

/// A [`problem`] that may also have the rules of a plant, costs and a tie-break.
pub fn plant(
    coupling: Coupling,
    count: usize,
    cells: RangeInclusive<usize>,
) -> impl Strategy<Value = Problem> {
    let often = prop_oneof![Just(0.1), Just(0.35)];
    (problem(coupling, count, cells), often)
        .prop_flat_map(move |(problem, often)| {
            let cost = || prop::sample::select(&[0.0, 0.1, 0.2, 0.3, 1.0, 7.0][..]);
            let own = (
                weighted(often, (2..12).prop_map(|d| f64::from(d) / 2.0)),
                weighted(often, vec(quota(problem.grid().cells()), 1..4)),
                weighted(0.8, cost()),
                weighted(
                    0.7,
                    prop_oneof![(-8..8).prop_map(|d| f64::from(d) / 4.0), -30.0..30.0],
                ),
            );
            let whole = (
                weighted(
                    if coupling == Coupling::Sos1 || count == 1 {
                        0.05
                    } else {
                        0.7
                    },
                    vec(joint(count), 1..3),
                ),
                [often / 2.0, often, 0.4].map(prop::bool::weighted),
                weighted(0.25, (4..30).prop_map(|e| f64::from(e) / 10.0)),
                vec(weighted(0.3, cost()), count * count),
            );
            (vec(own, count), whole).prop_map(move |(own, (joint, flags, bound, changes))| {
                let mut spec = problem.spec().clone();
                let [vanishing, cyclic, closest] = flags;
                (spec.vanishing, spec.cyclic) = (vanishing, cyclic);
                spec.finish_last_run &= !cyclic;
                spec.tie_break = closest.then_some(TieBreak::Closest);
                spec.joint = joint.unwrap_or_default();
                spec.objective = bound.map_or(spec.objective, |max_deviation| Objective::Cost {
                    max_deviation,
                });
                for (control, (max_down, quotas, cost, carried)) in
                    spec.controls.iter_mut().zip(own)
                {
                    (control.max_down, control.start_cost) = (max_down, cost);
                    control.quotas = quotas.unwrap_or_default();
                    control.previous.take_if(|_| cyclic);
                    control
                        .previous
                        .iter_mut()
                        .for_each(|run| run.deviation = carried.unwrap_or(0.0));
                }
                let priced = changes
                    .into_iter()
                    .enumerate()
                    .filter_map(|(i, cost)| Some((i / count, i % count, cost?)));
                spec.transition_costs = priced
                    .filter(|change| change.0 != change.1 && coupling == Coupling::Sos1)
                    .collect();
                Problem::new(spec).unwrap()
            })
        })
        .boxed()
}

/// A problem of any kind that is small enough to enumerate.
pub fn small_problem() -> impl Strategy<Value = Problem> {
    prop_oneof![
        6 => plant(Coupling::Independent, 1, 1..=11),
        2 => plant(Coupling::Independent, 2, 1..=5),
        2 => plant(Coupling::Independent, 3, 1..=4),
        1 => plant(Coupling::Sos1, 2, 1..=10),
        4 => plant(Coupling::Sos1, 3, 1..=7),
        4 => problem(Coupling::Independent, 1, 1..=11),
        1 => problem(Coupling::Independent, 2, 1..=5),
        1 => problem(Coupling::Sos1, 2, 1..=10),
        4 => problem(Coupling::Sos1, 3, 1..=7),
        1 => problem(Coupling::Sos1, 4, 1..=6),
    ]
}
