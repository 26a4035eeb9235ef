//! Sorting where speed matters little. Each use of the standard sorts is compiled afresh, and they
//! were an eighth of this crate's code.

/// The items by a number of each. Equal ones keep their order.
pub(crate) fn sorted_by<T: Copy>(items: &[T], key: impl Fn(&T) -> f64) -> Vec<T> {
    order(&mut items.iter().map(key)).into_iter().map(|index| items[index]).collect()
}

/// The indices of the keys, from that of the least.
#[inline(never)]
pub(crate) fn order(keys: &mut dyn Iterator<Item = f64>) -> Vec<usize> {
    let mut keyed = Vec::from_iter(keys.enumerate());
    keyed.sort_by(|a, b| a.1.total_cmp(&b.1));
    keyed.into_iter().map(|(index, _)| index).collect()
}
