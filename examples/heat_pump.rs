//! A day of a heat pump: how many switches are worth having, and the schedule for six.
//!
//! `cargo run --example heat_pump`

use std::f64::consts::TAU;

use switchback::{Budget, Control, Error, Method, Problem, Tradeoff, solve};

fn main() -> Result<(), Error> {
    let hours: Vec<f64> = (0..=96).map(|quarter| f64::from(quarter) / 4.0).collect();
    let demand: Vec<f64> = hours[..96]
        .iter()
        .map(|hour| 0.4 + 0.3 * (TAU * (hour - 5.0) / 24.0).cos())
        .collect();
    let compressor = Control::new(demand)
        .max_switches(6)
        .min_up(1.5)
        .min_down(1.0)
        .fixed(17.0..19.0, false)
        .previous(false, 0.5);
    let problem = Problem::builder()
        .time(hours.clone())
        .control(compressor)
        .build()?;

    let mut curve = Tradeoff::new(&problem, 0, 0..=10)?;
    Budget::unlimited().run(|steps| curve.advance(steps));
    for point in curve.points() {
        if let Some(eta) = point.eta {
            println!(
                "{:2} switches: at most {:3.0} minutes off target",
                point.max_switches,
                60.0 * eta
            );
        }
    }

    let solution = solve(&problem, Method::Exact);
    let mut cell = 0;
    for run in solution.controls[0].binary.chunk_by(|a, b| a == b) {
        println!(
            "{} from {:.2} h",
            if run[0] { "on " } else { "off" },
            hours[cell]
        );
        cell += run.len();
    }
    Ok(())
}
