//! Outer convexification: what an equation means at a fraction of a binary control.

use super::expression::Operation::{Add, Multiply};
use super::expression::{Graph, Id};
use crate::problem::{Error, within};

/// The weighted mean of `root` over the binary values of the controls. Where they enter linearly,
/// that is `root` itself.
pub fn convexified(
    graph: &mut Graph,
    mut root: Id,
    controls: &[Id],
    is_sos1: bool,
    place: &str,
    most_nodes: usize,
) -> Result<Id, Error> {
    let mean = |root: Id, weighted: &[(Id, Vec<(Id, f64)>)], graph: &mut Graph| {
        let mut sum = graph.constant(0.0);
        for (weight, values) in weighted {
            let at_values = graph.with_values(root, values);
            let term = graph.apply(Multiply, *weight, at_values);
            sum = graph.apply(Add, sum, term);
        }
        within(place, graph.nodes.len(), most_nodes, "operations").map(|()| sum)
    };
    if is_sos1 && !graph.is_affine(root, controls) {
        let alone = |mode: Id| {
            controls
                .iter()
                .map(|&control| (control, f64::from(control == mode)))
                .collect()
        };
        return mean(
            root,
            &controls
                .iter()
                .map(|&mode| (mode, alone(mode)))
                .collect::<Vec<_>>(),
            graph,
        );
    }
    for &control in controls {
        if !graph.is_affine(root, &[control]) {
            let off = graph.complement(control);
            root = mean(
                root,
                &[(off, vec![(control, 0.0)]), (control, vec![(control, 1.0)])],
                graph,
            )?;
        }
    }
    Ok(root)
}
