//! Sorting by a number, through the workspace's one sort.

use tg_base::sort;

/// The items by a number of each. Equal ones keep their order.
pub(crate) fn sorted_by<T: Copy>(items: &[T], key: impl Fn(&T) -> f64) -> Vec<T> {
    let mut sorted = items.to_vec();
    sort::by_key(&mut sorted, |item| sort::float_key(key(item)));
    sorted
}

/// The indices of the keys, from that of the least.
pub(crate) fn order(keys: &mut dyn Iterator<Item = f64>) -> Vec<usize> {
    let keys = Vec::from_iter(keys);
    sorted_by(&Vec::from_iter(0..keys.len()), |&index| keys[index])
}
