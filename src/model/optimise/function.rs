//! Some outputs of a graph, with their sparse first and second derivatives.

use std::sync::Arc;

use crate::model::expression::{Graph, Id, Tape};
use crate::problem::{Error, within};
use crate::work::Meter;

/// At 128 bytes a register, a machine for so many takes 64 MB.
const MOST_NODES: usize = 500_000;

#[derive(Debug)]
pub struct Function {
    pub values: Arc<Tape>,
    /// The entries of the Jacobian.
    pub slopes: Arc<Tape>,
    /// Those again, and then the entries of the Hessian of the weighted sum of the outputs.
    pub curvature: Arc<Tape>,
    /// The output and the direction of each entry.
    pub jacobian: Vec<(usize, usize)>,
    /// The two directions of each entry, of which the first is not the lesser.
    pub hessian: Vec<(usize, usize)>,
}

impl Function {
    /// `directions` and `weights` are inputs of the graph.
    pub async fn new(
        graph: &mut Graph,
        outputs: &[Id],
        directions: &[Id],
        weights: &[Id],
        meter: &Meter,
    ) -> Result<Self, Error> {
        let gradient = graph.gradient(outputs, weights, directions);
        let zero = graph.constant(0.0);
        let (mut jacobian, mut hessian, mut first, mut second) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (j, &direction) in directions.iter().enumerate() {
            let slopes = graph.slopes(&[outputs, &gradient[j..]].concat(), direction);
            for (i, slope) in slopes
                .into_iter()
                .enumerate()
                .filter(|entry| entry.1 != zero)
            {
                let (places, entries, row) = match i.checked_sub(outputs.len()) {
                    None => (&mut jacobian, &mut first, i),
                    Some(below) => (&mut hessian, &mut second, j + below),
                };
                places.push((row, j));
                entries.push(slope);
            }
            within(
                "The model, with its derivatives,",
                graph.nodes.len(),
                MOST_NODES,
                "operations",
            )?;
            meter.spend(graph.nodes.len()).await;
        }
        Ok(Self {
            values: Tape::new(graph, outputs).into(),
            slopes: Tape::new(graph, &first).into(),
            curvature: Tape::new(graph, &[first, second].concat()).into(),
            jacobian,
            hessian,
        })
    }
}
