//! The sets of origins that are on their way through the DAG.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Words of 64 origins that travel through the DAG together.
pub(super) const WORDS: usize = 8;

/// The components that have been handed bits and have not passed them on yet.
pub(super) struct Front {
    /// A bit for each, by its place in the order of the edges, and the words that have any.
    waiting: Vec<u64>,
    busy_words: BinaryHeap<Reverse<u32>>,
    /// Where each one's bits are in `sets`. A set is reused as soon as it has been passed on.
    places: Vec<u32>,
    sets: Vec<[u64; WORDS]>,
    free: Vec<u32>,
}

impl Front {
    pub fn new(count: usize) -> Self {
        let (waiting, places) = (vec![0; count.div_ceil(64)], vec![0; count]);
        Self { waiting, busy_words: BinaryHeap::new(), places, sets: Vec::new(), free: Vec::new() }
    }

    #[inline(always)]
    pub fn set_of(&mut self, place: usize) -> &mut [u64; WORDS] {
        let (word, bit) = (&mut self.waiting[place / 64], 1 << (place % 64));
        if *word & bit == 0 {
            if *word == 0 {
                self.busy_words.push(Reverse((place / 64) as u32));
            }
            *word |= bit;
            self.places[place] = self.free.pop().unwrap_or_else(|| {
                self.sets.push([0; WORDS]);
                self.sets.len() as u32 - 1
            });
        }
        &mut self.sets[self.places[place] as usize]
    }

    #[inline(always)]
    pub fn take_first(&mut self) -> Option<(usize, [u64; WORDS])> {
        let index = self.busy_words.peek()?.0 as usize;
        let word = &mut self.waiting[index];
        let place = 64 * index + word.trailing_zeros() as usize;
        *word &= *word - 1;
        if *word == 0 {
            self.busy_words.pop();
        }
        self.free.push(self.places[place]);
        Some((place, std::mem::take(&mut self.sets[self.places[place] as usize])))
    }
}
