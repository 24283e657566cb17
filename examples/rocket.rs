//! Goddard's rocket, with bounds, a final value and a free horizon: rounding breaks a constraint, and
//! refining repairs it. The model is that of COPS 3.0.
//!
//! `cargo run --release --example rocket`

use switchback::{Error, Method, Model, State, refine, relax, simulate, solve};

fn main() -> Result<(), Error> {
    let states = [
        State::new("h", 1.0, "v").lower(1.0),
        State::new("v", 0.0, "(thrust w - 310 v² exp(500(1 - h)))/m - 1/h²").lower(0.0),
        State::new("m", 1.0, "-2 thrust w")
            .lower(0.6)
            .final_value(0.6),
    ];
    let model = Model::new(states, &["w"], "0", 0.2)
        .final_cost("1 - h")
        .parameter("thrust", 3.5)
        .free_horizon(0.05, 1.0);

    let relaxed = relax(&model, 100)?;
    println!("relaxed  Φ = {:.6}", relaxed.objective);

    let mut limited = relaxed.problem.spec().clone();
    limited.controls[0].max_switches = Some(5);
    let problem = limited.build()?;
    let rounded = solve(&problem, Method::Exact);
    let values = Vec::from_iter(rounded.controls[0].binary.iter().map(|&on| f64::from(on)));
    for breach in simulate(&problem, &[values])?.breaches {
        println!("rounding breaks {breach}");
    }

    let solution = refine(&problem)?;
    if let Some((phi, refined)) = solution.objective.zip(solution.refined) {
        println!("refined  Φ = {phi:.6}, violation {:.0e}", refined.violation);
    }
    Ok(())
}
