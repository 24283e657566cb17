//! No work is lost: to a reload, a bookmark, a full quota, or another tab.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use proptest::collection::vec;
use proptest::prelude::*;

use super::tab::{Tab, project_file, seeded};
use crate::app::Action;
use crate::app::editing::examples::EXAMPLES;
use crate::app::keeping::{Entry, Room};
use crate::app::recent::Doomed;
use crate::app::saved::Record;
use crate::app::state::Dialog;
use crate::app::update::entry::Field;
use crate::app::update::keeping::Keeping;
use crate::app::update::looks::Look;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::Grip;
use crate::app::update::settings::Setting;
use crate::formats::numbers::Numbers;
use crate::formats::{from_json, json};
use crate::problem::{Control, Problem, Spec};

fn waves(cells: usize, seed: usize) -> Problem {
    let relaxed = Vec::from_iter((seed..seed + cells).map(|i| (i as f64).sin().abs()));
    let control = Control::new(relaxed).max_switches(0);
    Spec::new([control]).build().unwrap()
}

fn large(seed: usize) -> Problem {
    waves(12_000, seed)
}

fn small(seed: usize) -> Problem {
    waves(5, seed)
}

impl Tab {
    fn keep(&mut self, action: Keeping) {
        self.act(Action::Keep(action));
    }

    fn entries(&mut self) -> Vec<Entry> {
        self.keep(Keeping::OfferRecent);
        self.state().recent.entries().into()
    }

    fn labels(&mut self) -> Vec<String> {
        Vec::from_iter(self.entries().iter().map(|entry| entry.label().into()))
    }

    /// The id of the entry at this place in the list.
    fn id(&mut self, place: usize) -> String {
        self.entries()[place].latest.id.clone()
    }

    fn reopen(&mut self, place: usize) -> Problem {
        let id = self.id(place);
        self.keep(Keeping::Open(id));
        self.problem().clone()
    }

    fn doom(&mut self, place: usize, fate: Keeping) {
        let id = self.id(place);
        self.keep(Keeping::Doom(Some(Doomed::Entry(id))));
        self.keep(fate);
    }

    fn limit(&mut self, limit: u32) {
        self.enter(Field::Limit(0), &limit.to_string());
    }
}

#[test]
fn the_address_names_large_work_only_once_that_is_stored() {
    let mut tab = Tab::with(large(0));
    let stored = tab.address();
    tab.is_slow = true;
    tab.limit(3);
    tab.act(Action::Look(Look::Projector));
    assert_eq!(tab.address(), stored);
    assert_eq!(*tab.beside(&stored).problem(), large(0));
    while tab.answer() {}
    let opened = tab.beside(&tab.address());
    assert_eq!(opened.problem(), tab.problem());
    assert!(opened.state().view.is_projected);
}

#[test]
fn a_reload_keeps_what_has_not_been_stored_yet_and_goes_on_in_the_same_entry() {
    for was_committed in [false, true] {
        let mut tab = Tab::with(waves(300_000, 0));
        tab.is_slow = true;
        tab.drag(Grip::Surface(0), &[(0.2, 0.5), (0.4, 0.5)]);
        tab.act(Action::Look(Look::Projector));
        assert!(!tab.parting().is_risky);
        if was_committed {
            tab.browser.answer(tab.asked.clone().unwrap()).unwrap();
        }
        let mut reloaded = tab.reloaded();
        assert_eq!(reloaded.problem(), tab.problem());
        assert_eq!(reloaded.state().view, tab.state().view);
        assert_eq!(tab.beside(&reloaded.address()).problem(), tab.problem());
        assert_eq!(reloaded.labels(), ["Untitled"]);
    }
}

#[test]
fn a_reload_that_has_set_out_from_an_earlier_address_comes_back_to_the_last() {
    for problem in [small(0), large(0)] {
        let mut tab = Tab::with(problem);
        let earlier = tab.address();
        tab.limit(3);
        let reloaded = Tab::start(tab.browser.clone(), &earlier, Some(tab.parting().journal));
        assert_eq!(reloaded.problem(), tab.problem());
        assert_eq!(
            (reloaded.address(), reloaded.message()),
            (tab.address(), "")
        );
    }
}

#[test]
fn other_work_that_a_reload_brings_does_not_take_over_the_entry() {
    let mut tab = Tab::with(small(0));
    tab.visit("v1=damaged");
    let mut reloaded = tab.reloaded();
    reloaded.limit(3);
    assert_eq!(reloaded.reopen(1), small(0));
}

#[test]
fn the_user_is_asked_before_leaving_more_than_the_journal_holds() {
    let mut tab = Tab::open("");
    tab.is_slow = true;
    tab.load(waves(300_000, 0));
    assert!(tab.parting().is_risky);
    while tab.answer() {}
    assert!(!tab.parting().is_risky);
}

#[test]
fn a_bookmark_shows_what_it_was_made_of() {
    let mut tab = Tab::with(large(0));
    let bookmark = tab.address();
    tab.limit(3);
    let edited = (tab.address(), tab.problem().clone());
    (1..30).for_each(|seed| tab.load(large(seed)));
    assert_eq!(*tab.beside(&edited.0).problem(), edited.1);
    tab.visit(&bookmark);
    assert_eq!(*tab.problem(), large(0));
    assert!(tab.message().starts_with("A later version of “Untitled”"));
    tab.visit(&edited.0);
    assert_eq!(tab.message(), "");
    tab.visit(&bookmark);
    tab.limit(4);
    assert_eq!(tab.labels()[0], "Untitled (copy)");
    assert_eq!(tab.reopen(30), edited.1);
}

#[test]
fn a_version_stores_only_what_has_changed() {
    let mut tab = Tab::with(waves(200_000, 0));
    let before = tab.browser.used();
    tab.limit(3);
    assert!(tab.browser.used() - before < 2000);
    tab.drag(Grip::Surface(0), &[(0.5, 0.5), (0.55, 0.5)]);
    assert!(tab.browser.used() - before < before / 10);
}

#[test]
fn a_full_quota_is_told_evicts_nothing_and_is_got_over_by_deleting() {
    let mut tab = Tab::with(large(0));
    let first = tab.address();
    tab.browser.quota.set(Some(150_000));
    tab.load(large(1));
    assert!(
        tab.message()
            .contains("storage is full, so it is not saved")
    );
    assert_eq!(
        (tab.address(), tab.parting().is_risky),
        (first.clone(), true)
    );
    assert_eq!(*tab.beside(&first).problem(), large(0));
    tab.doom(0, Keeping::Delete);
    assert_eq!(*tab.beside(&tab.address()).problem(), large(1));
    assert_eq!((tab.message(), tab.parting().is_risky), ("", false));
}

#[test]
fn small_work_that_cannot_be_listed_is_told_once_and_only_if_the_user_can_help_it() {
    let mut tab = Tab::open("");
    tab.browser.is_denied.set(true);
    tab.limit(1);
    assert_eq!(tab.message(), "");
    tab.browser.is_denied.set(false);
    tab.browser.quota.set(Some(0));
    tab.limit(2);
    assert!(tab.message().contains("is safe in the address"));
    tab.limit(3);
    assert_eq!(tab.message(), "");
    assert_eq!(tab.beside(&tab.address()).problem(), tab.problem());
}

#[test]
fn large_work_without_storage_is_told_and_still_survives_a_reload() {
    let mut tab = Tab::with(large(0));
    tab.browser.is_denied.set(true);
    assert!((tab.beside(&tab.address()).message()).contains("would not"));
    tab.load(large(1));
    assert!(tab.message().contains("the browser would not store it"));
    let mut tab = tab.beside("");
    tab.load(large(1));
    assert_eq!(*tab.reloaded().problem(), large(1));
}

#[test]
fn the_user_hears_when_room_runs_low_and_lasting_storage_is_asked_for_once() {
    let mut tab = Tab::with(small(0));
    assert_eq!(tab.requests_to_persist, 0);
    (0..3).for_each(|seed| tab.load(large(seed)));
    assert_eq!(tab.requests_to_persist, 1);
    let room = |used| Room {
        used,
        quota: 100e6,
        is_persistent: false,
    };
    tab.keep(Keeping::Measured(room(50e6)));
    assert_eq!(tab.message(), "");
    tab.keep(Keeping::Measured(room(85e6)));
    assert!(tab.message().contains("85 MB of the 100 MB"));
}

#[test]
fn the_list_has_one_entry_for_each_piece_of_the_users_own_work() {
    let mut tab = Tab::open("q=0.5");
    tab.act(Action::Set(Setting::Example(&EXAMPLES[1])));
    tab.act(Action::Go(Go::Follow("#view=lesson-3".into())));
    tab.limit(1);
    assert_eq!(tab.labels(), [""; 0]);
    tab.act(Action::Go(Go::Follow("#view=explore".into())));
    (1..4).for_each(|limit| tab.limit(limit));
    let mut tab = tab.reloaded();
    tab.limit(4);
    let drawn = tab.problem().clone();
    for problem in [large(0), small(0), large(0)] {
        tab.load(problem);
    }
    assert_eq!(tab.labels(), ["Untitled", "Untitled", "Constant"]);
    assert_eq!(
        [0, 1, 2].map(|i| tab.reopen(i)),
        [large(0), small(0), drawn]
    );
    assert_eq!(tab.state().dialog, None);
}

#[test]
fn a_name_stays_through_edits_and_spares_its_entry_when_the_rest_is_cleared() {
    let mut tab = Tab::with(small(0));
    let id = tab.id(0);
    tab.keep(Keeping::Rename(id, " Pump\t2 ".into()));
    tab.limit(3);
    tab.load(large(0));
    tab.load(small(1));
    assert_eq!(tab.labels(), ["Untitled", "Untitled", "Pump 2"]);
    tab.keep(Keeping::Doom(Some(Doomed::Unnamed)));
    tab.keep(Keeping::Delete);
    assert_eq!(tab.state().dialog, Some(Dialog::Recent));
    assert_eq!(tab.labels(), ["Pump 2"]);
    assert!(tab.browser.used() < 1000);
}

#[test]
fn deleting_open_work_closes_it_and_undo_brings_it_back() {
    for problem in [small(0), large(0)] {
        let mut tab = Tab::with(problem.clone());
        tab.doom(0, Keeping::Delete);
        assert_eq!(tab.browser.used(), 0);
        assert_eq!(tab.reloaded().problem(), &EXAMPLES[0].document().problem);
        tab.act(Action::Undo);
        assert_eq!(tab.beside("").reopen(0), problem);
    }
}

#[test]
fn a_bookmark_of_a_deleted_version_opens_the_latest_and_says_so() {
    let mut tab = Tab::with(large(0));
    let bookmark = tab.address();
    tab.drag(Grip::Surface(0), &[(0.4, 0.5), (0.45, 0.6)]);
    tab.doom(0, Keeping::Prune);
    let entry = &tab.entries()[0];
    assert!(entry.versions == 1 && entry.bytes < 100_000 && tab.browser.used() < 100_000);
    let opened = tab.beside(&bookmark);
    assert_eq!(opened.problem(), tab.problem());
    assert!(opened.message().contains("has been deleted"));
}

#[test]
fn two_tabs_that_edit_the_same_work_each_keep_their_own() {
    for problem in [small(0), large(0)] {
        let mut first = Tab::with(problem);
        let mut second = first.beside("");
        second.reopen(0);
        for limit in [1, 2] {
            first.limit(limit);
            second.limit(10 + limit);
        }
        let mut third = first.beside("");
        assert_eq!(third.labels(), ["Untitled (copy)", "Untitled"]);
        assert_eq!(third.reopen(0), *second.problem());
        assert_eq!(third.reopen(1), *first.problem());
    }
}

#[test]
fn work_that_another_tab_deletes_is_stored_again_by_the_tab_that_has_it_open() {
    let mut tab = Tab::with(large(0));
    tab.beside("").doom(0, Keeping::Delete);
    assert_eq!(tab.browser.used(), 0);
    tab.keep(Keeping::Changed);
    assert_eq!(*tab.beside(&tab.address()).problem(), large(0));
}

#[test]
fn damaged_storage_is_refused() {
    let tab = Tab::with(large(0));
    for (key, value) in tab.browser.items.borrow_mut().iter_mut() {
        value[0] ^= u8::from(key.contains("/piece/"));
    }
    assert!(tab.beside(&tab.address()).message().contains("is damaged"));
}

#[test]
fn work_of_version_1_moves_into_the_library_and_its_address_holds() {
    let record = Record::of(&Tab::with(large(0)).state().work(), Numbers::of);
    let record = json::print(&record).replace(r#""version":3"#, r#""version":1"#);
    let mut tab = Tab::open("");
    let records = [
        ("1700-1", &*record),
        ("1700-2", &*record),
        ("1700-3", "damaged"),
    ];
    (tab.browser.v1.borrow_mut()).extend(records.map(|(key, text)| (key.into(), text.into())));
    let named = r#"{"latest": {"id": "1700-2", "digest": ""}, "name": "Boiler"}"#;
    (tab.browser.items.borrow_mut()).insert("entry/1700-2/".into(), named.into());

    tab.browser.quota.set(Some(1000));
    tab.visit("local=1700-1");
    assert!(tab.message().contains("is safe, but needs room"));
    assert_eq!(tab.browser.v1.borrow().len(), 3);

    tab.browser.quota.set(None);
    tab.visit("local=1700-1");
    assert_eq!(*tab.problem(), large(0));
    assert_eq!(Vec::from_iter(tab.browser.v1.borrow().keys()), ["1700-3"]);
    tab.limit(3);
    assert_eq!(tab.labels(), ["Large work", "Boiler"]);
    assert_eq!(*tab.beside("local=1700-1").problem(), large(0));
    assert_eq!(tab.reopen(0).controls()[0].max_switches, Some(3));
    assert_eq!(tab.reopen(1), large(0));
}

#[test]
fn the_sample_library_of_version_2_opens_whole() {
    let text = project_file("tests/formats/v2/library.json");
    let items: BTreeMap<String, String> = serde_json::from_str(&text).unwrap();
    let decoded = |(key, value): (String, String)| match key.contains("/piece/") {
        true => (key, STANDARD.decode(value).unwrap()),
        false => (key, value.into_bytes()),
    };
    let mut tab = Tab::open("");
    (tab.browser.items).replace(items.into_iter().map(decoded).collect());
    assert_eq!(tab.labels(), ["Boiler", "every-rule.json"]);
    let saved = project_file("tests/formats/v1/every-rule.json");
    assert_eq!(tab.reopen(1), from_json(&saved).unwrap());
    tab.visit(project_file("tests/formats/v2/library.link").trim());
    let control = &tab.problem().controls()[0];
    let steps = (0..104_000).map(|i| f64::from(i % 4) / 4.0);
    assert_eq!(control.relaxed[..], Vec::from_iter(steps));
    assert_eq!(control.max_switches, Some(3));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn whatever_two_slow_tabs_do_each_address_opens_and_a_reload_loses_nothing(
        steps in vec((0..2_usize, 0..12, 0..4_u32), 1..25),
    ) {
        let first = Tab::with(large(0));
        let mut tabs = [first.beside(&first.address()), first];
        for (which, step, value) in steps {
            let tab = &mut tabs[which];
            tab.is_slow = true;
            match step {
                0 => tab.load(large(value as usize)),
                1 => tab.load(small(value as usize)),
                2 | 3 => tab.limit(value),
                4 => tab.act(Action::Undo),
                5 => tab.act(Action::Go(Go::Follow(["#view=explore", "#view=tree"][value as usize % 2].into()))),
                6 => {
                    let reloaded = tab.reloaded();
                    prop_assert_eq!(reloaded.state().document(), tab.state().document());
                    *tab = reloaded;
                }
                _ => _ = tab.answer(),
            }
            let message = tab.beside(&tab.address()).message().to_string();
            prop_assert!(message.is_empty() || message.starts_with("A later"), "{}", message);
        }
        for tab in &mut tabs {
            while tab.answer() || tab.wait() {}
            let opened = tab.beside(&tab.address());
            prop_assert_eq!(opened.state().document(), tab.state().document());
        }
    }
}
