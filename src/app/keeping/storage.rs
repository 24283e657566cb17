//! What the library needs of a browser.

use crate::formats::data::Data;
use crate::problem::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The quota is used up.
    Full,
    /// As in a sandboxed frame, or where the user has turned storage off.
    Unavailable,
}

/// What the browser says of this site's storage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    /// In bytes, as is `quota`.
    pub used: f64,
    pub quota: f64,
    /// Whether the browser has promised not to clear it by itself.
    pub is_persistent: bool,
}

impl Room {
    pub fn is_tight(&self) -> bool {
        self.used >= 0.8 * self.quota
    }
}

pub trait Storage {
    type Transaction: Transaction;

    async fn begin(&self, is_writing: bool) -> Result<Self::Transaction, Fault>;

    /// Lets the page draw and take input. No transaction may be open.
    async fn pause(&self);

    /// Milliseconds since 1970.
    fn date(&self) -> f64;

    /// The keys in the database of format version 1, from which work is moved to the library.
    async fn v1_keys(&self) -> Result<Vec<String>, Fault>;

    async fn v1_record(&self, key: &str) -> Result<Option<Result<Data, Error>>, Fault>;

    async fn delete_v1(&self, key: &str) -> Result<(), Fault>;
}

/// Bytes by key. Its changes are made all together or not at all, and no other tab's come between.
pub trait Transaction {
    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Fault>;

    async fn keys(&self, prefix: &str) -> Result<Vec<String>, Fault>;

    async fn values(&self, prefix: &str) -> Result<Vec<Vec<u8>>, Fault>;

    /// It may return before the browser has had a turn.
    fn put(&self, key: &str, value: &[u8]) -> Result<(), Fault>;

    fn delete(&self, prefix: &str) -> Result<(), Fault>;

    /// Nothing is stored until this has succeeded. A full quota may show only here.
    async fn commit(self) -> Result<(), Fault>;
}
