//! Everything that can happen to the state.

use super::dial::Dial;
use super::editing::Edit;
use super::effect::Timer;
use super::jobs::Report;
use super::state::{Dialog, Stoppable};
use super::update::entry::Entry;
use super::update::files::Files;
use super::update::filming::Filming;
use super::update::keeping::Keeping;
use super::update::keyboard::PlotKey;
use super::update::learning::Learning;
use super::update::looks::Look;
use super::update::modelling::Modelling;
use super::update::navigation::Go;
use super::update::player::Play;
use super::update::pointer::Pointer;
use super::update::presenting::Presenting;
use super::update::ruling::Ruling;
use super::update::settings::Setting;

#[derive(Clone, Debug)]
pub enum Action {
    /// A change to the work that needs no more than it says.
    Edit(Edit),
    /// One that also depends on the selected control, or on the answer on show.
    Set(Setting),
    Rule(Ruling),
    /// Text that has been confirmed in a field.
    Enter(Entry),
    /// Turns a number in the text by this many notches.
    Turn(Dial, i32),
    Undo,
    Redo,
    Pointer(Pointer),
    /// What a slider does under the pointer with this id, provided that the pointer has hold of it.
    Held(i32, Box<Action>),
    Key(PlotKey),
    Look(Look),
    Go(Go),
    Files(Files),
    Keep(Keeping),
    Model(Modelling),
    Play(Play),
    Film(Filming),
    Learn(Learning),
    Present(Presenting),
    /// Pins the result on show, or drops the one that is pinned.
    Pin,
    /// Stops long work, or resumes it.
    Toggle(Stoppable),
    /// The user has closed a dialog without using it.
    Close(Dialog),
    Dismiss,
    /// The page has started again after a crash.
    Recovered,
    /// An [`Effect::Wake`](super::Effect::Wake) has come due.
    Wake(Timer),
    Report(Report),
}

impl Action {
    /// Whether it depends on the answers, which must then be of the work as it stands.
    pub(super) fn reads_answers(&self) -> bool {
        if let Self::Held(_, action) = self {
            return action.reads_answers();
        }
        matches!(
            self,
            Self::Set(Setting::Unlimited(..) | Setting::AllUnlimited(_) | Setting::Objective(_))
                | Self::Files(Files::Save(..))
                | Self::Rule(Ruling::Add(_) | Ruling::Next(_))
                | Self::Play(_)
                | Self::Pin
                | Self::Wake(Timer::Player(_))
        )
    }
}
