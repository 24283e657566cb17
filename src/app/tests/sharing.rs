//! What a link, an embed, a slide and the address bar give away.

use super::tab::Tab;
use crate::app::Action;
use crate::app::deck::Deck;
use crate::app::link::Link;
use crate::app::share::{Addition, Shared};
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::presenting::Presenting;
use crate::problem::{Control, Spec};

/// Readings on an uneven grid, which are pinned and then averaged to 7 cells.
fn confidential() -> Tab {
    let time = Vec::from_iter((0..=672).map(|i| f64::from(i + i / 5)));
    let readings = Vec::from_iter((0..672).map(|i| f64::from(i % 97) / 100.0));
    let mut tab = Tab::with(
        Spec::new([Control::new(readings)])
            .time(time)
            .build()
            .unwrap(),
    );
    tab.act(Action::Pin);
    tab.enter(Field::Cells, "7");
    tab
}

/// The most numbers in any list that `fragment` holds.
fn longest(fragment: &str) -> usize {
    let Link { work, view, .. } = Link::read(fragment).unwrap();
    let lists = work.iter().flat_map(|own| own.1.series()).map(<[f64]>::len);
    let slides = view.deck.iter().flat_map(Deck::slides);
    let of_slides = slides.map(|slide| {
        slide
            .document
            .series()
            .map(<[f64]>::len)
            .max()
            .unwrap()
            .max(longest(&slide.view))
    });
    let pinned = view.pin.map(|pin| pin.0.problem.grid().cells());
    lists.chain(of_slides).chain(pinned).max().unwrap_or(0)
}

fn shared(tab: &mut Tab, shared: Shared, addition: Option<Addition>) -> String {
    tab.act(Action::Files(Files::OfferShare));
    addition.inspect(|&own| tab.act(Action::Files(Files::ShareAlso(own, true))));
    let text = tab.state().share.text(shared, "").replace("&amp;", "&");
    text.split(['#', '"'])
        .find(|part| part.contains("v1="))
        .unwrap()
        .into()
}

#[test]
fn a_link_and_an_embed_hold_more_than_the_problem_on_show_only_by_choice() {
    let mut tab = confidential();
    for kind in [Shared::Link, Shared::Code] {
        for addition in [Addition::Pin, Addition::Source] {
            assert!(longest(&shared(&mut tab, kind, Some(addition))) >= 672);
        }
        let link = shared(&mut tab, kind, None);
        assert_eq!(
            (longest(&link), Tab::open(&link).problem()),
            (8, tab.problem())
        );
    }
}

#[test]
fn the_address_bar_has_the_problem_on_show_and_a_reload_has_everything() {
    let mut tab = confidential();
    assert_eq!(
        (
            longest(&tab.address_bar),
            Tab::open(&tab.address_bar).problem()
        ),
        (8, tab.problem())
    );
    let again = tab.reloaded();
    assert_eq!(
        (again.state().document(), &again.state().view.pin),
        (tab.state().document(), &tab.state().view.pin)
    );
    tab.follow("view=tree");
    assert_eq!(Link::read(&tab.address_bar).unwrap().work.len(), 1);
    assert_eq!(Link::read(&tab.address()).unwrap().work.len(), 2);
}

#[test]
fn a_slide_holds_the_problem_on_show_and_its_link_no_other_slide() {
    let mut tab = confidential();
    tab.act(Action::Present(Presenting::Add("Averages".into())));
    tab.act(Action::Files(Files::ShareAlso(Addition::Source, true)));
    tab.act(Action::Present(Presenting::Add("Readings".into())));
    tab.act(Action::Present(Presenting::Show(0)));
    let link = shared(&mut tab, Shared::Link, None);
    assert_eq!(longest(&link), 8);
    assert_eq!(
        Tab::open(&link).state().view.slide().unwrap().caption,
        "Averages"
    );
    assert!(longest(&shared(&mut tab, Shared::Link, Some(Addition::Deck))) >= 672);
}

#[test]
fn an_example_keeps_its_detail_in_a_link() {
    let mut tab = Tab::open("example=fishing&cells=20");
    let mut other = Tab::open(&shared(&mut tab, Shared::Link, None));
    other.enter(Field::Cells, "200");
    assert_eq!(other.problem(), Tab::open("example=fishing").problem());
}
