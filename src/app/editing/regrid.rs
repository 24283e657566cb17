//! Moving the relaxed controls to another grid, by averaging their source over each new cell.

use super::document::{Document, Source, Spacing};
use crate::problem::{Error, Grid, SAME_POINT, Series, Spec, average, number};

/// The most cells that the slider offers. Imported data may have more.
pub const MOST_SLIDER_CELLS: usize = 10_000;

/// The number of cells at a share of the way along their slider, which is logarithmic: two
/// significant digits are as fine as a pointer can choose.
pub fn cells_at(share: f64) -> usize {
    let cells = 2.0 * (MOST_SLIDER_CELLS as f64 / 2.0).powf(share.clamp(0.0, 1.0));
    let step = 10_f64.powf((cells.log10().floor() - 1.0).max(0.0));
    ((cells / step).round() * step) as usize
}

pub fn share_of(cells: usize) -> f64 {
    (cells as f64 / 2.0).log(MOST_SLIDER_CELLS as f64 / 2.0)
}

impl Document {
    pub(super) fn regrid(&mut self, spec: &mut Spec, cells: usize) {
        let (source, grid) = (current_source(self), self.problem.grid());
        let mut time = points(&self.spacing, cells, grid.start(), grid.end());
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= grid.round_off();
        let is_home =
            time.len() == source.time.len() && time.iter().zip(&*source.time).all(is_near);
        if is_home {
            time = source.time.clone();
        }
        for (control, values) in spec.controls.iter_mut().zip(&source.relaxed) {
            control.relaxed = average(&source.time, values, &time);
        }
        for values in &mut spec.continuous {
            *values = average(grid.points(), values, &time);
        }
        spec.time = Some(time);
        self.source = (!is_home).then_some(source);
    }

    /// Scales the time axis, with the curves and windows on it. Durations stay as they are.
    pub(super) fn stretch(&mut self, spec: &mut Spec, horizon: f64) -> Result<(), Error> {
        if !(1e-100..=1e100).contains(&horizon) {
            return Err(Error::invalid(
                "horizon",
                number(horizon),
                "a number above 0",
            ));
        }
        let grid = self.problem.grid().clone();
        let moved = |time: f64| grid.start() + (time - grid.start()) / grid.horizon() * horizon;
        let all_moved = |times: &[f64]| times.iter().copied().map(moved).collect::<Series>();
        if let Spacing::Own(own) = &mut self.spacing {
            *own = all_moved(own);
        }
        if let Some(source) = &mut self.source {
            source.time = all_moved(&source.time);
        }
        for window in spec.controls.iter_mut().flat_map(|c| &mut c.fixed) {
            (window.from, window.to) = (moved(window.from), moved(window.to));
        }
        for quota in spec.controls.iter_mut().flat_map(|c| &mut c.quotas) {
            (quota.from, quota.to) = (moved(quota.from), moved(quota.to));
        }
        let (start, end) = (grid.start(), moved(grid.end()));
        spec.time = Some(match self.spacing {
            Spacing::Own(_) => all_moved(grid.points()),
            _ => points(&self.spacing, grid.cells(), start, end),
        });
        Ok(())
    }
}

/// The points of `cells` cells from `start` to `end`.
pub fn points(spacing: &Spacing, cells: usize, start: f64, end: f64) -> Series {
    // Whole weights give the cells a common step, on which the search is quickest.
    let weight: fn(usize, usize) -> usize = match spacing {
        Spacing::Even => return Grid::even_points(start, end, cells),
        Spacing::Own(own) => return like(own, cells),
        Spacing::Growing => |i, cells| 1 + 6 * i / cells,
        Spacing::Irregular => |i, _| 1 + ((i as u32 + 1).wrapping_mul(0x9E37_79B9) >> 30) as usize,
    };
    let total: usize = (0..cells).map(|i| weight(i, cells)).sum();
    let mut before = 0;
    let starts = (0..cells).map(|i| {
        let point = start + (end - start) * before as f64 / total as f64;
        before += weight(i, cells);
        point
    });
    starts.chain([end]).collect()
}

/// Points that are dense where `own` is dense.
fn like(own: &Series, cells: usize) -> Series {
    let point = |i: usize| {
        let scaled = i as u64 * (own.len() as u64 - 1);
        let (whole, rest) = ((scaled / cells as u64) as usize, scaled % cells as u64);
        match rest {
            0 => own[whole],
            _ => own[whole] + (own[whole + 1] - own[whole]) * rest as f64 / cells as f64,
        }
    };
    (0..=cells).map(point).collect()
}

/// The source of `document`, in which the cells drawn over since it was taken are replaced.
fn current_source(document: &Document) -> Source {
    let (grid, controls) = (document.problem.grid(), document.problem.controls());
    let Some(source) = &document.source else {
        return Source {
            time: grid.points().to_vec().into(),
            relaxed: controls.iter().map(|c| c.relaxed.clone()).collect(),
        };
    };
    let onto = |time: &[f64]| -> Vec<Series> {
        let averaged = |values: &Series| average(&source.time, values, time);
        source.relaxed.iter().map(averaged).collect()
    };
    let untouched = onto(grid.points());
    let is_drawn = |i: usize| {
        let differs = |k: usize| (controls[k].relaxed[i] - untouched[k][i]).abs() > 1e-9;
        (0..controls.len()).any(differs)
    };
    if !(0..grid.cells()).any(is_drawn) {
        return source.clone();
    }

    let near = SAME_POINT * grid.horizon();
    let (mut time, mut drawn_cells) = (Vec::new(), Vec::new());
    for (i, cell) in grid.points().windows(2).enumerate() {
        time.push(cell[0]);
        if is_drawn(i) {
            drawn_cells.push((time.len() - 1, i));
        } else {
            let inside = &source.time[source.time.partition_point(|&t| t <= cell[0] + near)..];
            time.extend(inside.iter().take_while(|&&t| t < cell[1] - near));
        }
    }
    time.push(grid.end());
    let mut relaxed = onto(&time);
    for (values, control) in relaxed.iter_mut().zip(controls) {
        for &(piece, cell) in &drawn_cells {
            values.to_mut()[piece] = control.relaxed[cell];
        }
    }
    let time = time.into();
    Source { time, relaxed }
}
