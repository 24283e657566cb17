//! Recomputes a schedule from the definitions. It shares no code with the solvers.

use super::{Control, Error, Grid, Objective, Problem, Rule};

/// What a schedule achieves, and which rules it breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The value of the problem's objective.
    pub objective: f64,
    /// The largest cumulative deviation of any control.
    pub eta: f64,
    /// The figures of each control.
    pub controls: Vec<ControlReport>,
    /// The broken rules; empty if the schedule is feasible.
    pub violations: Vec<Rule>,
}

/// The figures of one control's schedule.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ControlReport {
    /// Its largest cumulative deviation.
    pub eta: f64,
    /// Its switches, including one away from the state before the horizon.
    pub switches: u32,
}

/// Measures `schedule`, one sequence of on/off values for each control, against `problem`.
///
/// ```
/// use switchback::{Control, Problem, Spec, check};
///
/// let problem = Problem::new(Spec::new([Control::new([0.25, 0.5, 1.0])]))?;
/// let report = check(&problem, &[[false, true, true]])?;
/// assert_eq!((report.eta, report.controls[0].switches), (0.25, 1));
/// # Ok::<(), switchback::Error>(())
/// ```
///
/// # Errors
/// If the schedule does not have one value for each control and cell.
pub fn check(problem: &Problem, schedule: &[impl AsRef<[bool]>]) -> Result<Report, Error> {
    let (controls, cells) = (problem.controls().len(), problem.grid().cells());
    let schedule: Vec<&[bool]> = schedule.iter().map(AsRef::as_ref).collect();
    if schedule.len() != controls {
        let how = format!("has {} controls in place of {controls}", schedule.len());
        return Err(Error::malformed("schedule", how));
    }
    if let Some(k) = schedule.iter().position(|binary| binary.len() != cells) {
        let how = format!("has {} cells in place of {cells}", schedule[k].len());
        return Err(Error::malformed(format!("schedule[{k}]"), how));
    }
    Ok(report(problem, &schedule))
}

/// [`check`] for a schedule that is known to have the right shape.
pub(super) fn report(problem: &Problem, schedule: &[&[bool]]) -> Report {
    let (spec, grid) = (problem.spec(), problem.grid());
    let mut violations = Vec::new();
    let mut controls = Vec::new();
    for (k, (control, binary)) in spec.controls.iter().zip(schedule).enumerate() {
        let eta = largest_deviation(grid, &control.relaxed, binary);
        let switches = check_runs(problem, k, binary, &mut violations);
        check_windows(grid, k, control, binary, &mut violations);
        controls.push(ControlReport { eta, switches });
    }
    if problem.is_sos1() {
        check_modes(problem, schedule, &mut violations);
    }
    let eta = controls.iter().map(|c| c.eta).fold(0.0, f64::max);
    let switches = controls.iter().map(|c| f64::from(c.switches)).sum();
    if let Objective::Switches { max_deviation } = spec.objective
        && eta > max_deviation + grid.tie()
    {
        violations.push(Rule::MaxDeviation);
    }
    Report {
        objective: spec.objective.value(eta, switches),
        eta,
        controls,
        violations,
    }
}

fn largest_deviation(grid: &Grid, relaxed: &[f64], binary: &[bool]) -> f64 {
    let (mut deviation, mut largest) = (0.0_f64, 0.0);
    for ((cell, q), &on) in grid.points().windows(2).zip(relaxed).zip(binary) {
        deviation += (q - f64::from(u8::from(on))) * (cell[1] - cell[0]);
        if deviation.abs() > largest {
            largest = deviation.abs();
        }
    }
    largest
}

/// Checks the rules about the runs of control `k`, and counts its switches.
fn check_runs(problem: &Problem, k: usize, binary: &[bool], violations: &mut Vec<Rule>) -> u32 {
    let (control, grid) = (&problem.controls()[k], problem.grid());
    let least = |on: bool| if on { control.min_up } else { control.min_down };
    let is_short = |on: bool, duration: f64| least(on).is_some_and(|d| duration < d - grid.slack());
    let is_over =
        |most: Option<f64>, duration: f64| most.is_some_and(|d| duration > d + grid.slack());

    let (mut switches, mut on_time, mut start) = (0, 0.0, 0);
    let (mut too_short, mut too_long) = ([false; 2], false);
    for run in binary.chunk_by(|a, b| a == b) {
        let (on, end) = (run[0], start + run.len());
        let mut duration = grid.points()[end] - grid.points()[start];
        on_time += if on { duration } else { 0.0 };
        let mut is_free = end == binary.len() && !problem.spec().finish_last_run;
        match control.previous {
            _ if start > 0 => switches += 1,
            None => is_free |= !on,
            Some(previous) if previous.on == on => duration += previous.held_for,
            Some(previous) => {
                switches += 1;
                too_short[usize::from(previous.on)] |= is_short(previous.on, previous.held_for);
            }
        }
        too_short[usize::from(on)] |= !is_free && is_short(on, duration);
        too_long |= on && is_over(control.max_up, duration);
        start = end;
    }
    let too_many = control.max_switches.is_some_and(|most| switches > most);
    violations.extend(too_many.then_some(Rule::MaxSwitches(k)));
    violations.extend(too_short[1].then_some(Rule::MinUp(k)));
    violations.extend(too_short[0].then_some(Rule::MinDown(k)));
    violations.extend(too_long.then_some(Rule::MaxUp(k)));
    violations.extend(is_over(control.total_up, on_time).then_some(Rule::TotalUp(k)));
    switches
}

fn check_windows(
    grid: &Grid,
    k: usize,
    control: &Control,
    binary: &[bool],
    violations: &mut Vec<Rule>,
) {
    for (w, window) in control.fixed.iter().enumerate() {
        if binary[grid.cells_within(window.from, window.to)].contains(&!window.on) {
            violations.push(Rule::Fixed(k, w));
        }
    }
}

fn check_modes(problem: &Problem, schedule: &[&[bool]], violations: &mut Vec<Rule>) {
    let spec = problem.spec();
    let was_on = |control: &Control| control.previous.is_some_and(|run| run.on);
    let mut last = spec.controls.iter().position(was_on);
    let mut changes = 0;
    let mut seen = vec![vec![false; schedule.len()]; schedule.len()];
    for i in 0..problem.grid().cells() {
        let mut on = (0..schedule.len()).filter(|&k| schedule[k][i]);
        let (Some(mode), None) = (on.next(), on.next()) else {
            violations.push(Rule::Coupling);
            return;
        };
        if let Some(last) = last.filter(|&last| last != mode) {
            changes += 1;
            seen[last][mode] = true;
        }
        last = Some(mode);
    }
    if spec.max_mode_changes.is_some_and(|most| changes > most) {
        violations.push(Rule::MaxModeChanges);
    }
    for (i, &(from, to)) in spec.forbidden_transitions.iter().enumerate() {
        violations.extend(seen[from][to].then_some(Rule::ForbiddenTransition(i)));
    }
}
