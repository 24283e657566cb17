//! The pictures of the gallery: each model relaxed in turn, while the gallery is open.

use std::sync::Arc;

use super::growing::Growing;
use crate::app::gallery::{Entry, MODELS};
use crate::model::relax::{self, Start};
use crate::model::simulate::{Detail, trajectory};
use crate::model::{Dynamics, Trajectory};
use crate::problem::{Error, Problem};
use crate::work::{Meter, Progress};

#[derive(Debug)]
pub struct Exhibit {
    pub problem: Problem,
    pub path: Trajectory,
}

/// In the order of the entries.
pub type Showcase = Growing<Option<Arc<Exhibit>>>;

pub fn start() -> Showcase {
    Growing::new(|found, meter| async move {
        for entry in MODELS.iter() {
            let exhibit = exhibit(entry, &meter).await.ok();
            found.with(|found| found.push(exhibit.map(Into::into)));
        }
    })
}

async fn exhibit(entry: &Entry, meter: &Meter) -> Result<Exhibit, Error> {
    let mut task = relax::start(&entry.problem()?, Start::Cold, Progress::default())?;
    while !task.advance(2000) {
        meter.spend(2000).await;
    }
    let problem = task.finish()?.problem;
    let value = |k: usize, cell: usize| problem.controls()[k].relaxed[cell];
    let path = trajectory(
        &Dynamics::of(&problem)?,
        problem.grid(),
        &value,
        Detail::Plot,
        meter,
    )
    .await?;
    Ok(Exhibit { problem, path })
}
