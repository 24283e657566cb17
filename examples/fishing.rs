//! The paper's three steps on its fishing problem: relax, round, and refine.
//!
//! `cargo run --release --example fishing`

use switchback::{Error, Method, Model, State, refine, relax, simulate, solve};

fn main() -> Result<(), Error> {
    let prey = State::new("x", 0.5, "x - x*y - 0.4*x*w");
    let predators = State::new("y", 0.7, "-y + x*y - 0.2*y*w");
    let model = Model::new([prey, predators], &["w"], "(x-1)^2 + (y-1)^2", 12.0);

    let relaxed = relax(&model, 50)?;
    println!("relaxed  Φ = {:.4}", relaxed.objective);

    let mut limited = relaxed.problem.spec().clone();
    limited.controls[0].max_switches = Some(4);
    let problem = limited.build()?;
    let rounded = solve(&problem, Method::Exact);
    let values: Vec<f64> = rounded.controls[0]
        .binary
        .iter()
        .map(|&on| on.into())
        .collect();
    println!(
        "rounded  Φ = {:.4}",
        simulate(&problem, &[values])?.objective
    );

    if let Some(phi) = refine(&problem)?.objective {
        println!("refined  Φ = {phi:.4}");
    }
    Ok(())
}
