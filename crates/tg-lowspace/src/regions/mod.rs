//! Intersection graphs of Jordan regions (Theorem 2).

mod crossings;
mod curve;
mod separator;
mod shape;

pub(crate) use separator::RegionCuts;
pub use shape::Region;
use tg_geom::bounds::Bounds;

use crate::InputError;
use crate::geometry::{Point, order_along};
use crate::view::{View, check_arcs};

/// The shapes, in the order of their anchors along x.
#[derive(Clone, Debug)]
pub(crate) struct Regions {
    shapes: Box<[Region]>,
    anchors: Box<[Point]>,
    bounds: Box<[Bounds<2>]>,
}

pub(crate) fn load(
    regions: impl Iterator<Item = Region>,
    arcs: &[[u32; 2]],
) -> Result<(View, Regions), InputError> {
    let checked = regions.enumerate().map(|(vertex, region)| region.checked(vertex as u32));
    let given: Vec<Region> = checked.collect::<Result<_, _>>()?;
    check_arcs(given.len(), arcs)?;
    let meet = |&[from, to]: &[u32; 2]| given[from as usize].meets(&given[to as usize]);
    if let Some(&arc) = arcs.iter().find(|arc| !meet(arc)) {
        return Err(InputError::Apart { arc });
    }
    let order = order_along(&given.iter().map(Region::anchor).collect::<Vec<_>>(), 0);
    let shapes: Box<[Region]> =
        order.iter().map(|&vertex| given[vertex as usize].clone()).collect();
    let anchors = shapes.iter().map(Region::anchor).collect();
    let bounds = shapes.iter().map(Region::bounds).collect();
    Ok((View::new(&order, arcs), Regions { shapes, anchors, bounds }))
}
