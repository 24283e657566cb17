//! Everything that the user has made, chosen or begun. Only `update/` changes it.

use super::address::Address;
use super::draft::Draft;
use super::editing::{Document, Edit, History, Stroke, Work};
use super::effect::Ticket;
use super::export::Order;
use super::import::Import;
use super::link::Link;
use super::share::Share;
use super::site::{Site, Wanted};
use super::view::{EXPLORER, View};
use super::words;
use super::zoom::Zoom;
use crate::problem::{Error, Problem};

/// What the pointer that is down is doing.
#[derive(Debug)]
pub enum Drag {
    Draw(Box<Stroke>),
    Corridor,
    /// Painting the user's own schedule.
    Paint {
        control: usize,
        on: bool,
        last_cell: usize,
    },
    /// Panning, from this share of the view and this zoom.
    Pan(f64, Zoom),
    Chart,
    CellSlider,
    /// A slider that the browser looks after.
    Slider,
}

/// A cell of a control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cursor {
    pub control: usize,
    pub cell: usize,
    /// Whether the keyboard put it there, so that a screen reader should hear of it.
    pub is_keyed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Error(String),
    Note(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialog {
    Paste,
    Preview,
    Export,
    Share,
    Equations,
}

/// Long work that has a Stop button of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stoppable {
    Search,
    Refinement,
    Paper,
}

/// The Relax button's request.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relaxing {
    pub ticket: Ticket,
    /// Whether to show each iterate, and not just the last.
    pub is_animated: bool,
}

#[derive(Debug)]
pub struct State {
    pub site: Site,
    /// The work on the page in view.
    pub history: History,
    pub view: View,
    /// The other pages that have been visited.
    shelf: Vec<(View, History)>,
    /// How often other work has taken the place of that in view.
    pub openings: u64,
    pub(super) address: Address,
    /// A link whose work is being fetched from the browser's storage.
    pub awaited: Option<(Ticket, Link)>,

    pub message: Option<Message>,
    pub dialog: Option<Dialog>,
    pub import: Option<Import>,
    pub share: Share,
    pub draft: Option<Draft>,

    /// The files that are being written.
    pub orders: Vec<Order>,
    pub relaxing: Option<Relaxing>,
    pub playing: Option<Ticket>,
    pub stopped: Vec<Stoppable>,

    /// With the id of its pointer.
    pub drag: Option<(i32, Drag)>,
    pub cursor: Option<Cursor>,
    pub hovered_limit: Option<u32>,
    pub hovered_node: Option<usize>,
    last_ticket: Ticket,
}

impl State {
    pub(super) fn new(site: Site, storage_key: String) -> Self {
        let (document, view, fault) = site.opening(EXPLORER);
        let work = vec![(view.page.clone(), document.clone())];
        Self {
            site,
            history: History::new(document),
            address: Address::new(work, view.clone(), storage_key),
            view,
            shelf: Vec::new(),
            openings: 0,
            awaited: None,
            message: fault.map(|error| Message::Error(words::sentence(&error))),
            dialog: None,
            import: None,
            share: Share::default(),
            draft: None,
            orders: Vec::new(),
            relaxing: None,
            playing: None,
            stopped: Vec::new(),
            drag: None,
            cursor: None,
            hovered_limit: None,
            hovered_node: None,
            last_ticket: Ticket::default(),
        }
    }

    pub fn document(&self) -> &Document {
        self.history.present()
    }

    pub fn problem(&self) -> &Problem {
        &self.document().problem
    }

    /// The work on the page in view, and whatever has been changed on the others.
    pub fn work(&self) -> Work {
        let changed = self.shelf.iter().filter(|(_, history)| history.can_undo());
        let pages = changed
            .map(|(view, history)| (view, history))
            .chain([(&self.view, &self.history)]);
        pages
            .map(|(view, history)| (view.page.clone(), history.present().clone()))
            .collect()
    }

    /// What the page in view has a place for.
    pub fn wanted(&self) -> Wanted {
        self.site
            .wanted(&self.view, self.problem().spec().model.is_some())
    }

    pub fn is_stopped(&self, work: Stoppable) -> bool {
        self.stopped.contains(&work)
    }

    pub(super) fn ticket(&mut self) -> Ticket {
        self.last_ticket.0 += 1;
        self.last_ticket
    }

    pub(super) fn fail(&mut self, error: &Error) {
        self.message = Some(Message::Error(words::sentence(error)));
    }

    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.message = Some(Message::Note(text.into()));
    }

    /// Shows `dialog` in place of any other. A preview that is left takes its file along.
    pub(super) fn show(&mut self, dialog: Option<Dialog>) {
        self.import.take_if(|_| dialog != Some(Dialog::Preview));
        self.dialog = dialog;
    }

    /// Applies `edit`, or leaves the work as it was.
    pub(super) fn edit(&mut self, edit: Edit) -> Result<(), Error> {
        self.document()
            .edited(edit)
            .map(|document| self.record(document))
    }

    pub(super) fn record(&mut self, document: Document) {
        // A second finger or a key has changed what a stroke began on.
        self.drag
            .take_if(|(_, drag)| matches!(drag, Drag::Draw(_) | Drag::Paint { .. }));
        if self.relaxing.take().is_some() {
            self.history.end_gesture();
        }
        self.history.record(document);
        self.message
            .take_if(|message| matches!(message, Message::Error(_)));
    }

    /// Shows other work, as a step that can be undone.
    pub(super) fn open(&mut self, document: Document) {
        self.let_go();
        self.record(document);
        self.view.start_over();
        self.openings += 1;
    }

    /// Shows other work in the explorer.
    pub(super) fn explore(&mut self, document: Document) {
        self.go(EXPLORER);
        self.open(document);
    }

    /// Goes to another page. Each has its own work, and its own undo.
    pub(super) fn go(&mut self, page: &str) {
        if page != self.view.page {
            self.let_go();
            let (view, history) = self.take_from_shelf(page);
            let view = view.in_the_manner_of(&self.view);
            let left = (
                std::mem::replace(&mut self.view, view),
                std::mem::replace(&mut self.history, history),
            );
            self.shelf.push(left);
            (self.cursor, self.playing, self.hovered_node) = (None, None, None);
            self.openings += 1;
        }
    }

    /// Gives a page that is out of view its work from a link, unless it has newer work.
    pub(super) fn shelve(&mut self, page: &str, document: Document) {
        let (view, mut history) = self.take_from_shelf(page);
        if !history.can_undo() {
            history.record(document);
            history.end_gesture();
        }
        self.shelf.push((view, history));
    }

    /// Ends the gesture under way, before the work changes beneath it.
    pub(super) fn let_go(&mut self) {
        (self.drag, self.relaxing) = (None, None);
        self.history.end_gesture();
    }

    fn take_from_shelf(&mut self, page: &str) -> (View, History) {
        if let Some(i) = self.shelf.iter().position(|(view, _)| view.page == page) {
            return self.shelf.remove(i);
        }
        let (document, view, fault) = self.site.opening(page);
        fault.inspect(|error| self.fail(error));
        (view, History::new(document))
    }
}
