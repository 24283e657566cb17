//! Sorting by a number.

/// Sorts `items` by rising `key`, and keeps the order of equals.
///
/// Each key is worked out once. All callers share one copy of the sort itself, of which each further
/// one would add 2 kB to the page.
pub(crate) fn sort_by_number<T>(items: &mut [T], key: impl FnMut(&T) -> f64) {
    let mut order = order_of(&mut items.iter().map(key));
    for i in 0..order.len() {
        // What belongs here may have been swapped away already, and has then left word of where to.
        let mut from = order[i].1;
        while from < i {
            from = order[from].1;
        }
        order[i].1 = from;
        items.swap(i, from);
    }
}

fn order_of(keys: &mut dyn Iterator<Item = f64>) -> Vec<(f64, usize)> {
    let mut order = Vec::from_iter(keys.zip(0..));
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_a_stable_sort_does() {
        for length in 0..200_u32 {
            let mut items = Vec::from_iter((0..length).map(|i| ((i * length * 7 + i * i) % 23, i)));
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by_number(&mut items, |item| item.0.into());
            assert_eq!(items, expected);
        }
    }
}
