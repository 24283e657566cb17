//! Moves work from the database of format version 1 into the library, before anyone looks for it there.

use super::entry::{Entry, Mark};
use super::library::{self, put_version, read_entry, write_entry};
use super::pieces::Cut;
use super::request::{Reply, Request};
use super::storage::{Fault, Storage, Transaction};
use crate::app::{saved, words};

/// The library's reply to `request`, with all earlier work in it that it has room for.
pub async fn answer(storage: &impl Storage, request: Request) -> Result<Reply, Fault> {
    let moved = match request {
        Request::Fetch(_) | Request::List => migrate(storage).await,
        _ => Ok(()),
    };
    match (library::answer(storage, request).await?, moved) {
        (Reply::Fetched(None), Err(fault)) => Err(fault),
        (reply, _) => Ok(reply),
    }
}

/// A record is deleted only once its copy is stored, so one that cannot be read or moved stays.
async fn migrate(storage: &impl Storage) -> Result<(), Fault> {
    for key in storage.v1_keys().await? {
        let record = storage.v1_record(&key).await?;
        let Some(Ok(work)) = record.map(|record| record.and_then(saved::read_work)) else {
            continue;
        };
        let Some((page, document)) = work.iter().max_by_key(|own| own.1.size()) else {
            continue;
        };
        let (cut, open) = (Cut::at_once(&work), storage.begin(true).await?);
        // Its address has the key alone, which begins with its date. It has an entry if it was given a name.
        let mut entry = Entry {
            latest: Mark::from_key(&key),
            title: "Large work".into(),
            summary: words::summary(&document.problem),
            page: page.clone(),
            date: key
                .split('-')
                .next()
                .and_then(|date| date.parse().ok())
                .unwrap_or(0.0),
            ..read_entry(&open, &key).await?.unwrap_or_default()
        };
        if entry.versions == 0 {
            put_version(&open, &mut entry, &cut).await?;
            write_entry(&open, &entry)?;
        }
        open.commit().await?;
        storage.delete_v1(&key).await?;
    }
    Ok(())
}
