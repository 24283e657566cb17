//! What a reader has answered and solved. `docs/formats.md` has the stored form.

use serde::{Deserialize, Serialize};

use super::site::Page;
use crate::formats::{deserializer, json};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Answer {
    pub question: String,
    /// The last one made, counted from 0.
    pub choice: u32,
    /// Whether any choice so far has been right.
    pub is_passed: bool,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Progress {
    answers: Vec<Answer>,
    /// The names of the puzzles' pages.
    solved: Vec<String>,
}

impl Progress {
    pub fn read(text: &str) -> Option<Self> {
        deserializer::read("progress", json::parse(text).ok()?).ok()
    }

    pub fn write(&self) -> String {
        json::print(self)
    }

    pub fn answer_to(&self, question: &str) -> Option<&Answer> {
        self.answers.iter().find(|own| own.question == question)
    }

    pub fn record(&mut self, mut answer: Answer) {
        let earlier = self.answer_to(&answer.question);
        answer.is_passed |= earlier.is_some_and(|earlier| earlier.is_passed);
        self.answers.retain(|own| own.question != answer.question);
        self.answers.push(answer);
    }

    /// Returns whether that is news.
    pub fn solve(&mut self, page: &str) -> bool {
        let is_new = !self.solved.iter().any(|name| name == page);
        self.solved.extend(is_new.then(|| page.into()));
        is_new
    }

    /// A puzzle is done once it is solved, and a lesson once all questions after its guess are passed.
    pub fn is_done(&self, page: &Page) -> bool {
        let is_passed = |question: &String| self.answer_to(question).is_some_and(|a| a.is_passed);
        match &page.questions[..] {
            [] | [_] => self.solved.contains(&page.name),
            [_, checks @ ..] => checks.iter().all(is_passed),
        }
    }

    pub fn has_begun(&self, page: &Page) -> bool {
        self.is_done(page) || page.questions.iter().any(|q| self.answer_to(q).is_some())
    }

    pub fn forget(&mut self, page: &Page) {
        self.answers
            .retain(|answer| !page.questions.contains(&answer.question));
        self.solved.retain(|name| *name != page.name);
    }
}
