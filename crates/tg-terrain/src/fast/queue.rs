//! The pairs that the sieve has not refused yet, by column.

use fearless_simd::prelude::*;

use super::{LANES, load, store};

/// The pairs that go through the rounds together. Their state is some 32 kB.
pub(super) const CAPACITY: usize = 512;

/// The last block may pass the capacity, and the last vector the last pair.
const ROOM: usize = CAPACITY + 2 * LANES;

// The columns of the queue. Heights are in metres above the source's antenna.
/// The bits of the target's index.
pub(super) const TARGET: usize = 0;
pub(super) const PARTS: usize = 1;
/// In km.
pub(super) const LENGTH: usize = 2;
/// The most diffraction that leaves a link.
pub(super) const ALLOWED: usize = 3;
/// The target's antenna.
pub(super) const RISE: usize = 4;
pub(super) const FLOOR: usize = 5;
/// The most that the cubic's error changes a height, in the middle of the path.
pub(super) const STRAY: usize = 6;
/// Three coefficients for the column, and three for the row, in the share of the length.
pub(super) const CUBIC: usize = 7;
/// The three [`Peaks`](crate::formula::Peaks), with x and y as shares of the length.
pub(super) const PEAKS: usize = 13;
pub(super) const COLUMNS: usize = 16;

#[repr(align(64))]
pub(super) struct Queue {
    pub columns: [[f32; ROOM]; COLUMNS],
}

impl Default for Queue {
    fn default() -> Self {
        Self { columns: [[0.0; ROOM]; COLUMNS] }
    }
}

impl Queue {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, column: usize, at: usize) -> S::f32s {
        load(simd, &self.columns[column], at)
    }

    #[inline(always)]
    pub fn put<S: Simd>(&mut self, column: usize, at: usize, values: S::f32s) {
        store::<S>(values, &mut self.columns[column], at);
    }

    /// Moves some lanes of the vector at `from` together at `to`, and gives their number.
    #[inline(always)]
    pub fn keep<S: Simd>(&mut self, simd: S, from: usize, lanes: u64, to: usize) -> usize {
        // Only the widest kernel has an instruction for it. The others' stand-in is slow to compile.
        if S::f32s::LEN == LANES {
            let mask = S::mask32s::from_bitmask(simd, lanes);
            for column in &mut self.columns {
                store::<S>(load(simd, column, from).compress(mask), column, to);
            }
        } else {
            self.keep_one_by_one(from, lanes, to);
        }
        lanes.count_ones() as usize
    }

    #[inline(never)]
    fn keep_one_by_one(&mut self, from: usize, lanes: u64, to: usize) {
        for (rank, lane) in tg_geom::tree::lanes(lanes as u32).enumerate() {
            self.columns.iter_mut().for_each(|column| column[to + rank] = column[from + lane]);
        }
    }
}
