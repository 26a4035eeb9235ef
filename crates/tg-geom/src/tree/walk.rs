//! The passes over the tree that many questions share: down toward a point, and up from the leaves.

use super::{MAX_DEPTH, Node, SiteTree};
use crate::bounds::{Bounds, min};

/// Goes depth first, and to the child nearer to a point first. It goes below a node only when told to.
pub struct Walk<'a, const D: usize> {
    nodes: &'a [Node<D>],
    point: Bounds<D>,
    stack: [u32; MAX_DEPTH + 1],
    len: usize,
}

impl<'a, const D: usize> Iterator for Walk<'a, D> {
    /// A node with its index.
    type Item = (usize, &'a Node<D>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.len = self.len.checked_sub(1)?;
        let index = self.stack[self.len] as usize;
        Some((index, &self.nodes[index]))
    }
}

impl<const D: usize> Walk<'_, D> {
    /// The squared distance from the point to the box of `node`.
    #[inline(always)]
    pub fn gap(&self, node: &Node<D>) -> f64 {
        node.bounds.gap_squared(&self.point)
    }

    /// Adds the children of the node that came last, which is at `index`.
    #[inline(always)]
    pub fn open(&mut self, index: usize) {
        self.open_if(index, |_, _| true);
    }

    /// Adds those of its children that `is_wanted`, which is given each one and its [`Walk::gap`].
    #[inline(always)]
    pub fn open_if(&mut self, index: usize, is_wanted: impl Fn(&Node<D>, f64) -> bool) {
        let Some(children) = self.nodes[index].children(index) else { return };
        let gaps = [self.gap(&self.nodes[children[0]]), self.gap(&self.nodes[children[1]])];
        let nearer = usize::from(gaps[1] < gaps[0]);
        for side in [1 - nearer, nearer] {
            self.stack[self.len] = children[side] as u32;
            self.len += usize::from(is_wanted(&self.nodes[children[side]], gaps[side]));
        }
    }
}

impl<const D: usize> SiteTree<D> {
    /// A walk that starts at the root.
    #[inline(always)]
    pub fn walk_toward(&self, point: &[f64; D]) -> Walk<'_, D> {
        let (nodes, len) = (self.nodes(), usize::from(!self.nodes.is_empty()));
        Walk { nodes, point: Bounds::point(*point), stack: [0; MAX_DEPTH + 1], len }
    }

    /// A summary of each node, joined from those of its slots.
    pub fn summarize<T: Copy>(
        &self,
        empty: T,
        of_slot: impl Fn(usize) -> T,
        join: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let mut summaries = vec![empty; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            summaries[index] = match node.children(index) {
                Some([low, high]) => join(summaries[low], summaries[high]),
                None => node.slots().map(&of_slot).fold(empty, &join),
            };
        }
        summaries
    }

    /// The smallest radius below each node.
    #[inline(never)]
    pub fn min_radii(&self) -> Vec<f64> {
        self.summarize(f64::INFINITY, |slot| self.radius(slot), min)
    }
}
