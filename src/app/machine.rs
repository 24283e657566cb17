//! The state with its jobs. The web layer can look at both, and can change them only by an action.

use super::action::Action;
use super::effect::Effect;
use super::host::Host;
use super::jobs::Jobs;
use super::scene::Scene;
use super::site::Site;
use super::state::State;
use super::update::apply::update;
use crate::work::scheduler::{Lent, TURN_MS};
use crate::work::{Budget, Clock};

pub struct App {
    state: State,
    jobs: Jobs,
    clock: Clock,
}

impl App {
    pub fn new(site: Site, host: Host, clock: Clock) -> Self {
        let state = State::new(site, host);
        let jobs = Jobs::new(&state, &Budget::on(clock, TURN_MS));
        Self { state, jobs, clock }
    }

    pub fn scene(&self) -> Scene<'_> {
        Scene {
            state: &self.state,
            jobs: &self.jobs,
            answers: &self.jobs.answers,
        }
    }

    #[must_use]
    pub fn dispatch(&mut self, action: Action) -> Vec<Effect> {
        if action.reads_answers() {
            self.catch_up();
        }
        let effects = update(&mut self.state, action, &self.jobs, (self.clock)());
        self.jobs
            .follow_requests(&self.state, &Budget::on(self.clock, TURN_MS));
        effects
    }

    /// Brings the answers up to the state, within one turn's time. Once a frame is enough, however
    /// many actions there have been.
    pub fn catch_up(&mut self) {
        self.jobs
            .follow_work(&self.state, &Budget::on(self.clock, TURN_MS));
    }

    /// The jobs, for the scheduler to give one of them a turn.
    pub fn lend_jobs(&mut self) -> Lent<'_> {
        self.jobs.lend(&self.state)
    }

    /// What the jobs have come up with. Ask after each turn and each action, and dispatch them.
    #[must_use]
    pub fn take_reports(&mut self) -> Vec<Action> {
        self.jobs
            .take_reports()
            .into_iter()
            .map(Action::Report)
            .collect()
    }
}
