//! The deck that the user is making.

use super::deck::Deck;
use crate::problem::Error;

#[derive(Debug, Default)]
pub struct Desk {
    pub deck: Deck,
    /// As it was before the last change.
    pub before: Option<Deck>,
    /// Why the last change was refused, or why the stored deck could not be read.
    pub fault: Option<Error>,
    /// Whether the browser has refused to keep it.
    pub is_unkept: bool,
}
