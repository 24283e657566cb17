//! Maximising a panel, pinning a result, and many controls.

use super::tab::{SITE, Tab, hard_problem};
use crate::app::Action;
use crate::app::editing::examples::Example;
use crate::app::layout::Layout;
use crate::app::text::result;
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::modelling::Modelling;
use crate::app::update::settings::Setting;

#[test]
fn any_panel_is_maximised_beside_the_limit_and_the_answer() {
    let mut tab = Tab::open("example=fishing&model=fishing");
    for name in &SITE.page("explore").unwrap().panels {
        tab.act(Action::Look(Look::Maximise(Some(name.clone()))));
        while tab.wait() {}
        let Layout::Board { figures, settings } = tab.reloaded().state().layout() else {
            panic!("{name}");
        };
        assert_eq!(figures, [name.as_str()]);
        assert!(
            ["limit", "result"]
                .iter()
                .all(|own| (name == own) != settings.contains(&own.to_string()))
        );
    }
    tab.act(Action::Look(Look::Maximise(Some("states".into()))));
    tab.act(Action::Model(Modelling::Adopt(None)));
    assert_eq!(tab.state().layout(), Layout::Page);
    assert!(Tab::open("max=nothing").message().contains("max"));
}

#[test]
fn a_pinned_result_outlasts_edits_other_grids_and_a_reload() {
    let mut tab = Tab::open("q=0.5,0.5,0.5,0.5&maxSwitches=0");
    tab.act(Action::Pin);
    tab.enter(Field::Limit(0), "3");
    let text = |tab: &Tab| result::pinned(tab.scene().answers);
    assert_eq!(
        text(&tab).unwrap(),
        "Pinned: η = 2.00, 0 switches. Now 75\u{a0}% less."
    );
    tab.enter(Field::Cells, "40");
    tab.act(Action::Set(Setting::AddControl));
    assert_eq!(text(&tab.reloaded()), text(&tab));
    assert_eq!(
        tab.state().view.pin.as_ref().unwrap().0.deviations[0].len(),
        5
    );
    tab.act(Action::Pin);
    assert_eq!(text(&tab), None);

    let mut tab = Tab::open("example=fishing");
    tab.act(Action::Pin);
    let is_kept = ["ramp", "three-modes"].map(|id| {
        tab.act(Action::Set(Setting::Example(Example::with_id(id).unwrap())));
        text(&tab).is_some()
    });
    assert_eq!(is_kept, [true, false]);

    let mut hopeless = Tab::open("q=1,1&totalUp=0&maxDeviation=0.1");
    hopeless.act(Action::Pin);
    assert_eq!(hopeless.message(), "There is no schedule to pin.");
    assert!(Tab::open("pin=abc").message().contains("pin is damaged"));
}

#[test]
fn many_modes_are_stacked_unless_the_user_says_otherwise_and_take_one_limit() {
    assert!(
        !Tab::open("example=three-modes")
            .scene()
            .answers
            .wanted
            .is_stacked
    );
    assert!(
        Tab::open("example=three-modes&stack=1")
            .scene()
            .answers
            .wanted
            .is_stacked
    );
    let mut tab = Tab::with(hard_problem());
    assert!(tab.scene().answers.wanted.is_stacked);
    tab.act(Action::Look(Look::Stack(false)));
    assert!(!tab.scene().answers.wanted.is_stacked);

    let limits =
        |tab: &Tab| Vec::from_iter(tab.problem().controls().iter().map(|own| own.max_switches));
    tab.enter(Field::AllLimits, "3");
    assert_eq!(limits(&tab), [Some(3); 7]);
    tab.act(Action::Set(Setting::AllUnlimited(true)));
    assert_eq!(limits(&tab), [None; 7]);
    tab.act(Action::Undo);
    assert_eq!(limits(&tab), [Some(3); 7]);
}
