//! Balanced runs of a band's visits that two root paths cut off.
//!
//! A run is cut off if no gap inside it is nested less deeply than the gaps at its ends. Splitting
//! each run at its shallowest gap gives a binary tree of such runs: the dual tree of a triangulation.

use std::ops::Range;

/// The gap before a visit, as its nesting and then the visit's index. No two are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gap(u64);

impl Gap {
    pub const DEEPEST: Self = Self(u64::MAX);

    pub fn new(nesting: u32, visit: u32) -> Self {
        Self(u64::from(nesting) << 32 | u64::from(visit))
    }

    pub fn visit(self) -> usize {
        self.0 as u32 as usize
    }
}

/// Calls `found` for each gap between `count` items, with the longest run in which it is the
/// shallowest. `gap(i)` lies before item `i`.
pub(super) fn for_each_run(
    count: usize,
    gap: impl Fn(usize) -> Gap,
    mut found: impl FnMut(Gap, Range<usize>),
) {
    let mut rising: Vec<(Gap, usize)> = Vec::new();
    for end in 1..=count {
        let next = (end < count).then(|| gap(end));
        let mut start = end - 1;
        while let Some((deeper, from)) = rising.pop_if(|&mut (top, _)| Some(top) > next) {
            found(deeper, from..end);
            start = from;
        }
        rising.extend(next.map(|next| (next, start)));
    }
}

/// The run nearest to half of two or more items, with its shallowest gap if it has one. A binary
/// tree has a subtree with a third to two thirds of its leaves, so neither side has more.
pub(super) fn most_balanced(
    count: usize,
    gap: impl Fn(usize) -> Gap,
) -> (Option<Gap>, Range<usize>) {
    let imbalance = |run: &Range<usize>| (2 * run.len()).abs_diff(count);
    let mut best = (None, count - 1..count);
    for_each_run(count, gap, |gap, run| {
        if imbalance(&run) < imbalance(&best.1) {
            best = (Some(gap), run);
        }
    });
    best
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(tg_testkit::seeded(300))]

        #[test]
        fn the_run_is_cut_off_and_balanced(nesting in prop::collection::vec(0..6u32, 2..60)) {
            let (count, gap) = (nesting.len(), |i: usize| Gap::new(nesting[i], i as u32));
            let (shallowest, run) = most_balanced(count, gap);
            prop_assert!(3 * run.len().max(count - run.len()) <= 2 * count);
            prop_assert!(shallowest == (run.start + 1..run.end).map(gap).min());
            for end in [run.start, run.end].into_iter().filter(|end| (1..count).contains(end)) {
                prop_assert!(shallowest.is_none_or(|inner| gap(end) < inner));
            }
        }
    }
}
