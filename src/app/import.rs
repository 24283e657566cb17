//! A file on its way in. Nothing on the page changes until the user accepts the preview.

use std::sync::Arc;

use super::editing::Origin;
use super::effect::Ticket;
use crate::formats::table::{Layout, Plan};

#[derive(Debug)]
pub struct Import {
    /// A new one is drawn whenever the file has to be read again.
    pub(super) ticket: Ticket,
    pub name: String,
    pub(super) bytes: Arc<Vec<u8>>,
    pub layout: Layout,
    /// `None` until the user has changed the guess.
    pub(super) plan: Option<Plan>,
}

impl Import {
    pub(super) fn origin(&self) -> Origin {
        Origin::new(true, Some(&self.name))
    }
}
