//! The half-spaces behind the links that were kept for one target. What lies in two is *hidden*.
//!
//! With u = p − q and w = r − q, p is nearer to r than to q when u·w > |w|²/2.

use std::array::from_fn;

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use tg_geom::bounds::{Bounds, max};
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, lanes};

/// A test has fewer than 20 roundings, each relative to |w|₁ times the largest coordinate of u.
const MARGIN: f64 = 64.0 * f64::EPSILON;

const WIDTH: usize = 4;

/// The sites of a leaf, seen from the target.
pub(super) struct Offsets<const D: usize> {
    along: [[f64; LEAF_SIZE]; D],
    squares: [f64; LEAF_SIZE],
    /// No coordinate of an offset is larger.
    extent: f64,
    shaded: Mask,
    hidden: Mask,
}

#[inline(always)]
fn extent<const D: usize>(target: &[f64; D], bounds: &Bounds<D>) -> f64 {
    let along =
        |axis: usize| max(target[axis] - bounds.low[axis], bounds.high[axis] - target[axis]);
    (1..D).fold(along(0), |most, axis| max(most, along(axis)))
}

impl<const D: usize> Offsets<D> {
    #[inline(always)]
    pub fn new(target: &[f64; D], leaf: &Leaf<'_, D>, bounds: &Bounds<D>) -> Self {
        let (mut along, mut squares) = ([[0.0; LEAF_SIZE]; D], [0.0; LEAF_SIZE]);
        for axis in 0..D {
            for lane in 0..LEAF_SIZE {
                along[axis][lane] = leaf.site(lane).position[axis] - target[axis];
                squares[lane] += along[axis][lane] * along[axis][lane];
            }
        }
        Self { along, squares, extent: extent(target, bounds), shaded: 0, hidden: 0 }
    }

    /// The nearest of `senders` that is not hidden.
    #[inline(always)]
    pub fn nearest(&self, senders: Mask) -> Option<usize> {
        // The lane takes the place of the last bits, so that one integer minimum finds it.
        let last = LEAF_SIZE as u64 - 1;
        let key = |lane: usize| self.squares[lane % LEAF_SIZE].to_bits() & !last | lane as u64;
        lanes(senders & !self.hidden).map(key).min().map(|key| (key & last) as usize)
    }

    #[inline(always)]
    fn shade<S: Simd>(&mut self, simd: S, block: &Block<D>, place: usize) {
        let needed = block.halves[place] + block.slacks[place] * self.extent;
        let mut inside = 0;
        for at in (0..LEAF_SIZE).step_by(WIDTH) {
            let mut ahead = f64x4::splat(simd, -0.0);
            for axis in 0..D {
                let along = f64x4::from_slice(simd, &self.along[axis][at..at + WIDTH]);
                ahead += along * block.witnesses[axis][place];
            }
            inside |= (ahead.simd_gt(needed).to_bitmask() as Mask) << at;
        }
        self.hidden |= self.shaded & inside;
        self.shaded |= inside;
    }
}

/// Shadows side by side, for one vector test. An unused place has zeros, and shades nothing.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Block<const D: usize> {
    witnesses: [[f64; WIDTH]; D],
    halves: [f64; WIDTH],
    slacks: [f64; WIDTH],
}

#[derive(Default)]
pub(super) struct Shadows<const D: usize> {
    blocks: Vec<Block<D>>,
    len: usize,
}

impl<const D: usize> Shadows<D> {
    pub fn clear(&mut self) {
        self.blocks.clear();
        self.len = 0;
    }

    /// Adds the shadow of the site in `lane`, and lets it fall on its own leaf.
    #[inline(always)]
    pub fn cast<S: Simd>(&mut self, simd: S, lane: usize, offsets: &mut Offsets<D>) {
        let (lane, place) = (lane % LEAF_SIZE, self.len % WIDTH);
        if place == 0 {
            self.blocks.push(bytemuck::Zeroable::zeroed());
        }
        let block = &mut self.blocks[self.len / WIDTH];
        let witness: [f64; D] = from_fn(|axis| offsets.along[axis][lane]);
        (0..D).for_each(|axis| block.witnesses[axis][place] = witness[axis]);
        block.halves[place] = offsets.squares[lane] / 2.0;
        block.slacks[place] = MARGIN * witness.iter().map(|value| value.abs()).sum::<f64>();
        self.len += 1;
        offsets.shade(simd, block, place);
    }

    /// Lets every shadow fall on a leaf.
    #[inline(always)]
    pub fn fall_on<S: Simd>(&self, simd: S, offsets: &mut Offsets<D>) {
        for shadow in 0..self.len {
            offsets.shade(simd, &self.blocks[shadow / WIDTH], shadow % WIDTH);
        }
    }

    /// True only if two shadows each hold all of `bounds`.
    #[inline(always)]
    pub fn hide_box<S: Simd>(&self, simd: S, target: &[f64; D], bounds: &Bounds<D>) -> bool {
        let (extent, mut count) = (extent(target, bounds), 0);
        for block in &self.blocks {
            let mut ahead = f64x4::splat(simd, -0.0);
            for (axis, at) in target.iter().enumerate() {
                let witnesses = f64x4::from_slice(simd, &block.witnesses[axis]);
                ahead +=
                    (witnesses * (bounds.low[axis] - at)).min(witnesses * (bounds.high[axis] - at));
            }
            let needed = f64x4::from_slice(simd, &block.slacks) * extent
                + f64x4::from_slice(simd, &block.halves);
            count += ahead.simd_gt(needed).to_bitmask().count_ones();
        }
        count >= 2
    }
}
