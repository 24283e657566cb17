//! The browser's own database, for work that is too large for a link.

use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

use super::{dom, values};
use crate::formats::data::Data;
use crate::problem::Error;

const DATABASE: &str = "switchback";
/// Its records are what a link of version 1 unpacks to.
const STORE: &str = "v1";
/// Keys begin with the time, and only this many of the latest are kept.
const MOST_KEPT: u32 = 20;

pub async fn put(key: &str, data: &Data) -> Result<(), JsValue> {
    let store = open(IdbTransactionMode::Readwrite).await?;
    let keys = store.get_all_keys()?;
    let written = store.put_with_key(&values::write(data, true), &key.into())?;
    let keys: Array = result(&keys).await?.unchecked_into();
    for old in keys
        .iter()
        .take(keys.length().saturating_sub(MOST_KEPT - 1) as usize)
        .filter(|old| old != key)
    {
        store.delete(&old)?;
    }
    result(&written).await.map(drop)
}

pub async fn get(key: &str) -> Option<Result<Data, Error>> {
    let store = open(IdbTransactionMode::Readonly).await.ok()?;
    let value = result(&store.get(&key.into()).ok()?).await.ok()?;
    (!value.is_undefined()).then(|| values::read_stored(&value))
}

async fn open(mode: IdbTransactionMode) -> Result<IdbObjectStore, JsValue> {
    let request = dom::window()
        .indexed_db()?
        .ok_or(JsValue::NULL)?
        .open_with_u32(DATABASE, 1)?;
    let create = Closure::<dyn Fn(Event)>::new(|event: Event| {
        let database = event
            .target()
            .and_then(|request| request.unchecked_into::<IdbRequest>().result().ok());
        database.inspect(|database| {
            _ = database
                .unchecked_ref::<IdbDatabase>()
                .create_object_store(STORE)
        });
    });
    request.set_onupgradeneeded(Some(create.as_ref().unchecked_ref()));
    let database: IdbDatabase = result(&request).await?.unchecked_into();
    let store = database
        .transaction_with_str_and_mode(STORE, mode)?
        .object_store(STORE);
    // It closes once the transaction has ended.
    database.close();
    store
}

async fn result(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let settled = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(settled).await?;
    request.result()
}
