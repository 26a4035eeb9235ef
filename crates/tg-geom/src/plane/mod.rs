//! Structures of the plane. The [`PowerDiagram`] finds a disk that holds a point.

mod annuli;
mod cones;
mod grid;
mod power;
mod quadforest;
mod quadtree;

pub use power::PowerDiagram;
// Shared with the other tg crates only. These may change in any release.
#[doc(hidden)]
pub use {
    annuli::Annuli,
    cones::Cones,
    grid::Cell,
    quadforest::{Quadforest, far_apart_parts},
    quadtree::{QuadNode, Quadtree},
};
