//! The browser's own database, for work that is too large for a link.

use idb::{DatabaseEvent, Factory, ObjectStoreParams, Transaction, TransactionMode};
use wasm_bindgen::JsValue;

use crate::app::editing::Work;
use crate::app::saved::Record;
use crate::formats::data::Data;
use crate::problem::Error;
use crate::script::replies::{self, List};
use crate::script::values;

const DATABASE: &str = "switchback";
/// Its records are what a link of version 1 unpacks to.
const STORE: &str = "v1";
/// Keys begin with the time, and only this many of the latest are kept.
const MOST_KEPT: usize = 20;

/// `None` unless the work is stored.
pub async fn put(key: &str, work: &Work) -> Option<()> {
    let record = replies::send(&Record::of(work, |series| List::typed(series))).ok()?;
    let (transaction, key) = (
        begin(TransactionMode::ReadWrite).await.ok()?,
        JsValue::from(key),
    );
    let store = transaction.object_store(STORE).ok()?;
    let keys = store.get_all_keys(None, None).ok()?;
    store.put(&record, Some(&key)).ok()?;
    let others = keys.await.ok()?.into_iter().filter(|other| *other != key);
    for old in others.rev().skip(MOST_KEPT - 1) {
        store.delete(old).ok()?;
    }
    transaction.await.ok()?.is_committed().then_some(())
}

pub async fn get(key: &str) -> Option<Result<Data, Error>> {
    let store = begin(TransactionMode::ReadOnly)
        .await
        .ok()?
        .object_store(STORE)
        .ok()?;
    let value = store.get(JsValue::from(key)).ok()?.await.ok()??;
    Some(values::read_stored(&value))
}

async fn begin(mode: TransactionMode) -> Result<Transaction, idb::Error> {
    let mut request = Factory::new()?.open(DATABASE, Some(1))?;
    request.on_upgrade_needed(|event| {
        _ = event
            .database()
            .and_then(|database| database.create_object_store(STORE, ObjectStoreParams::new()));
    });
    let database = request.await?;
    let transaction = database.transaction(&[STORE], mode);
    // It closes once the transaction has ended.
    database.close();
    transaction
}
