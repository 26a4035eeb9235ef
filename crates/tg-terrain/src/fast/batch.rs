//! The heights of many places in a view at once.

use fearless_simd::prelude::*;

use super::view::{Entry, Table, View};
use super::{load, round, store};
use crate::ground::page::{CELLS, GAP, SIDE};

/// The places in a batch.
pub(super) const PLACES: usize = 256;

/// [`Batch::set`] some places, then [`Batch::fetch`] their samples, then ask for their
/// [`Batch::heights`]. The loads in between are plain ones that wait for nothing, since not every
/// processor has gathers, or fast ones.
#[repr(align(64))]
pub(super) struct Batch {
    pages: [u32; PLACES],
    /// Of the upper left sample in its page.
    offsets: [u32; PLACES],
    /// How far right of that sample, and how far below.
    shares: [[f32; PLACES]; 2],
    /// The four samples. Those of 16 bits are in the bits of the first two, in pairs.
    corners: [[f32; PLACES]; 4],
}

impl Default for Batch {
    fn default() -> Self {
        let none = [0.0; PLACES];
        Self { pages: [0; PLACES], offsets: [0; PLACES], shares: [none; 2], corners: [none; 4] }
    }
}

impl Batch {
    /// Puts in, from `at` on, the columns and rows `whole + rest`, where `whole` has no fraction.
    #[inline(always)]
    pub fn set<S: Simd>(
        &mut self,
        simd: S,
        view: &View<'_>,
        at: usize,
        whole: [f32; 2],
        rest: [S::f32s; 2],
    ) {
        let zero = S::f32s::splat(simd, 0.0);
        let (mut pages, mut cells, mut is_inside) = ([zero; 2], [zero; 2], zero.simd_eq(zero));
        for axis in 0..2 {
            let below = round::<S>(rest[axis] - 0.5);
            store::<S>(rest[axis] - below, &mut self.shares[axis], at);
            let index = below + whole[axis];
            pages[axis] = round::<S>((index - (CELLS - 1) as f32 / 2.0) * (1.0 / CELLS as f32));
            cells[axis] = index - pages[axis] * CELLS as f32;
            is_inside =
                is_inside & index.simd_ge(zero) & index.simd_lt(view.size[axis] * CELLS as f32);
        }
        let page = is_inside
            .select(pages[1] * view.size[0] + pages[0], zero + view.size[0] * view.size[1]);
        let offset = is_inside.select(cells[1] * SIDE as f32 + cells[0], zero);
        let span = at..at + S::f32s::LEN;
        page.to_int::<S::i32s>().bitcast::<S::u32s>().store_slice(&mut self.pages[span.clone()]);
        offset.to_int::<S::i32s>().bitcast::<S::u32s>().store_slice(&mut self.offsets[span]);
    }

    /// Loads the samples around the first `count` places.
    #[inline(never)]
    pub fn fetch(&mut self, view: &View<'_>, count: usize) {
        let places = self.pages[..count].iter().zip(&self.offsets).enumerate();
        let [a, b, c, d] = &mut self.corners;
        match &view.table {
            Table::Whole(table) => {
                for (at, (&page, &offset)) in places {
                    let square = &table[page as usize][offset as usize..offset as usize + SIDE + 2];
                    let pair = |i: usize| {
                        u32::from(square[i] as u16) | u32::from(square[i + 1] as u16) << 16
                    };
                    (a[at], b[at]) = (f32::from_bits(pair(0)), f32::from_bits(pair(SIDE)));
                }
            }
            Table::Mixed(table) => {
                for (at, (&page, &offset)) in places {
                    let span = offset as usize..offset as usize + SIDE + 2;
                    [a[at], b[at], c[at], d[at]] = match table[page as usize] {
                        Entry::Fine(page) => four(&page[span]),
                        Entry::Whole(page) => four(&page[span])
                            .map(|one| if one == GAP { f32::NAN } else { one.into() }),
                    };
                }
            }
        }
    }

    /// The metres by which the places from `at` on are above `level`, and the lanes where the view
    /// does not know.
    #[inline(always)]
    pub fn heights<S: Simd>(
        &self,
        simd: S,
        view: &View<'_>,
        at: usize,
        level: f64,
    ) -> (S::f32s, S::mask32s) {
        let (mut a, mut b) = (load(simd, &self.corners[0], at), load(simd, &self.corners[1], at));
        let (c, d, is_unknown): (S::f32s, S::f32s, _);
        if let Table::Whole(_) = view.table {
            let (upper, lower) = (a.bitcast::<S::i32s>(), b.bitcast::<S::i32s>());
            (a, b) = (((upper << 16) >> 16).to_float(), (upper >> 16).to_float());
            (c, d) = (((lower << 16) >> 16).to_float(), (lower >> 16).to_float());
            is_unknown = a.min(b).min(c.min(d)).simd_eq(f32::from(GAP));
        } else {
            (c, d) = (load(simd, &self.corners[2], at), load(simd, &self.corners[3], at));
            is_unknown = ((a + b) + (c + d)).is_nan();
        }
        let (right, down) = (load(simd, &self.shares[0], at), load(simd, &self.shares[1], at));
        // Only differences are rounded, so a high plateau is as exact as a coast.
        let (level, scale) = (level - view.offset, f64::from(view.scale));
        let base = (level * (1.0 / scale)) as f32;
        let rest = (level - f64::from(base) * scale) as f32;
        let (upper, lower) = (right * (b - a), (c - a) + right * (d - c));
        let above = (a - base) + (upper + down * (lower - upper));
        (above * view.scale - rest, is_unknown)
    }
}

/// The corners of the cell at which `samples` begin.
#[inline(always)]
fn four<T: Copy>(samples: &[T]) -> [T; 4] {
    [samples[0], samples[1], samples[SIDE], samples[SIDE + 1]]
}
