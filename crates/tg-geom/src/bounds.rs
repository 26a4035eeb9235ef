//! Axis-parallel boxes, with tests against disks that round outward.

use std::array::from_fn;

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use crate::predicate::{inner, norm_squared, outer};

/// The smaller number. Unlike `f64::min` this is one instruction, as it need not mind NaN.
#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The larger number; see [`min`].
#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A closed box.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
pub struct Bounds<const D: usize> {
    pub low: [f64; D],
    pub high: [f64; D],
}

impl<const D: usize> Bounds<D> {
    /// The box of no points.
    pub const EMPTY: Self = Self { low: [f64::INFINITY; D], high: [f64::NEG_INFINITY; D] };

    /// The box of one point.
    #[inline(always)]
    pub fn point(point: [f64; D]) -> Self {
        Self { low: point, high: point }
    }

    /// The smallest box that holds the points.
    #[inline]
    pub fn of(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(&Self::point(point)))
    }

    #[inline(always)]
    pub fn include(&mut self, point: &[f64; D]) {
        *self = self.union(&Self::point(*point));
    }

    #[inline(always)]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            low: from_fn(|axis| min(self.low[axis], other.low[axis])),
            high: from_fn(|axis| max(self.high[axis], other.high[axis])),
        }
    }

    #[inline(always)]
    pub fn extent(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    /// The squared diagonal, rounded.
    #[inline(always)]
    pub fn diameter_squared(&self) -> f64 {
        norm_squared::<D>(|axis| self.extent(axis))
    }

    /// The squared distance between the boxes, rounded as a squared distance of two points is.
    #[inline(always)]
    pub fn gap_squared(&self, other: &Self) -> f64 {
        norm_squared::<D>(|axis| {
            max(max(self.low[axis] - other.high[axis], other.low[axis] - self.high[axis]), 0.0)
        })
    }

    /// The squared distance between the farthest corners, rounded in the same way.
    #[inline(always)]
    pub fn span_squared(&self, other: &Self) -> f64 {
        norm_squared::<D>(|axis| {
            max(self.high[axis] - other.low[axis], other.high[axis] - self.low[axis])
        })
    }

    /// False only if the disk misses the box.
    #[inline(always)]
    pub fn may_meet(&self, centre: &[f64; D], radius: f64) -> bool {
        self.gap_squared(&Self::point(*centre)) <= outer(radius)
    }

    /// True only if the disk holds the whole box.
    #[inline(always)]
    pub fn surely_inside(&self, centre: &[f64; D], radius: f64) -> bool {
        self.span_squared(&Self::point(*centre)) < inner(radius)
    }
}

/// Four boxes, by column.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub struct FourBoxes<const D: usize> {
    low: [[f64; 4]; D],
    high: [[f64; 4]; D],
}

impl<const D: usize> FourBoxes<D> {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, bounds: &Bounds<D>) {
        for axis in 0..D {
            (self.low[axis][lane], self.high[axis][lane]) = (bounds.low[axis], bounds.high[axis]);
        }
    }

    /// [`Bounds::gap_squared`] for each box, with no more roundings.
    #[inline(always)]
    pub fn gaps_squared<S: Simd>(&self, simd: S, other: &Bounds<D>) -> f64x4<S> {
        let mut sum = f64x4::splat(simd, 0.0);
        for axis in 0..D {
            let above = f64x4::from_slice(simd, &self.low[axis]) - other.high[axis];
            let below =
                f64x4::splat(simd, other.low[axis]) - f64x4::from_slice(simd, &self.high[axis]);
            let gap = above.max(below).max(0.0);
            sum += gap * gap;
        }
        sum
    }
}
