//! The patterns that the coupling and the joint rules allow in a cell.

use crate::rounding::links::{FEW, Links, members};

#[derive(Debug)]
pub struct Patterns {
    /// All that are allowed, if the controls are few.
    pub listed: Option<Vec<u32>>,
    pub found: Vec<u32>,
}

impl Patterns {
    pub fn new(links: &Links) -> Self {
        let is_allowed = |values: &u32| links.may_allow(*values, 0);
        let listed = match links.is_sos1 {
            true => Some(
                members(links.all)
                    .map(|k| 1 << k)
                    .filter(is_allowed)
                    .collect(),
            ),
            false => (links.all >> FEW == 0).then(|| (0..=links.all).filter(is_allowed).collect()),
        };
        Self {
            listed,
            found: Vec::new(),
        }
    }

    /// Finds those that agree with `values` outside `open`. With many controls it gives up after about
    /// `most` tries, and then has those nearest the `urge` of each: above 0 for on, below for off.
    /// Returns the tries, and whether it has all.
    #[inline]
    pub fn find(
        &mut self,
        links: &Links,
        (values, open): (u32, u32),
        most: usize,
        urge: &dyn Fn(usize) -> i64,
    ) -> (usize, bool) {
        self.found.clear();
        if let Some(listed) = &self.listed {
            for &pattern in listed {
                if pattern & !open == values {
                    self.found.push(pattern);
                }
            }
            return (listed.len() / 16, true);
        }
        // The most urgent are decided first, and so are the last to be overruled.
        let mut order = Vec::from_iter(members(open).map(|k| (urge(k), k)));
        order.sort_unstable_by_key(|&(urge, k)| (-urge.abs(), k));
        let (mut stack, mut tries) = (vec![(values, open, 0)], 0);
        while let Some((values, open, depth)) = stack.pop_if(|_| tries < most + 2 * order.len()) {
            tries += 1;
            match order.get(depth) {
                _ if !links.may_allow(values, open) => {}
                None => self.found.push(values),
                Some(&(urge, k)) => stack.extend(
                    [urge <= 0, urge > 0]
                        .map(|on| (values | u32::from(on) << k, open & !(1 << k), depth + 1)),
                ),
            }
        }
        (tries * links.sums.len(), stack.is_empty())
    }
}
