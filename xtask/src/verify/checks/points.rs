//! Point queries.

use crate::verify::case::Check;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    Vec::new()
}
