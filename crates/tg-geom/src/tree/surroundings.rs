//! The top of the walk to the senders of a leaf, which the greedy spanner and the thin digraph share.

use super::SiteTree;
use crate::bounds::{Bounds, max, min};
use crate::predicate::outer;

/// Nodes that hold every sender to an area. Each looks small from there, and so is likely to fall in
/// a shadow as a whole.
pub struct Surroundings {
    /// With their squared gaps to the area, nearest first.
    pub nodes: Vec<(f64, usize)>,
    stack: Vec<usize>,
    looks_large: f64,
}

impl Surroundings {
    /// A node is opened if its squared diameter is more than `looks_large` times its squared gap.
    pub fn new(looks_large: f64) -> Self {
        Self { nodes: Vec::new(), stack: Vec::new(), looks_large }
    }

    /// Walks once for all the targets in `area`, whose links are at most `longest`. Returns the number
    /// of nodes looked at.
    #[inline(never)]
    pub fn move_to<const D: usize>(
        &mut self,
        tree: &SiteTree<D>,
        area: &Bounds<D>,
        longest: f64,
    ) -> u64 {
        let mut steps = 0;
        self.nodes.clear();
        self.stack.push(0);
        while let Some(index) = self.stack.pop() {
            steps += 1;
            let node = &tree.nodes()[index];
            let gap = node.bounds.gap_squared(area);
            if gap > outer(min(node.max_radius, longest)) {
                continue;
            }
            let small = max(self.looks_large * gap, area.diameter_squared());
            match node.children(index) {
                Some(children) if node.bounds.diameter_squared() > small => {
                    self.stack.extend(children)
                }
                _ => self.nodes.push((gap, index)),
            }
        }
        self.sort();
        steps
    }

    /// Not generic, so that the sort is compiled once.
    fn sort(&mut self) {
        self.nodes.sort_unstable_by_key(|&(gap, index)| (gap.to_bits(), index));
    }
}
