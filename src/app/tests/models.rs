//! Models with constraints on the page: the gallery, parameters, inputs, and what Refine shows.

use super::tab::{Tab, entry, in_version_3, project_file};
use crate::app::Action;
use crate::app::Typed;
use crate::app::draft::{Draft, List, Part};
use crate::app::export::{Export, Format};
use crate::app::gallery::MODELS;
use crate::app::state::Dialog;
use crate::app::text::model;
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::looks::Look;
use crate::app::update::modelling::{Change, Modelling};
use crate::app::update::pointer::{Grip, Pointer};
use crate::app::update::ruling::Ruling;
use crate::app::view::Extra;
use crate::formats::{from_json, read_table, to_json};
use crate::problem::Model;
use crate::relax;

fn visit(id: &str) -> Tab {
    let (mut tab, entry) = (
        Tab::open(""),
        MODELS.iter().position(|entry| entry.id == id).unwrap(),
    );
    tab.act(Action::Model(Modelling::Visit {
        entry,
        is_animated: true,
    }));
    tab.finish();
    tab
}

fn model_of(tab: &Tab) -> &Model {
    tab.problem().spec().model.as_ref().unwrap()
}

fn change(tab: &mut Tab, change: Change) {
    tab.act(Action::Model(Modelling::Change(change)));
}

fn draft(tab: &Tab) -> &Draft {
    tab.state().draft.as_ref().unwrap()
}

fn toggle(tab: &mut Tab, extra: Extra) {
    tab.act(Action::Look(Look::Toggle(extra)));
    tab.finish();
}

fn open(tab: &mut Tab, text: &str) {
    let (name, bytes) = ("prices.csv".into(), text.into());
    tab.act(Action::Files(Files::Open { name, bytes }));
    tab.finish();
}

#[test]
fn each_model_of_the_gallery_comes_near_its_published_optimum_and_survives_its_draft() {
    let mut tab = Tab::open("");
    tab.act(Action::Model(Modelling::OpenGallery));
    tab.finish();
    let exhibits = tab.scene().jobs.showcase.as_ref().unwrap().items();
    assert!(exhibits.len() == MODELS.len() && MODELS.len() >= 10);
    for (entry, exhibit) in MODELS.iter().zip(exhibits) {
        let path = &exhibit.unwrap().path;
        let published =
            (entry.published.iter()).map(|text| text.split(',').next().unwrap().replace('−', "-"));
        for published in published.map(|text| text.parse::<f64>().unwrap()) {
            assert!(
                (path.objective / published - 1.0).abs() < 2e-3,
                "{}",
                entry.id
            );
        }
        assert!(path.breaches.is_empty(), "{}", entry.id);
        assert_eq!(
            Draft::new(entry.model.clone(), 0.0).model(),
            Ok(entry.model.clone())
        );
    }
}

#[test]
fn an_entry_opens_relaxed_with_its_horizon_and_one_undo_leaves_it() {
    let mut tab = visit("double-integrator");
    assert!((tab.problem().grid().horizon() - 3.450_21).abs() < 1e-5);
    assert!(
        model::relaxing(tab.scene())
            .unwrap()
            .contains("is a local optimum")
    );
    assert_eq!(tab.reloaded().problem(), tab.problem());
    tab.act(Action::Undo);
    assert_eq!(tab.problem(), Tab::open("").problem());
}

#[test]
fn the_relaxed_control_follows_a_slider_in_motion_within_one_step_of_undo() {
    let mut tab = visit("house");
    let before = tab.problem().clone();
    tab.hold(Grip::Slider, &[(0.5, 0.0)]);
    for step in 1..=200 {
        tab.act(entry(
            Field::Parameter(2),
            &(0.22 - 0.0002 * f64::from(step)).to_string(),
        ));
        tab.turns(1);
    }
    assert_ne!(tab.problem().controls(), before.controls());
    let id = tab.state().drag.as_ref().unwrap().0.id;
    tab.act(Action::Pointer(Pointer::Release { id }));
    tab.finish();
    let (found, cold) = (
        tab.scene().jobs.relaxer.latest.clone().unwrap(),
        relax(model_of(&tab), 96).unwrap(),
    );
    assert!(
        (model_of(&tab).parameters[2].1 - 0.18).abs() < 1e-12 && found.problem == *tab.problem()
    );
    assert!((found.objective - cold.objective).abs() < 1e-7);
    tab.act(Action::Undo);
    assert_eq!(*tab.problem(), before);
}

#[test]
fn an_infeasible_model_is_told_by_its_constraint_and_leaves_the_curve() {
    let mut tab = visit("house");
    let curves = tab.problem().controls().to_vec();
    tab.enter(Field::Parameter(0), "0.5");
    for _ in 0..2 {
        tab.finish();
        assert!(
            tab.message()
                .contains("onstraint 1 is met by no control that Relax found"),
            "{}",
            tab.message()
        );
        assert_eq!(
            (tab.problem().controls(), model_of(&tab).parameters[0].1),
            (&curves[..], 0.5)
        );
        tab.act(Action::Model(Modelling::RelaxOrStop { is_animated: true }));
    }
}

#[test]
fn what_rounding_breaks_is_told_and_then_that_refine_has_repaired_it() {
    let mut tab = visit("house");
    let lines = model::breaches(tab.scene().answers);
    assert!(
        lines.len() == 1
            && lines[0].starts_with("The least-η schedule breaks ")
            && lines[0].contains(" by 0."),
        "{lines:?}"
    );
    toggle(&mut tab, Extra::Refined);
    assert_eq!(
        model::breaches(tab.scene().answers)[1],
        "The refined schedule meets every constraint."
    );
}

#[test]
fn the_refined_schedule_is_exported_with_its_own_horizon_and_continuous_controls() {
    let mut tab = visit("geared-car");
    tab.enter(Field::AllLimits, "1");
    toggle(&mut tab, Extra::Refined);
    let own = tab
        .scene()
        .answers
        .rival
        .as_ref()
        .unwrap()
        .setting(tab.problem())
        .clone();
    tab.send(Action::Files(Files::Save(Export::Rival, Format::Csv)));
    tab.finish();
    let (_, text) = tab.downloads.pop().unwrap();
    let rows = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split(','))));
    assert_eq!(rows[0][10..], ["gas (continuous)", "brake (continuous)"]);
    assert_eq!(rows[31][10].parse(), Ok(own.spec().continuous[0][30]));
    let read = read_table(text.as_bytes()).unwrap().problem;
    assert_eq!((read.grid(), read.controls().len()), (own.grid(), 3));
}

#[test]
fn the_chart_shows_a_refined_value_for_every_limit_and_none_rises() {
    for cells in [12, 40] {
        let mut tab = Tab::open(&format!(
            "example=fishing&cells={cells}&maxSwitches=3&model=fishing&show=phi,refined"
        ));
        tab.finish();
        let points = tab.scene().answers.refining.as_ref().unwrap().points();
        assert_eq!(points.len(), 1 + cells.min(20));
        assert!(points.is_sorted_by(|a, b| a.1.objective >= b.1.objective));
        tab.enter(Field::Limit(0), "6");
        assert_eq!(
            tab.scene()
                .answers
                .rival
                .as_ref()
                .unwrap()
                .solution
                .objective,
            Some(points[6].1.objective)
        );
    }
}

#[test]
fn a_stiff_model_gets_a_warning() {
    let mut tab = Tab::open("example=fishing&model=fishing");
    let warning = |tab: &Tab| model::inaccuracy(tab.scene().answers.states.as_ref().unwrap());
    tab.finish();
    assert_eq!(warning(&tab), None);
    tab.act(Action::Model(Modelling::OpenEquations));
    change(&mut tab, Change::Text(Part::rate(0), "139(w - x)".into()));
    tab.act(Action::Model(Modelling::Apply));
    tab.finish();
    assert!(
        warning(&tab)
            .unwrap()
            .starts_with("The integration error of Φ is about")
    );
}

#[test]
fn a_column_becomes_an_input_in_the_unit_of_the_horizon() {
    let mut tab = visit("house");
    tab.act(Action::Model(Modelling::OpenEquations));
    open(
        &mut tab,
        "time,Price (€/kWh),wind\n2026-01-05 00:00,-0.1,3\n2026-01-05 12:00,31.5,\n2026-01-06 00:00,0,4\n",
    );
    tab.act(Action::Close(Dialog::Preview));
    assert!(tab.state().dialog == Some(Dialog::Equations) && tab.state().columns.is_none());
    open(
        &mut tab,
        "time,Price (€/kWh),wind\n2026-01-05 00:00,-0.1,3\n2026-01-05 12:00,31.5,\n2026-01-06 00:00,0,4\n",
    );
    tab.act(Action::Model(Modelling::TakeColumns));
    assert!(
        draft(&tab).refusal.as_ref().unwrap().contains("ine 3"),
        "{:?}",
        draft(&tab).refusal
    );
    change(
        &mut tab,
        Change::Input {
            row: usize::MAX,
            column: 0,
        },
    );
    tab.act(Action::Model(Modelling::Apply));
    let inputs = &model_of(&tab).inputs;
    assert_eq!((&*inputs[0].name, &*inputs[4].name), ("price", "Price"));
    assert_eq!(
        (&inputs[0].time[..2], &inputs[0].values[..2]),
        (&[0.0, 12.0][..], &[-0.1, 31.5][..])
    );
}

#[test]
fn inputs_and_continuous_controls_keep_step_with_the_grid() {
    let mut tab = visit("geared-car");
    tab.enter(Field::Cells, "30");
    assert_eq!(tab.problem().spec().continuous[1].len(), 30);
    let mut tab = visit("house");
    tab.enter(Field::Horizon, "30");
    assert!(
        tab.message()
            .starts_with("Input 1 goes from 0 to 24, but must cover the horizon"),
        "{}",
        tab.message()
    );
    tab.act(Action::Rule(Ruling::Next(Typed::Text("3 h".into()))));
    let price = &model_of(&tab).inputs[0];
    assert_eq!(
        (tab.problem().grid().end(), price.after(25.5)),
        (27.0, price.after(1.5))
    );
}

#[test]
fn a_draft_names_a_pasted_state_offers_a_parameter_and_typesets_what_it_can() {
    let mut tab = Tab::open("example=fishing&model=fishing");
    tab.act(Action::Model(Modelling::OpenEquations));
    change(&mut tab, Change::Add(List::States));
    change(
        &mut tab,
        Change::Text(Part::rate(2), "dθ/dt = -k_2 θ²/(1 + x)".into()),
    );
    let set = |tab: &Tab, part: Part| {
        let (_, markup) = draft(tab).typeset().into_iter().find(|own| own.0 == part)?;
        Some(String::from_iter(
            markup
                .split('<')
                .filter_map(|tag| Some(tag.split_once('>')?.1)),
        ))
    };
    assert_eq!(
        (set(&tab, Part::rate(2)), set(&tab, Part::Cost).unwrap()),
        (None, "∫((x−1)2+(y−1)2)dt".into())
    );
    change(&mut tab, Change::Declare);
    assert_eq!(set(&tab, Part::rate(2)).unwrap(), "dθdt=−k2θ21+x");
    assert_eq!(
        draft(&tab).model().unwrap().parameters,
        [("k_2".into(), 1.0)]
    );
    for (typed, shown) in [
        ("x - (y - 1)", "x−(y−1)"),
        ("(-x)^2 - -y", "(−x)2−(−y)"),
        ("2*3*(x*y)^2", "2⋅3(xy)2"),
    ] {
        change(&mut tab, Change::Text(Part::FinalCost, typed.into()));
        assert_eq!(set(&tab, Part::FinalCost).unwrap(), shown);
    }
}

#[test]
fn the_samples_of_models_in_version_2_open_whole() {
    for name in ["model-inputs", "model-free"] {
        let [file, link] =
            ["json", "link"].map(|kind| project_file(&format!("tests/formats/v2/{name}.{kind}")));
        let problem = from_json(&file).unwrap();
        assert_eq!(
            (&problem, &*to_json(&problem)),
            (Tab::open(link.trim()).problem(), &*in_version_3(&file))
        );
    }
}
