//! Whose turn it is. All long work on a thread, the page's and the scripts', takes turns here.

use super::budget::Budget;

/// How long one turn may keep the thread.
pub const TURN_MS: f64 = 8.0;

/// How many turns a job gets in each round. None gets none, so no job can starve another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Priority {
    /// The user can do little until it ends.
    Awaited = 8,
    /// It is the answer to what was asked.
    Answer = 2,
    Background = 1,
}

/// Anything that can advance under a budget.
pub trait Job {
    /// `None` while it has nothing to do, or is stopped.
    fn priority(&self) -> Option<Priority>;

    fn advance(&mut self, budget: &Budget);
}

/// Jobs stay with whoever wants their results, and are lent for a turn. So a job whose input has
/// changed is simply dropped, and needs no cancelling.
pub type Lent<'a> = Vec<&'a mut (dyn Job + 'static)>;

#[derive(Debug, Default)]
pub struct Scheduler {
    turns: usize,
}

impl Scheduler {
    /// Lets one of `jobs` spend `budget`. Returns false if none has anything to do.
    pub fn turn(&mut self, jobs: Lent, budget: &Budget) -> bool {
        let share = |job: &dyn Job| job.priority().map_or(0, |priority| priority as usize);
        let round: usize = jobs.iter().map(|job| share(*job)).sum();
        let Some(mut place) = self.turns.checked_rem(round) else {
            self.turns = 0;
            return false;
        };
        self.turns = place + 1;
        for job in jobs {
            match place.checked_sub(share(job)) {
                Some(later) => place = later,
                None => {
                    job.advance(budget);
                    break;
                }
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Counter {
        priority: Priority,
        left: usize,
    }

    impl Job for Counter {
        fn priority(&self) -> Option<Priority> {
            (self.left > 0).then_some(self.priority)
        }

        fn advance(&mut self, _: &Budget) {
            self.left -= 1;
        }
    }

    fn left_after(turns: usize, left: [usize; 3]) -> ([usize; 3], bool) {
        let priorities = [Priority::Background, Priority::Awaited, Priority::Answer];
        let mut jobs = [0, 1, 2].map(|i| Counter {
            priority: priorities[i],
            left: left[i],
        });
        let (mut scheduler, mut has_worked) = (Scheduler::default(), false);
        for _ in 0..turns {
            let lent = jobs.iter_mut().map(|job| job as _).collect();
            has_worked = scheduler.turn(lent, &Budget::unlimited());
        }
        (jobs.map(|job| job.left), has_worked)
    }

    #[test]
    fn turns_are_shared_by_priority_and_no_job_starves() {
        assert_eq!(left_after(110, [100; 3]), ([90, 20, 80], true));
    }

    #[test]
    fn no_turn_is_lost_on_a_job_that_has_ended() {
        assert_eq!(left_after(12, [7, 2, 3]), ([0; 3], true));
        assert_eq!(left_after(13, [7, 2, 3]), ([0; 3], false));
    }
}
