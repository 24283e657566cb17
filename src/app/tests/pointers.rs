//! Several pointers at once, pointers that are cancelled, and Reset.

use super::tab::{Tab, entry};
use crate::app::Action;
use crate::app::drag::Device;
use crate::app::update::entry::Field;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::{Grip, Pointer, Spot};

fn relaxed(tab: &Tab) -> &[f64] {
    &tab.problem().controls()[0].relaxed
}

/// Sets the cell at `along` to 1, if it takes hold.
fn press(tab: &mut Tab, id: i32, device: Device, is_primary: bool, along: f64) {
    let (grip, at) = (Grip::Surface(0), Spot { along, value: 1.0 });
    tab.act(Action::Pointer(Pointer::Press {
        id,
        device,
        is_primary,
        grip,
        at,
    }));
    tab.act(Action::Pointer(Pointer::Move { id, path: vec![at] }));
}

#[test]
fn a_second_finger_or_a_palm_neither_draws_nor_ends_the_stroke() {
    for (device, is_primary) in [
        (Device::Finger, false),
        (Device::Pen, true),
        (Device::Mouse, true),
    ] {
        for end in [Pointer::Release { id: 2 }, Pointer::Cancel { id: 2 }] {
            let mut tab = Tab::open("q=0.3,0.3");
            press(&mut tab, 1, device, true, 0.1);
            press(&mut tab, 2, Device::Finger, is_primary, 0.9);
            tab.act(Action::Held(2, entry(Field::Limit(0), "7").into()));
            tab.act(Action::Pointer(end));
            assert_eq!(relaxed(&tab), [1.0, 0.3]);
            assert_eq!(tab.problem().controls()[0].max_switches, None);
            assert!(tab.scene().is_pointer_down());
        }
    }
}

#[test]
fn a_pen_undoes_what_the_palm_before_it_has_drawn() {
    let mut tab = Tab::open("q=0.3,0.3");
    press(&mut tab, 2, Device::Finger, true, 0.9);
    press(&mut tab, 1, Device::Pen, true, 0.1);
    tab.act(Action::Pointer(Pointer::Release { id: 1 }));
    assert_eq!(relaxed(&tab), [1.0, 0.3]);
    tab.act(Action::Undo);
    assert_eq!(relaxed(&tab), [0.3, 0.3]);
}

#[test]
fn a_cancelled_pointer_leaves_no_trace_whatever_it_held() {
    for grip in [
        Grip::Surface(1),
        Grip::Band(0),
        Grip::Corridor,
        Grip::Timeline,
        Grip::Chart,
        Grip::CellSlider,
        Grip::Slider,
    ] {
        let mut tab = Tab::open("view=beat&example=three-modes&zoom=0.25,0.5");
        tab.enter(Field::Limit(0), "9");
        tab.act(Action::Undo);
        let all = |tab: &Tab| (tab.state().work(), tab.state().view.clone(), tab.address());
        let before = all(&tab);
        tab.hold(grip, &[(0.2, 0.9), (0.6, 1.0)]);
        if grip == Grip::Slider {
            tab.act(Action::Held(1, entry(Field::Limit(0), "7").into()));
        }
        assert!(all(&tab) != before, "{grip:?} does nothing");
        tab.act(Action::Pointer(Pointer::Cancel { id: 1 }));
        assert!(all(&tab) == before, "{grip:?} has left a trace");
        tab.act(Action::Redo);
        assert_eq!(tab.problem().controls()[0].max_switches, Some(9));
    }
}

#[test]
fn reset_shows_a_figure_as_it_began_and_can_be_undone() {
    for address in [
        "view=lesson-2&theme=dark",
        "embed=control&q=0.2,0.9&tool=line",
    ] {
        let mut tab = Tab::open(address);
        let before = (tab.state().document().clone(), tab.state().view.clone());
        tab.drag(Grip::Surface(0), &[(0.1, 1.0), (0.9, 1.0)]);
        let drawn = tab.problem().clone();
        tab.act(Action::Go(Go::Reset));
        assert_eq!(
            (tab.state().document(), &tab.state().view),
            (&before.0, &before.1)
        );
        tab.act(Action::Undo);
        assert_eq!(*tab.problem(), drawn);
    }
}
