//! How each label came about: a tree of the points at which its pattern changed.

use super::layer::Label;
use crate::rounding::exact::trial::group::Run;

/// The trail is first swept at this many runs.
const FIRST_SWEEP: usize = 1 << 16;
const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Trail {
    /// Each run, and the place of the one before it.
    runs: Vec<(Run, u32)>,
    kept: usize,
}

impl Trail {
    pub fn open(&mut self, values: u32) -> u32 {
        self.runs.push((Run { start: 0, values }, NONE));
        self.runs.len() as u32 - 1
    }

    /// Records the pattern that each of `labels` has in `cell`. Returns how many runs are in use.
    pub fn extend(&mut self, labels: &mut [Label], cell: usize) -> usize {
        for label in &mut *labels {
            if self.runs[label.trail as usize].0.values != label.values {
                let run = Run {
                    start: cell as u32,
                    values: label.values,
                };
                self.runs.push((run, label.trail));
                label.trail = self.runs.len() as u32 - 1;
            }
        }
        if self.runs.len() > FIRST_SWEEP + 2 * self.kept {
            self.sweep(labels);
        }
        self.kept
    }

    /// Forgets the runs that lead to no label. A run always comes after the one before it.
    fn sweep(&mut self, labels: &mut [Label]) {
        let mut places = vec![NONE; self.runs.len()];
        for label in &*labels {
            let mut at = label.trail;
            while places.get(at as usize) == Some(&NONE) {
                (places[at as usize], at) = (0, self.runs[at as usize].1);
            }
        }
        self.kept = 0;
        for at in 0..self.runs.len() {
            if places[at] != NONE {
                let (run, before) = self.runs[at];
                self.runs[self.kept] = (run, places.get(before as usize).copied().unwrap_or(NONE));
                places[at] = self.kept as u32;
                self.kept += 1;
            }
        }
        self.runs.truncate(self.kept);
        labels
            .iter_mut()
            .for_each(|label| label.trail = places[label.trail as usize]);
    }

    pub fn runs_of(&self, label: &Label) -> Vec<Run> {
        let at = |place: u32| self.runs.get(place as usize);
        let back = std::iter::successors(at(label.trail), |&&(_, before)| at(before));
        let mut runs = Vec::from_iter(back.map(|&(run, _)| run));
        runs.reverse();
        runs
    }
}
