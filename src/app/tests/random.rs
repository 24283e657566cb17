//! Seeded runs of any actions in any order, with frames, turns and timers at any point between them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use strum::IntoEnumIterator;

use super::tab::{SITE, Tab, entry, seeded};
use crate::app::Action;
use crate::app::Typed;
use crate::app::dial::Dial;
use crate::app::draft::{List, Part};
use crate::app::drag::Device;
use crate::app::editing::examples::EXAMPLES;
use crate::app::editing::{Edit, Spacing, Tool};
use crate::app::export::Export;
use crate::app::gallery::MODELS;
use crate::app::rules::{Blank, Offer};
use crate::app::state::{Dialog, Message, Stoppable};
use crate::app::text::{algorithm, game, model, readout, result, runs, steps};
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::filming::Filming;
use crate::app::update::keyboard::{Key, PlotKey};
use crate::app::update::learning::Learning;
use crate::app::update::looks::Look;
use crate::app::update::modelling::{Change, Modelling};
use crate::app::update::navigation::Go;
use crate::app::update::player::Play;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::app::update::presenting::Presenting;
use crate::app::update::preview::Choosing;
use crate::app::update::ruling::Ruling;
use crate::app::update::settings::Setting;
use crate::app::view::{Extra, METHODS};
use crate::app::{terms, words};
use crate::formats::schema::ObjectiveKind;
use crate::formats::table::{Choice, Gaps, Role, Times, Values};
use crate::problem::{Coupling, Status, TimeUnit, check};
use crate::rounding::textbook::hull::Solid;
use crate::rounding::{Method, Search};

const TEXTS: [&str; 24] = [
    "",
    "0",
    "1",
    "2",
    "3",
    "7",
    "40",
    "0.3",
    "2,5",
    "-1",
    "1e9",
    "1e-9",
    "NaN",
    "inf",
    "x",
    "w*x",
    "90 min",
    "1:30",
    "3 kW",
    "Tue 06:00",
    "2026-10-25 02:30+02:00",
    "9999-12-31",
    "day 2 06:00",
    "20 Jan",
];
const TABLES: [&str; 6] = [
    "t,q\n0,0.2\n1,0.9\n3,0.4\n4,0\n",
    "0.2 0.8\n0.6 0.4\n1 0\n",
    "0.5",
    "time,hp_kW\n2026-10-25 02:00,1\n2026-10-25 02:30,3\n2026-10-25 02:00,2\n",
    "t;q\n0;2\n",
    r#"{"controls": [{"relaxed": [0.1, 0.7], "minUp": 5}], "finishLastRun": true}"#,
];

const DIALS: [Dial; 3] = [Dial::Limit, Dial::Cells, Dial::Level];

/// Dice that make one action. Indices run a little past what exists.
#[derive(Clone, Debug)]
struct Dice(Vec<usize>);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.rotate_left(1);
        self.0[0] % count
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn flag(&mut self) -> bool {
        self.below(2) == 1
    }

    fn spot(&mut self) -> Spot {
        let mut share = || match self.below(100) {
            0 => f64::NAN,
            hundredths => hundredths as f64 / 70.0 - 0.2,
        };
        Spot {
            along: share(),
            value: share(),
        }
    }

    fn change_of_work(&mut self) -> Action {
        let (k, flag) = (self.pick(&[0, 0, 0, 1, 2, 3]), self.flag());
        let line = self.below(5);
        let blank = self.pick(&[
            Blank::Amount,
            Blank::Amount,
            Blank::From,
            Blank::To,
            Blank::Deviation,
            Blank::Weight(k),
        ]);
        let choice = self.pick(&[
            Blank::Subject,
            Blank::Value,
            Blank::Repeat,
            Blank::Side,
            Blank::First,
            Blank::Second,
        ]);
        let fields = [
            Field::Limit(k),
            Field::AllLimits,
            Field::Name(k),
            Field::Cells,
            Field::Horizon,
            Field::Start,
            Field::Rating,
            Field::Blank(line, blank),
            Field::Blank(line, blank),
            Field::Blank(line, blank),
            Field::Blank(line, blank),
            Field::Blank(line, blank),
            Field::MaxDeviation,
            Field::SwitchCost,
        ];
        let settings = [
            Setting::Example(&EXAMPLES[self.below(EXAMPLES.len())]),
            Setting::AddControl,
            Setting::Unit(self.flag().then_some(self.pick(&TimeUnit::NAMED).1)),
            Setting::RemoveControl(k),
            Setting::Unlimited(k, flag),
            Setting::AllUnlimited(flag),
            Setting::Objective(self.pick(&[
                ObjectiveKind::Deviation,
                ObjectiveKind::Switches,
                ObjectiveKind::Weighted,
                ObjectiveKind::Cost,
            ])),
        ];
        match self.below(16) {
            9..12 => Action::Rule(Ruling::Add(self.pick(&Offer::NAMED).1)),
            12 => Action::Rule(Ruling::Remove(line)),
            13 => Action::Rule(Ruling::Choose(line, choice, k)),
            14 => Action::Rule(Ruling::Next(Typed::Text(
                self.pick(&["", "1", "2 h", "0"]).into(),
            ))),
            0..4 => entry(self.pick(&fields), self.pick(&TEXTS)),
            4..8 => Action::Set(self.pick(&settings)),
            8 => Action::Set(Setting::Coupling(
                self.pick(&[Coupling::Independent, Coupling::Sos1]),
            )),
            _ => Action::Edit(Edit::Spacing(self.pick(&Spacing::BUILT_IN))),
        }
    }

    fn gesture(&mut self) -> Action {
        let (id, k, flag) = (
            self.pick(&[1, 1, 1, 2]),
            self.pick(&[0, 0, 1, 2]),
            self.flag(),
        );
        let grips = [
            Grip::Surface(k),
            Grip::Surface(0),
            Grip::Band(k),
            Grip::Corridor,
            Grip::Timeline,
            Grip::Overview,
            Grip::OverviewEdge { is_end: flag },
            Grip::Tree,
            Grip::Solid,
            Grip::Dial(self.pick(&DIALS)),
            Grip::Chart,
            Grip::Slider,
        ];
        let keys = [
            Key::Left,
            Key::Right,
            Key::PageBack,
            Key::PageOn,
            Key::First,
            Key::Last,
            Key::Up,
            Key::Down,
            Key::Zero,
            Key::One,
            Key::Apply,
        ];
        Action::Pointer(match self.below(12) {
            0..3 => Pointer::Press {
                id,
                device: self.pick(&[Device::Mouse, Device::Pen, Device::Finger]),
                is_primary: id == 1,
                grip: self.pick(&grips),
                at: self.spot(),
            },
            3..6 => Pointer::Move {
                id,
                path: vec![self.spot(), self.spot()],
            },
            6 => Pointer::Release { id },
            7 if flag => Pointer::Release { id },
            7 => Pointer::Cancel { id },
            8 => Pointer::OverTime {
                control: flag.then_some(k),
                along: self.spot().along,
            },
            9 => Pointer::Leave { is_finger: flag },
            _ => {
                return Action::Key(PlotKey::Press {
                    control: k,
                    is_band: flag,
                    key: self.pick(&keys),
                    is_shifted: self.flag(),
                });
            }
        })
    }

    fn look(&mut self) -> Look {
        match self.below(13) {
            8 => Look::Maximise(self.flag().then_some(self.pick(&SITE.panels))),
            9 => Look::Stack(self.flag()),
            10 => Look::MagnifyTree {
                factor: self.pick(&[0.5, 2.0, 50.0]),
                anchor: None,
            },
            11 => Look::Scroll(0.5),
            12 => Look::Cuts(self.pick(&Solid::ALL), self.below(50) as u32),
            0 => Look::Tool(self.pick(&Tool::NAMED).1),
            1 | 2 => Look::Toggle(self.pick(&Extra::NAMED).1),
            3 => Look::Select(self.below(4)),
            4 => Look::Method(self.pick(&METHODS).1),
            5 => Look::Magnify {
                factor: self.pick(&[0.5, 2.0, 50.0]),
                anchor: self.spot().along,
            },
            6 => Look::PanTo(self.spot().along),
            _ => Look::Theme {
                is_system_dark: self.flag(),
            },
        }
    }

    fn files(&mut self) -> Files {
        let role = self.pick(&[
            Role::Time,
            Role::End,
            Role::Length,
            Role::Control,
            Role::Percent,
            Role::Rated,
            Role::Date,
            Role::Ignored,
        ]);
        let choices = [
            Choice::Role(self.below(3), role),
            Choice::Across(Some(self.flag())),
            Choice::EveryRowIsCell(self.flag()),
            Choice::Times(self.pick(&[
                Times::Hours,
                Times::Unix,
                Times::Serial,
                Times::HoursMinutes,
            ])),
            Choice::Rating(self.below(3), Some(crate::Rating::new(3.0, "kW"))),
            Choice::Values(self.below(3), self.pick(&[Values::Total, Values::Negative])),
            Choice::Gaps(self.pick(&[Gaps::Hold, Gaps::Skip, Gaps::Zero])),
        ];
        let export = self.pick(&Vec::from_iter(Export::iter()));
        match self.below(11) {
            0 | 1 => Files::Open {
                name: "data".into(),
                bytes: self.pick(&TABLES).into(),
            },
            2 | 3 => Files::Choose(Choosing::Choice(self.pick(&choices))),
            8 => Files::Choose(Choosing::Alternative(self.below(2), self.below(2))),
            9 => Files::Choose(Choosing::Rows(self.below(3))),
            10 => Files::KeepRules(self.flag()),
            4 | 5 => Files::Accept,
            6 => Files::Save(export, self.pick(export.formats())),
            _ => Files::OfferShare,
        }
    }

    fn modelling(&mut self) -> Modelling {
        let i = self.below(3);
        let list = self.pick(&List::ALL);
        let cells = (0..list.columns().len()).map(|column| Part::Cell(list, i, column));
        let parts = Vec::from_iter(cells.chain(Part::OF_MODEL));
        match self.below(12) {
            0 | 1 => Modelling::Adopt(Some(self.below(MODELS.len() + 1))),
            7 => Modelling::Visit {
                entry: self.below(MODELS.len() + 1),
                is_animated: self.flag(),
            },
            8 => self.pick(&[Modelling::OpenGallery, Modelling::TakeColumns]),
            9 => Modelling::Change(
                self.pick(&[Change::Declare, Change::Input { row: i, column: i }]),
            ),
            2 => Modelling::OpenEquations,
            3 => Modelling::Change(Change::Text(self.pick(&parts), self.pick(&TEXTS).into())),
            4 => Modelling::Change(self.pick(&[Change::Add(list), Change::Remove(list, i)])),
            5 => Modelling::Apply,
            6 => Modelling::Discard,
            _ => Modelling::RelaxOrStop {
                is_animated: self.flag(),
            },
        }
    }

    fn presenting(&mut self) -> Presenting {
        let i = self.below(3);
        self.pick(&[
            Presenting::Add("a caption".into()),
            Presenting::Add(String::new()),
            Presenting::Show(i),
            Presenting::Show(0),
            Presenting::Turn(1),
            Presenting::Turn(-1),
            Presenting::To(usize::MAX),
            Presenting::Lower(i),
            Presenting::Remove(i),
            Presenting::Adopt,
            Presenting::Undo,
        ])
    }

    fn action(&mut self) -> Action {
        match self.below(29) {
            24 | 25 => Action::Present(self.presenting()),
            26 => Action::Turn(self.pick(&DIALS), self.pick(&[-1000, -1, 1, 3])),
            27 => self.pick(&[
                Action::Pin,
                Action::Learn(Learning::Skip),
                Action::Film(Filming::Toggle),
            ]),
            28 => Action::Play(Play::Pick(self.below(6))),
            0..7 => self.change_of_work(),
            7..12 => self.gesture(),
            12..14 => Action::Look(self.look()),
            14..16 => Action::Files(self.files()),
            16..18 => Action::Model(self.modelling()),
            18 => self.pick(&[Action::Undo, Action::Undo, Action::Redo]),
            19 => Action::Play(self.pick(&[
                Play::Back,
                Play::Forward,
                Play::Toggle,
                Play::Line,
                Play::Picking,
                Play::To(usize::MAX),
            ])),
            20 => Action::Toggle(self.pick(&[
                Stoppable::Search,
                Stoppable::Refinement,
                Stoppable::Paper,
            ])),
            21 => Action::Close(self.pick(&[Dialog::Preview, Dialog::Equations, Dialog::Share])),
            22 => Action::Go(Go::Follow(format!("#view={}", self.pick(&SITE.pages).name))),
            _ => Action::Go(self.pick(&[Go::Carry, Go::Reset])),
        }
    }
}

/// The answers are those of the work, and all of them can be put into words.
fn assert_shown_rightly(tab: &Tab) {
    let (scene, solution) = (tab.scene(), tab.solution());
    let (answers, problem) = (scene.answers, tab.problem());
    assert_eq!(scene.problem(), problem);
    if !solution.controls.is_empty() {
        let report = check(problem, &solution.controls).unwrap();
        assert_eq!(
            (Some(report.eta), report.violations),
            (solution.eta, Vec::new())
        );
    }
    let mut fresh = Search::new(problem, Method::Exact);
    if solution.status == Status::Optimal && fresh.advance(20_000) {
        let (shown, least) = (
            solution.objective.unwrap(),
            fresh.solution().objective.unwrap(),
        );
        assert!((shown - least).abs() <= 1e-8 * (problem.grid().horizon() + least));
    }
    let texts = [
        Some(result::figures(answers).0 + &result::gap(answers).0),
        Some(steps::narration(answers, scene.step())),
        Some(runs::table(scene).1 + &words::summary(problem)),
        terms::ticks::along(problem, scene.state.view.zoom.times(problem.grid()), 100.0)
            .map(|ticks| format!("{ticks:?}")),
        result::pinned(answers),
        scene.moment().map(|moment| {
            format!(
                "{:?}{:?}",
                algorithm::lines(moment),
                algorithm::contest(moment)
            )
        }),
        game::score(answers).map(|score| score.eta),
        model::relaxing(scene).or(model::refining(answers)),
        scene
            .state
            .cursor
            .and_then(|cursor| readout::cell(answers, cursor)),
        answers
            .rounding
            .conflict
            .last()
            .map(|&rule| words::rule(problem, rule)),
    ];
    assert!(
        texts
            .iter()
            .flatten()
            .all(|text| !text.is_empty() && !text.contains("η = NaN"))
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_run_of_actions_panics_shows_a_stale_answer_or_loses_work(
        page in select(Vec::from_iter(SITE.pages.iter().map(|page| page.name.clone()))),
        throws in vec(vec(0..100_000_usize, 13).prop_map(Dice), 1..80),
    ) {
        let mut tab = Tab::open(&format!("view={page}"));
        for mut dice in throws {
            tab.send(Action::Dismiss);
            let before = tab.state().work();
            tab.send(dice.action());
            if let Some(Message::Error(text)) = &tab.state().message {
                prop_assert!(tab.state().work() == before, "the work changed despite {}", text);
            }
            prop_assert_eq!(tab.state().import.is_some(), tab.state().dialog == Some(Dialog::Preview));
            match dice.below(6) {
                0 | 1 => continue,
                2 => _ = tab.turns(2),
                3 => _ = tab.wait(),
                _ => {}
            }
            tab.frame();
            assert_shown_rightly(&tab);
        }

        // Once everything has been let go of, the address holds it all, and redo undoes undo.
        tab.send(Action::Undo);
        tab.send(Action::Play(Play::Back));
        tab.send(Action::Film(Filming::To(0.0)));
        while tab.wait() {}
        let (work, reloaded) = (tab.state().work(), tab.beside(&tab.address()));
        prop_assert_eq!(reloaded.state().document(), tab.state().document());
        prop_assert_eq!(&reloaded.state().view, &tab.state().view);
        if tab.state().history.can_undo() {
            tab.send(Action::Undo);
            tab.send(Action::Redo);
            prop_assert_eq!(tab.state().work(), work);
        }
    }
}
