//! A stand-in for the web layer: it carries out effects, draws no frames, and has a clock that ticks
//! whenever it is read, so that every run is the same.

use std::cell::Cell;
use std::collections::VecDeque;
use std::fs;
use std::rc::Rc;
use std::sync::LazyLock;

use proptest::test_runner::{Config, RngSeed};

use super::browser::Browser;
use crate::app::drag::Device;
use crate::app::effect::Timer;
use crate::app::keeping::Request;
use crate::app::parting::Parting;
use crate::app::rules::{Blank, Offer};
use crate::app::site::{Page, Site};
use crate::app::state::Message;
use crate::app::text::live::Live;
use crate::app::update::entry::{Entry, Field};
use crate::app::update::files::Files;
use crate::app::update::keeping::Keeping;
use crate::app::update::learning::Learning;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::app::update::presenting::Presenting;
use crate::app::update::ruling::Ruling;
use crate::app::{Action, App, Effect, Host, Scene, State, Typed};
use crate::formats::packed::{pack, unpack};
use crate::formats::table;
use crate::problem::{Control, Coupling, Problem, Solution, Spec};
use crate::work::scheduler::{Scheduler, TURN_MS};
use crate::work::{Budget, Progress};

thread_local! {
    static NOW: Cell<f64> = const { Cell::new(0.0) };
/// That of the device.
pub static ZONE: Cell<Option<&str>> = const { Cell::new(None) };
}

fn now() -> f64 {
    NOW.replace(NOW.get() + 0.1)
}

const HOST: Host = Host {
    zone: || ZONE.get().map(String::from),
    date: || 1.8e12 + NOW.get(),
};

/// A fixed seed, so that every run tests the same cases. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases: std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2011),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn project_file(path: &str) -> String {
    fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The JSON of a sample, as it is written today.
pub fn in_version_3(json: &str) -> String {
    let versions = [r#""version":1"#, r#""version":2"#];
    (versions.iter()).fold(json.trim().into(), |json: String, old| {
        json.replace(old, r#""version":3"#)
    })
}

/// The values of an attribute in `html`.
pub fn attributes(html: &str, name: &str) -> Vec<String> {
    let value = |rest: &str| rest.split('"').next().unwrap().replace("&amp;", "&");
    html.split(&format!(" {name}=\""))
        .skip(1)
        .map(value)
        .collect()
}

/// Each file of markup that `index.html` takes in.
pub fn markup() -> Vec<String> {
    let paths = attributes(&project_file("index.html"), "href").into_iter();
    paths
        .filter(|path| path.ends_with(".html"))
        .map(|path| project_file(&path))
        .collect()
}

pub static SITE: LazyLock<Site> = LazyLock::new(|| {
    let names = |html: &str, name| -> Vec<String> {
        attributes(html, name)
            .join(" ")
            .split_whitespace()
            .map(String::from)
            .collect()
    };
    let page = |html: &str| Page {
        name: html.split('"').next().unwrap().into(),
        link: attributes(html, "data-link").pop().unwrap_or_default(),
        curves: attributes(html, "data-curves").pop(),
        panels: [names(html, "data-panel"), names(html, "data-slot")].concat(),
        section: attributes(html, "data-section").pop(),
        questions: names(html, "data-question"),
    };
    let files = markup();
    Site {
        pages: files
            .iter()
            .flat_map(|html| html.split(" data-page=\"").skip(1).map(page))
            .collect(),
        panels: names(&files.concat(), "data-panel"),
    }
});

/// Many modes on a rough curve, which no search settles soon.
pub fn hard_problem() -> Problem {
    let share =
        |k: f64, i: f64| 1.05 + (i / (37.0 + 11.0 * k) + k * k).sin() * (i / 211.0 + k).cos();
    let modes = || (0..7).map(f64::from);
    let value = |k: f64, i: f64| share(k, i) / modes().map(|k| share(k, i)).sum::<f64>();
    let control =
        |k| Control::new(Vec::from_iter((0..3000).map(|i| value(k, i.into())))).max_switches(14);
    Spec::new(Vec::from_iter(modes().map(control)))
        .coupling(Coupling::Sos1)
        .build()
        .unwrap()
}

pub fn entry(field: Field, text: &str) -> Action {
    Action::Enter(Entry {
        field,
        typed: Typed::Text(text.into()),
        label: "The field".into(),
    })
}

/// Takes the option of the "Add a rule" menu that has this value.
pub fn adding(name: &str) -> Action {
    let named = Offer::NAMED.into_iter().find(|named| named.0 == name);
    Action::Rule(Ruling::Add(named.unwrap().1))
}

/// The main number of a line in the list of rules.
pub fn amount(line: usize) -> Field {
    Field::Blank(line, Blank::Amount)
}

pub struct Tab {
    app: App,
    scheduler: Scheduler,
    /// The fragment of each step of the browser's history.
    pub addresses: Vec<String>,
    /// What the address bar shows of the last.
    pub address_bar: String,
    pub browser: Rc<Browser>,
    /// Whether a request to the library waits in `asked` until it is [answered](Self::answer).
    pub is_slow: bool,
    pub asked: Option<Request>,
    pub requests_to_persist: usize,
    /// The name and the text of each.
    pub downloads: Vec<(String, String)>,
    pub workbooks: Vec<(String, Vec<u8>)>,
    pub clipboard: String,
    /// Each arrives with a turn.
    readings: VecDeque<Files>,
    timers: VecDeque<(f64, Timer)>,
}

impl Tab {
    pub fn start(browser: Rc<Browser>, fragment: &str, journal: Option<String>) -> Self {
        let mut tab = Self {
            app: App::new(SITE.clone(), HOST, now),
            scheduler: Scheduler::default(),
            addresses: vec![fragment.into()],
            address_bar: fragment.into(),
            browser,
            is_slow: false,
            asked: None,
            requests_to_persist: 0,
            downloads: Vec::new(),
            workbooks: Vec::new(),
            clipboard: String::new(),
            readings: VecDeque::new(),
            timers: VecDeque::new(),
        };
        tab.recall();
        tab.act(Action::Go(Go::Resume {
            fragment: fragment.into(),
            is_reload: journal.is_some(),
            journal,
        }));
        tab
    }

    /// Hands over what the browser has kept beside the library.
    pub fn recall(&mut self) {
        let [progress, deck] = self.browser.memories.borrow().clone();
        self.send(Action::Learn(Learning::Recall(progress)));
        self.send(Action::Present(Presenting::Recall(deck)));
    }

    /// In a browser of its own.
    pub fn open(fragment: &str) -> Self {
        Self::start(Rc::default(), fragment, None)
    }

    pub fn with(problem: Problem) -> Self {
        let mut tab = Self::open("");
        tab.load(problem);
        tab
    }

    /// As the script's call does, it waits for the first schedule.
    pub fn load(&mut self, problem: Problem) {
        self.act(Action::Go(Go::Load(problem.into())));
        while !self.scene().answers.rounding.has_first_answer() {
            self.turns(1);
        }
    }

    pub fn visit(&mut self, fragment: &str) {
        self.addresses.push(fragment.into());
        self.act(Action::Go(Go::Arrive(fragment.into())));
    }

    pub fn address(&self) -> String {
        self.addresses.last().unwrap().clone()
    }

    /// Another tab of the same browser.
    pub fn beside(&self, fragment: &str) -> Self {
        Self::start(self.browser.clone(), fragment, None)
    }

    pub fn parting(&self) -> Parting {
        Parting::of(self.state(), self.address()).unwrap()
    }

    pub fn reloaded(&self) -> Self {
        Self::start(
            self.browser.clone(),
            &self.address(),
            Some(self.parting().journal),
        )
    }

    /// Lets the library answer. Returns whether it had been asked.
    pub fn answer(&mut self) -> bool {
        let Some(request) = self.asked.take() else {
            return false;
        };
        let reply = self.browser.answer(request);
        self.send(Action::Keep(Keeping::Replied(reply)));
        true
    }

    /// An action, with no frame after it.
    pub fn send(&mut self, action: Action) {
        for effect in self.app.dispatch(action) {
            self.carry_out(effect);
        }
        self.pass_on_reports();
    }

    /// An action and a frame.
    pub fn act(&mut self, action: Action) {
        self.send(action);
        self.frame();
    }

    pub fn frame(&mut self) {
        self.app.catch_up();
    }

    /// Follows a link within the page.
    pub fn follow(&mut self, fragment: &str) {
        self.act(Action::Go(Go::Follow(fragment.into())));
    }

    pub fn enter(&mut self, field: Field, text: &str) {
        self.act(entry(field, text));
    }

    /// Presses at the first spot and moves through the others, and does not let go.
    pub fn hold(&mut self, grip: Grip, path: &[(f64, f64)]) {
        let mut spots = path.iter().map(|&(along, value)| Spot { along, value });
        let at = spots.next().unwrap();
        self.act(Action::Pointer(Pointer::Press {
            id: 1,
            device: Device::Mouse,
            is_primary: true,
            grip,
            at,
        }));
        spots.for_each(|at| {
            self.act(Action::Pointer(Pointer::Move {
                id: 1,
                path: vec![at],
            }))
        });
    }

    pub fn drag(&mut self, grip: Grip, path: &[(f64, f64)]) {
        self.hold(grip, path);
        self.act(Action::Pointer(Pointer::Release { id: 1 }));
    }

    /// Up to `count` turns, each with its frame. Returns whether the work has run out.
    pub fn turns(&mut self, count: usize) -> bool {
        (0..count).any(|_| {
            let read = self
                .readings
                .pop_front()
                .map(|read| self.send(Action::Files(read)));
            let has_worked = self
                .scheduler
                .turn(self.app.lend_jobs(), &Budget::on(now, TURN_MS));
            self.pass_on_reports();
            self.frame();
            !has_worked && read.is_none()
        })
    }

    pub fn finish(&mut self) {
        assert!(self.turns(100_000), "the work never ends");
    }

    /// Lets the next timer come due. Returns whether there was one.
    pub fn wait(&mut self) -> bool {
        let Some((due, timer)) = self.timers.pop_front() else {
            return false;
        };
        NOW.set(NOW.get().max(due));
        self.act(Action::Wake(timer));
        true
    }

    pub fn scene(&self) -> Scene<'_> {
        self.app.scene()
    }

    pub fn state(&self) -> &State {
        self.scene().state
    }

    pub fn problem(&self) -> &Problem {
        self.state().problem()
    }

    pub fn solution(&self) -> &Solution {
        &self.scene().answers.rounding.best.solution
    }

    pub fn message(&self) -> &str {
        match &self.state().message {
            Some(Message::Error(text) | Message::Note(text)) => text,
            None => "",
        }
    }

    /// The text of a live value.
    pub fn value(&self, name: &str) -> String {
        let reading = Live::named(name).unwrap().read(self.scene().answers);
        reading.unwrap().text().into()
    }

    fn pass_on_reports(&mut self) {
        self.app
            .take_reports()
            .into_iter()
            .for_each(|report| self.send(report));
    }

    fn carry_out(&mut self, effect: Effect) {
        match effect {
            Effect::SetAddress {
                fragment,
                shown,
                is_step,
            } => {
                self.address_bar = shown;
                self.addresses.pop_if(|_| !is_step);
                self.addresses.push(fragment);
            }
            Effect::Ask(request) => {
                assert!(self.asked.replace(request).is_none());
                if !self.is_slow {
                    self.answer();
                }
            }
            Effect::Measure { persist } => self.requests_to_persist += usize::from(persist),
            Effect::Download { name, text, .. } => self.downloads.push((name, text)),
            Effect::SaveWorkbook { name, sheets } => {
                self.workbooks.push((name, pack(&sheets).unwrap()))
            }
            Effect::Copy(text) => {
                self.clipboard = text;
                self.send(Action::Files(Files::CopiedTable(true)));
            }
            Effect::Read(ticket, bytes, choices) => {
                let read =
                    |parts| table::open(parts, *choices, HOST.zone, Progress::default()).finish();
                let preview = unpack(&bytes).map_or_else(Into::into, read);
                self.readings.push_back(Files::Read(ticket, preview.into()));
            }
            Effect::SaveFigure { name, .. } => self.downloads.push((name, String::new())),
            Effect::Wake(milliseconds, timer) => {
                self.timers.push_back((now() + milliseconds, timer))
            }
            Effect::Remember(memory, text) => {
                self.browser.memories.borrow_mut()[memory as usize] = Some(text)
            }
            Effect::Reveal(panel) => assert!(SITE.panels.iter().any(|name| name == panel)),
        }
    }
}
