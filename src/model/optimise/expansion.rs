//! The cost to go near a trajectory, under its own controls.

use std::sync::Arc;

use super::iterate::{Derivatives, Iterate, Values};
use super::points::Points;
use super::riccati::Quadratic;
use super::shooting::{At, Shooting};
use super::transcription::Transcription;
use crate::model::plan::Plan;
use crate::work::Meter;

/// At each point, for a transcription that holds the binary controls and the horizon. `states` has them
/// point by point. A final equation counts as a parabola that rises by `price` times its breach when
/// that is a tenth of its scale.
pub async fn cost_to_go(
    of: &Arc<Transcription>,
    plan: &Plan,
    states: Vec<f64>,
    price: f64,
    meter: &Meter,
) -> Option<Vec<Quadratic>> {
    let (cells, count, size) = (plan.grid.cells(), of.states, of.directions());
    let (mut shooting, mut points) = (
        Shooting::new(of, &plan.grid, meter).await.ok()?,
        Points::new(of, &plan.grid),
    );
    let mut iterate = Iterate {
        states,
        variables: of.variables.of(plan, 0.0),
        costates: vec![0.0; cells * count],
        duals: vec![0.0; 2 * points.rows.len()],
        ..Iterate::default()
    };
    let (mut values, mut derivatives) = (Values::default(), Derivatives::default());
    let (mut to_go, mut room, zeros) = (
        vec![Quadratic::default(); cells + 1],
        Vec::new(),
        vec![0.0; count],
    );
    // The first round finds the costates, which weight the curvature in the second.
    for _ in 0..2 {
        let at = At {
            iterate: &iterate,
            held: &plan.controls,
            widths: [1e-2; 2],
        };
        points.evaluate(at, &mut values, meter).await;
        points.differentiate(at, &mut derivatives, meter).await;
        shooting.differentiate(at, &mut derivatives, meter).await;
        let hessian = &derivatives.hessians_at_points[(cells - 1) * count * count..];
        to_go[cells].set(&derivatives.gradient_of_final_cost, hessian);
        for (i, row) in points
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.is_equality)
        {
            let curvature = 20.0 * price / row.scale;
            to_go[cells].add_along(
                &derivatives.gradients[i * count..][..count],
                curvature * values.excesses[i],
                curvature,
            );
        }
        for cell in (0..cells).rev() {
            let (own, after) = to_go[cell..].split_at_mut(1);
            let (jacobian, gradient) = derivatives.of_cell(cell, count, size);
            own[0].set(
                gradient,
                &derivatives.hessians[cell * size * size..][..size * size],
            );
            own[0].add_through(&after[0], jacobian, &zeros, &mut room);
            (0..count).for_each(|i| iterate.costates[cell * count + i] = after[0].slope(i, &[]));
            meter.spend(8 + count * size * size / 24).await;
        }
    }
    Some(to_go)
}
