//! The browser's databases, as the library uses them.

use idb::{
    DatabaseEvent, Factory, KeyRange, ObjectStore, ObjectStoreParams, Query, TransactionMode,
};
use js_sys::{Promise, Reflect, Uint8Array};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::DomException;

use crate::app::keeping::{Fault, Storage, Transaction};
use crate::formats::data::Data;
use crate::problem::Error;
use crate::script::{pace, values};

/// A database and its one store.
const V1: (&str, &str) = ("switchback", "v1");
const LIBRARY: (&str, &str) = ("switchback-library", "items");

pub struct Databases;

pub struct Open {
    store: ObjectStore,
    /// It gives the event that ends the transaction. idb's own future would miss one that comes
    /// before it is awaited.
    end: Promise,
}

impl From<idb::Error> for Fault {
    fn from(error: idb::Error) -> Self {
        match error {
            idb::Error::DomException(exception) => fault(Some(exception)),
            _ => Self::Unavailable,
        }
    }
}

fn fault(exception: Option<DomException>) -> Fault {
    match exception.is_some_and(|exception| exception.name() == "QuotaExceededError") {
        true => Fault::Full,
        false => Fault::Unavailable,
    }
}

async fn open((name, store): (&str, &'static str), is_writing: bool) -> Result<Open, Fault> {
    let mut request = Factory::new()?.open(name, Some(1))?;
    request.on_upgrade_needed(move |event| {
        _ = event
            .database()
            .and_then(|database| database.create_object_store(store, ObjectStoreParams::new()));
    });
    let database = request.await?;
    let mode = match is_writing {
        true => TransactionMode::ReadWrite,
        false => TransactionMode::ReadOnly,
    };
    let transaction = database.transaction(&[store], mode);
    // It closes once the transaction has ended.
    database.close();
    let store = transaction?.object_store(store)?;
    let transaction = JsValue::from(store.transaction());
    let end = Promise::new(&mut |resolve, _| {
        for handler in ["oncomplete", "onabort"] {
            _ = Reflect::set(&transaction, &handler.into(), &resolve);
        }
    });
    Ok(Open { store, end })
}

impl Storage for Databases {
    type Transaction = Open;

    async fn begin(&self, is_writing: bool) -> Result<Open, Fault> {
        open(LIBRARY, is_writing).await
    }

    async fn pause(&self) {
        pace::pause().await;
    }

    fn date(&self) -> f64 {
        js_sys::Date::now()
    }

    async fn v1_keys(&self) -> Result<Vec<String>, Fault> {
        open(V1, false).await?.keys("").await
    }

    async fn v1_record(&self, key: &str) -> Result<Option<Result<Data, Error>>, Fault> {
        let value = open(V1, false)
            .await?
            .store
            .get(JsValue::from(key))?
            .await?;
        Ok(value.as_ref().map(values::read_stored))
    }

    async fn delete_v1(&self, key: &str) -> Result<(), Fault> {
        let open = open(V1, true).await?;
        open.store.delete(JsValue::from(key))?;
        open.commit().await
    }
}

fn starting_with(prefix: &str) -> Result<Query, idb::Error> {
    let last = format!("{prefix}\u{ffff}");
    KeyRange::bound(&prefix.into(), &last.into(), None, None).map(Query::from)
}

fn bytes(value: &JsValue) -> Vec<u8> {
    Uint8Array::new(value).to_vec()
}

impl Open {
    /// When a transaction is aborted, its requests only say that, and not why.
    fn explained(&self, error: idb::Error) -> Fault {
        match fault(self.store.transaction().error()) {
            Fault::Full => Fault::Full,
            Fault::Unavailable => error.into(),
        }
    }
}

impl Transaction for Open {
    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Fault> {
        let value = self.store.get(JsValue::from(key))?.await;
        Ok(value.map_err(|e| self.explained(e))?.as_ref().map(bytes))
    }

    async fn keys(&self, prefix: &str) -> Result<Vec<String>, Fault> {
        let request = self.store.get_all_keys(Some(starting_with(prefix)?), None);
        let keys = request?.await.map_err(|e| self.explained(e))?;
        Ok(keys.iter().filter_map(JsValue::as_string).collect())
    }

    async fn values(&self, prefix: &str) -> Result<Vec<Vec<u8>>, Fault> {
        let request = self.store.get_all(Some(starting_with(prefix)?), None);
        let values = request?.await.map_err(|e| self.explained(e))?;
        Ok(values.iter().map(bytes).collect())
    }

    fn put(&self, key: &str, value: &[u8]) -> Result<(), Fault> {
        let request = self.store.put(&Uint8Array::from(value), Some(&key.into()));
        request.map(drop).map_err(|e| self.explained(e))
    }

    fn delete(&self, prefix: &str) -> Result<(), Fault> {
        let request = self.store.delete(starting_with(prefix)?);
        request.map(drop).map_err(|e| self.explained(e))
    }

    async fn commit(self) -> Result<(), Fault> {
        // Asked for outright, it goes ahead even if the page is being left.
        _ = self.store.transaction().commit();
        let event = JsFuture::from(self.end).await.unwrap_or_default();
        match Reflect::get(&event, &"type".into()).is_ok_and(|kind| kind == "complete") {
            true => Ok(()),
            false => Err(fault(self.store.transaction().error())),
        }
    }
}
