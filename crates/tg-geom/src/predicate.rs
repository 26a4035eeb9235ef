//! The link predicate: `|pq|² ≤ r²`, decided exactly on the given f64 values. Also the
//! orientation test that the constructions in the plane share.

use std::cmp::Ordering;

use crate::exact::{grow, two_product, two_sum};

/// With u = 2^-53, a rounded squared distance in up to three dimensions is within a factor
/// (1 + u)^5 of the true one, and [`inner`] and [`outer`] add two roundings. 16u covers all seven.
const SLACK: f64 = 8.0 * f64::EPSILON;

/// Whole numbers below this have squares, and sums of three squares, that f64 holds exactly.
pub(crate) const SMALL_WHOLE: f64 = (1 << 25) as f64;

/// The squared distance, rounded.
#[inline(always)]
pub fn distance_squared<const D: usize>(a: &[f64; D], b: &[f64; D]) -> f64 {
    norm_squared::<D>(|axis| a[axis] - b[axis])
}

#[inline(always)]
pub(crate) fn norm_squared<const D: usize>(along: impl Fn(usize) -> f64) -> f64 {
    let square = |axis: usize| along(axis) * along(axis);
    (1..D).fold(square(0), |sum, axis| sum + square(axis))
}

/// A rounded squared distance below this is surely less than `radius²`.
#[inline(always)]
pub fn inner(radius: f64) -> f64 {
    radius * radius * (1.0 - SLACK)
}

/// A rounded squared distance above this is surely more than `radius²`.
#[inline(always)]
pub fn outer(radius: f64) -> f64 {
    radius * radius * (1.0 + SLACK)
}

/// A squared distance that is rounded to further than this from `radius²` is on the right side.
#[inline(always)]
pub(crate) fn margin(radius: f64) -> f64 {
    radius * radius * SLACK
}

/// Whether `point` lies in the closed disk around `centre`.
#[inline(always)]
pub fn covers<const D: usize>(centre: &[f64; D], radius: f64, point: &[f64; D]) -> bool {
    let squared = distance_squared(centre, point);
    let inside = squared < inner(radius);
    if inside | (squared > outer(radius)) { inside } else { covers_exactly(centre, radius, point) }
}

#[inline(never)]
fn covers_exactly<const D: usize>(centre: &[f64; D], radius: f64, point: &[f64; D]) -> bool {
    const { assert!(D >= 1 && D <= 3, "a site has 1, 2 or 3 dimensions") };
    let offsets: [(f64, f64); D] = std::array::from_fn(|axis| two_sum(centre[axis], -point[axis]));
    let is_small = |v: f64| v.abs() < SMALL_WHOLE && f64::from(v as i32) == v;
    if is_small(radius) && offsets.iter().all(|&(high, low)| low == 0.0 && is_small(high)) {
        return distance_squared(centre, point) <= radius * radius;
    }
    // Three products an axis and one for the radius, of two terms each.
    let (mut terms, mut len) = ([0.0; 20], 0);
    let mut add_product = |a: f64, b: f64| {
        let (high, low) = two_product(a, b);
        for term in [low, high].into_iter().filter(|&term| term != 0.0) {
            len = grow(&mut terms, len, term);
        }
    };
    for (high, low) in offsets {
        add_product(high, high);
        add_product(2.0 * high, low);
        add_product(low, low);
    }
    add_product(-radius, radius);
    terms[..len].last().is_none_or(|&leading| leading < 0.0)
}

/// Twice the signed area of a triangle, with the exact sign.
#[inline]
pub fn signed_area(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    let coord = |[x, y]: [f64; 2]| robust::Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// `Greater` if `c` is left of the line from `a` to `b`, and `Less` if it is right of it. Exact.
#[inline]
pub fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> Ordering {
    signed_area(a, b, c).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}
