//! Points of the plane, and the exact orientation test.

pub(crate) use tg_geom::predicate::{signed_area, turn};

pub(crate) type Point = [f64; 2];

/// The indices of `points` along `axis`; ties go by the other axis.
pub(crate) fn order_along(points: &[Point], axis: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.sort_by(|&a, &b| {
        let along = |axis: usize| points[a as usize][axis].total_cmp(&points[b as usize][axis]);
        along(axis).then_with(|| along(1 - axis))
    });
    order
}
