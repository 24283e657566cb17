//! Fields, pointers, keys, the player and the equations.

use super::tab::{Tab, entry};
use super::tab::{adding, amount};
use crate::app::Action;
use crate::app::draft::{List, Part};
use crate::app::editing::Edit;
use crate::app::keys::Keystroke;
use crate::app::rules::Blank;
use crate::app::state::Dialog;
use crate::app::update::entry::Field;
use crate::app::update::keyboard::{Key, PlotKey};
use crate::app::update::looks::Look;
use crate::app::update::modelling::{Change, Modelling};
use crate::app::update::player::Play;
use crate::app::update::pointer::{Grip, Pointer};
use crate::app::update::ruling::Ruling;
use crate::app::update::settings::Setting;
use crate::formats::schema::ObjectiveKind;
use crate::problem::{Objective, Window};

fn relaxed(tab: &Tab) -> &[f64] {
    &tab.problem().controls()[0].relaxed
}

#[test]
fn undo_and_redo_keep_their_keys_under_caps_lock_and_on_other_layouts() {
    let meaning = |key: &str, code: &str, is_shifted, is_alt| {
        let (key, code) = (key.into(), code.into());
        let action = Keystroke {
            key,
            code,
            is_command: true,
            is_shifted,
            is_alt,
        }
        .shortcut();
        action.map(|action| {
            if matches!(action, Action::Undo) {
                "undo"
            } else {
                "redo"
            }
        })
    };
    for (z, y) in [("z", "y"), ("Z", "Y"), ("я", "н")] {
        assert_eq!(meaning(z, "KeyZ", false, false), Some("undo"));
        assert_eq!(meaning(z, "KeyZ", true, false), Some("redo"));
        assert_eq!(meaning(y, "KeyY", false, false), Some("redo"));
    }
    // German keyboards swap the two letters, and Polish ones write ż with AltGr.
    assert_eq!(meaning("z", "KeyY", false, false), Some("undo"));
    assert_eq!(meaning("ż", "KeyZ", false, true), None);
}

#[test]
fn a_bad_entry_is_refused_by_its_label_and_changes_nothing() {
    let mut tab = Tab::open("example=fishing&minUp=1");
    let before = tab.problem().clone();
    for (field, text, message) in [
        (
            Field::Limit(0),
            "1.5",
            "is 1.5, but must be a whole number, 0 or more.",
        ),
        (
            amount(0),
            "-1",
            "is -1, but must be a finite number, 0 or more.",
        ),
        (
            Field::Horizon,
            "1,500",
            "is \"1,500\", but must be a number such as 1500 or 1.5.",
        ),
        (Field::Horizon, " ", "is empty, but must be a number."),
        (
            Field::Cells,
            "1e9",
            "is 1000000000, but must be a whole number from 2 to 10,000.",
        ),
    ] {
        tab.enter(field, text);
        assert_eq!(tab.message(), format!("The field {message}"));
        assert_eq!(*tab.problem(), before);
    }
    tab.enter(Field::Horizon, "2,5");
    assert_eq!((tab.message(), tab.problem().grid().horizon()), ("", 2.5));
}

#[test]
fn a_late_event_from_a_row_that_has_gone_does_nothing() {
    let mut tab = Tab::open("q=0.2,0.9");
    let before = tab.problem().clone();
    tab.enter(Field::Name(1), "valve");
    tab.enter(Field::Limit(1), "1");
    tab.enter(Field::Blank(0, Blank::To), "1");
    tab.act(Action::Set(Setting::RemoveControl(1)));
    tab.act(Action::Rule(Ruling::Choose(0, Blank::Value, 0)));
    tab.act(Action::Rule(Ruling::Remove(0)));
    tab.drag(Grip::Surface(1), &[(0.5, 1.0)]);
    assert_eq!((tab.problem(), tab.message()), (&before, ""));
}

#[test]
fn a_window_whose_start_passes_its_end_moves_along() {
    let mut tab = Tab::open("q=0,0,0,0,0,0,0,0,0,0");
    tab.act(adding("fixed"));
    tab.enter(Field::Blank(0, Blank::From), "7");
    assert_eq!(
        tab.problem().controls()[0].fixed,
        [Window::new(7.0, 9.0, false)]
    );
}

#[test]
fn a_setting_reads_the_answer_to_the_work_as_it_stands_even_before_a_frame() {
    let mut tab = Tab::open("q=1,0,1,0&maxSwitches=0");
    tab.send(entry(Field::Limit(0), ""));
    tab.send(Action::Set(Setting::Unlimited(0, false)));
    assert_eq!(tab.problem().controls()[0].max_switches, Some(3));
    tab.send(entry(Field::Limit(0), "0"));
    tab.send(Action::Set(Setting::Objective(ObjectiveKind::Switches)));
    assert_eq!(
        tab.problem().spec().objective,
        Objective::Switches { max_deviation: 2.1 }
    );
}

#[test]
fn a_stroke_is_one_step_of_undo_and_one_change_of_address() {
    let mut tab = Tab::open("q=0.3,0.3,0.3,0.3");
    tab.hold(
        Grip::Surface(0),
        &[(0.125, 0.0), (0.375, 0.5), (0.625, 1.0)],
    );
    assert_eq!(relaxed(&tab), [0.0, 0.5, 1.0, 0.3]);
    assert_eq!(tab.addresses, ["q=0.3,0.3,0.3,0.3"]);
    tab.act(Action::Pointer(Pointer::Release { id: 1 }));
    assert_eq!(tab.reloaded().problem(), tab.problem());
    tab.act(Action::Undo);
    assert_eq!(relaxed(&tab), [0.3; 4]);
}

#[test]
fn a_stroke_past_the_edge_of_a_zoomed_view_leaves_what_is_out_of_sight() {
    let mut tab = Tab::open("q=0,0,0,0,0,0,0,0,0,0&zoom=0.25,0.4");
    tab.drag(Grip::Surface(0), &[(0.5, 1.0), (-3.0, 1.0), (4.0, 1.0)]);
    assert_eq!(
        relaxed(&tab),
        [0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0]
    );
}

#[test]
fn only_the_users_own_band_is_painted() {
    for (page, attempt) in [("beat", vec![vec![false, true]]), ("lesson-1", Vec::new())] {
        let mut tab = Tab::open(&format!("view={page}&q=0.3,0.3"));
        tab.drag(Grip::Band(0), &[(0.9, 0.0)]);
        assert_eq!(tab.state().document().attempt, attempt);
    }
}

#[test]
fn shift_carries_a_value_along_and_the_view_follows_the_cursor() {
    let mut tab = Tab::open("q=0,0,0,0,0,0,0,0&zoom=0,0.5");
    for (key, is_shifted) in [
        (Key::Right, false),
        (Key::Up, false),
        (Key::Right, true),
        (Key::Last, false),
    ] {
        tab.act(Action::Key(PlotKey::Press {
            control: 0,
            is_band: false,
            key,
            is_shifted,
        }));
    }
    assert_eq!(relaxed(&tab)[..4], [0.0, 0.05, 0.05, 0.0]);
    assert_eq!(tab.state().view.zoom.start(), 0.5);
}

#[test]
fn the_player_plays_to_the_end_and_a_paused_one_ignores_its_timer() {
    let mut tab = Tab::open("view=sum-up&q=0.3,0.3,0.3,0.3");
    for _ in 0..3 {
        tab.act(Action::Play(Play::Toggle));
    }
    assert!(tab.wait() && tab.scene().step() == 2);
    while tab.wait() {}
    assert_eq!((tab.scene().step(), tab.state().playing), (4, None));
    tab.enter(Field::Cells, "9");
    assert_eq!(tab.scene().step(), 9);
}

#[test]
fn a_draft_blames_its_field_survives_escape_and_applies_only_when_right() {
    let mut tab = Tab::open("example=fishing&model=fishing");
    let write = |tab: &mut Tab, part, text: &str| {
        tab.act(Action::Model(Modelling::Change(Change::Text(
            part,
            text.into(),
        ))));
        tab.state()
            .draft
            .as_ref()
            .unwrap()
            .model()
            .err()
            .and_then(|fault| fault.0)
    };
    tab.act(Action::Model(Modelling::OpenEquations));
    for (part, wrong, right) in [
        (Part::Cell(List::States, 1, 0), "2y", "y"),
        (Part::Cell(List::States, 0, 2), "", "0,25"),
        (Part::Controls, "w, 1", "w"),
        (Part::FinalCost, "w", "x"),
        (Part::Steps, "0", ""),
    ] {
        assert_eq!(write(&mut tab, part, wrong), Some(part));
        assert_eq!(write(&mut tab, part, right), None);
    }
    write(&mut tab, Part::rate(1), "x +");
    tab.act(Action::Model(Modelling::Apply));
    assert_eq!(tab.state().dialog, Some(Dialog::Equations));
    tab.act(Action::Close(Dialog::Equations));
    tab.act(Action::Model(Modelling::OpenEquations));
    write(&mut tab, Part::rate(1), "x");
    tab.act(Action::Model(Modelling::Apply));
    let model = tab.problem().spec().model.as_ref().unwrap();
    assert_eq!(
        (model.states[0].initial, model.final_cost.as_deref()),
        (0.25, Some("x"))
    );
    assert_eq!(tab.state().dialog, None);
}

#[test]
fn the_selection_stays_on_a_control_that_exists() {
    let mut tab = Tab::open("");
    tab.act(Action::Set(Setting::AddControl));
    assert_eq!(tab.state().view.selected, 1);
    tab.act(Action::Edit(Edit::RemoveControl(1)));
    tab.act(Action::Look(Look::Select(7)));
    assert_eq!(tab.state().view.selected, 0);
}
