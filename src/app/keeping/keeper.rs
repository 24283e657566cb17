//! Decides what a tab keeps, and knows how far that has got.

use std::collections::{HashMap, VecDeque};

use super::entry::Mark;
use super::request::{Contents, Deposit, Request};
use super::storage::Fault;
use crate::app::editing::examples::Example;
use crate::app::editing::{Document, History, Work};
use crate::app::view::EXPLORER;
use crate::app::{saved, words};

/// A page's name, and its part of the work.
pub type Page<'a> = (&'a str, &'a History);

/// How an address can name the work.
#[derive(Clone, Debug, Default, PartialEq)]
enum Standing {
    /// It has come from an address, and no other has been needed yet.
    #[default]
    Unasked,
    Packed(String),
    Storing,
    Stored(Mark),
    Refused,
}

#[derive(Debug, Default)]
pub struct Keeper {
    work: Work,
    standing: Standing,
    /// By lineage.
    marks: HashMap<u64, Mark>,
    /// The small work that was listed last, with its lineage.
    listed: Option<(u64, Document)>,
    /// One request is out at a time, since each may need the mark that the last one brings.
    sent: Option<Request>,
    queue: VecDeque<Request>,
    /// Whether the user knows that small work is not being listed.
    has_warned: bool,
}

impl Keeper {
    /// Takes `work` for what the address holds, in the stored version `mark` if it names one.
    pub fn assume(&mut self, work: Work, mark: Option<Mark>) {
        if work != self.work || mark.is_some() || !self.is_unsaved() {
            (self.work, self.standing) = (work, mark.map_or(Standing::Unasked, Standing::Stored));
        }
    }

    /// Keeps `work` if it has changed, or if `needs_name` and no address can name it yet.
    pub fn follow(&mut self, work: &Work, pages: &[Page], is_embedded: bool, needs_name: bool) {
        if *work == self.work && !(needs_name && self.standing == Standing::Unasked) {
            return;
        }
        self.work = work.clone();
        let Some(packed) = saved::packed(work) else {
            self.standing = Standing::Storing;
            if let Some(page) = self.subject(pages) {
                self.listed = None;
                self.deposit(page, Contents::Large(work.clone()));
            }
            return;
        };
        if let Some(page) = self.own(pages).filter(|_| !is_embedded) {
            self.list(page, (work.len() == 1).then(|| packed.clone()));
        }
        self.standing = Standing::Packed(packed);
    }

    /// The explorer, unless it shows an example or a link as that came.
    fn own<'a>(&self, pages: &[Page<'a>]) -> Option<Page<'a>> {
        pages.iter().copied().find(|(name, history)| {
            let origin = history.origin();
            *name == EXPLORER && (origin.is_own || self.marks.contains_key(&origin.lineage))
        })
    }

    /// The page under whose entry large work is stored.
    pub fn subject<'a>(&self, pages: &[Page<'a>]) -> Option<Page<'a>> {
        let largest = || (pages.iter().copied()).max_by_key(|page| page.1.present().size());
        self.own(pages).or_else(largest)
    }

    fn list(&mut self, page: Page, packed: Option<String>) {
        let document = page.1.present();
        let listed = Some((page.1.origin().lineage, document.clone()));
        if std::mem::replace(&mut self.listed, listed) != self.listed
            && let Some(packed) =
                packed.or_else(|| saved::packed(&vec![(EXPLORER.into(), document.clone())]))
        {
            self.deposit(page, Contents::Small(packed));
        }
    }

    fn deposit(&mut self, (page, history): Page, contents: Contents) {
        let (document, origin) = (history.present(), history.origin());
        let example = document.example.and_then(Example::with_id);
        let name = document.problem.controls()[0].name.as_deref();
        let title = (origin.title.as_deref())
            .or(example.map(|example| example.title))
            .or(name.filter(|name| !name.trim().is_empty()));
        let lineage = origin.lineage;
        // Only the newest of those that wait is worth keeping.
        self.queue
            .retain(|request| !matches!(request, Request::Keep(old) if old.lineage == lineage));
        self.ask(Request::Keep(Box::new(Deposit {
            contents,
            lineage,
            mark: None,
            title: words::title(title.unwrap_or("Untitled")),
            summary: words::summary(&document.problem),
            page: page.into(),
        })));
    }

    /// The parameter of an address that holds or names the work, once there is one.
    pub fn parameter(&self) -> Option<String> {
        match &self.standing {
            Standing::Packed(packed) => Some(packed.clone()),
            Standing::Stored(mark) => Some(format!("local={}", mark.key())),
            Standing::Unasked | Standing::Storing | Standing::Refused => None,
        }
    }

    pub fn is_storing(&self) -> bool {
        self.standing == Standing::Storing
    }

    pub fn is_refused(&self) -> bool {
        self.standing == Standing::Refused
    }

    fn is_unsaved(&self) -> bool {
        self.is_storing() || self.is_refused()
    }

    pub fn mark(&self, lineage: u64) -> Option<&Mark> {
        self.marks.get(&lineage)
    }

    pub fn set_mark(&mut self, lineage: u64, mark: Mark) {
        self.marks.insert(lineage, mark);
    }

    /// Forgets entries that have been deleted, and returns the lineages that were kept in them.
    pub fn forget(&mut self, ids: &[String]) -> Vec<u64> {
        self.listed = None;
        let gone = self.marks.extract_if(|_, mark| ids.contains(&mark.id));
        gone.map(|(lineage, _)| lineage).collect()
    }

    /// Storage may have changed: the version in the address may be gone, or there may be room now.
    /// Returns whether the work has to be kept again.
    pub fn doubt(&mut self) -> bool {
        if let Standing::Stored(mark) = &self.standing {
            self.ask(Request::Verify(mark.clone()));
        }
        let is_refused = self.is_refused();
        if is_refused {
            self.standing = Standing::Unasked;
        }
        is_refused
    }

    /// The version `mark` is gone. Returns whether the work has to be kept again.
    pub fn miss(&mut self, mark: Mark) -> bool {
        let is_named = self.standing == Standing::Stored(mark);
        if is_named {
            self.standing = Standing::Unasked;
        }
        is_named
    }

    /// Takes the outcome of `deposit`. Returns a fault that the user should hear of.
    pub fn settle(&mut self, deposit: &Deposit, outcome: Result<Mark, Fault>) -> Option<Fault> {
        let is_awaited = self.is_unsaved()
            && matches!(&deposit.contents, Contents::Large(work) if *work == self.work);
        match outcome {
            Ok(mark) => {
                if is_awaited {
                    self.standing = Standing::Stored(mark.clone());
                }
                self.set_mark(deposit.lineage, mark);
                self.has_warned = false;
                None
            }
            Err(fault) if is_awaited => {
                self.standing = Standing::Refused;
                Some(fault)
            }
            // The address holds small work, so there is little to say, and nothing in a sandbox.
            Err(fault) => {
                self.listed = None;
                let is_news = fault == Fault::Full && !self.is_storing() && !self.has_warned;
                self.has_warned |= is_news;
                is_news.then_some(fault)
            }
        }
    }

    pub fn ask(&mut self, request: Request) {
        if self.queue.back() != Some(&request) {
            self.queue.push_back(request);
        }
    }

    /// The request to send now, if any.
    pub fn next_request(&mut self) -> Option<Request> {
        if self.sent.is_some() {
            return None;
        }
        self.sent = self.queue.pop_front();
        if let Some(Request::Keep(deposit)) = &mut self.sent {
            deposit.mark = self.marks.get(&deposit.lineage).cloned();
        }
        self.sent.clone()
    }

    /// The request that a reply is to.
    pub fn take_sent(&mut self) -> Option<Request> {
        self.sent.take()
    }
}
