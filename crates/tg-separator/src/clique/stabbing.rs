//! Groups objects into cliques by a grid point that they contain.

use std::array::from_fn;

use crate::FatObject;
use crate::cells::{first_equal, size_class};

/// A point in each object. Objects with the same point are a clique.
pub(super) struct Stabbing<const D: usize> {
    pub points: Vec<[f64; D]>,
    /// The first object of each object's clique.
    pub cliques: Vec<u32>,
}

impl<const D: usize> Stabbing<D> {
    pub fn new(points: Vec<[f64; D]>) -> Self {
        Self { cliques: first_equal(points.iter().map(key)), points }
    }
}

/// Equal for equal points, 0 and -0 included.
pub(super) fn key<const D: usize>(point: &[f64; D]) -> [u64; D] {
    point.map(|x| (x + 0.0).to_bits())
}

/// The object's point on the grid of its size class.
pub(super) fn grid_point<const D: usize>(object: &impl FatObject<D>) -> [f64; D] {
    let (centre, radius) = object.inner_ball();
    Some(snap(centre, radius)).filter(|point| object.contains(point)).unwrap_or(centre)
}

/// A point of a large object near `hub`, on the grid for balls of radius `unit`. Objects of every
/// larger size share that grid, which is why their number of size classes does not count.
pub(super) fn point_near<const D: usize>(
    object: &impl FatObject<D>,
    hub: &[f64; D],
    unit: f64,
) -> Option<[f64; D]> {
    // The object is convex, so it holds its inner ball shrunk towards any of its points.
    let ((centre, radius), edge) = (object.inner_ball(), object.nearest(hub));
    let shrunk = from_fn(|axis| edge[axis] + unit / radius * (centre[axis] - edge[axis]));
    [*hub, snap(shrunk, unit)].into_iter().find(|point| object.contains(point))
}

/// The nearest point of a grid that stabs every ball of this size class.
fn snap<const D: usize>(centre: [f64; D], radius: f64) -> [f64; D] {
    let step = size_class(radius) * (1.99 / (D as f64).sqrt());
    centre.map(|x| if step > 0.0 { (x / step).round() * step } else { x })
}
