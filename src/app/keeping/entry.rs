//! One line of the list of recent work.

use serde::{Deserialize, Serialize};

/// A version of an entry.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Mark {
    pub id: String,
    /// Of the contents. An address may leave it out, and then names the version whose digest is empty.
    pub digest: String,
}

impl Mark {
    /// From the value of `local` in an address.
    pub fn from_key(key: &str) -> Self {
        let (id, digest) = key.split_once('.').unwrap_or((key, ""));
        Self {
            id: id.into(),
            digest: digest.into(),
        }
    }

    pub fn key(&self) -> String {
        format!("{}.{}", self.id, self.digest)
    }
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Entry {
    pub latest: Mark,
    /// What the user has called it.
    pub name: Option<String>,
    /// What it is called until then.
    pub title: String,
    pub summary: String,
    /// The page whose work it lists. A version also holds what the tab's other pages had.
    pub page: String,
    /// Of the last change, in milliseconds since 1970.
    pub date: f64,
    /// How many versions are stored for addresses to name, and in how many bytes.
    pub versions: usize,
    pub bytes: u64,
}

impl Entry {
    pub fn label(&self) -> &str {
        self.name.as_ref().unwrap_or(&self.title)
    }
}
