//! One line of the list of recent work.

use serde::{Deserialize, Serialize};

/// A version of an entry.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Mark {
    pub id: String,
    /// Of the contents. It is empty for work that format version 1 has stored.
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
        match self.is_v1() {
            true => self.id.clone(),
            false => format!("{}.{}", self.id, self.digest),
        }
    }

    pub fn is_v1(&self) -> bool {
        self.digest.is_empty()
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
    /// For work that format version 1 has stored, whose key begins with its date.
    pub(super) fn of_v1(key: &str) -> Self {
        let date = key.split('-').next().and_then(|date| date.parse().ok());
        Self {
            latest: Mark::from_key(key),
            title: "Large work".into(),
            summary: "Kept by an earlier Switchback".into(),
            date: date.unwrap_or(0.0),
            ..Self::default()
        }
    }

    pub fn label(&self) -> &str {
        self.name.as_ref().unwrap_or(&self.title)
    }
}
