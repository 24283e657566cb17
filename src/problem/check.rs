//! Recomputes a schedule from the definitions. It shares no code with the solvers.

use super::control::Control;
use super::error::Error;
use super::grid::Grid;
use super::rule::Rule;
use super::runs::runs;
use super::valid::Problem;

/// What a schedule achieves, and which rules it breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The value of the problem's objective.
    pub objective: f64,
    /// The largest cumulative deviation of any control.
    pub eta: f64,
    /// The sum, over the controls and the cells, of the squared deviation at the cell's end times
    /// the cell's length.
    pub squares: f64,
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
    /// Its switches, including one away from the state before the horizon, or across the seam of a cycle.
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
    let deviations = each().map(|(control, binary)| deviation(grid, control, binary));
    let (etas, squares): (Vec<f64>, Vec<f64>) = deviations.unzip();
    let figures = |(eta, runs): (f64, &Runs)| ControlReport {
        eta,
        switches: runs.switches,
    };
    let controls: Vec<ControlReport> = etas.into_iter().zip(&runs).map(figures).collect();
    let eta = controls.iter().map(|c| c.eta).fold(0.0, f64::max);
    let modes = problem
        .is_sos1()
        .then(|| Modes::of(problem, schedule))
        .flatten();

    // Windows may overlap, so their cells are counted once for all of them.
    let sums: Vec<Vec<Sums>> = each()
        .map(|(control, binary)| Sums::at_points(problem, control, binary))
        .collect();
    let patterns = match spec.joint.is_empty() {
        true => Vec::new(),
        false => patterns(schedule),
    };

    let is_short =
        |least: Option<f64>, duration: f64| least.is_some_and(|d| duration < d - grid.slack());
    let is_over =
        |most: Option<f64>, duration: f64| most.is_some_and(|d| duration > d + grid.slack());
    let is_past = |most: Option<u32>, count: u32| most.is_some_and(|most| count > most);
    let is_broken = |&rule: &Rule| match rule {
        Rule::MaxSwitches(k) => is_past(spec.controls[k].max_switches, runs[k].switches),
        Rule::MinUp(k) => is_short(spec.controls[k].min_up, runs[k].shortest[1]),
        Rule::MinDown(k) => is_short(spec.controls[k].min_down, runs[k].shortest[0]),
        Rule::MaxUp(k) => is_over(spec.controls[k].max_up, runs[k].longest[1]),
        Rule::MaxDown(k) => is_over(spec.controls[k].max_down, runs[k].longest[0]),
        Rule::TotalUp(k) => is_over(spec.controls[k].total_up, runs[k].on_time),
        Rule::Fixed(k, w) => {
            let window = spec.controls[k].fixed[w];
            let cells = grid.overlap(window.from, window.to).cells;
            let on = sums[k][cells.end].on_cells - sums[k][cells.start].on_cells;
            on as usize != if window.on { cells.len() } else { 0 }
        }
        Rule::Quota(k, i) => {
            let quota = spec.controls[k].quotas[i];
            let (inside, cells) = (
                grid.overlap(quota.from, quota.to),
                grid.cells_starting(quota.from, quota.to),
            );
            let (before, after) = (sums[k][cells.start], sums[k][cells.end]);
            let until = |time: f64| {
                let cell = grid.cell_at(time);
                sums[k][cell].on_time + f64::from(schedule[k][cell]) * (time - grid.points()[cell])
            };
            let on_time = until(inside.to) - until(inside.from);
            is_short(quota.min_on, on_time)
                || is_over(quota.max_on, on_time)
                || is_past(quota.max_starts, after.starts - before.starts)
        }
        Rule::Joint(i) => {
            let (weights, (least, most)) = (&spec.joint[i].weights, spec.joint[i].limits());
            patterns.iter().any(|pattern| {
                let on = (0..weights.len()).filter(|k| pattern >> k & 1 == 1);
                !(least..=most).contains(&on.map(|k| weights[k]).sum())
            })
        }
        Rule::Vanishing => each().any(|(control, binary)| {
            (control.relaxed.iter().zip(*binary)).any(|(&q, &on)| on && q <= 0.0)
        }),
        Rule::Coupling => modes.is_none(),
        Rule::MaxModeChanges => modes
            .as_ref()
            .is_some_and(|modes| is_past(spec.max_mode_changes, modes.changes)),
        Rule::ForbiddenTransition(i) => {
            let (from, to) = spec.forbidden_transitions[i];
            modes.as_ref().is_some_and(|modes| modes.seen[from][to] > 0)
        }
        // These change what other rules ask, and it is one of those that is then broken.
        Rule::FinishLastRun | Rule::Cyclic => false,
        Rule::MaxDeviation => spec
            .objective
            .max_deviation()
            .is_some_and(|most| eta > most + grid.tie()),
    };
    let switches = controls.iter().map(|c| f64::from(c.switches)).sum();
    let start_costs = (spec.controls.iter().zip(&runs))
        .map(|(control, runs)| control.start_cost.unwrap_or(0.0) * f64::from(runs.starts));
    let change_costs = (spec.transition_costs.iter())
        .filter_map(|&(from, to, cost)| Some(cost * f64::from(modes.as_ref()?.seen[from][to])));
    let costs = start_costs.chain(change_costs).sum();
    Report {
        objective: spec.objective.value(eta, switches, costs),
        eta,
        squares: squares.iter().sum(),
        controls,
        violations: spec.rules().filter(is_broken).collect(),
    }
}

/// What a control has done before a point.
#[derive(Clone, Copy, Default)]
struct Sums {
    on_cells: u32,
    starts: u32,
    on_time: f64,
}

impl Sums {
    /// Empty unless the control has windows.
    fn at_points(problem: &Problem, control: &Control, binary: &[bool]) -> Vec<Self> {
        if control.fixed.is_empty() && control.quotas.is_empty() {
            return Vec::new();
        }
        let (points, mut sums) = (problem.grid().points(), vec![Self::default()]);
        for run in runs(problem, control, binary) {
            let (before, start) = (sums[run.cells.start], run.cells.start);
            let starts = before.starts + u32::from(run.is_start(problem, control));
            sums.extend(run.cells.map(|cell| match run.on {
                true => Self {
                    on_cells: before.on_cells + (cell + 1 - start) as u32,
                    starts,
                    on_time: before.on_time + (points[cell + 1] - points[start]),
                },
                false => before,
            }));
        }
        sums
    }
}

/// Each set of controls that is ever on together, one bit for a control.
fn patterns(schedule: &[&[bool]]) -> Vec<u32> {
    let bits = |i: usize| {
        (0..)
            .zip(schedule)
            .map(|(k, own)| u32::from(own[i]) << k)
            .sum()
    };
    let mut patterns: Vec<u32> = (0..schedule[0].len()).map(bits).collect();
    patterns.dedup();
    patterns.sort_unstable();
    patterns.dedup();
    patterns
}

/// The largest size of the cumulative deviation, and its squares.
fn deviation(grid: &Grid, control: &Control, binary: &[bool]) -> (f64, f64) {
    let (mut deviation, mut largest, mut squares) = (control.carried(), 0.0, 0.0);
    for ((width, q), &on) in grid.widths().zip(&*control.relaxed).zip(binary) {
        deviation += (q - f64::from(u8::from(on))) * width;
        squares += deviation * deviation * width;
        if deviation.abs() > largest {
            largest = deviation.abs();
        }
    }
    (largest, squares)
}

/// What the rules ask about the runs of one control.
struct Runs {
    switches: u32,
    starts: u32,
    /// The shortest off-run and on-run among those that have to meet a minimum.
    shortest: [f64; 2],
    longest: [f64; 2],
    on_time: f64,
}

impl Runs {
    fn of(problem: &Problem, control: &Control, binary: &[bool]) -> Self {
        let points = problem.grid().points();
        let mut all = Self {
            switches: 0,
            starts: 0,
            shortest: [f64::INFINITY; 2],
            longest: [0.0; 2],
            on_time: 0.0,
        };
        for run in runs(problem, control, binary) {
            let side = usize::from(run.on);
            all.switches += u32::from(run.is_switch);
            all.starts += u32::from(run.is_start(problem, control));
            if run.on {
                all.on_time += points[run.cells.end] - points[run.cells.start];
            }
            if !run.is_free && run.duration < all.shortest[side] {
                all.shortest[side] = run.duration;
            }
            if !run.cells.is_empty() && run.duration > all.longest[side] {
                all.longest[side] = run.duration;
            }
        }
        all
    }
}

/// What the rules ask about the changes of mode.
struct Modes {
    changes: u32,
    /// How often each mode is followed by each other.
    seen: Vec<Vec<u32>>,
}

impl Modes {
    /// `None` unless exactly one control is on in each cell.
    fn of(problem: &Problem, schedule: &[&[bool]]) -> Option<Self> {
        let was_on = |control: &Control| control.previous.is_some_and(|run| run.on);
        let mut last = match problem.spec().cyclic {
            true => schedule.iter().position(|own| own[own.len() - 1]),
            false => problem.controls().iter().position(was_on),
        };
        let mut modes = Self {
            changes: 0,
            seen: vec![vec![0; schedule.len()]; schedule.len()],
        };
        for i in 0..problem.grid().cells() {
            let mut on = (0..schedule.len()).filter(|&k| schedule[k][i]);
            let (Some(mode), None) = (on.next(), on.next()) else {
                return None;
            };
            if let Some(last) = last.filter(|&last| last != mode) {
                modes.changes += 1;
                modes.seen[last][mode] += 1;
            }
            last = Some(mode);
        }
        Some(modes)
    }
}
