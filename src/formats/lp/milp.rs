//! The objective, and the rows of each rule.

use std::collections::BTreeSet;

use super::control::ControlRows;
use super::rows::{Rows, variable};
use super::units::Units;
use crate::problem::{Error, Objective, Problem, Rule, number, within};
use crate::work::{Meter, Task};

/// A value takes about 400 bytes of text.
const MOST_VALUES: usize = 250_000;

const TITLE: &str = "\\ Combinatorial integral approximation, written by Switchback.\n";
const KEY: &str = "\
\\ For control k and cell i, both counted from 1:
\\   pk_i  is 1 if it is on            sk_i  is 1 if it switches as the cell begins
\\   yk_i  its on-time so far          nk_i  its switches so far
\\   ck_i  its on-cells so far         eta   the largest cumulative deviation
";

const COST_KEY: &str = "\\   ak_i  its starts so far           xj_i  is 1 if the j-th change with a cost begins the cell";

/// Writes a MILP whose optimum is that of `problem`. Where its times are far from 1, the file counts
/// in a power of ten of their unit, and its first lines say so.
///
/// # Errors
/// If the problem has more than 250,000 values.
pub fn to_lp(problem: &Problem) -> Result<String, Error> {
    let problem = problem.clone();
    Task::new(|meter| async move { write(&problem, meter).await }).finish()
}

pub async fn write(problem: &Problem, meter: Meter) -> Result<String, Error> {
    let (spec, cells) = (problem.spec(), problem.grid().cells());
    let units = Units::of(problem.grid(), spec.objective);
    let controls = || (0..spec.controls.len()).map(|k| ControlRows::new(problem, k, units));
    within(
        "The LP file",
        cells * spec.controls.len(),
        MOST_VALUES,
        "values",
    )?;

    let sums = cells * spec.controls.len() * spec.joint.len();
    within("The LP file", sums, 8 * MOST_VALUES, "terms of joint rules")?;

    let mut rows = Rows::new([TITLE, &units.note(), KEY].concat(), meter);
    if let Some(clock) = &spec.clock {
        let start = problem.calendar().map(|calendar| {
            let time = problem.grid().start();
            format!(", and {} is {}", number(time), calendar.stamp(time))
        });
        rows.line(&format!(
            "\\ The problem's times are in {}{}",
            clock.unit.plural(),
            start.unwrap_or_default()
        ));
    }
    for (k, control) in spec.controls.iter().enumerate() {
        if let Some(rating) = &control.rating {
            let unit = as_comment(&rating.unit);
            rows.line(&format!(
                "\\ Control {} is rated {} {unit}",
                k + 1,
                number(rating.value)
            ));
        }
        if let Some(name) = &control.name {
            rows.line(&format!("\\ Control {} is {}", k + 1, as_comment(name)));
        }
    }
    let eta_cost = units.time / units.objective;
    let (eta_cost, switch_cost) = match spec.objective {
        Objective::Deviation => (eta_cost, 0.0),
        Objective::Switches { .. } => (0.0, 1.0),
        Objective::Cost { .. } => (0.0, 0.0),
        Objective::Weighted { switch_cost } => {
            (eta_cost, (switch_cost / units.objective).min(f64::MAX))
        }
    };
    let switches = controls().flat_map(|control| control.switches());
    let costs = switches.map(|switch| switch * switch_cost);
    let has_costs = matches!(spec.objective, Objective::Cost { .. });
    let changes = &spec.transition_costs[..if has_costs {
        spec.transition_costs.len()
    } else {
        0
    }];
    within(
        "The LP file",
        cells * changes.len(),
        4 * MOST_VALUES,
        "costs of changes",
    )?;
    // A count of starts has a variable of its own, since it can hold a constant.
    let priced = spec.controls.iter().zip(1..).filter(|_| has_costs);
    let of_starts =
        priced.map(|(control, k)| variable("a", k, cells) * control.start_cost.unwrap_or(0.0));
    let of_changes = (changes.iter().zip(1..))
        .flat_map(|(change, j)| (1..=cells).map(move |i| variable("x", j, i) * change.2));
    if has_costs {
        rows.line(COST_KEY);
    }
    if spec.tie_break.is_some() {
        rows.line("\\ The tie-break is not linear, and is left out");
    }
    rows.minimise(
        costs
            .chain(of_starts)
            .chain(of_changes)
            .chain([variable("eta", 0, 0) * eta_cost]),
    );

    for (control, k) in controls().zip(1..) {
        control.write(has_costs, &mut rows).await;
        if has_costs {
            rows.equal(
                "started",
                control.starts(0, cells).chain([-variable("a", k, cells)]),
                0.0,
            );
        }
    }
    for (&(from, to, _), j) in changes.iter().zip(1..) {
        let [from, to] = [from, to].map(|k| ControlRows::new(problem, k, units));
        for i in 1..=cells {
            rows.at_most(
                "change",
                [from.on(i - 1), to.on(i), -variable("x", j, i)],
                1.0,
            );
            rows.pause().await;
        }
    }
    for rule in Vec::from_iter(spec.rules()) {
        write_rule(problem, units, rule, &mut rows).await;
        rows.pause().await;
    }
    rows.binaries(controls().flat_map(|control| (1..=cells).map(move |i| control.on(i))));
    Ok(rows.finish())
}

async fn write_rule(problem: &Problem, units: Units, rule: Rule, rows: &mut Rows) {
    let (spec, cells) = (problem.spec(), 1..=problem.grid().cells());
    let control = |k: usize| ControlRows::new(problem, k, units);
    let controls = || (0..spec.controls.len()).map(control);
    let amount = rule.amount(spec).unwrap_or(0.0);
    match rule {
        Rule::MaxSwitches(k) => control(k).limit(amount as u32, rows).await,
        Rule::MinUp(k) => control(k).least_duration(true, amount, rows).await,
        Rule::MinDown(k) => control(k).least_duration(false, amount, rows).await,
        Rule::MaxUp(k) => control(k).most_duration(true, amount, rows).await,
        Rule::MaxDown(k) => control(k).most_duration(false, amount, rows).await,
        Rule::Quota(k, i) => control(k).quota(spec.controls[k].quotas[i], rows),
        Rule::Vanishing => controls().for_each(|control| control.vanishing(rows)),
        Rule::Joint(j) => {
            let (weights, (least, most)) = (&spec.joint[j].weights, spec.joint[j].limits());
            // The largest weight becomes 1, and a limit that is out of reach stays near it.
            let scale = weights
                .iter()
                .fold(1e-100, |most, weight| weight.abs().max(most));
            for i in cells {
                for (limit, sign) in [(-least, -1.0), (most, 1.0)] {
                    let sum = controls()
                        .zip(weights)
                        .map(|(own, weight)| own.on(i) * (sign * weight / scale));
                    if limit.is_finite() {
                        rows.at_most("joint", sum, (limit / scale).clamp(-100.0, 100.0));
                    }
                }
                rows.pause().await;
            }
        }
        Rule::TotalUp(k) => control(k).total_up(amount, rows),
        // The first of a list stands for all of it, so that overlaps and repeats cost nothing.
        Rule::Fixed(k, 0) => control(k).windows(rows).await,
        Rule::Fixed(..) | Rule::ForbiddenTransition(1..) => {}
        Rule::Coupling => {
            for i in cells {
                rows.equal("mode", controls().map(|control| control.on(i)), 1.0);
                rows.pause().await;
            }
        }
        Rule::MaxModeChanges => {
            let switches = controls().flat_map(|control| control.switches());
            rows.at_most("changes", switches, 2.0 * amount);
        }
        // One mode is on at a time, so one row bars all that may not follow a mode.
        Rule::ForbiddenTransition(0) => {
            let pairs = BTreeSet::from_iter(spec.forbidden_transitions.iter().copied());
            for pairs in Vec::from_iter(pairs).chunk_by(same_start) {
                for i in cells.clone() {
                    let next = pairs.iter().map(|&(_, to)| control(to).on(i));
                    rows.at_most(
                        "forbidden",
                        next.chain([control(pairs[0].0).on(i - 1)]),
                        1.0,
                    );
                    rows.pause().await;
                }
            }
        }
        // These change the rows of other rules.
        Rule::FinishLastRun | Rule::Cyclic => {}
        Rule::MaxDeviation => {
            let carried = spec
                .controls
                .iter()
                .fold(0.0, |most, own| own.carried().abs().max(most));
            let most = spec.objective.max_deviation().unwrap_or(0.0) + problem.grid().tie();
            let most = most.min(2.0 * problem.grid().horizon() + carried) / units.time;
            rows.bound(format!("0 <= eta <= {}", number(most)));
        }
    }
}

fn same_start(a: &(usize, usize), b: &(usize, usize)) -> bool {
    a.0 == b.0
}

/// A name on one short line of ASCII, so that no reader can take any of it for the model.
fn as_comment(name: &str) -> String {
    let quoted = serde_json::Value::String(name.chars().take(30).collect()).to_string();
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    quoted.encode_utf16().map(escaped).collect()
}
