//! The integrators. They move a *point*: a register for each state, and one for the cost so far.

use super::dynamics::Dynamics;
use super::linear;
use super::tape::{Machine, Numbers, add, each};
use crate::problem::{Error, Grid, Integrator, number};
use crate::work::Meter;

/// A state this large has blown up.
const HUGE: f64 = 1e100;
/// A horizon is cut into about this many pieces, so that plots are smooth, or into more, so that
/// slices are short.
const PIECES: usize = 250;
const MOST_COST_OF_A_PIECE: usize = 100_000;

/// Some equal steps within one cell.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    start: f64,
    step: f64,
    steps: usize,
}

impl Piece {
    pub fn end(self) -> f64 {
        self.start + self.step * self.steps as f64
    }
}

#[derive(Debug)]
pub struct Stepper {
    pub dynamics: Dynamics,
    grid: Grid,
    rates: Machine,
    final_cost: Machine,
    /// Room for the stages of a step.
    stages: [Vec<f64>; 3],
    /// For Newton's method in an implicit step, once plain iteration has failed.
    jacobian: Option<Machine>,
    /// On plain numbers, the first thing that went wrong.
    pub fault: Option<Error>,
}

impl Stepper {
    pub fn new(dynamics: &Dynamics, grid: &Grid, numbers: Numbers) -> Self {
        Self {
            dynamics: dynamics.clone(),
            grid: grid.clone(),
            rates: Machine::new(&dynamics.rates, numbers),
            final_cost: Machine::new(&dynamics.final_cost, numbers),
            stages: [(); 3].map(|()| vec![0.0; (dynamics.states() + 1) * numbers.width()]),
            jacobian: None,
            fault: None,
        }
    }

    /// The point with these values, in every lane or with no derivatives. The cost may be left out.
    pub fn point(&self, values: &[f64]) -> Vec<f64> {
        let (numbers, mut point) = (self.rates.numbers, vec![0.0; self.stages[0].len()]);
        point
            .chunks_mut(numbers.width())
            .zip(values)
            .for_each(|(register, &value)| register[..numbers.values()].fill(value));
        point
    }

    pub fn control(&mut self, k: usize) -> &mut [f64] {
        self.rates.register(self.dynamics.states() + k)
    }

    /// Turns on, in one lane, the controls whose bits are set.
    pub fn set_controls(&mut self, lane: usize, values: u32) {
        (0..self.dynamics.controls)
            .for_each(|k| self.control(k)[lane] = f64::from(values >> k & 1));
    }

    /// The steps of a cell. They are shared out by length, so that their total is as asked.
    pub fn pieces(&self, cell: usize) -> impl Iterator<Item = Piece> + use<> {
        let (from, to) = (self.grid.points()[cell], self.grid.points()[cell + 1]);
        let before = |time: f64| {
            ((time - self.grid.start()) / self.grid.horizon() * self.dynamics.steps as f64 + 0.499)
                as usize
        };
        let steps = (before(to) - before(from)).max(1);
        let step = (to - from) / steps as f64;
        let most = self
            .dynamics
            .steps
            .div_ceil(PIECES)
            .min(MOST_COST_OF_A_PIECE.div_ceil(self.rates.cost()));
        let piece = move |done: usize| Piece {
            start: from + step * done as f64,
            step,
            steps: most.min(steps - done),
        };
        (0..steps).step_by(most).map(piece)
    }

    /// Moves `point` across a cell, under the controls that have been set.
    pub async fn cross(&mut self, cell: usize, point: &mut [f64], meter: &Meter) {
        for piece in self.pieces(cell) {
            meter.spend(self.advance(piece, point)).await;
        }
    }

    /// Returns the work done, in steps of a meter.
    pub fn advance(&mut self, piece: Piece, point: &mut [f64]) -> usize {
        let time = |i: usize| piece.start + piece.step * i as f64;
        let mut stages = std::mem::take(&mut self.stages);
        let mut runs = 0;
        if self.dynamics.integrator == Integrator::Rk4 {
            (0..piece.steps)
                .for_each(|i| self.runge_kutta(time(i), piece.step, point, &mut stages));
            runs = 4 * piece.steps;
        } else {
            let [rates, guess, residual] = &mut stages;
            let cost = point.len() - self.rates.numbers.width();
            self.evaluate(time(0), point, rates);
            for i in 1..=piece.steps {
                add(&mut point[cost..], piece.step / 2.0, &rates[cost..]);
                if self.dynamics.integrator == Integrator::ImplicitEuler {
                    runs += self.implicit_step(
                        time(i),
                        piece.step,
                        &mut point[..cost],
                        [rates, guess, residual],
                    );
                } else {
                    add(&mut point[..cost], piece.step, rates);
                }
                self.evaluate(time(i), point, rates);
                add(&mut point[cost..], piece.step / 2.0, &rates[cost..]);
            }
            runs += piece.steps + 1;
        }
        self.stages = stages;
        1 + runs * self.rates.cost() / 16
    }

    /// Φ of a point at the end of the horizon, as a register.
    pub fn objective(&mut self, point: &[f64]) -> Vec<f64> {
        let (states, cost) = point.split_at(point.len() - self.rates.numbers.width());
        self.final_cost.run(self.grid.end(), states);
        let sum: Vec<f64> = cost
            .iter()
            .zip(self.final_cost.output(0))
            .map(|(a, b)| a + b)
            .collect();
        if self.rates.numbers == Numbers::PLAIN && !sum[0].is_finite() {
            self.fail(
                self.grid.end(),
                self.final_cost
                    .first_failure()
                    .and_then(|operation| operation.complaint()),
            );
        }
        sum
    }

    /// Sets `rates` to the derivative of `point`.
    pub fn evaluate(&mut self, time: f64, point: &[f64], rates: &mut [f64]) {
        let width = self.rates.numbers.width();
        let states = &point[..self.dynamics.states() * width];
        self.rates.run(time, states);
        if self.rates.numbers != Numbers::PLAIN {
            return rates
                .chunks_mut(width)
                .enumerate()
                .for_each(|(i, rate)| rate.copy_from_slice(self.rates.output(i)));
        }
        let mut size = 0.0;
        for (i, rate) in rates.iter_mut().enumerate() {
            *rate = self.rates.output(i)[0];
            size += rate.abs();
        }
        if size.is_nan() || size > HUGE {
            let is_moderate = states.iter().all(|state| state.abs() < 1e20);
            self.fail(
                time,
                self.rates
                    .first_failure()
                    .filter(|_| is_moderate)
                    .and_then(|operation| operation.complaint()),
            );
        }
    }

    #[cold]
    fn fail(&mut self, time: f64, complaint: Option<&str>) {
        let time = number(format!("{time:.3e}").parse().unwrap_or(time));
        self.fault.get_or_insert_with(|| {
            Error::malformed(
                "The model",
                format!("{} at t = {time}", complaint.unwrap_or("blows up")),
            )
        });
    }

    fn runge_kutta(
        &mut self,
        time: f64,
        step: f64,
        point: &mut [f64],
        [rates, stage, sum]: &mut [Vec<f64>; 3],
    ) {
        self.evaluate(time, point, sum);
        each(stage, point, sum, |x, rate| x + step / 2.0 * rate);
        for reach in [step / 2.0, step] {
            self.evaluate(time + step / 2.0, stage, rates);
            add(sum, 2.0, rates);
            each(stage, point, rates, |x, rate| x + reach * rate);
        }
        self.evaluate(time + step, stage, rates);
        add(sum, 1.0, rates);
        add(point, step / 6.0, sum);
    }

    /// Solves x = `states` + step · f(x) for the new states, and returns the runs that it took.
    /// Plain iteration does for most models. Derivatives converge with the values.
    fn implicit_step(
        &mut self,
        time: f64,
        step: f64,
        states: &mut [f64],
        [rates, guess, change]: [&mut Vec<f64>; 3],
    ) -> usize {
        let (guess, change) = (&mut guess[..states.len()], &mut change[..states.len()]);
        let (fault, mut last, mut runs) = (self.fault.clone(), f64::INFINITY, 0);
        guess.copy_from_slice(states);
        for round in 0..60 {
            self.evaluate(time, guess, rates);
            each(change, states, rates, |x, rate| x + step * rate);
            add(change, -1.0, guess);
            runs += 1 + self.newton_change(time, step, guess, change);
            add(guess, 1.0, change);
            let largest = |values: &[f64]| {
                values
                    .iter()
                    .fold(0.0, |most: f64, value| most.max(value.abs()))
            };
            let size = largest(change);
            if self.jacobian.is_none()
                && (size > last / 4.0 && size > 1e-12 * largest(guess) || self.fault != fault)
            {
                self.jacobian = Some(Machine::new(
                    &self.dynamics.rates,
                    Numbers::Jets(self.dynamics.states()),
                ));
                self.fault.clone_from(&fault);
                guess.copy_from_slice(states);
            } else if size <= 1e-14 * largest(guess)
                || round > 0 && size >= last && size <= 1e-10 * largest(guess)
            {
                states.copy_from_slice(guess);
                return runs;
            }
            last = size;
        }
        // Only the lanes that have not settled are lost.
        each(states, guess, change, |x, change| {
            if change.abs() <= 1e-9 * x.abs() {
                x
            } else {
                f64::NAN
            }
        });
        self.fail(
            time,
            Some("has an implicit step with no solution; it may blow up, or need more steps"),
        );
        runs
    }

    /// Turns a residual into the change that Newton's method makes, if that is in use.
    fn newton_change(&mut self, time: f64, step: f64, guess: &[f64], change: &mut [f64]) -> usize {
        let Some(jacobian) = &mut self.jacobian else {
            return 0;
        };
        let (count, numbers) = (self.dynamics.states(), self.rates.numbers);
        let (width, jet) = (numbers.width(), jacobian.numbers.width());
        let mut seeds = vec![0.0; count * jet];
        for lane in 0..numbers.values() {
            for i in 0..count {
                (seeds[i * jet], seeds[i * jet + 1 + i]) = (guess[i * width + lane], 1.0);
            }
            (count..count + self.dynamics.controls)
                .for_each(|k| jacobian.register(k)[0] = self.rates.register(k)[lane]);
            jacobian.run(time, &seeds);
            let slope = |i: usize, j: usize| {
                Some(jacobian.output(i)[1 + j])
                    .filter(|slope| slope.is_finite())
                    .unwrap_or(0.0)
            };
            let mut matrix: Vec<f64> = (0..count * count)
                .map(|at| {
                    f64::from(at / count == at % count) - step * slope(at / count, at % count)
                })
                .collect();
            let own = |at: &usize| numbers.values() == 1 || at % width == lane;
            let mut sides: Vec<f64> = (0..change.len()).filter(own).map(|at| change[at]).collect();
            let is_regular = linear::solve(&mut matrix, count, &mut sides, false);
            (0..change.len())
                .filter(own)
                .zip(sides)
                .for_each(|(at, side)| change[at] = if is_regular { side } else { f64::NAN });
        }
        numbers.values() * (jacobian.cost() + 100) / self.rates.cost()
    }
}
