//! How far down each page the reader was. Browsers cannot restore that themselves, since a page is
//! still hidden when they try.

use std::cell::RefCell;
use std::rc::Rc;

use web_sys::{Event, ScrollRestoration};

use crate::web::{dom, events};

#[derive(Default)]
struct Marks {
    /// The page that is being read, if any.
    open: Option<String>,
    left: Vec<(String, f64)>,
}

pub struct Bookmarks(Rc<RefCell<Marks>>);

fn key(page: &str) -> String {
    format!("switchback-place-{page}")
}

impl Marks {
    fn mark(&mut self) {
        let (Some(page), Ok(height)) = (self.open.clone(), dom::window().scroll_y()) else {
            return;
        };
        dom::session().inspect(|session| _ = session.set_item(&key(&page), &height.to_string()));
        self.left.retain(|mark| mark.0 != page);
        self.left.push((page, height));
    }
}

impl Bookmarks {
    pub fn new() -> Self {
        let marks = Rc::<RefCell<Marks>>::default();
        let own = marks.clone();
        events::listen(&dom::window(), "pagehide", move |_: Event| {
            own.borrow_mut().mark()
        });
        let history = dom::window().history();
        _ = history.and_then(|history| history.set_scroll_restoration(ScrollRestoration::Manual));
        Self(marks)
    }

    /// Marks the page that is open, before it is hidden, and takes `page` for the open one.
    pub fn turn_to(&self, page: Option<&str>) {
        let mut marks = self.0.borrow_mut();
        marks.mark();
        marks.open = page.map(String::from);
    }

    /// Where the open page was left, in this tab.
    pub fn place(&self) -> Option<f64> {
        let marks = self.0.borrow();
        let page = marks.open.as_ref()?;
        let stored = || dom::session()?.get_item(&key(page)).ok()??.parse().ok();
        let mark = marks.left.iter().find(|mark| mark.0 == *page);
        mark.map(|mark| mark.1).or_else(stored)
    }
}
