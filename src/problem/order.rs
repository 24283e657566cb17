//! Sorting by a number.

/// A stable sort from the least `key` up. All callers share one copy of the sorting code, where the
/// standard library's would add several kilobytes to the page for each.
pub fn sort_by_number<T: Clone>(items: &mut [T], key: impl Fn(&T) -> f64) {
    let order = sorted(items.iter().map(key).zip(0..).collect());
    let in_order: Vec<T> = order
        .iter()
        .map(|&(_, place)| items[place].clone())
        .collect();
    items.clone_from_slice(&in_order);
}

#[inline(never)]
fn sorted(mut keys: Vec<(f64, usize)>) -> Vec<(f64, usize)> {
    keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keys
}
