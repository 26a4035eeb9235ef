//! The queries of one sweep, which wait at their targets for the bits of their sources.

use std::ops::Range;

use super::bits::{Bits, SOURCES};

/// A pair of slots, and its place in the batch.
#[derive(Clone, Copy)]
pub(super) struct Query {
    pub from: u32,
    pub to: u32,
    pub place: usize,
}

pub(super) struct Targets<'a> {
    /// The target, the bit of the source and the index of each query, in order.
    queries: Vec<(u32, u32, usize)>,
    /// For each target, the sources that ask about it, and where its queries lie.
    askers: Vec<(Bits, Range<usize>)>,
    /// For each slot, one more than its index in `askers`, or 0.
    asked: &'a mut [u32],
    /// The queries that each source has left, and the sources that have any.
    left: [usize; SOURCES],
    pub searching: Bits,
    answers: Vec<Option<u32>>,
}

impl<'a> Targets<'a> {
    /// The k-th source of `queries` gets bit k. `asked` is all 0, and is left so.
    pub fn new(queries: &[Query], asked: &'a mut [u32]) -> Self {
        let (mut by_target, mut left) = (Vec::with_capacity(queries.len()), [0; SOURCES]);
        let mut searching = Bits::default();
        for (bit, queries) in (0..).zip(queries.chunk_by(|a, b| a.from == b.from)) {
            searching.set(bit);
            left[bit as usize] = queries.len();
            let places = by_target.len()..;
            by_target.extend(queries.iter().zip(places).map(|(query, at)| (query.to, bit, at)));
        }
        by_target.sort_unstable_by_key(|&(to, bit, _)| u64::from(to) << 32 | u64::from(bit));
        let (mut askers, mut first) = (Vec::new(), 0);
        for queries in by_target.chunk_by(|a, b| a.0 == b.0) {
            let mut sources = Bits::default();
            queries.iter().for_each(|query| sources.set(query.1));
            askers.push((sources, first..first + queries.len()));
            asked[queries[0].0 as usize] = askers.len() as u32;
            first += queries.len();
        }
        let answers = vec![None; queries.len()];
        Self { queries: by_target, askers, asked, left, searching, answers }
    }

    /// Notes that the `new` sources reach `slot` in `hops`.
    #[inline(always)]
    pub fn arrive(&mut self, slot: usize, new: Bits, hops: u32) {
        let Some(index) = self.asked[slot].checked_sub(1) else { return };
        let (askers, range) = &self.askers[index as usize];
        let found = new.with(*askers, |a, b| a & b);
        if !found.is_empty() {
            self.answer(range.clone(), found, hops);
        }
    }

    fn answer(&mut self, range: Range<usize>, found: Bits, hops: u32) {
        let queries = &self.queries[range];
        for (word, mut bits) in found.0.into_iter().enumerate() {
            while bits != 0 {
                let bit = 64 * word as u32 + bits.trailing_zeros();
                let own = &queries[queries.partition_point(|query| query.1 < bit)..];
                for &(.., at) in own.iter().take_while(|query| query.1 == bit) {
                    self.answers[at] = Some(hops);
                    self.left[bit as usize] -= 1;
                }
                self.searching.0[word] &= !(u64::from(self.left[bit as usize] == 0) << (bit % 64));
                bits &= bits - 1;
            }
        }
    }

    /// The hops of each query.
    pub fn finish(self) -> Vec<Option<u32>> {
        self.queries.iter().for_each(|&(to, ..)| self.asked[to as usize] = 0);
        self.answers
    }
}
