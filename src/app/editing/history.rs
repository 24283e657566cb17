//! Undo and redo. All changes within one gesture, such as a stroke, are one step.

use std::collections::VecDeque;
use std::sync::Arc;

use super::document::Document;

const MOST_STEPS: usize = 500;
/// The numbers that past steps may hold together: 160 MB, were none of them shared.
const MOST_VALUES: usize = 20_000_000;

/// Where a document has come from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The same for all that has been edited from one example, file or link.
    pub lineage: u64,
    /// Whether the user has made or brought any of it.
    pub is_own: bool,
    /// The name of its file, or of the entry that it was kept in.
    pub title: Option<Arc<str>>,
}

impl Origin {
    /// It gets its lineage when its document is opened.
    pub fn new(is_own: bool, title: Option<&str>) -> Self {
        Self {
            lineage: 0,
            is_own,
            title: title.map(Arc::from),
        }
    }
}

type Step = (Document, Origin);

#[derive(Debug)]
pub struct History {
    past: VecDeque<Step>,
    present: Step,
    future: Vec<Step>,
    /// Once the gesture under way has changed something: the future that it has displaced.
    gesture: Option<Vec<Step>>,
}

impl History {
    pub fn new(present: Document, origin: Origin) -> Self {
        Self {
            past: VecDeque::new(),
            present: (present, origin),
            future: Vec::new(),
            gesture: None,
        }
    }

    pub fn present(&self) -> &Document {
        &self.present.0
    }

    pub fn origin(&self) -> &Origin {
        &self.present.1
    }

    /// Makes an edit the present, as part of the gesture under way or as the start of one.
    pub fn record(&mut self, document: Document) {
        let origin = Origin {
            is_own: true,
            ..self.origin().clone()
        };
        self.open(document, origin);
    }

    /// The same for other work.
    pub fn open(&mut self, document: Document, origin: Origin) {
        if document == *self.present() {
            return;
        }
        let before = std::mem::replace(&mut self.present, (document, origin));
        if self.gesture.is_none() {
            self.gesture = Some(std::mem::take(&mut self.future));
            self.past.push_back(before);
        }
    }

    pub fn end_gesture(&mut self) {
        if self.gesture.take().is_some() {
            let size = |past: &VecDeque<Step>| past.iter().map(|step| step.0.size()).sum::<usize>();
            while self.past.len() > MOST_STEPS || size(&self.past) > MOST_VALUES {
                self.past.pop_front();
            }
        }
    }

    /// Leaves all as it was before the gesture under way, what could be redone included.
    pub fn cancel_gesture(&mut self) {
        if let Some(future) = self.gesture.take()
            && let Some(before) = self.past.pop_back()
        {
            (self.present, self.future) = (before, future);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        if let Some(step) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, step));
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        if let Some(step) = self.future.pop() {
            self.past
                .push_back(std::mem::replace(&mut self.present, step));
        }
    }
}
