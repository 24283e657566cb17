//! The problem as a MILP in CPLEX LP format: the paper's (10), its facets (14) and (15), and the
//! other rules.
//!
//! Sums from the start of the horizon are variables of their own, each defined from the one
//! before. A sum over any stretch is then a difference of two, and the file stays linear in size.

mod control;
mod rows;

use super::data::Data;
use super::json;
use crate::problem::{Error, Objective, Problem, number, within};
use control::ControlRows;
use rows::{Rows, Term, variable};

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
    let switches: Vec<Term> = controls().flat_map(|control| control.switches()).collect();
    let costs = switches.iter().map(|&switch| switch * switch_cost);
    rows.minimise(costs.chain([variable("eta", 0, 0) * eta_cost]));

    controls().for_each(|control| control.write(&mut rows));
    if problem.is_sos1() {
        write_modes(problem, &switches, &mut rows);
    }
    if let Objective::Switches { max_deviation } = spec.objective {
        let most = number(max_deviation + problem.grid().tie());
        rows.line(&format!("Bounds\n 0 <= eta <= {most}"));
    }
    rows.binaries(controls().flat_map(|control| (1..=cells).map(move |i| control.on(i))));
    Ok(rows.finish())
}

fn write_modes(problem: &Problem, switches: &[Term], rows: &mut Rows) {
    let (spec, cells) = (problem.spec(), problem.grid().cells());
    let on = |k: usize, i: usize| ControlRows::new(problem, k).on(i);
    for i in 1..=cells {
        rows.equal("mode", (0..spec.controls.len()).map(|k| on(k, i)), 1.0);
    }
    if let Some(most) = spec.max_mode_changes {
        rows.at_most("changes", switches.iter().copied(), 2.0 * f64::from(most));
    }
    for &(from, to) in &spec.forbidden_transitions {
        for i in 1..=cells {
            rows.at_most("forbidden", [on(from, i - 1), on(to, i)], 1.0);
        }
    }
}

/// A name on one short line of ASCII, so that no reader can take any of it for the model.
fn as_comment(name: &str) -> String {
    let quoted = json::print(&Data::Text(name.chars().take(30).collect()));
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    quoted.encode_utf16().map(escaped).collect()
}
