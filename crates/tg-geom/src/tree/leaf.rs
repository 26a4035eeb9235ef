//! The vector kernels: one disk, point or box against all the sites of a leaf.
//!
//! Each filters with the bounds of [`predicate`](crate::predicate) and sends the lanes near a tie
//! to the exact test. Call them from `#[inline(always)]` code under `dispatch!`.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use super::{Node, SiteTree};
use crate::Site;
use crate::bounds::Bounds;
use crate::predicate::{SMALL_WHOLE, inner, outer};

/// The most sites in a leaf.
pub const LEAF_SIZE: usize = 16;

/// Sites of one leaf, a bit a lane. Lane `i` is the slot `node.start + i`.
pub type Mask = u32;

/// The lanes of a mask, lowest first.
#[inline(always)]
pub fn lanes(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// The sites of one leaf.
#[derive(Clone, Copy)]
pub struct Leaf<'a, const D: usize> {
    axes: [&'a [f64; LEAF_SIZE]; D],
    radii: &'a [f64; LEAF_SIZE],
    all: Mask,
    whole: bool,
}

/// A number for each lane.
type Row<S> = [f64x8<S>; 2];

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f64; LEAF_SIZE]) -> Row<S> {
    [f64x8::from_slice(simd, &values[..8]), f64x8::from_slice(simd, &values[8..])]
}

#[inline(always)]
fn bits<S: Simd>(low: mask64x8<S>, high: mask64x8<S>) -> Mask {
    (low.to_bitmask() | high.to_bitmask() << 8) as Mask
}

#[inline(always)]
fn at_most<S: Simd>(a: Row<S>, b: Row<S>) -> Mask {
    bits(a[0].simd_le(b[0]), a[1].simd_le(b[1]))
}

#[inline(always)]
fn below<S: Simd>(a: Row<S>, b: Row<S>) -> Mask {
    bits(a[0].simd_lt(b[0]), a[1].simd_lt(b[1]))
}

#[inline(always)]
fn splat<S: Simd>(simd: S, value: f64) -> Row<S> {
    [f64x8::splat(simd, value); 2]
}

impl<'a, const D: usize> Leaf<'a, D> {
    #[inline(always)]
    pub(super) fn new(tree: &'a SiteTree<D>, node: &Node<D>) -> Self {
        let window = |column: &'a [f64]| {
            column[node.start as usize..].first_chunk().expect("columns are padded by a leaf")
        };
        Self {
            axes: from_fn(|axis| window(&tree.axes[axis])),
            radii: window(&tree.radii),
            all: (1 << (node.end - node.start)) - 1,
            whole: tree.whole,
        }
    }

    /// The lanes that hold a site.
    #[inline(always)]
    pub fn all(&self) -> Mask {
        self.all
    }

    /// One coordinate of every lane. Lanes outside [`Leaf::all`] hold finite leftovers.
    #[inline(always)]
    pub fn axis(&self, axis: usize) -> &'a [f64; LEAF_SIZE] {
        self.axes[axis]
    }

    /// The radius of every lane; see [`Leaf::axis`].
    #[inline(always)]
    pub fn radii(&self) -> &'a [f64; LEAF_SIZE] {
        self.radii
    }

    #[inline(always)]
    pub fn site(&self, lane: usize) -> Site<D> {
        let lane = lane % LEAF_SIZE;
        Site::new(from_fn(|axis| self.axes[axis][lane]), self.radii[lane])
    }

    /// The sites that lie in the disk of `sender`, a site of the same network. Exact.
    #[inline(always)]
    pub fn covered_by<S: Simd>(&self, simd: S, sender: &Site<D>) -> Mask {
        let squared = self.distances_squared(simd, &sender.position);
        let radius = sender.radius;
        if self.whole && radius < SMALL_WHOLE {
            // Nothing near the radius was rounded, so a lattice's ties need no second look.
            return at_most(squared, splat(simd, radius * radius)) & self.all;
        }
        let mut found = below(squared, splat(simd, inner(radius))) & self.all;
        for lane in lanes(at_most(squared, splat(simd, outer(radius))) & self.all & !found) {
            found |= Mask::from(sender.covers(&self.site(lane).position)) << lane;
        }
        found
    }

    /// The sites whose disks hold `point`. Exact.
    #[inline(always)]
    pub fn covering<S: Simd>(&self, simd: S, point: &[f64; D]) -> Mask {
        let squared = self.distances_squared(simd, point);
        let mut found = below(squared, self.radii_squared(simd, inner(1.0))) & self.all;
        let possible = at_most(squared, self.radii_squared(simd, outer(1.0))) & self.all;
        for lane in lanes(possible & !found) {
            found |= Mask::from(self.site(lane).covers(point)) << lane;
        }
        found
    }

    /// The sites whose disks may meet `bounds`: all that do, and any within rounding of it.
    #[inline(always)]
    pub fn may_meet<S: Simd>(&self, simd: S, bounds: &Bounds<D>) -> Mask {
        let mut squared = splat(simd, 0.0);
        for axis in 0..D {
            let values = load(simd, self.axes[axis]);
            let (low, high) = (splat(simd, bounds.low[axis]), splat(simd, bounds.high[axis]));
            for half in 0..2 {
                let gap = values[half].max(low[half]).min(high[half]) - values[half];
                squared[half] += gap * gap;
            }
        }
        at_most(squared, self.radii_squared(simd, outer(1.0))) & self.all
    }

    #[inline(always)]
    fn distances_squared<S: Simd>(&self, simd: S, point: &[f64; D]) -> Row<S> {
        let mut squared = splat(simd, 0.0);
        for (axis, (column, &value)) in self.axes.iter().zip(point).enumerate() {
            let values = load(simd, column);
            for half in 0..2 {
                let offset = values[half] - value;
                let square = offset * offset;
                squared[half] = if axis == 0 { square } else { squared[half] + square };
            }
        }
        squared
    }

    #[inline(always)]
    fn radii_squared<S: Simd>(&self, simd: S, factor: f64) -> Row<S> {
        let [low, high] = load(simd, self.radii);
        [low * low * factor, high * high * factor]
    }
}
