//! One walk over all rules. A rule that is declared and then left out anywhere fails it.

use super::tab::{Tab, adding, amount, entry, project_file};
use crate::app::editing::Edit;
use crate::app::rules::Blank;
use crate::app::update::entry::Field;
use crate::app::{Action, words};
use crate::formats::{from_json, to_json, to_lp};
use crate::problem::{
    Control, Coupling, Joint, Objective, Problem, Quota, RuleKind, Spec, Value, check,
};
use crate::rounding::{Method, Tradeoff, solve};

/// A small problem, the same with one rule that changes its optimum, and how the page adds that.
fn witness(kind: RuleKind) -> (Spec, Spec, Vec<Action>) {
    let pump = || Control::new([1.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
    let alone = |ruled: Control, actions| (Spec::new([pump()]), Spec::new([ruled]), actions);
    let modes =
        || Spec::new([[1.0, 0.0, 1.0], [0.0, 1.0, 0.0]].map(Control::new)).coupling(Coupling::Sos1);
    let added = || adding(kind.declaration().field);
    let typed = |text| vec![added(), entry(amount(0), text)];
    match kind {
        RuleKind::MaxSwitches => alone(pump().max_switches(2), vec![entry(Field::Limit(0), "2")]),
        RuleKind::MinUp => alone(pump().min_up(2.0), typed("2")),
        RuleKind::MinDown => alone(pump().min_down(2.0), typed("2")),
        RuleKind::MaxUp => alone(pump().max_up(1.0), typed("1")),
        RuleKind::TotalUp => alone(pump().total_up(3.0), typed("3")),
        RuleKind::Fixed => alone(pump().fixed(2.0..4.0, false), vec![added()]),
        RuleKind::MaxDown => alone(pump().max_down(0.5), typed("0.5")),
        RuleKind::Quota => alone(
            pump().quota(Quota::new(0.0..4.0).max_starts(1)),
            vec![
                adding("maxStarts"),
                entry(amount(0), "1"),
                entry(Field::Blank(0, Blank::To), "4"),
            ],
        ),
        RuleKind::Joint => {
            let free = Spec::new([[1.0, 0.0, 1.0], [1.0, 1.0, 0.0]].map(Control::new));
            (
                free.clone(),
                free.joint(Joint::new([1.0, 1.0]).at_most(1.0)),
                vec![added()],
            )
        }
        RuleKind::Vanishing => {
            let free = Spec::new([pump().max_switches(1)]);
            (free.clone(), free.vanishing(), vec![added()])
        }
        RuleKind::Cyclic => {
            let free = Spec::new([Control::new([1.0, 1.0, 0.0]).max_switches(1)]);
            (free.clone(), free.cyclic(), vec![added()])
        }
        RuleKind::Coupling => {
            let free = Spec::new([0.25; 4].map(|q| Control::new([q])));
            let actions = vec![Action::Edit(Edit::Coupling(Coupling::Sos1))];
            (free.clone(), free.coupling(Coupling::Sos1), actions)
        }
        RuleKind::MaxModeChanges => (modes(), modes().max_mode_changes(1), typed("1")),
        RuleKind::ForbiddenTransition => (
            modes(),
            modes().forbid_transition(0, 1),
            vec![adding("forbidden")],
        ),
        RuleKind::FinishLastRun => {
            let free = Spec::new([Control::new([0.0, 0.0, 1.0]).min_up(2.0)]);
            (free.clone(), free.finish_last_run(), vec![added()])
        }
        RuleKind::MaxDeviation => {
            let ruled = Spec::new([pump()]).minimise(Objective::Switches { max_deviation: 0.5 });
            (
                Spec::new([pump()]),
                ruled,
                vec![entry(Field::MaxDeviation, "0.5")],
            )
        }
    }
}

/// The least objective and the least η among the schedules that the checker lets pass, and their number.
fn enumerated(problem: &Problem) -> (f64, f64, usize) {
    let (controls, cells) = (problem.controls().len(), problem.grid().cells());
    let report = |bits: u32| {
        let binary =
            |k: usize| Vec::from_iter((0..cells).map(|i| bits >> (k * cells + i) & 1 == 1));
        check(problem, &Vec::from_iter((0..controls).map(binary))).unwrap()
    };
    let obeying = (0..1 << (controls * cells))
        .map(report)
        .filter(|report| report.violations.is_empty());
    obeying.fold(
        (f64::INFINITY, f64::INFINITY, 0),
        |(objective, eta, count), report| {
            (
                objective.min(report.objective),
                eta.min(report.eta),
                count + 1,
            )
        },
    )
}

#[test]
fn every_rule_reaches_the_checker_the_solvers_the_files_the_page_and_the_manual() {
    for kind in RuleKind::all() {
        let (free, ruled, actions) = witness(kind);
        let (free, ruled, declared) = (
            free.build().unwrap(),
            ruled.build().unwrap(),
            kind.declaration(),
        );
        let (kept, field) = (Vec::from_iter(free.spec().rules()), declared.field);
        let added = Vec::from_iter(ruled.spec().rules().filter(|rule| !kept.contains(rule)));
        assert_eq!(Vec::from_iter(added.iter().map(RuleKind::from)), [kind]);
        if added[0].can_be_dropped() {
            assert_eq!(
                ruled.loosened(|spec| spec.keep_rules(&kept)),
                free,
                "dropping {field}"
            );
        }

        let ((optimum, eta, count), unruled) = (enumerated(&ruled), enumerated(&free));
        assert!(
            0 < count && count < unruled.2 && optimum != unruled.0,
            "the checker ignores {field}"
        );
        for method in [Method::Exact, Method::BestFirst { node_limit: 1000 }] {
            let solution = solve(&ruled, method);
            assert_eq!(
                (solution.objective, solution.violations),
                (Some(optimum), Vec::new()),
                "{field}"
            );
        }
        let limit = ruled.controls()[0].max_switches.unwrap_or(9);
        let mut curve = Tradeoff::new(&ruled, 0, limit..=limit).unwrap();
        while !curve.advance(1000) {}
        assert_eq!(
            curve.points()[0].eta,
            Some(eta),
            "the trade-off ignores {field}"
        );

        let constraints = |problem| {
            to_lp(problem)
                .unwrap()
                .split("Subject To")
                .last()
                .unwrap()
                .to_owned()
        };
        assert_ne!(
            constraints(&ruled),
            constraints(&free),
            "the LP file lacks {field}"
        );
        assert!(to_json(&ruled).contains(&format!("\"{field}\":")));
        assert_eq!(from_json(&to_json(&ruled)).unwrap(), ruled);

        let mut tab = Tab::with(free);
        let link = tab.addresses[0].clone();
        actions.into_iter().for_each(|action| tab.act(action));
        assert_eq!(
            (tab.problem(), tab.reloaded().problem()),
            (&ruled, &ruled),
            "the page lacks {field}"
        );
        assert!(!words::rule(&ruled, added[0]).is_empty());
        let plain = match declared.value {
            Value::Flag(..) => Some("true".into()),
            _ => added[0]
                .amount(ruled.spec())
                .map(|amount| amount.to_string()),
        };
        if let Some(value) = plain {
            assert_eq!(
                *Tab::open(&format!("{link}&{field}={value}")).problem(),
                ruled,
                "links lack {field}"
            );
        }

        for (path, name) in [
            ("www/module/types.d.ts", format!("| \"{field}\"")),
            ("docs/formats.md", format!("`{field}`")),
        ] {
            assert!(project_file(path).contains(&name), "{path} lacks {field}");
        }
    }
}
