//! The objective, and the rows of each rule.

use super::control::ControlRows;
use super::rows::{Rows, variable};
use crate::problem::{Error, Objective, Problem, Rule, number, within};

/// A value takes about 400 bytes of text.
const MOST_VALUES: usize = 250_000;

const KEY: &str = "\
\\ Combinatorial integral approximation, written by Switchback.
\\ For control k and cell i, both counted from 1:
\\   pk_i  is 1 if it is on            sk_i  is 1 if it switches as the cell begins
\\   yk_i  its on-time so far          nk_i  its switches so far
\\   ck_i  its on-cells so far         eta   the largest cumulative deviation
";

/// Writes a MILP whose optimum is that of `problem`.
///
/// # Errors
/// If the problem has more than 250,000 values.
pub fn to_lp(problem: &Problem) -> Result<String, Error> {
    let (spec, cells) = (problem.spec(), problem.grid().cells());
    let controls = || (0..spec.controls.len()).map(|k| ControlRows::new(problem, k));
    within(
        "The LP file",
        cells * spec.controls.len(),
        MOST_VALUES,
        "values",
    )?;

    let mut rows = Rows::new(KEY);
    for (k, control) in spec.controls.iter().enumerate() {
        if let Some(name) = &control.name {
            rows.line(&format!("\\ Control {} is {}", k + 1, as_comment(name)));
        }
    }
    let (eta_cost, switch_cost) = match spec.objective {
        Objective::Deviation => (1.0, 0.0),
        Objective::Switches { .. } => (0.0, 1.0),
        Objective::Weighted { switch_cost } => (1.0, switch_cost),
    };
    let switches = controls().flat_map(|control| control.switches());
    let costs = switches.map(|switch| switch * switch_cost);
    rows.minimise(costs.chain([variable("eta", 0, 0) * eta_cost]));

    controls().for_each(|control| control.write(&mut rows));
    spec.rules()
        .for_each(|rule| write_rule(problem, rule, &mut rows));
    rows.binaries(controls().flat_map(|control| (1..=cells).map(move |i| control.on(i))));
    Ok(rows.finish())
}

fn write_rule(problem: &Problem, rule: Rule, rows: &mut Rows) {
    let (spec, cells) = (problem.spec(), 1..=problem.grid().cells());
    let control = |k: usize| ControlRows::new(problem, k);
    let controls = || (0..spec.controls.len()).map(control);
    let amount = rule.amount(spec).unwrap_or(0.0);
    match rule {
        Rule::MaxSwitches(k) => control(k).limit(amount as u32, rows),
        Rule::MinUp(k) => control(k).least_duration(true, amount, rows),
        Rule::MinDown(k) => control(k).least_duration(false, amount, rows),
        Rule::MaxUp(k) => control(k).most_duration(amount, rows),
        Rule::TotalUp(k) => control(k).total_up(amount, rows),
        Rule::Fixed(k, index) => control(k).window(index, rows),
        Rule::Coupling => {
            cells.for_each(|i| rows.equal("mode", controls().map(|control| control.on(i)), 1.0));
        }
        Rule::MaxModeChanges => {
            let switches = controls().flat_map(|control| control.switches());
            rows.at_most("changes", switches, 2.0 * amount);
        }
        Rule::ForbiddenTransition(index) => {
            let (from, to) = spec.forbidden_transitions[index];
            for i in cells {
                rows.at_most(
                    "forbidden",
                    [control(from).on(i - 1), control(to).on(i)],
                    1.0,
                );
            }
        }
        // It adds one row to those of each minimum.
        Rule::FinishLastRun => {}
        Rule::MaxDeviation => {
            let most = spec.objective.max_deviation().unwrap_or(0.0) + problem.grid().tie();
            rows.bound(format!("0 <= eta <= {}", number(most)));
        }
    }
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
