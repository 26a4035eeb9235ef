//! Plane graphs, and the structures of the line and planar oracles.

use crate::verify::case::Check;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    Vec::new()
}
