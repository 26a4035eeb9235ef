//! The greedy spanner, the direct BFS and exact hops.

use crate::verify::case::Check;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    Vec::new()
}
