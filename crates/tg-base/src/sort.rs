//! Stable sorts that are compiled once.
//!
//! Each closure given to a sort of the standard library or of rayon compiles that whole sort again.
//! These sort keys with their places, and then move the items. They allocate 16 bytes and a copy for
//! each item, so many small sorts in a hot loop are better off with the standard library.

use std::cmp::Ordering;

use rayon::slice::ParallelSliceMut;

use crate::parallel::GRAIN;

/// A key in the high half, and the place of its item in the low half.
type Keyed = u128;

/// A key that orders as [`f64::total_cmp`] does. Its complement gives the largest first.
#[inline]
pub fn float_key(value: f64) -> u64 {
    if value.is_sign_negative() { !value.to_bits() } else { value.to_bits() | 1 << 63 }
}

/// Sorts by increasing `key`, on all threads.
pub fn by_key<T: Clone>(items: &mut [T], key: impl Fn(&T) -> u64) {
    let order = sorted_keys(items.len(), &|place| key(&items[place]));
    rearrange(items, &order);
}

/// Sorts by `key`, and items with the same key by `compare`, which runs on one thread.
pub fn by_key_then<T: Clone>(
    items: &mut [T],
    key: impl Fn(&T) -> u64,
    compare: impl Fn(&T, &T) -> Ordering,
) {
    let mut order = sorted_keys(items.len(), &|place| key(&items[place]));
    break_ties(&mut order, &|a, b| compare(&items[a], &items[b]));
    rearrange(items, &order);
}

fn place(keyed: Keyed) -> usize {
    keyed as u64 as usize
}

fn sorted_keys(len: usize, key: &dyn Fn(usize) -> u64) -> Vec<Keyed> {
    let mut order = Vec::from_iter((0..len).map(|at| Keyed::from(key(at)) << 64 | at as Keyed));
    if len > GRAIN {
        order.par_sort_unstable();
    } else {
        order.sort_unstable();
    }
    order
}

fn break_ties(order: &mut [Keyed], compare: &dyn Fn(usize, usize) -> Ordering) {
    for tied in order.chunk_by_mut(|a, b| a >> 64 == b >> 64) {
        tied.sort_by(|&a, &b| compare(place(a), place(b)));
    }
}

#[inline(never)]
fn rearrange<T: Clone>(items: &mut [T], order: &[Keyed]) {
    let unsorted = items.to_vec();
    for (item, &keyed) in items.iter_mut().zip(order) {
        item.clone_from(&unsorted[place(keyed)]);
    }
}

#[cfg(test)]
mod tests {
    use super::{GRAIN, by_key, by_key_then, float_key};
    use crate::random::Random;

    #[test]
    fn the_sorts_agree_with_the_stable_sort_of_the_standard_library() {
        let values = [f64::NEG_INFINITY, -2.0, -1e-300, -0.0, 0.0, 1e-300, 3.0, f64::INFINITY];
        let mut random = Random::new(1);
        for len in [0, 1, 100, 2 * GRAIN] {
            let item = |place| (values[random.below(values.len())], random.below(3), place);
            let mut items = Vec::from_iter((0..len).map(item));
            let mut expected = items.clone();

            by_key_then(&mut items, |item| float_key(item.0), |a, b| a.1.cmp(&b.1));
            expected.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            assert_eq!(items, expected);

            by_key(&mut items, |item| !float_key(item.0));
            expected.sort_by(|a, b| b.0.total_cmp(&a.0));
            assert_eq!(items, expected);
        }
    }
}
