//! Recomputes a schedule from the definitions. It shares no code with the solvers.

use super::control::Control;
use super::error::Error;
use super::grid::Grid;
use super::rule::Rule;
use super::valid::Problem;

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
    let each = || spec.controls.iter().zip(schedule);
    let runs: Vec<Runs> = each()
        .map(|(control, binary)| Runs::of(problem, control, binary))
        .collect();
    let figures = |((control, binary), runs): ((&Control, &&[bool]), &Runs)| ControlReport {
        eta: largest_deviation(grid, &control.relaxed, binary),
        switches: runs.switches,
    };
    let controls: Vec<ControlReport> = each().zip(&runs).map(figures).collect();
    let eta = controls.iter().map(|c| c.eta).fold(0.0, f64::max);
    let modes = problem
        .is_sos1()
        .then(|| Modes::of(problem, schedule))
        .flatten();

    // Windows may overlap, so their cells are counted once for all of them.
    let on_before: Vec<Vec<u32>> = each()
        .map(|(control, binary)| {
            running_count(if control.fixed.is_empty() {
                &[]
            } else {
                binary
            })
        })
        .collect();

    let is_short =
        |least: Option<f64>, duration: f64| least.is_some_and(|d| duration < d - grid.slack());
    let is_over =
        |most: Option<f64>, duration: f64| most.is_some_and(|d| duration > d + grid.slack());
    let is_past = |most: Option<u32>, count: u32| most.is_some_and(|most| count > most);
    let is_broken = |&rule: &Rule| match rule {
        Rule::MaxSwitches(k) => is_past(spec.controls[k].max_switches, runs[k].switches),
        Rule::MinUp(k) => is_short(spec.controls[k].min_up, runs[k].shortest[1]),
        Rule::MinDown(k) => is_short(spec.controls[k].min_down, runs[k].shortest[0]),
        Rule::MaxUp(k) => is_over(spec.controls[k].max_up, runs[k].longest_on),
        Rule::TotalUp(k) => is_over(spec.controls[k].total_up, runs[k].on_time),
        Rule::Fixed(k, w) => {
            let window = spec.controls[k].fixed[w];
            let cells = grid.cells_within(window.from, window.to);
            let on = on_before[k][cells.end] - on_before[k][cells.start];
            on as usize != if window.on { cells.len() } else { 0 }
        }
        Rule::Coupling => modes.is_none(),
        Rule::MaxModeChanges => modes
            .as_ref()
            .is_some_and(|modes| is_past(spec.max_mode_changes, modes.changes)),
        Rule::ForbiddenTransition(i) => {
            let (from, to) = spec.forbidden_transitions[i];
            modes.as_ref().is_some_and(|modes| modes.seen[from][to])
        }
        // It puts the last run under its minimum, and that is then the rule that is broken.
        Rule::FinishLastRun => false,
        Rule::MaxDeviation => spec
            .objective
            .max_deviation()
            .is_some_and(|most| eta > most + grid.tie()),
    };
    let switches = controls.iter().map(|c| f64::from(c.switches)).sum();
    Report {
        objective: spec.objective.value(eta, switches),
        eta,
        controls,
        violations: spec.rules().filter(is_broken).collect(),
    }
}

/// How many cells are on before each point.
fn running_count(binary: &[bool]) -> Vec<u32> {
    let mut count = 0;
    let after = binary.iter().map(|&on| {
        count += u32::from(on);
        count
    });
    std::iter::once(0).chain(after).collect()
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

/// What the rules ask about the runs of one control.
struct Runs {
    switches: u32,
    /// The shortest off-run and on-run among those that have to meet a minimum.
    shortest: [f64; 2],
    longest_on: f64,
    on_time: f64,
}

impl Runs {
    fn of(problem: &Problem, control: &Control, binary: &[bool]) -> Self {
        let (points, mut start) = (problem.grid().points(), 0);
        let mut runs = Self {
            switches: 0,
            shortest: [f64::INFINITY; 2],
            longest_on: 0.0,
            on_time: 0.0,
        };
        for run in binary.chunk_by(|a, b| a == b) {
            let (on, end) = (run[0], start + run.len());
            let mut duration = points[end] - points[start];
            runs.on_time += if on { duration } else { 0.0 };
            let mut is_free = end == binary.len() && !problem.spec().finish_last_run;
            match control.previous {
                _ if start > 0 => runs.switches += 1,
                None => is_free |= !on,
                Some(previous) if previous.on == on => duration += previous.held_for,
                Some(previous) => {
                    runs.switches += 1;
                    runs.shortest[usize::from(previous.on)] = previous.held_for;
                }
            }
            if !is_free && duration < runs.shortest[usize::from(on)] {
                runs.shortest[usize::from(on)] = duration;
            }
            if on && duration > runs.longest_on {
                runs.longest_on = duration;
            }
            start = end;
        }
        runs
    }
}

/// What the rules ask about the changes of mode.
struct Modes {
    changes: u32,
    /// Whether each mode is ever followed by each other.
    seen: Vec<Vec<bool>>,
}

impl Modes {
    /// `None` unless exactly one control is on in each cell.
    fn of(problem: &Problem, schedule: &[&[bool]]) -> Option<Self> {
        let was_on = |control: &Control| control.previous.is_some_and(|run| run.on);
        let mut last = problem.controls().iter().position(was_on);
        let mut modes = Self {
            changes: 0,
            seen: vec![vec![false; schedule.len()]; schedule.len()],
        };
        for i in 0..problem.grid().cells() {
            let mut on = (0..schedule.len()).filter(|&k| schedule[k][i]);
            let (Some(mode), None) = (on.next(), on.next()) else {
                return None;
            };
            if let Some(last) = last.filter(|&last| last != mode) {
                modes.changes += 1;
                modes.seen[last][mode] = true;
            }
            last = Some(mode);
        }
        Some(modes)
    }
}
