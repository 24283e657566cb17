//! Answers requests from the browser's storage. Each change is one transaction.

use std::collections::{HashMap, HashSet};

use super::entry::{Entry, Mark};
use super::pieces::{Cut, Outline, PIECES_PER_TURN, digest};
use super::request::{Contents, Deposit, Found, Listing, Reply, Request};
use super::storage::{Fault, Storage, Transaction};
use crate::app::editing::Work;
use crate::app::link::Link;
use crate::formats::json;
use crate::problem::{Error, sort_by_number};

const ENTRIES: &str = "entry/";
/// The digits of a digest that make the id of a new entry.
const ID_LENGTH: usize = 10;

// Keys are deleted by prefix, so each ends in a stroke.
fn entry_key(id: &str) -> String {
    format!("{ENTRIES}{id}/")
}

fn link_key(id: &str) -> String {
    format!("data/{id}/link/")
}

fn version_key(mark: &Mark) -> String {
    format!("data/{}/version/{}/", mark.id, mark.digest)
}

fn piece_key(id: &str, name: &str) -> String {
    format!("data/{id}/piece/{name}/")
}

pub(super) async fn answer(storage: &impl Storage, request: Request) -> Result<Reply, Fault> {
    match request {
        Request::Keep(deposit) => keep(storage, *deposit).await.map(Reply::Kept),
        Request::Fetch(mark) => fetch(storage, mark).await.map(Reply::Fetched),
        Request::Verify(mark) => has_version(&storage.begin(false).await?, &mark)
            .await
            .map(Reply::IsStored),
        Request::List => list(storage).await.map(Reply::Listed),
        Request::Rename(id, name) => rename(storage, &id, name).await.map(|()| Reply::Done),
        Request::Delete(ids) => delete(storage, &ids).await.map(|()| Reply::Done),
        Request::Prune(id) => prune(storage, &id).await.map(|()| Reply::Done),
    }
}

pub(super) async fn read_entry(open: &impl Transaction, id: &str) -> Result<Option<Entry>, Fault> {
    let bytes = open.get(&entry_key(id)).await?;
    Ok(bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok()))
}

pub(super) fn write_entry(open: &impl Transaction, entry: &Entry) -> Result<(), Fault> {
    open.put(&entry_key(&entry.latest.id), json::print(entry).as_bytes())
}

async fn has_version(open: &impl Transaction, mark: &Mark) -> Result<bool, Fault> {
    Ok(!open.keys(&version_key(mark)).await?.is_empty())
}

async fn keep(storage: &impl Storage, deposit: Deposit) -> Result<Mark, Fault> {
    let (text, cut) = match &deposit.contents {
        Contents::Small(parameter) => (parameter.clone(), None),
        Contents::Large(work) => {
            storage.pause().await;
            let mut cut = Cut::begin(work);
            while !cut.advance() {
                storage.pause().await;
            }
            (json::print(&cut.outline), Some(cut))
        }
    };
    let (digest, open) = (digest(text.as_bytes()), storage.begin(true).await?);
    // Work that has not changed leaves its entry alone, wherever another tab has taken that.
    if let Some(mark) = deposit.mark.as_ref().filter(|mark| mark.digest == digest)
        && (cut.is_none() || has_version(&open, mark).await?)
    {
        return Ok(mark.clone());
    }
    let mut entry = entry_for(&open, &deposit, &digest).await?;
    (entry.latest.digest, entry.date) = (digest, storage.date());
    (entry.summary, entry.page) = (deposit.summary, deposit.page);
    match cut {
        None => open.put(&link_key(&entry.latest.id), text.as_bytes())?,
        Some(cut) => put_version(&open, &mut entry, &cut).await?,
    }
    write_entry(&open, &entry)?;
    open.commit().await.map(|()| entry.latest)
}

/// Stores `cut` as the latest version of `entry`, unless that is there.
pub(super) async fn put_version(
    open: &impl Transaction,
    entry: &mut Entry,
    cut: &Cut,
) -> Result<(), Fault> {
    if has_version(open, &entry.latest).await? {
        return Ok(());
    }
    let text = json::print(&cut.outline);
    entry.bytes += put_pieces(open, &entry.latest.id, cut).await? + text.len() as u64;
    entry.versions += 1;
    open.put(&version_key(&entry.latest), text.as_bytes())
}

/// The entry that `deposit` may move on to the version `digest`, or else a new one.
async fn entry_for(
    open: &impl Transaction,
    deposit: &Deposit,
    digest_now: &str,
) -> Result<Entry, Fault> {
    let new = |id: &str, title: String| Entry {
        latest: Mark::from_key(id),
        title,
        ..Entry::default()
    };
    let mut title = deposit.title.clone();
    if let Some(mark) = &deposit.mark {
        match read_entry(open, &mark.id).await? {
            Some(entry) if [&mark.digest, digest_now].contains(&entry.latest.digest.as_str()) => {
                return Ok(entry);
            }
            Some(entry) => title = format!("{} (copy)", entry.label().trim_end_matches(" (copy)")),
            // Another tab has deleted it. Under its old id, this tab's address holds again.
            None => return Ok(new(&mark.id, title)),
        }
    }
    let mut seed = digest_now.to_string();
    loop {
        let id = &seed[..ID_LENGTH];
        match read_entry(open, id).await? {
            None => return Ok(new(id, title)),
            // The same file, opened again.
            Some(entry) if entry.latest.digest == digest_now && entry.name.is_none() => {
                return Ok(entry);
            }
            Some(_) => seed = digest(seed.as_bytes()),
        }
    }
}

/// Adds the pieces that the entry lacks, and returns their bytes.
async fn put_pieces(open: &impl Transaction, id: &str, cut: &Cut) -> Result<u64, Fault> {
    let known = open.keys(&format!("data/{id}/piece/")).await?;
    let mut known: HashSet<String> = known.into_iter().collect();
    let keyed = (cut.pieces.iter()).map(|piece| (piece_key(id, &piece.name), piece));
    let missing: Vec<_> = keyed.filter(|(key, _)| known.insert(key.clone())).collect();
    let mut total = 0;
    for (i, (key, piece)) in missing.iter().enumerate() {
        let bytes = piece.bytes();
        total += bytes.len() as u64;
        open.put(key, &bytes)?;
        // A request is the one pause that a transaction survives.
        if (i + 1) % PIECES_PER_TURN == 0 {
            open.keys(key).await?;
        }
    }
    Ok(total)
}

async fn fetch(storage: &impl Storage, mark: Mark) -> Result<Option<Result<Found, Error>>, Fault> {
    let open = storage.begin(false).await?;
    let Some(entry) = read_entry(&open, &mark.id).await? else {
        return Ok(None);
    };
    let latest = entry.latest.clone();
    let (work, mark, is_large) = match read_version(&open, &mark).await? {
        Some(work) => (Some(work), mark, true),
        None => match read_version(&open, &latest).await? {
            Some(work) => (Some(work), latest, true),
            None => (read_link(&open, &latest.id).await?, latest, false),
        },
    };
    let found = |work| Found {
        work,
        entry,
        mark,
        is_large,
    };
    Ok(work.map(|work| work.map(found)))
}

async fn read_outline(open: &impl Transaction, mark: &Mark) -> Result<Option<Outline>, Fault> {
    let bytes = open.get(&version_key(mark)).await?;
    Ok(bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok()))
}

async fn read_version(
    open: &impl Transaction,
    mark: &Mark,
) -> Result<Option<Result<Work, Error>>, Fault> {
    let Some(outline) = read_outline(open, mark).await? else {
        return Ok(None);
    };
    let mut pieces = HashMap::new();
    for name in HashSet::<&String>::from_iter(outline.pieces()) {
        let bytes = open.get(&piece_key(&mark.id, name)).await?;
        let whole = bytes.filter(|bytes| digest(bytes) == *name);
        pieces.extend(whole.map(|bytes| (name.clone(), bytes)));
    }
    let damaged = || Err(Error::malformed("the stored work", "is damaged"));
    Ok(Some(outline.fill(&pieces).unwrap_or_else(damaged)))
}

async fn read_link(
    open: &impl Transaction,
    id: &str,
) -> Result<Option<Result<Work, Error>>, Fault> {
    let read = |bytes: Vec<u8>| Link::read(&String::from_utf8_lossy(&bytes)).map(|link| link.work);
    Ok(open.get(&link_key(id)).await?.map(read))
}

async fn list(storage: &impl Storage) -> Result<Listing, Fault> {
    let values = storage.begin(false).await?.values(ENTRIES).await?;
    let read = |bytes: &Vec<u8>| serde_json::from_slice(bytes).ok();
    let mut entries: Vec<Entry> = values.iter().filter_map(read).collect();
    sort_by_number(&mut entries, |entry| -entry.date);
    let date = storage.date();
    Ok(Listing { entries, date })
}

async fn rename(storage: &impl Storage, id: &str, name: Option<String>) -> Result<(), Fault> {
    let open = storage.begin(true).await?;
    if let Some(entry) = read_entry(&open, id).await? {
        write_entry(&open, &Entry { name, ..entry })?;
    }
    open.commit().await
}

async fn delete(storage: &impl Storage, ids: &[String]) -> Result<(), Fault> {
    let open = storage.begin(true).await?;
    for id in ids {
        open.delete(&entry_key(id))?;
        open.delete(&format!("data/{id}/"))?;
    }
    open.commit().await
}

/// The deletions are committed first, so that they succeed when nothing can be written.
async fn prune(storage: &impl Storage, id: &str) -> Result<(), Fault> {
    let open = storage.begin(true).await?;
    let Some(before) = read_entry(&open, id).await? else {
        return Ok(());
    };
    let outline = read_outline(&open, &before.latest).await?;
    let names = outline.iter().flat_map(Outline::pieces);
    let mut kept: HashSet<String> = names.map(|name| piece_key(id, name)).collect();
    kept.extend([version_key(&before.latest), link_key(id)]);
    for key in open.keys(&format!("data/{id}/")).await? {
        if !kept.contains(&key) {
            open.delete(&key)?;
        }
    }
    open.commit().await?;

    let open = storage.begin(true).await?;
    if let Some(mut entry) = read_entry(&open, id).await? {
        entry.versions = open.keys(&format!("data/{id}/version/")).await?.len();
        entry.bytes = 0;
        for key in open.keys(&format!("data/{id}/")).await? {
            entry.bytes += open.get(&key).await?.map_or(0, |bytes| bytes.len() as u64);
        }
        write_entry(&open, &entry)?;
    }
    open.commit().await
}
