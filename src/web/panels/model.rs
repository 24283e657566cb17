//! The model's part of the page: its menu, its figures, its values of Φ, and what Relax and Refine
//! have come to.

use super::{Frame, Scene};
use crate::model::Relaxed;
use crate::model::library::MODELS;
use crate::model::refine::{Nodes, Stage};
use crate::model::state_error::{StateError, share_constants};
use crate::problem::{Error, Model, grouped};
use crate::web::answers::{Answers, Path, States};
use crate::web::plots::{Canvas, states, strip};
use crate::web::{dom, words};

pub struct ModelFigures {
    states: Canvas,
    axis: Canvas,
    phase: Canvas,
    errors: Canvas,
    /// Of all states, and of the first two.
    ranges: [(f64, f64); 3],
}

pub(super) fn list_models() {
    MODELS
        .iter()
        .for_each(|entry| dom::add_option("model", entry.id, entry.title));
}

pub(super) fn show_menu(scene: &Scene) {
    let model = scene.problem().spec().model.as_ref();
    let is_entry = |model: &Model, entry: Model| {
        (&entry.states, &entry.cost, &entry.final_cost)
            == (&model.states, &model.cost, &model.final_cost)
    };
    let entry =
        model.and_then(|model| MODELS.iter().find(|entry| is_entry(model, (entry.build)())));
    dom::set_value(
        &dom::by_id("model"),
        entry.map_or(if model.is_some() { "own" } else { "" }, |entry| entry.id),
    );
    dom::set_text(
        &dom::by_id("model-name"),
        entry.map_or(if model.is_some() { "your own" } else { "" }, |entry| {
            entry.title
        }),
    );
    dom::set_flag(&dom::root(), "data-model", model.is_some());
    dom::set_flag(
        &dom::root(),
        "data-one-state",
        model.is_some_and(|model| model.states.len() == 1),
    );
}

impl ModelFigures {
    pub fn new() -> Self {
        let [states, axis, phase, errors] =
            ["states", "states-axis", "phase", "errors"].map(Canvas::with_id);
        Self {
            states,
            axis,
            phase,
            errors,
            ranges: [(0.0, 1.0); 3],
        }
    }

    pub fn canvases(&mut self) -> [&mut Canvas; 4] {
        [
            &mut self.states,
            &mut self.axis,
            &mut self.phase,
            &mut self.errors,
        ]
    }

    pub(super) fn show(&mut self, scene: &Scene, Frame { theme, timeline }: Frame) {
        let answers = scene.answers;
        let Some(known) = &answers.states else { return };
        if !scene.is_pointer_down {
            self.ranges =
                [None, Some(0), Some(1)].map(|index| states::fitting_range(answers, index));
        }
        let [all, first, second] = self.ranges;
        self.states
            .show(theme, |sheet| states::draw(sheet, timeline, answers, all));
        self.axis.show(theme, |sheet| timeline.draw_axis(sheet));
        self.phase.show(theme, |sheet| {
            states::draw_phase(sheet, answers, [first, second])
        });
        if let Some(errors) = &known.errors {
            let (found, failures): (Vec<_>, Vec<_>) =
                errors.items().into_iter().partition(Result::is_ok);
            let mut found: Vec<StateError> = found.into_iter().flatten().collect();
            share_constants(&mut found);
            self.errors.show(theme, |sheet| {
                states::draw_errors(sheet, &found, answers.problem.grid().horizon())
            });
            let text = found
                .last()
                .map(constants)
                .or_else(|| failures.first()?.as_ref().err().map(words::sentence));
            dom::set_text(
                &dom::by_id("constants"),
                text.as_deref().unwrap_or("Working…"),
            );
        }
        for (id, path) in [
            ("phi-relaxed", Path::Relaxed),
            ("phi-sum-up", Path::SumUp),
            ("phi-best", Path::Best),
            ("phi-rival", Path::Rival),
        ] {
            let (value, text) = (dom::by_id(id), phi(answers, path));
            value
                .parent_element()
                .inspect(|key| dom::show(key, text.is_some()));
            dom::set_text(&value, text.as_deref().unwrap_or(""));
        }
        dom::set_text(
            &dom::by_id("phi-rival-name"),
            &answers
                .wanted
                .rival
                .map_or("", strip::rival_name)
                .to_lowercase(),
        );
        let failure = failure(known);
        dom::set_flag(
            &dom::by_id("model-status"),
            "data-failed",
            failure.is_some(),
        );
        let lines: Vec<String> = [failure, relaxing(scene), refining(answers)]
            .into_iter()
            .flatten()
            .collect();
        dom::list("model-status", &lines);
        dom::set_text(
            &dom::by_id("relax"),
            if scene.relaxing.is_running() {
                "Stop"
            } else {
                "Relax"
            },
        );
        dom::show(&dom::by_id("pause-refining"), answers.is_refining());
        dom::set_text(
            &dom::by_id("pause-refining"),
            if answers.is_stopped { "Resume" } else { "Stop" },
        );
    }
}

pub(super) fn phi(answers: &Answers, path: Path) -> Option<String> {
    let outcome = answers.states.as_ref()?.outcome(path)?;
    Some(outcome.as_ref().map_or("fails".into(), |trajectory| {
        words::figure(trajectory.objective, 6)
    }))
}

fn constants(point: &StateError) -> String {
    let [size, drift, lipschitz] =
        [point.size, point.drift, point.lipschitz].map(|value| words::figure(value, 2));
    format!("Estimates along the trajectories: M ≈ {size}, C ≈ {drift}, L ≈ {lipschitz}.")
}

fn failure(states: &States) -> Option<String> {
    let paths = [
        (Path::Relaxed, "the relaxed control"),
        (Path::Best, "the optimal schedule"),
        (Path::SumUp, "sum-up rounding"),
    ];
    let sentence = |error: &Error, name: &str| format!("{error}, under {name}.");
    paths
        .into_iter()
        .find_map(|(path, name)| Some(sentence(states.outcome(path)?.as_ref().err()?, name)))
}

fn relaxing(scene: &Scene) -> Option<String> {
    let (relaxing, latest) = (scene.relaxing, scene.relaxing.latest.as_ref());
    if relaxing.is_running() {
        let progress = latest.map(|latest| {
            format!(
                " iteration {}, Φ = {}",
                latest.iterations,
                words::figure(latest.objective, 8)
            )
        });
        return Some(format!("Relaxing…{}", progress.unwrap_or_default()));
    }
    let is_shown = |relaxed: &&Relaxed| {
        scene.document().has_curves_of(&relaxed.problem)
            && relaxed.problem.spec().model == scene.problem().spec().model
    };
    let latest = latest.filter(is_shown)?;
    let effort = format!(
        "{}, {}",
        words::counted(latest.iterations as usize, "iteration", "iterations"),
        words::duration(relaxing.spent_ms)
    );
    Some(match latest.is_converged {
        true => format!("The relaxed control is a local optimum ({effort})."),
        false => format!("Relaxing ended before it reached a local optimum ({effort})."),
    })
}

fn refining(answers: &Answers) -> Option<String> {
    let (search, _) = answers.refinement.as_ref()?;
    let standing = search.standing();
    let count = |(nodes, is_complete): Nodes| {
        format!(
            "{}{}",
            if is_complete { "" } else { "over " },
            grouped(nodes as usize)
        )
    };
    let text = match (
        standing.stage,
        standing.with_cutoff,
        standing.without_cutoff,
    ) {
        (Stage::Done, ..) if standing.best.is_none() => search
            .solution()
            .err()
            .map_or("No schedule obeys the rules.".into(), |error| {
                words::sentence(&error)
            }),
        (Stage::Rounding, ..) => "Refining from the rounded schedule…".into(),
        (Stage::Searching(share), ..) => {
            format!("Refining the switching times… {:.0} %", 100.0 * share)
        }
        (_, Some(with @ (_, true)), without) => {
            let without = without.map_or(String::new(), |without| {
                format!(", {} without", count(without))
            });
            format!(
                "Refined Φ is proved least: {} nodes with the rounded Φ as cutoff{without}.",
                count(with)
            )
        }
        (Stage::Done, Some(with), _) => format!(
            "Refined Φ is the best found. The proof was given up at {} nodes.",
            grouped(with.0 as usize)
        ),
        (Stage::Done, ..) => {
            "Refined Φ is the best found. It is not proved least: that takes a much smaller grid."
                .into()
        }
        (_, with, _) => format!(
            "Proving by branch and bound… {} nodes",
            grouped(with.unwrap_or_default().0 as usize)
        ),
    };
    Some(if answers.is_stopped && answers.is_refining() {
        format!("Stopped, with nothing more proved. {text}")
    } else {
        text
    })
}
