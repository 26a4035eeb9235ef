//! The vector kernels: one disk, point or box against all the sites of a leaf.
//!
//! Each filters with the bounds of [`predicate`](crate::predicate) and sends the lanes near a tie
//! to the exact test. Call them from `#[inline(always)]` code under `with_kernel!`.

use std::array::from_fn;

use fearless_simd::prelude::*;

use super::{Node, SiteTree};
use crate::Site;
use crate::bounds::Bounds;
use crate::predicate::{SMALL_WHOLE, inner, margin, outer};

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

/// The mask of the lanes that pass `$test`, which is run on each vector of the leaf in turn, with
/// `$at` its first lane. The kernel stays a function of its own until the optimiser has shrunk it,
/// which keeps its callers quick to compile.
macro_rules! sweep {
    ($leaf:ident, $simd:ident, |$at:ident| $test:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || {
                let mut mask = 0;
                for vector in 0..LEAF_SIZE / S::f64s::LEN {
                    let $at = vector * S::f64s::LEN;
                    mask |= ($test.to_bitmask() as Mask) << $at;
                }
                mask & $leaf.all
            },
        )
    };
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f64; LEAF_SIZE], at: usize) -> S::f64s {
    S::f64s::from_slice(simd, &values[at..at + S::f64s::LEN])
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

    /// The radius of every lane. Lanes outside [`Leaf::all`] hold finite leftovers.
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
        let Site { position, radius } = sender;
        if self.whole && *radius < SMALL_WHOLE {
            // Nothing near the radius was rounded, so a lattice's ties need no second look.
            return sweep!(self, simd, |at| self
                .distances(simd, at, position)
                .simd_le(radius * radius));
        }
        // The excess over the squared radius has no more roundings than a squared distance has.
        // Under `vectorize`, as in a sweep, this loop would stay a call in three dimensions.
        let (mut inside, mut least) = (0, S::f64s::splat(simd, f64::MAX));
        for vector in 0..LEAF_SIZE / S::f64s::LEN {
            let (at, mut excess) = (vector * S::f64s::LEN, S::f64s::splat(simd, -radius * radius));
            for (axis, column) in self.axes.iter().enumerate() {
                let offset = load(simd, column, at) - position[axis];
                excess = offset.mul_add(offset, excess);
            }
            inside |= (excess.simd_lt(0.0).to_bitmask() as Mask) << at;
            least = least.min(excess.abs());
        }
        if least.simd_le(margin(*radius)).any_true() {
            let sender = *sender;
            return self.decide(self.all, &move |site| sender.covers(&site.position));
        }
        inside & self.all
    }

    /// The sites whose disks hold `point`. Exact.
    #[inline(always)]
    pub fn covering<S: Simd>(&self, simd: S, point: &[f64; D]) -> Mask {
        let sure = sweep!(self, simd, |at| {
            self.distances(simd, at, point).simd_lt(self.reaches(simd, at, inner(1.0)))
        });
        let possible = sweep!(self, simd, |at| {
            self.distances(simd, at, point).simd_le(self.reaches(simd, at, outer(1.0)))
        });
        if sure == possible {
            return sure;
        }
        sure | self.decide(possible & !sure, &|site| site.covers(point))
    }

    /// The sites whose disks may meet `bounds`: all that do, and any within rounding of it.
    #[inline(always)]
    pub fn may_meet<S: Simd>(&self, simd: S, bounds: &Bounds<D>) -> Mask {
        sweep!(self, simd, |at| self.gaps(simd, at, bounds).simd_le(self.reaches(
            simd,
            at,
            outer(1.0)
        )))
    }

    /// The sites whose rounded squared distance from `bounds` is at most `limit`.
    #[inline(always)]
    pub fn near<S: Simd>(&self, simd: S, bounds: &Bounds<D>, limit: f64) -> Mask {
        sweep!(self, simd, |at| self.gaps(simd, at, bounds).simd_le(limit))
    }

    /// The sites with a radius below `radius`.
    #[inline(always)]
    pub fn smaller_than<S: Simd>(&self, simd: S, radius: f64) -> Mask {
        sweep!(self, simd, |at| load(simd, self.radii, at).simd_lt(radius))
    }

    /// Those of the lanes near a tie that pass the exact test.
    #[cold]
    #[inline(never)]
    fn decide(self, doubtful: Mask, test: &dyn Fn(Site<D>) -> bool) -> Mask {
        lanes(doubtful).filter(|&lane| test(self.site(lane))).map(|lane| 1 << lane).sum()
    }

    /// The squared distances from `point`.
    #[inline(always)]
    fn distances<S: Simd>(&self, simd: S, at: usize, point: &[f64; D]) -> S::f64s {
        let mut sum = S::f64s::splat(simd, -0.0);
        for (column, &value) in self.axes.iter().zip(point) {
            let offset = load(simd, column, at) - value;
            sum += offset * offset;
        }
        sum
    }

    /// The squared distances from `bounds`.
    #[inline(always)]
    fn gaps<S: Simd>(&self, simd: S, at: usize, bounds: &Bounds<D>) -> S::f64s {
        let mut sum = S::f64s::splat(simd, -0.0);
        for (axis, column) in self.axes.iter().enumerate() {
            let values = load(simd, column, at);
            let gap = values.max(bounds.low[axis]).min(bounds.high[axis]) - values;
            sum += gap * gap;
        }
        sum
    }

    /// The squared radii times `factor`.
    #[inline(always)]
    fn reaches<S: Simd>(&self, simd: S, at: usize, factor: f64) -> S::f64s {
        let radii = load(simd, self.radii, at);
        radii * radii * factor
    }
}
