//! Points of the plane, and the exact orientation test.

use std::cmp::Ordering;

use robust::Coord;

pub(crate) type Point = [f64; 2];

/// Twice the signed area of a triangle, with the exact sign.
#[inline]
pub(crate) fn signed_area(a: Point, b: Point, c: Point) -> f64 {
    let coord = |[x, y]: Point| Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// `Greater` if `c` is left of the line from `a` to `b`, and `Less` if it is right of it.
#[inline]
pub(crate) fn turn(a: Point, b: Point, c: Point) -> Ordering {
    signed_area(a, b, c).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// The indices of `points` along `axis`; ties go by the other axis.
pub(crate) fn order_along(points: &[Point], axis: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.sort_by(|&a, &b| {
        let along = |axis: usize| points[a as usize][axis].total_cmp(&points[b as usize][axis]);
        along(axis).then_with(|| along(1 - axis))
    });
    order
}
