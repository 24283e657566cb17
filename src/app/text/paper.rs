//! The cells of the paper's Table 2: ours beside the published.

use std::cmp::Ordering;

use crate::app::jobs::paper::{Column, Paper};
use crate::app::published::{self, LIMITS, Row};
use crate::app::words;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Block {
    /// The relaxed problem and sum-up rounding.
    Base,
    Eta,
    Rounded,
    Refined,
}

/// Our figure in a column, for the limit with this index, and a remark such as its time.
type Ours = fn(&Column, usize) -> Option<(f64, String)>;

pub struct Line {
    pub title: String,
    index: usize,
    published: Row,
    seconds: Option<Row>,
    /// The decimals to show, and the largest difference that is not a real one.
    precision: (usize, f64),
    ours: Ours,
}

const OF_PHI: (usize, f64) = (5, 1e-3);
const OF_ETA: (usize, f64) = (4, 2e-3);

impl Block {
    /// The switch limit of line `index`.
    pub fn limit(self, index: usize) -> Option<u32> {
        LIMITS.get(index).copied().filter(|_| self != Self::Base)
    }

    pub fn lines(self) -> Vec<Line> {
        let (published, seconds, precision, ours): (_, _, _, Ours) = match self {
            Self::Base => return base(),
            Self::Eta => (
                published::ETA,
                Some(published::ROUNDING_TIME),
                OF_ETA,
                |column, i| Some((column.rounded[i].eta, time(column.rounded[i].ms))),
            ),
            Self::Rounded => (published::ROUNDED_PHI, None, OF_PHI, |column, i| {
                plain(column.rounded[i].phi)
            }),
            Self::Refined => (
                published::REFINED_PHI,
                Some(published::REFINING_TIME),
                OF_PHI,
                |column, i| {
                    let &(phi, is_proved, milliseconds) = column.refined.get(i)?;
                    Some((phi, time(milliseconds) + if is_proved { " ✓" } else { "" }))
                },
            ),
        };
        let line = |index: usize| Line {
            title: format!("σ ≤ {}", LIMITS[index]),
            index,
            published: published[index],
            seconds: seconds.map(|seconds| seconds[index]),
            precision,
            ours,
        };
        (0..LIMITS.len()).map(line).collect()
    }
}

fn base() -> Vec<Line> {
    let line = |title: &str, published, seconds, precision, ours: Ours| Line {
        title: title.into(),
        index: 0,
        published,
        seconds,
        precision,
        ours,
    };
    vec![
        line(
            "Φ relaxed",
            published::RELAXED_PHI,
            Some(published::RELAXED_TIME),
            (5, 3e-5),
            |column, _| Some((column.relaxed.objective, time(column.relax_ms))),
        ),
        line(
            "Φ sum-up",
            published::SUM_UP_PHI,
            None,
            OF_PHI,
            |column, _| plain(column.sum_up.phi),
        ),
        line(
            "Switches",
            published::SUM_UP_SWITCHES,
            None,
            (0, 0.0),
            |column, _| plain(column.sum_up.switches.into()),
        ),
        line(
            "η / Δt",
            published::SUM_UP_ETA,
            None,
            OF_ETA,
            |column, _| plain(column.sum_up.eta),
        ),
    ]
}

fn plain(value: f64) -> Option<(f64, String)> {
    Some((value, String::new()))
}

fn time(milliseconds: f64) -> String {
    match milliseconds {
        ..1.0 => format!("{} ms", words::figure(milliseconds.max(0.01), 1)),
        _ => words::duration(milliseconds),
    }
}

impl Line {
    /// Our figure with its remark, the published one with its time, and how the two compare.
    pub fn cell(&self, paper: &Paper, column: usize) -> ([String; 4], Ordering) {
        let ((decimals, tolerance), published) = (self.precision, self.published[column]);
        let digits = |value: f64| format!("{value:.decimals$}");
        let seconds = self
            .seconds
            .map_or(String::new(), |seconds| match seconds[column] {
                0.0 => "< 0.01 s".into(),
                seconds => format!("{seconds} s"),
            });
        let (ours, remark, order) = match paper
            .columns
            .get(column)
            .and_then(|column| (self.ours)(column, self.index))
        {
            None => ("…".into(), String::new(), Ordering::Equal),
            Some((ours, remark)) if (ours - published).abs() <= tolerance => {
                (digits(ours), remark, Ordering::Equal)
            }
            Some((ours, remark)) => (digits(ours), remark, ours.total_cmp(&published)),
        };
        ([ours, remark, digits(published), seconds], order)
    }
}

pub fn progress(paper: &Paper) -> String {
    match paper.jobs_done() {
        Paper::JOBS => "All recomputed".into(),
        done => format!("{done} of {} solves done", Paper::JOBS),
    }
}
