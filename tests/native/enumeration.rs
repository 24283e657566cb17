//! The reference for the property tests: every schedule, measured by the checker.

use switchback::{Coupling, Problem, Report, check};

/// All schedules that obey the rules, with their reports.
pub fn feasible_schedules(problem: &Problem) -> Vec<(Vec<Vec<bool>>, Report)> {
    let (cells, controls) = (problem.grid().cells(), problem.controls().len());
    let is_sos1 = problem.spec().coupling == Coupling::Sos1;
    let choices = if is_sos1 { controls } else { 1 << controls };
    let mut schedule = vec![vec![false; cells]; controls];
    let report = |mut code: usize| {
        for i in 0..cells {
            let choice = code % choices;
            code /= choices;
            for (k, binary) in schedule.iter_mut().enumerate() {
                binary[i] = if is_sos1 {
                    choice == k
                } else {
                    choice >> k & 1 == 1
                };
            }
        }
        let report = check(problem, &schedule).unwrap();
        report
            .violations
            .is_empty()
            .then(|| (schedule.clone(), report))
    };
    (0..choices.pow(cells as u32)).filter_map(report).collect()
}

pub fn feasible(problem: &Problem) -> Vec<Report> {
    feasible_schedules(problem)
        .into_iter()
        .map(|(_, report)| report)
        .collect()
}

/// The least objective, or `None` if no schedule obeys the rules.
pub fn optimum(problem: &Problem) -> Option<f64> {
    feasible(problem)
        .iter()
        .map(|report| report.objective)
        .reduce(f64::min)
}
