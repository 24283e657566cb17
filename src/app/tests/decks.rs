//! The ready lecture, and a lecturer's own deck.

use super::tab::{SITE, Tab, project_file};
use crate::app::layout::Layout;
use crate::app::share::Addition;
use crate::app::share::deck_link;
use crate::app::site::SLIDES;
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::presenting::Presenting;
use crate::app::{Action, words};
use crate::problem::{Control, Spec};

fn present(tab: &mut Tab, action: Presenting) {
    tab.act(Action::Present(action));
}

fn captions(tab: &Tab) -> Vec<&str> {
    (tab.state()
        .desk
        .deck
        .slides()
        .iter()
        .map(|slide| &*slide.caption))
    .collect()
}

fn open_file(tab: &mut Tab, text: &str) {
    let (name, bytes) = ("deck.json".into(), text.into());
    tab.act(Action::Files(Files::Open { name, bytes }));
}

/// With a deck of three slides.
fn lecturer() -> Tab {
    let mut tab = Tab::open("example=wave&maxSwitches=2&projector=1");
    tab.act(Action::Pin);
    tab.enter(Field::Limit(0), "6");
    tab.act(Action::Files(Files::ShareAlso(Addition::Pin, true)));
    present(&mut tab, Presenting::Add("Six <b>against</b> two".into()));
    tab.follow("view=tree&q=0.3,0.8,0.55&maxSwitches=1&step=2");
    present(&mut tab, Presenting::Add("A tree".into()));
    tab.follow("view=explore&example=winter-day&max=deviation&zoom=0.25,0.5");
    present(&mut tab, Presenting::Add(String::new()));
    tab
}

/// Goes through that deck from its first slide.
fn assert_shows_the_deck(tab: &mut Tab) {
    let figures = |tab: &Tab| match tab.state().layout() {
        Layout::Board { figures, .. } => figures.join(" "),
        other => panic!("{other:?}: {}", tab.message()),
    };
    assert_eq!(
        tab.state().view.slide().unwrap().caption,
        "Six <b>against</b> two"
    );
    assert_eq!(
        (figures(tab), tab.solution().controls[0].switches),
        ("control deviation".into(), 6)
    );
    assert_eq!(
        tab.state().view.pin.as_ref().unwrap().0.solution.controls[0].switches,
        2
    );
    present(tab, Presenting::Turn(1));
    assert_eq!(
        (figures(tab), tab.scene().step()),
        ("player tree".into(), 2)
    );
    present(tab, Presenting::Turn(5));
    assert_eq!(
        (figures(tab), tab.state().view.zoom.span()),
        ("deviation".into(), 0.5)
    );
    assert_eq!(tab.problem(), Tab::open("example=winter-day").problem());
    assert_eq!(tab.state().place_in_talk(), Some((2, 3)));
}

#[test]
fn the_lecture_has_15_to_20_slides_each_with_an_address_and_stops_at_both_ends() {
    let (mut tab, slides) = (Tab::open("view=slides"), SITE.section(SLIDES));
    assert!((15..=20).contains(&slides.len()));
    present(&mut tab, Presenting::Turn(-1));
    for (i, slide) in slides.iter().enumerate() {
        while tab.wait() {}
        let other = tab.beside(&tab.address());
        assert_eq!(
            (other.state().place_in_talk(), &other.state().view.page),
            (Some((i, slides.len())), &slide.name)
        );
        present(&mut tab, Presenting::Turn(1));
    }
    assert_eq!(tab.state().view.page, slides[slides.len() - 1].name);
}

#[test]
fn a_deck_opens_whole_from_its_link_its_file_and_the_browser() {
    let mut tab = lecturer();
    assert_shows_the_deck(&mut Tab::open(
        &deck_link(&tab.state().desk.deck, "").unwrap(),
    ));
    present(&mut tab, Presenting::Save);
    let mut other = Tab::open("");
    open_file(&mut other, &tab.downloads[0].1);
    assert!(!other.state().view.is_projected && captions(&other).is_empty());
    assert_shows_the_deck(&mut other);
    present(&mut other, Presenting::Adopt);
    assert_eq!(captions(&other), captions(&tab));

    let mut later = tab.beside("");
    present(&mut later, Presenting::Show(0));
    assert_shows_the_deck(&mut later);
}

#[test]
fn the_stored_samples_open_whole() {
    for version in [2, 3] {
        let sample = |kind: &str| project_file(&format!("tests/formats/v{version}/deck.{kind}"));
        assert_shows_the_deck(&mut Tab::open(sample("link").trim()));
        let mut tab = Tab::open("");
        open_file(&mut tab, &sample("json"));
        assert_shows_the_deck(&mut tab);
    }
}

#[test]
fn presenting_changes_neither_the_deck_nor_the_explorer_and_survives_a_reload() {
    let mut tab = lecturer();
    let (work, deck) = (tab.problem().clone(), tab.state().desk.deck.clone());
    present(&mut tab, Presenting::Show(1));
    tab.enter(Field::Limit(0), "0");
    let reloaded = tab.reloaded();
    assert_eq!(
        (reloaded.problem(), &reloaded.state().view),
        (tab.problem(), &tab.state().view)
    );
    present(&mut tab, Presenting::Turn(-1));
    assert_shows_the_deck(&mut tab);
    tab.follow("view=explore");
    assert_eq!((tab.problem(), &tab.state().desk.deck), (&work, &deck));
}

#[test]
fn slides_are_moved_captioned_and_removed_and_a_removal_is_undone() {
    let mut tab = lecturer();
    for action in [
        Presenting::Caption(2, "Last".into()),
        Presenting::Lower(1),
        Presenting::Lower(2),
        Presenting::Lower(usize::MAX),
        Presenting::Remove(0),
    ] {
        present(&mut tab, action);
    }
    assert_eq!(captions(&tab.beside("")), ["Last", "A tree"]);
    present(&mut tab, Presenting::Undo);
    assert_eq!(captions(&tab).len(), 3);
}

#[test]
fn what_cannot_be_a_slide_is_refused_with_the_reason() {
    let mut tab = lecturer();
    let add = |tab: &mut Tab| {
        present(tab, Presenting::Add(String::new()));
        tab.state().desk.fault.as_ref().map(words::sentence)
    };
    let rough = Vec::from_iter((0..20_000).map(|i| f64::from(i).sin().abs()));
    tab.load(Spec::new([Control::new(rough)]).build().unwrap());
    assert!(add(&mut tab).unwrap().contains("too large for a slide"));
    tab.follow("view=lessons");
    assert!(add(&mut tab).unwrap().contains("has no figure"));
    tab.follow("view=tree");
    assert!((3..60).all(|_| add(&mut tab).is_none()));
    assert!(add(&mut tab).unwrap().contains("60") && captions(&tab).len() == 60);
}

#[test]
fn a_bad_deck_says_where_and_leaves_the_work() {
    let (file, link) = ["json", "link"]
        .map(|kind| project_file(&format!("tests/formats/v2/deck.{kind}")))
        .into();
    let mut tab = Tab::open("example=ramp");
    let work = tab.state().work();
    for (text, says) in [
        (
            file.replacen("\"version\":1", "\"version\":2", 1),
            "newer than",
        ),
        (
            file.replacen("\"caption\"", "\"capton\"", 1),
            "deck.slides[0]",
        ),
        (
            file.replacen("\"maxSwitches\":6", "\"maxSwitches\":-6", 1),
            "deck.slides[0].work",
        ),
        (file.replacen("\"explore\"", "\"nowhere\"", 1), "nowhere"),
        (
            file.replacen("\"view\":\"", "\"view\":\"zoom=x&", 1),
            "In slide 1, zoom",
        ),
        (file[..300].into(), "cannot be read"),
        (
            r#"{"format": "switchback-deck", "version": 1, "slides": []}"#.into(),
            "no slides",
        ),
    ] {
        open_file(&mut tab, &text);
        assert!(tab.message().contains(says), "{}", tab.message());
    }
    for (link, says) in [
        (format!("{link}&slide=4"), "from 1 to 3"),
        (link[..200].into(), "damaged"),
        ("view=deck".into(), "no deck"),
        ("slide=2".into(), "needs a deck"),
    ] {
        tab.visit(&link);
        assert!(tab.message().contains(says), "{}", tab.message());
    }
    assert_eq!(tab.state().work(), work);
}

#[test]
fn another_tab_takes_away_neither_an_undo_nor_a_deck_that_could_not_be_kept() {
    let mut tab = lecturer();
    present(&mut tab, Presenting::Remove(0));
    tab.recall();
    present(&mut tab, Presenting::Undo);
    present(&mut tab, Presenting::Unkept);
    present(&mut tab, Presenting::Recall(None));
    assert_eq!(captions(&tab).len(), 3);

    let mut other = Tab::open("");
    let newer = r#"{"format": "switchback-deck", "version": 2}"#;
    present(&mut other, Presenting::Recall(Some(newer.into())));
    let fault = other.state().desk.fault.as_ref().unwrap().to_string();
    assert!(fault.contains("would replace it") && fault.contains("version 2"));
}
