//! Undo and redo. All changes within one gesture, such as a stroke, are one step.

use std::collections::VecDeque;

use super::document::Document;

const MOST_STEPS: usize = 500;
/// The relaxed values that past steps may hold together: 160 MB, were none of them shared.
const MOST_VALUES: usize = 20_000_000;

#[derive(Debug)]
pub struct History {
    past: VecDeque<Document>,
    present: Document,
    future: Vec<Document>,
    is_in_gesture: bool,
}

impl History {
    pub fn new(present: Document) -> Self {
        Self {
            past: VecDeque::new(),
            present,
            future: Vec::new(),
            is_in_gesture: false,
        }
    }

    pub fn present(&self) -> &Document {
        &self.present
    }

    /// Makes `document` the present, as part of the gesture under way or as the start of one.
    pub fn record(&mut self, document: Document) {
        if document == self.present {
            return;
        }
        let before = std::mem::replace(&mut self.present, document);
        self.future.clear();
        if !std::mem::replace(&mut self.is_in_gesture, true) {
            self.past.push_back(before);
            let size = |past: &VecDeque<Document>| past.iter().map(Document::size).sum::<usize>();
            while self.past.len() > MOST_STEPS || size(&self.past) > MOST_VALUES {
                self.past.pop_front();
            }
        }
    }

    pub fn end_gesture(&mut self) {
        self.is_in_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        if let Some(document) = self.past.pop_back() {
            self.future
                .push(std::mem::replace(&mut self.present, document));
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        if let Some(document) = self.future.pop() {
            self.past
                .push_back(std::mem::replace(&mut self.present, document));
        }
    }
}
