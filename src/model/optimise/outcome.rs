//! An iterate as states and controls of the model.

use super::solver::Solver;
use crate::model::integrate::Stepper;
use crate::model::linear::add;
use crate::model::plan::Plan;
use crate::problem::Grid;
use crate::work::Meter;

impl Solver {
    /// Each state of the model at each point.
    pub fn states(&self) -> Vec<Vec<f64>> {
        let of_state = |i: usize| {
            Vec::from_iter(
                self.iterate
                    .states
                    .iter()
                    .skip(i)
                    .step_by(self.of.states)
                    .copied(),
            )
        };
        (0..self.of.dynamics.states()).map(of_state).collect()
    }

    fn stretched_grid(&self) -> Grid {
        let stretch = (self.of.stretch).map_or(1.0, |(lower, upper)| {
            self.iterate.states[self.of.states - 1].clamp(lower, upper)
        });
        self.grid.stretched(stretch * self.grid.horizon())
    }

    fn controls(&self, cell: usize, changes: &[f64], tidy: fn(f64) -> f64) -> Vec<f64> {
        let count = self.of.variables.count();
        let mut variables = self.iterate.variables[cell * count..][..count].to_vec();
        add(&mut variables, &1.0, changes);
        (self.of.variables).controls(
            &variables,
            self.held.iter().map(|values| values[cell]),
            tidy,
        )
    }

    /// The controls of the iterate, without what is left of the barrier.
    pub fn plan(&self) -> Plan {
        let tidy = |share: f64| {
            if (1e-7..1.0 - 1e-7).contains(&share) {
                (share * 1e10).round() / 1e10
            } else {
                share.round()
            }
        };
        let cells =
            Vec::from_iter((0..self.grid.cells()).map(|cell| self.controls(cell, &[], tidy)));
        self.of.variables.plan(self.stretched_grid(), &cells)
    }

    /// Controls that keep one unbroken trajectory near the iterate, by the feedback of the last step. An
    /// unstable model would magnify the least defect, and needs all their digits.
    pub async fn steered_plan(&self, meter: &Meter) -> Plan {
        let (mut plan, of) = (self.plan(), &self.of);
        let mut stepper = Stepper::<f64>::new(&of.dynamics.holding(&plan.continuous), &plan.grid);
        let (mut point, mut cells, own) = (stepper.start(), Vec::new(), of.dynamics.states());
        for (cell, to_go) in self.to_go.iter().enumerate().take(self.grid.cells()) {
            let states = point[..own]
                .iter()
                .zip(&self.iterate.states[cell * of.states..]);
            let mut step = Vec::from_iter(states.map(|(state, aim)| state - aim));
            step.resize(of.states, 0.0);
            (of.states..of.directions()).for_each(|_| step.push(to_go.response_to(&step)));
            if !step.iter().all(|change| change.is_finite()) {
                return plan;
            }
            let values = self.controls(cell, &step[of.states..], |share| share);
            for (k, &value) in values.iter().enumerate() {
                *match k.checked_sub(of.dynamics.controls) {
                    None => stepper.control(k),
                    Some(k) => &mut stepper.dynamics.continuous[k].to_mut()[cell],
                } = value;
            }
            stepper.cross(cell, &mut point, meter).await;
            cells.push(values);
        }
        if !cells.is_empty() {
            plan = of.variables.plan(plan.grid, &cells);
        }
        plan
    }
}
