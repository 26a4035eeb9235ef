//! A list of numbers that grows without branching on whether to grow.
//!
//! Whether a node is in reach, or a site links, is close to a coin toss. A wrong guess by the
//! processor costs more than the test, so the walk always writes and only moves the end or not.

use tg_geom::tree::{LEAF_SIZE, Mask};

/// The set bits of each byte, lowest first.
const BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut left, mut count) = (byte, 0);
        while left != 0 {
            table[byte][count] = left.trailing_zeros() as u8;
            (left, count) = (left & (left - 1), count + 1);
        }
        byte += 1;
    }
    table
};

#[derive(Default)]
pub(super) struct Buffer {
    items: Vec<u32>,
    len: usize,
}

impl Buffer {
    #[inline(always)]
    pub fn items(&self) -> &[u32] {
        &self.items[..self.len]
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn into_vec(mut self) -> Vec<u32> {
        self.items.truncate(self.len);
        self.items
    }

    /// The `count` places after the end.
    #[inline(always)]
    pub fn room(&mut self, count: usize) -> &mut [u32] {
        if self.items.len() < self.len + count {
            self.grow(count);
        }
        &mut self.items[self.len..][..count]
    }

    /// Moves the end past the first `count` places of [`Buffer::room`].
    #[inline(always)]
    pub fn keep(&mut self, count: usize) {
        self.len += count;
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.items.resize(self.len + count + 256, 0);
    }

    /// Appends what `pick` makes of each candidate, where it also says yes.
    #[inline(always)]
    pub fn extend_where<T>(&mut self, candidates: &[T], mut pick: impl FnMut(&T) -> (u32, bool)) {
        let (room, mut kept) = (self.room(candidates.len()), 0);
        for candidate in candidates {
            let (item, wanted) = pick(candidate);
            room[kept] = item;
            kept += usize::from(wanted);
        }
        self.len += kept;
    }

    /// Appends `first + lane` for each of the lanes.
    #[inline(always)]
    pub fn extend_lanes(&mut self, first: u32, lanes: Mask) {
        let (room, mut kept) = (self.room(LEAF_SIZE), 0);
        for (byte, first) in [(lanes as u8, first), ((lanes >> 8) as u8, first.wrapping_add(8))] {
            for (place, &bit) in room[kept..kept + 8].iter_mut().zip(&BITS[usize::from(byte)]) {
                *place = first.wrapping_add(bit.into());
            }
            kept += byte.count_ones() as usize;
        }
        self.len += kept;
    }
}
