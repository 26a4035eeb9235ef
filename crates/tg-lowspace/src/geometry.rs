//! Points of the plane, and the exact orientation test.

pub(crate) use tg_geom::predicate::{signed_area, turn};

use tg_base::sort::{self, float_key};

pub(crate) type Point = [f64; 2];

/// The indices of `points` along `axis`; ties go by the other axis.
pub(crate) fn order_along(points: &[Point], axis: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    let along = |axis: usize, &index: &u32| float_key(points[index as usize][axis]);
    sort::by_key(&mut order, |index| along(1 - axis, index));
    sort::by_key(&mut order, |index| along(axis, index));
    order
}
