//! Everything that the user has made, chosen or begun. Only `update/` changes it.

use super::address::Address;
use super::columns::Columns;
use super::desk::Desk;
use super::draft::{Draft, labelled};
use super::drag::{Drag, Holder};
use super::editing::{Document, Edit, History, Origin, Work};
use super::effect::Ticket;
use super::export::Order;
use super::film::Film;
use super::host::Host;
use super::import::Import;
use super::keeping::{Journal, Keeper, Page};
use super::link::Link;
use super::progress::Progress;
use super::recent::Recent;
use super::share::Share;
use super::site::Site;
use super::view::{EXPLORER, View};
use super::words;
use crate::problem::{Error, Problem};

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
    Recent,
    Preview,
    Export,
    Share,
    Equations,
    Gallery,
    Deck,
}

/// Long work that has a Stop button of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stoppable {
    Search,
    Refinement,
    Paper,
}

/// The request of the Relax button, or of a parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relaxing {
    pub ticket: Ticket,
    /// Whether to show each iterate, and not just the last.
    pub is_animated: bool,
    /// Whether it starts from the curves that are there.
    pub is_warm: bool,
    /// Whether a parameter has changed since it began. It still runs to its end, or a slider in motion
    /// would never see one.
    pub is_outdated: bool,
}

#[derive(Debug)]
pub struct State {
    pub site: Site,
    pub host: Host,
    /// The work on the page in view.
    pub history: History,
    pub view: View,
    /// The other pages that have been visited.
    shelf: Vec<(View, History)>,
    /// How often other work has taken the place of that in view.
    pub openings: u64,
    pub(super) address: Address,
    /// A link whose work is being fetched from the browser's storage.
    pub awaited: Option<(Link, Option<Journal>)>,
    pub keeper: Keeper,
    pub recent: Recent,
    /// What an embedded page has opened with.
    pub(super) embedded: Option<(Document, View)>,

    pub message: Option<Message>,
    pub dialog: Option<Dialog>,
    pub import: Option<Import>,
    /// Whether a table that is opened gets the rules of the work before it.
    pub keeps_rules: bool,
    pub share: Share,
    pub draft: Option<Draft>,
    /// The table that was last opened, for a model's inputs.
    pub columns: Option<Columns>,
    pub desk: Desk,
    pub progress: Progress,
    /// The lessons that show whole although no guess has been made.
    pub(super) unveiled: Vec<String>,
    /// Whether the page in view was reached by its address, as by Back, and not by a link on another.
    pub is_revisited: bool,

    /// The files that are being written.
    pub orders: Vec<Order>,
    pub relaxing: Option<Relaxing>,
    pub playing: Option<Ticket>,
    pub film: Film,
    /// How far round the solids of the lesson on facets are turned, in degrees.
    pub bearing: f64,
    pub stopped: Vec<Stoppable>,

    pub drag: Option<(Holder, Drag)>,
    pub cursor: Option<Cursor>,
    pub hovered_limit: Option<u32>,
    pub hovered_node: Option<usize>,
    last_ticket: Ticket,
    /// In seconds since 1970.
    last_export: i64,
}

impl State {
    pub(super) fn new(site: Site, host: Host) -> Self {
        let (document, view, fault) = site.opening(EXPLORER);
        let work = vec![(view.page.clone(), document.clone())];
        let (mut address, mut keeper) = (Address::default(), Keeper::default());
        address.assume(work.clone(), &view, None);
        keeper.assume(work, None);
        Self {
            site,
            host,
            last_export: 0,
            history: History::new(document, Origin::default()),
            address,
            keeper,
            recent: Recent::default(),
            embedded: None,
            view,
            shelf: Vec::new(),
            openings: 0,
            awaited: None,
            message: fault.map(|error| Message::Error(words::sentence(&error))),
            dialog: None,
            import: None,
            keeps_rules: false,
            share: Share::default(),
            draft: None,
            columns: None,
            desk: Desk::default(),
            progress: Progress::default(),
            unveiled: Vec::new(),
            is_revisited: false,
            film: Film::default(),
            bearing: 0.0,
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

    /// The page in view, after any others on which something has been changed.
    pub(super) fn pages(&self) -> Vec<Page<'_>> {
        let changed = self.shelf.iter().filter(|(_, history)| history.can_undo());
        let pages = changed.map(|(view, history)| (view.page.as_str(), history));
        pages.chain([(&*self.view.page, &self.history)]).collect()
    }

    pub fn work(&self) -> Work {
        let own = |(page, history): Page| (page.into(), history.present().clone());
        self.pages().into_iter().map(own).collect()
    }

    /// The problem that a table would take the place of.
    pub fn explored(&self) -> Option<&Problem> {
        let shelved = self.shelf.iter().map(|(view, history)| (view, history));
        let mut all = shelved.chain([(&self.view, &self.history)]);
        all.find(|own| own.0.page == EXPLORER)
            .map(|own| &own.1.present().problem)
    }

    /// That of the work on `page`.
    pub fn lineage(&self, page: &str) -> Option<u64> {
        let found = self.pages().into_iter().find(|(name, _)| *name == page);
        found.map(|(_, history)| history.origin().lineage)
    }

    /// What Reset leads to.
    pub(super) fn start(&self) -> (Document, View) {
        let embedded = self.embedded.clone();
        (embedded.filter(|(_, view)| view.page == self.view.page)).unwrap_or_else(|| {
            let (document, view, _) = self.site.opening(&self.view.page);
            (document, view)
        })
    }

    pub(super) fn is_held_by(&self, id: i32) -> bool {
        (self.drag.as_ref()).is_some_and(|(holder, _)| holder.id == id)
    }

    pub(super) fn has_visited(&self, page: &str) -> bool {
        page == self.view.page || self.shelf.iter().any(|(view, _)| view.page == page)
    }

    pub fn is_stopped(&self, work: Stoppable) -> bool {
        self.stopped.contains(&work)
    }

    pub(super) fn ticket(&mut self) -> Ticket {
        self.last_ticket.0 += 1;
        self.last_ticket
    }

    /// The time in seconds since 1970, and later than that of any earlier export.
    pub(super) fn date_export(&mut self) -> i64 {
        self.last_export = (self.last_export + 1).max(((self.host.date)() / 1e3) as i64);
        self.last_export
    }

    pub(super) fn fail(&mut self, error: &Error) {
        self.message = Some(Message::Error(words::sentence(&labelled(error.clone()))));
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
        self.forget_error();
    }

    fn forget_error(&mut self) {
        self.message
            .take_if(|message| matches!(message, Message::Error(_)));
    }

    fn with_new_lineage(&mut self, origin: Origin) -> Origin {
        let lineage = self.ticket().0;
        Origin { lineage, ..origin }
    }

    /// Shows other work, as a step that can be undone.
    pub(super) fn open(&mut self, document: Document, origin: Origin) {
        self.let_go();
        (self.view.pin).take_if(|pin| !pin.compares_with(&document.problem));
        let origin = self.with_new_lineage(origin);
        self.history.open(document, origin);
        self.forget_error();
        self.recent.opening = None;
        self.view.start_over();
        self.openings += 1;
    }

    /// Shows other work in the explorer.
    pub(super) fn explore(&mut self, document: Document, origin: Origin) {
        self.go(EXPLORER);
        self.open(document, origin);
    }

    /// Puts what each page opens with in place of work of these lineages. Returns whether any was.
    pub(super) fn close(&mut self, lineages: &[u64]) -> bool {
        let pages = self.pages().into_iter();
        let open = pages.filter(|(_, history)| lineages.contains(&history.origin().lineage));
        let names: Vec<String> = open.map(|(page, _)| page.into()).collect();
        let in_view = self.view.page.clone();
        for page in &names {
            self.go(page);
            self.open(self.site.opening(page).0, Origin::default());
        }
        self.go(&in_view);
        !names.is_empty()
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
            (self.film, self.is_revisited) = (Film::default(), false);
            self.openings += 1;
        }
    }

    /// Gives a page that is out of view its work from a link, unless it has newer work.
    pub(super) fn shelve(&mut self, page: &str, document: Document, origin: Origin) {
        let (view, mut history) = self.take_from_shelf(page);
        if !history.can_undo() {
            history.open(document, self.with_new_lineage(origin));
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
        let origin = self.with_new_lineage(Origin::default());
        (view, History::new(document, origin))
    }
}
