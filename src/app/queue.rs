//! Events wait here while another is being handled. Moving an element can make the browser fire
//! `blur` on the spot, in the middle of a frame.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

pub struct Queue<T> {
    waiting: RefCell<VecDeque<T>>,
    is_busy: Cell<bool>,
}

impl<T> Queue<T> {
    pub const fn new() -> Self {
        Self {
            waiting: RefCell::new(VecDeque::new()),
            is_busy: Cell::new(false),
        }
    }

    /// Adds `item`. Unless a call further up the stack is at it already, this then gives `handle`
    /// every item in its order, those that `handle` itself adds included.
    pub fn push(&self, item: T, handle: impl Fn(T)) {
        self.waiting.borrow_mut().push_back(item);
        self.hold(|| (), handle);
    }

    /// Does `task` as if it were an item being handled, and then handles what has come meanwhile.
    /// Returns false, and does nothing, if something is being handled already.
    pub fn hold(&self, task: impl FnOnce(), handle: impl Fn(T)) -> bool {
        if self.is_busy.replace(true) {
            return false;
        }
        task();
        std::iter::from_fn(|| self.waiting.borrow_mut().pop_front()).for_each(handle);
        self.is_busy.set(false);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_arrives_during_an_item_or_a_task_is_handled_after_it_and_in_order() {
        let (queue, log) = (Queue::new(), RefCell::new(Vec::new()));
        let nested = |item| queue.push(item, |_| unreachable!("nothing is handled within another"));
        let handle = |item: u32| {
            if item == 1 {
                nested(3);
            }
            log.borrow_mut().push(item);
        };
        let task = || {
            [1, 2].into_iter().for_each(nested);
            assert!(!queue.hold(|| unreachable!(), handle));
            log.borrow_mut().push(0);
        };
        assert!(queue.hold(task, handle));
        queue.push(4, handle);
        assert_eq!(log.into_inner(), [0, 1, 2, 3, 4]);
    }
}
