//! A file on its way in. Nothing on the page changes until the user accepts the preview.

use std::sync::Arc;

use super::editing::Origin;
use super::effect::Ticket;
use crate::formats::packed::Part;
use crate::formats::table::{Layout, Plan};
use crate::problem::Error;

#[derive(Debug)]
pub struct Import {
    /// A new one is drawn whenever the file has to be read again.
    pub(super) ticket: Ticket,
    pub name: String,
    /// `None` while it is being unpacked.
    pub parts: Option<Result<Arc<[Part]>, Error>>,
    pub layout: Layout,
    /// `None` until the user has changed the guess.
    pub(super) plan: Option<Plan>,
    /// Why the user's last choice was not taken.
    pub refusal: Option<Error>,
}

impl Import {
    pub(super) fn origin(&self) -> Origin {
        Origin::new(true, Some(&self.name))
    }
}
