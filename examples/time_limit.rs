//! A hard problem under a time limit, which Enter cuts short.
//!
//! `cargo run --release --example time_limit`

use std::time::Duration;
use std::{io, thread};

use switchback::{Budget, Cancel, Control, Coupling, Error, Method, Problem, solve_within};

const MODES: u32 = 7;

/// The share of mode `k` in cell `i`.
fn share(k: u32, i: u32) -> f64 {
    let weight = |k: u32| 1.05 + (f64::from(i) / f64::from(37 + 11 * k) + f64::from(k * k)).sin();
    weight(k) / (0..MODES).map(weight).sum::<f64>()
}

fn main() -> Result<(), Error> {
    let mut modes = Problem::builder().coupling(Coupling::Sos1);
    for k in 0..MODES {
        let relaxed: Vec<f64> = (0..3000).map(|i| share(k, i)).collect();
        modes = modes.control(Control::new(relaxed).max_switches(14));
    }

    let cancel = Cancel::new();
    let budget = Budget::time_limit(Duration::from_secs(2)).cancelled_by(&cancel);
    thread::spawn(move || {
        if let Some(Ok(_)) = io::stdin().lines().next() {
            cancel.cancel();
        }
    });

    let solution = solve_within(&modes.build()?, Method::Exact, &budget);
    println!(
        "{}: no schedule has an η below {:.2}",
        solution.status.name(),
        solution.lower_bound
    );
    if let Some(eta) = solution.eta {
        println!("The best found has η = {eta:.2}");
    }
    Ok(())
}
