//! A stand-in for a browser's storage, which its tabs share.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::app::keeping::{self, Fault, Reply, Request, Storage, Transaction};
use crate::formats::data::Data;
use crate::formats::json;
use crate::problem::Error;

type Items = BTreeMap<String, Vec<u8>>;

#[derive(Default)]
pub struct Browser {
    /// The progress and the deck.
    pub memories: RefCell<[Option<String>; 2]>,
    pub items: RefCell<Items>,
    /// Records as JSON.
    pub v1: RefCell<BTreeMap<String, String>>,
    /// In bytes.
    pub quota: Cell<Option<usize>>,
    pub is_denied: Cell<bool>,
    date: Cell<f64>,
}

fn size(items: &Items) -> usize {
    items.values().map(Vec::len).sum()
}

impl Browser {
    pub fn answer(&self, request: Request) -> Result<Reply, Fault> {
        let mut context = Context::from_waker(Waker::noop());
        match pin!(keeping::answer(&self, request)).poll(&mut context) {
            Poll::Ready(reply) => reply,
            Poll::Pending => unreachable!("nothing here waits"),
        }
    }

    pub fn used(&self) -> usize {
        size(&self.items.borrow())
    }
}

pub struct Open<'a> {
    browser: &'a Browser,
    items: RefCell<Items>,
}

impl<'a> Storage for &'a Browser {
    type Transaction = Open<'a>;

    async fn begin(&self, _: bool) -> Result<Open<'a>, Fault> {
        let (browser, items) = (*self, self.items.clone());
        (!self.is_denied.get())
            .then_some(Open { browser, items })
            .ok_or(Fault::Unavailable)
    }

    async fn pause(&self) {}

    fn date(&self) -> f64 {
        2e12 + self.date.replace(self.date.get() + 1.0)
    }

    async fn v1_keys(&self) -> Result<Vec<String>, Fault> {
        Ok(self.v1.borrow().keys().cloned().collect())
    }

    async fn v1_record(&self, key: &str) -> Result<Option<Result<Data, Error>>, Fault> {
        Ok(self.v1.borrow().get(key).map(|text| json::parse(text)))
    }

    async fn delete_v1(&self, key: &str) -> Result<(), Fault> {
        self.v1.borrow_mut().remove(key);
        Ok(())
    }
}

impl Transaction for Open<'_> {
    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Fault> {
        Ok(self.items.borrow().get(key).cloned())
    }

    async fn keys(&self, prefix: &str) -> Result<Vec<String>, Fault> {
        let items = self.items.borrow();
        Ok(Vec::from_iter(
            items.keys().filter(|key| key.starts_with(prefix)).cloned(),
        ))
    }

    async fn values(&self, prefix: &str) -> Result<Vec<Vec<u8>>, Fault> {
        let keys = self.keys(prefix).await?;
        Ok(keys
            .iter()
            .map(|key| self.items.borrow()[key].clone())
            .collect())
    }

    fn put(&self, key: &str, value: &[u8]) -> Result<(), Fault> {
        self.items.borrow_mut().insert(key.into(), value.into());
        Ok(())
    }

    fn delete(&self, prefix: &str) -> Result<(), Fault> {
        (self.items.borrow_mut()).retain(|key, _| !key.starts_with(prefix));
        Ok(())
    }

    async fn commit(self) -> Result<(), Fault> {
        let (items, quota) = (self.items.take(), self.browser.quota.get());
        if quota.is_some_and(|quota| size(&items) > quota.max(self.browser.used())) {
            return Err(Fault::Full);
        }
        self.browser.items.replace(items);
        Ok(())
    }
}
